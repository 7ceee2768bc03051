name: An element with `crossorigin` sends `Origin` to its own origin too
description: A same-origin GET has no `Origin` header.
spec: chromium/element-sends-origin
steps:
  - open: https://a.example/
  - { load: /i, element: img, crossOrigin: anonymous }
  - expect: { request: https://a.example/i, headers: { origin: https://a.example } }
---
name: The revalidation of a stale `crossorigin` preload sends `Origin` to its own origin too
description: A same-origin GET has no `Origin` header.
spec: [chromium/element-sends-origin, chromium/page-revalidates-stale, chromium/preload-matching]
routes:
  https://a.example/page: { headers: { Link: "</stale>; rel=preload; as=fetch; crossorigin" } }
  https://a.example/stale: { headers: { Cache-Control: "max-age=0, stale-while-revalidate=60" } }
steps:
  - open: https://a.example/
  - fetch: /stale
  - goto: https://a.example/page
  - expect: { request: https://a.example/stale, count: 2, headers: { origin: https://a.example } }
---
name: Images, scripts, style sheets and hints that want one URL at one time share a request
description: Each element makes its own request.
agent: { memoryCache: true }
routes:
  https://a.example/h: { headers: { Cache-Control: no-store }, hold: true }
steps:
  - open: https://a.example/
  - { load: /h, element: img }
  - { load: /h, element: img }
  - release: https://a.example/h
  - expect: { request: https://a.example/h, count: 1 }
  # Only the latest request for a URL is remembered, and that may be a script's.
  - { load: /h, element: img }
  - sendBeacon: /h
  - { load: /h, element: img }
  - release: https://a.example/h
  - expect: { request: https://a.example/h, method: GET, count: 3 }
---
name: A linked style sheet's initiator type is `link`
description: The initiator type is `css`.
spec: chromium/style-sheet-initiator-is-link
routes:
  https://a.example/s: { headers: { Content-Type: text/css } }
steps:
  - open: https://a.example/
  - { load: /s, element: stylesheet }
  - expect: { timing: https://a.example/s, initiatorType: link }
---
name: A compression dictionary has the destination `empty`, and no `Referer`
description: The destination is `compression-dictionary`, and `Referer` is sent as usual.
spec: chromium/dictionary-request
routes:
  https://a.example/: { headers: { Link: </d>; rel=compression-dictionary } }
steps:
  - open: https://a.example/
  - expect: { request: https://a.example/d, headers: { sec-fetch-dest: empty, referer: null } }
---
name: A `Link` header with `rel=prefetch` is fetched
description: Only a `<link>` element can prefetch.
spec: chromium/link-header-prefetch
routes:
  https://a.example/: { headers: { Link: </1>; rel=prefetch } }
steps:
  - open: https://a.example/
  - expect: { request: https://a.example/1, count: 1 }
---
name: "Pings and posted forms have `Cache-Control: max-age=0`"
description: Neither has a `Cache-Control` header.
spec: chromium/posts-ask-for-validation
routes:
  https://a.example/: { body: <!doctype html><a href=#a ping=/1>a</a> }
steps:
  - open: https://a.example/
  - click: a
  - expect: { request: https://a.example/1, headers: { cache-control: max-age=0 } }
---
name: "`new Worker` throws a `SecurityError` for another origin's script"
description: The fetch fails, and the worker fires `error`.
spec: chromium/foreign-worker-throws
steps:
  - open: https://a.example/
  - { worker: https://x.example/, throws: SecurityError }
  - { eval: 'new Worker("https://x.example/w.js")', throws: SecurityError }
---
name: A style sheet hangs up on a response with a status of 400 or more
description: The body of the response is read.
spec: chromium/error-status-hangs-up
routes:
  https://a.example/1: { status: 404, holdAfter: 0 }
steps:
  - open: https://a.example/
  - { load: /1, element: stylesheet }
  - expect: { request: https://a.example/1, outcome: canceled }
---
name: A script of the wrong type fails only when its body has come
description: The script fails as soon as its headers have come.
spec: chromium/script-type-checked-late
routes:
  https://a.example/1: { headers: { Content-Type: image/png }, holdAfter: 0 }
steps:
  - open: https://a.example/
  - { load: /1, element: script }
  - expect: { request: https://a.example/1, outcome: pending }
---
name: A `Link` header that names its own document does nothing
description: The document's URL is fetched a second time.
spec: chromium/link-header-to-itself-ignored
routes:
  https://a.example/: { headers: { Link: </>; rel=preload; as=image } }
steps:
  - open: https://a.example/
  - expect: { request: https://a.example/, count: 1 }
---
name: A compression dictionary is fetched without credentials
description: A dictionary of the page's own origin is fetched with credentials.
spec: chromium/dictionary-request
routes:
  https://a.example/: { headers: { Set-Cookie: a=1 } }
steps:
  - open: https://a.example/
  - { load: /1, element: compression-dictionary }
  - expect: { request: https://a.example/1, headers: { cookie: null } }
---
name: A prefetch in CORS mode accepts signed exchanges, or any type
description: A prefetch accepts the same types as a document.
spec: chromium/accept-header
steps:
  - open: https://a.example/
  - { load: /1, element: prefetch, crossOrigin: anonymous }
  - expect: { request: https://a.example/1, headers: { accept: "application/signed-exchange;v=b3;q=0.7,*/*;q=0.8" } }
---
name: A preload serves a `fetch()` whatever its headers or integrity, unless it is keepalive or conditional
description: A preload serves no `fetch()` that has headers of its own.
spec: chromium/preload-matching
routes:
  https://a.example/: { headers: { Link: "</1>; rel=preload; as=fetch; crossorigin" } }
steps:
  - open: https://a.example/
  - { fetch: /1, keepalive: true }
  - expect: { request: https://a.example/1, count: 2 }
  - { fetch: /1, headers: { X-A: "1" } }
  - expect: { request: https://a.example/1, count: 2 }
---
name: A `Link` header's compression dictionary waits for the page to load
description: The dictionary is fetched as soon as the header has come.
spec: chromium/link-header-dictionary-after-load
routes:
  https://a.example/: { headers: { Link: "</1>; rel=compression-dictionary" }, body: xx, holdAfter: 1 }
steps:
  - open: https://a.example/
  - expect: { request: https://a.example/1, count: 0 }
  - release: https://a.example/
  - expect: { request: https://a.example/1 }
---
name: A preload that the page blocked is forgotten, so the next request goes to the server
description: The preload's failure is given to the next request.
spec: chromium/preload-matching
routes:
  https://a.example/: { headers: { Link: "</1>; rel=preload; as=style" } }
  https://a.example/1: { headers: { X-Content-Type-Options: nosniff } }
steps:
  - open: https://a.example/
  - { load: /1, element: stylesheet }
  - expect: { request: https://a.example/1, count: 2 }
---
name: "`fetch()` gets a preload's response as soon as its head has come"
description: "`fetch()` waits until the preload's whole body has come."
spec: chromium/preload-serves-on-head
routes:
  https://a.example/: { headers: { Link: "</1>; rel=preload; as=fetch; crossorigin" } }
  https://a.example/1: { body: abc, holdAfter: 1 }
steps:
  - open: https://a.example/
  - { fetch: /1, as: f }
  - expect: { fetch: f, status: 200 }
  - release: https://a.example/1
  - expect: { fetch: f, body: abc }
---
name: A preload's redirect counts against the redirect mode of the `fetch()` that it serves
description: The `fetch()` gets the final response, whatever its redirect mode.
spec: chromium/preload-redirect-is-seen
routes:
  https://a.example/: { headers: { Link: "</r>; rel=preload; as=fetch; crossorigin" } }
  https://a.example/r: { status: 302, headers: { Location: /1 } }
steps:
  - open: https://a.example/
  - { fetch: /r, redirect: error, as: f }
  - expect: { fetch: f, state: rejected }
---
name: Scripts, style sheets and hints are kept in memory, even across pages, and whatever headers they vary on
description: Each load asks the HTTP cache, which heeds `Vary`.
agent: { memoryCache: true }
routes:
  https://a.example/s: { headers: { Content-Type: text/css, Cache-Control: max-age=1000, Vary: Referer } }
steps:
  - open: https://a.example/
  - { load: /s, element: stylesheet }
  - navigate: /2
  - { load: /s, element: stylesheet }
  - expect: { request: https://a.example/s, count: 1 }
---
name: A resource in the memory cache is revalidated whatever its status
description: A 201 with no lifetime is not stored, so it is fetched whole again.
agent: { memoryCache: true }
routes:
  https://a.example/s: { status: 201, headers: { Content-Type: text/css, ETag: '"1"' } }
steps:
  - open: https://a.example/
  - { load: /s, element: stylesheet }
  - { load: /s, element: stylesheet }
  - expect: { request: https://a.example/s, headers: { if-none-match: '"1"' } }
---
name: A preload that is stale when it is used is revalidated
description: A preload's response is used without a look at its age.
spec: chromium/stale-preload-is-revalidated
routes:
  https://a.example/: { headers: { Link: </s>; rel=preload; as=style } }
  https://a.example/s: { headers: { Content-Type: text/css, Cache-Control: "max-age=0, stale-while-revalidate=60" } }
steps:
  - open: https://a.example/
  - { load: /s, element: stylesheet }
  - expect: { request: https://a.example/s, count: 2 }
---
name: A preload that got a 304 serves nothing
description: The 304 is given to the next request, as any other response is.
spec: chromium/preload-matching
routes:
  https://a.example/: { headers: { Link: </1>; rel=preload; as=fetch; crossorigin } }
  https://a.example/1: { status: 304 }
steps:
  - open: https://a.example/
  - fetch: /1
  - expect: { request: https://a.example/1, count: 2 }
---
name: A preload of a script fails on a 404, and that of a fetch does not
description: Both links fire `load`.
spec: chromium/preload-fails-on-status
routes:
  https://a.example/:
    body: |
      <script>seen = {}</script>
      <link rel=preload as=script href=/gone/1 onload="seen.script = 'load'" onerror="seen.script = 'error'">
      <link rel=preload as=image href=/gone/2 onload="seen.image = 'load'" onerror="seen.image = 'error'">
      <link rel=preload as=fetch href=/gone/3 onload="seen.fetch = 'load'" onerror="seen.fetch = 'error'">
  https://a.example/gone/*: { status: 404, body: gone }
steps:
  - open: https://a.example/
  - { eval: "[seen.script, seen.image, seen.fetch]", returns: [error, error, load] }
---
name: An `<object>` asks for HTML first
description: It accepts any type.
spec: chromium/object-accepts-documents
routes:
  https://a.example/: { body: <object data=/inner></object> }
steps:
  - open: https://a.example/
  - expect: { request: https://a.example/inner, headers: { accept: { matches: ^text/html } } }
---
name: "Audio and video ask for `Range: bytes=0-`"
description: Media are requested without a `Range` header.
spec: chromium/media-asks-for-range
routes:
  https://a.example/: { body: <video src=/v></video> }
steps:
  - open: https://a.example/
  - expect: { request: https://a.example/v, headers: { range: bytes=0- } }
---
name: An image that decodes is kept in memory for later pages, whatever headers it varies on
description: Each page asks the HTTP cache, which heeds `Vary`.
agent: { memoryCache: true }
routes:
  https://a.example/*: { body: <img src=/i> }
  https://a.example/i:
    headers: { Content-Type: image/gif, Cache-Control: max-age=60, Vary: Cookie }
    body: { base64: R0lGODlhAQABAIAAAAAAAP///yH5BAEAAAAALAAAAAABAAEAAAIBRAA7 }
steps:
  - open: https://a.example/
  - eval: document.cookie = "a=1"
  - navigate: /next
  - expect: { request: https://a.example/i, count: 1 }
  - { eval: "performance.getEntriesByName('https://a.example/i')[0].transferSize", returns: 0 }
---
name: "A `download` link has `Sec-Fetch-Mode: navigate`, and no `Accept`"
description: "The request has `Sec-Fetch-Mode: no-cors` and `Accept: */*`."
spec: chromium/download-headers
routes:
  https://a.example/: { body: <a download href=/file>File</a> }
steps:
  - open: https://a.example/
  - click: a
  - expect: { request: https://a.example/file, headers: { sec-fetch-mode: navigate, accept: null } }
---
name: A load that is answered while its page is in the back/forward cache is still shared as the page comes back
description: Each load has its own request.
agent: { memoryCache: true }
routes:
  # Without the delay, the response races with the freezing of the page.
  https://a.example/p: { delay: 1s }
steps:
  - open: https://a.example/
  - eval: document.onvisibilitychange = () => { new Image().src = "/p" }; 0
  - navigate: /1
  - wait: 2s
  - back: tab
  - expect: { request: https://a.example/p, count: 1 }
---
name: A style sheet of the wrong type fires `load`, and is empty
description: The element fires `error`.
spec: chromium/wrong-style-sheet-type-loads
routes:
  https://a.example/:
    body: <!doctype html><link rel=stylesheet href=/s onload="fired = 'load'" onerror="fired = 'error'">
  https://a.example/s: { headers: { Content-Type: text/html }, body: "p { color: red }" }
steps:
  - open: https://a.example/
  - { eval: "[fired, document.styleSheets[0]?.cssRules.length]", returns: [load, 0] }
---
name: A prefetch that does not match its `integrity` attribute fires `load`
description: The prefetch fails its integrity check, and fires `error`.
spec: chromium/hint-ignores-integrity
routes:
  https://a.example/1: { body: abc }
steps:
  - open: https://a.example/
  - { load: /1, element: prefetch, integrity: sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU=, as: hint }
  - expect: { load: hint, state: loaded }
