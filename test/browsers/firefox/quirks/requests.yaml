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
---
name: A stack names each function before an `@`, and has no heading
description: The stack is as V8 writes it.
spec: firefox/stack-format
routes:
  https://a.example/: { body: "<script src=/a.js></script>" }
  https://a.example/a.js:
    headers: { Content-Type: text/javascript }
    body: |
      const shop = { pay() { return new Error("x").stack } };
      stack = [0].map(() => shop.pay())[0];
steps:
  - open: https://a.example/
  - { eval: 'stack.split("\n")[0]', returns: "pay@https://a.example/a.js:1:31" }
  - { eval: 'stack.split("\n").length', returns: 4 }
---
name: An `error` event has no `Uncaught`, and hides less of another origin's script
description: Both of the other origin's errors are `Script error.`, with no file.
spec: firefox/error-event-form
routes:
  https://a.example/:
    body: |
      <script>seen = []; onerror = (message, file) => void seen.push([message, file])</script>
      <script src=https://x.example/typo.js></script><script src=https://x.example/throw.js></script>
      <script>throw "text"</script>
  https://x.example/typo.js: { headers: { Content-Type: text/javascript }, body: nope() }
  https://x.example/throw.js: { headers: { Content-Type: text/javascript }, body: throw new Error("own") }
steps:
  - open: https://a.example/
  - eval: seen
    returns:
      - [Script error., https://x.example/typo.js]
      - ["Error: own", https://x.example/throw.js]
      - ["uncaught exception: text", https://a.example/]
---
name: An abort, and a page in place of JSON, have Firefox's words
description: Messages have Chromium's words.
spec: firefox/error-messages
routes:
  https://a.example/api: { body: <html> }
steps:
  - open: https://a.example/
  - { eval: AbortSignal.abort().reason.message, returns: "The operation was aborted. " }
  - eval: fetch("/api").then((r) => r.json()).catch((e) => e.message)
    returns: "JSON.parse: unexpected character at line 1 column 1 of the JSON data"
---
name: The sprite sheet of a `<use>` is requested with no list of image formats
description: It has an image's `Accept`.
spec: firefox/accept-header
routes:
  https://a.example/: { body: '<svg><use href="/sprites.svg#cart"/></svg>' }
steps:
  - open: https://a.example/
  - expect: { request: https://a.example/sprites.svg, headers: { accept: "*/*" } }
