name: "`navigator.userAgent` names Firefox"
description: The string reads as Chromium's.
spec: firefox/user-agent
steps:
  - open: https://a.example/
  - { eval: '[navigator.userAgent.includes("Firefox/"), navigator.vendor, navigator.productSub]', returns: [true, "", "20100101"] }
---
name: An image's `Accept` starts with AVIF
description: It starts with PNG.
spec: firefox/accept-header
steps:
  - open: https://a.example/
  - load: /1
  - expect: { request: https://a.example/1, headers: { accept: "image/avif,image/webp,image/png,image/svg+xml,image/*;q=0.8,*/*;q=0.5" } }
---
name: A failed `fetch()` has Firefox's message
description: Messages have Chromium's words.
spec: firefox/error-messages
steps:
  - open: https://a.example/
  - { eval: 'fetch("https://x.example/").catch(String)', returns: "TypeError: NetworkError when attempting to fetch resource." }
  - { eval: 'fetch("http://[").catch(String)', returns: "TypeError: Window.fetch: http://[ is not a valid URL." }
  - { eval: 'import("/1").catch(String)', returns: "TypeError: error loading dynamically imported module: https://a.example/1" }
---
name: Under `unsafe-url`, another site gets only the origin
description: It gets the whole URL.
spec: firefox/lax-referrer-policies-ignored
routes:
  https://a.example/page: { headers: { Referrer-Policy: unsafe-url } }
steps:
  - open: https://a.example/page
  - load: https://x.example/1
  - load: https://www.a.example/1
  - navigate: https://x.example/2
  - expect: { request: https://x.example/1, headers: { referer: https://a.example/ } }
  - expect: { request: https://www.a.example/1, headers: { referer: https://a.example/page } }
  - expect: { request: https://x.example/2, headers: { referer: https://a.example/page } }
---
name: A blank frame's `fetch()` has its parent's URL as the referrer
description: It has no referrer.
spec: firefox/blank-document-refers-to-creator
steps:
  - open: https://a.example/page
  - { iframe: about:blank, as: f }
  - { fetch: /1, in: f }
  - expect: { request: https://a.example/1, headers: { referer: https://a.example/page } }
