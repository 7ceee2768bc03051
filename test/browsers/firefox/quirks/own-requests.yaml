name: A link to a manifest loads nothing
description: The manifest is fetched.
spec: firefox/manifest-not-requested
routes:
  https://a.example/: { body: <!doctype html><link rel=manifest href=/1> }
steps:
  - open: https://a.example/
  - wait: 200
  - expect: { request: https://a.example/1, count: 0 }
---
name: An image of a sheet on another site is `same-origin`
description: It is `cross-site`, as it is to the page.
spec: firefox/style-sheet-is-initiator
routes:
  https://x.example/s.css: { headers: { Content-Type: text/css }, body: "body { background: url(/1) }" }
steps:
  - open: https://a.example/
  - { load: https://x.example/s.css, element: stylesheet }
  - wait: 200
  - expect: { request: https://x.example/1, headers: { sec-fetch-site: same-origin } }
---
name: An image in a `<template>` is requested
description: The content of a template is inert.
spec: firefox/scanner-reads-templates
routes:
  https://a.example/: { body: <!doctype html><script>0</script><template><img src=/1></template> }
steps:
  - open: https://a.example/
  - expect: { request: https://a.example/1, count: 1 }
---
name: A page with no charset requests its sheet twice
description: It requests it once.
spec: firefox/style-sheet-twice-without-charset
routes:
  https://a.example/: { body: <!doctype html><link rel=stylesheet href=/1.css> }
  https://a.example/2: { body: <!doctype html><meta charset=utf-8><link rel=stylesheet href=/2.css> }
  https://a.example/*.css: { headers: { Content-Type: text/css }, body: "p {}" }
steps:
  - open: https://a.example/
  - goto: https://a.example/2
  - expect: { request: https://a.example/1.css, count: 2 }
  - expect: { request: https://a.example/2.css, count: 1 }
---
name: A page's SVG icon and its `apple-touch-icon` are fetched, and the others are not
description: Only the last `icon` is fetched, and then the earlier ones if that is no image.
spec: firefox/tab-icon-and-large-icon
routes:
  https://a.example/:
    body: <link rel=icon href=/i.svg><link rel=icon sizes=16x16 href=/16.png><link rel=apple-touch-icon href=/touch.png><p>x
steps:
  - open: https://a.example/
  - wait: 500ms
  - expect: { request: https://a.example/i.svg, count: 1 }
  - expect: { request: https://a.example/touch.png, count: 1 }
  - expect: { request: https://a.example/16.png, count: 0 }
---
name: An icon that got a 404 is not asked for by the next page
description: Each page asks for it.
spec: firefox/tab-icon-and-large-icon
routes:
  https://a.example/*: { body: <link rel=icon href=/i.png><p>x }
  https://a.example/i.png: { status: 404, body: gone }
steps:
  - open: https://a.example/
  - wait: 500ms
  - navigate: /1
  - wait: 500ms
  - expect: { request: https://a.example/i.png, count: 1 }
---
name: Under `no-referrer`, a linked sheet's image has a `Referer`, and that of a `<style>` has none
description: Neither has one.
spec: firefox/linked-sheet-ignores-page-referrer-policy
routes:
  https://a.example/:
    headers: { Referrer-Policy: no-referrer }
    body: <meta charset=utf-8><link rel=stylesheet href=/a.css><style>b { background:url(/inline.png) }</style><p>a <b>b</b>
  https://a.example/a.css: { headers: { Content-Type: text/css }, body: "p { background: url(/linked.png) }" }
steps:
  - open: https://a.example/
  - wait: 300ms
  - expect: { request: https://a.example/linked.png, headers: { referer: https://a.example/a.css } }
  - expect: { request: https://a.example/inline.png, headers: { referer: null } }
