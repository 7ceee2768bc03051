name: A script is requested though an inline script before it has made a comment of its markup
description: The scanner looks ahead only while the parser waits for a script, so it is not requested.
spec: chromium/scanner-runs-first
routes:
  https://a.example/: { body: '<body><script>document.write("<!--")</script><script src="/a.js"></script>-->' }
steps:
  - open: https://a.example/
  - expect: { request: https://a.example/a.js, count: 1 }
---
name: An icon that got a 404 is not asked for by the next page
description: Each page asks for its icon, through the HTTP cache.
spec: chromium/icon-database
routes:
  https://a.example/*: { body: '<link rel=icon href="/gone.png">' }
  https://a.example/gone.png: { status: 404 }
steps:
  - open: https://a.example/
  - wait: 500ms
  - goto: https://a.example/next
  - wait: 500ms
  - expect: { request: https://a.example/gone.png, count: 1 }
---
name: An icon that is no image is asked for again when a script changes the URL
description: A page asks for its icon again only when its links change.
spec: chromium/icon-database
routes:
  https://a.example/*: { body: '<link rel=icon href="/logo.png">' }
steps:
  - open: https://a.example/
  - wait: 500ms
  - eval: history.pushState(null, "", "/next")
  - wait: 500ms
  - expect: { request: https://a.example/logo.png, count: 2 }
---
name: One of an installable page's icons is fetched
description: Nothing that a manifest names is fetched.
spec: chromium/install-check-fetches-icon
routes:
  https://a.example/: { body: '<link rel=manifest href="/app/manifest.json">' }
  https://a.example/app/manifest.json:
    body: |
      { "name": "A", "start_url": "/", "display": "standalone",
        "icons": [{ "src": "48.png", "sizes": "48x48" }, { "src": "512.png", "sizes": "512x512" }, { "src": "192.png", "sizes": "192x192" }] }
steps:
  - open: https://a.example/
  - wait: 1s
  - expect: { request: https://a.example/app/*.png, count: 1 }
  - expect: { request: https://a.example/app/192.png, count: 1 }
---
name: A page with markup that links to no icon asks for /favicon.ico
description: A page that links to no icon asks for none.
agent: { defaultIcon: true }
routes:
  https://a.example/shop/: { body: <p>Kettles }
steps:
  - open: https://a.example/shop/
  - wait: 500ms
  - expect: { request: https://a.example/favicon.ico, count: 1, headers: { sec-fetch-dest: image } }
---
name: An image in a <style> has a Referer though the page's policy is no-referrer
description: It goes by the page's policy, and has no `Referer`.
spec: chromium/style-ignores-page-referrer-policy
routes:
  https://a.example/:
    headers: { Referrer-Policy: no-referrer }
    body: '<style>p { background: url(/sheet.png) }</style><p>a <b style="background: url(/attribute.png)">b</b>'
steps:
  - open: https://a.example/
  - expect: { request: https://a.example/sheet.png, headers: { referer: https://a.example/ } }
