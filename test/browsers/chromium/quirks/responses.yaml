name: An opaque response waits for its first 1,024 bytes, unless its type is CSS, SVG or media
description: The fetch resolves as soon as the response's head has come.
spec: chromium/opaque-response-blocking
routes:
  https://b.example/1: { holdAfter: 1, body: { bytes: 3 } }
steps:
  - open: https://a.example/
  - { fetch: https://b.example/1, mode: no-cors, as: opaque }
  - expect: { fetch: opaque, state: pending }
---
name: An opaque response is blocked if its type or its first bytes show it to be a document or data
description: An opaque response is not blocked for its content.
spec: chromium/opaque-response-blocking
routes:
  https://b.example/1: { body: '{ "a": 1 }', headers: { Content-Type: application/json } }
steps:
  - open: https://a.example/
  - { load: https://b.example/1, element: script, as: script }
  - expect: { load: script, state: failed }
---
name: A response without a body is checked for integrity as an empty one
description: The fetch fails, since there is no body to check.
spec: chromium/integrity-of-no-body
steps:
  - open: https://a.example/
  - { fetch: /1, method: HEAD, integrity: sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU=, as: head }
  - expect: { fetch: head, state: fulfilled }
---
name: An element's plain-text or untyped response is sniffed before CORS refuses it
description: CORS refuses the response as soon as its head has come.
spec: chromium/sniffed-before-cors
routes:
  https://b.example/1: { body: abc, holdAfter: 1, headers: { Content-Type: text/plain } }
steps:
  - open: https://a.example/
  - { load: https://b.example/1, crossOrigin: anonymous, as: image }
  - expect: { load: image, state: pending }
---
name: Without `Timing-Allow-Origin`, a timing entry has no body size even after a CORS check
description: A response that passes the CORS check shows its size.
spec: chromium/opaque-timing-has-no-size
routes:
  https://x.example/a: { headers: { Access-Control-Allow-Origin: "*" }, body: abc }
steps:
  - open: https://a.example/
  - fetch: https://x.example/a
  - { eval: "performance.getEntriesByName('https://x.example/a')[0].encodedBodySize", returns: 0 }
---
name: A fetch that is aborted after its response has a timing entry
description: It has none, since its body never ends.
spec: chromium/aborted-body-has-timing
routes:
  https://a.example/1: { headers: { Content-Type: application/json }, body: "[1, 2]", holdAfter: 2 }
steps:
  - open: https://a.example/
  - { fetch: /1, as: f }
  - abort: f
  - expect: { timing: https://a.example/1, count: 1 }
