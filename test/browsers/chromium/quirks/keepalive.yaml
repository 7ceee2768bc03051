name: A keepalive `fetch()` that is aborted before its response goes on, through redirects too
description: The browser hangs up on the request.
spec: chromium/keepalive-ignores-abort
routes:
  https://a.example/h: { status: 302, headers: { Location: /1 }, hold: true }
steps:
  - open: https://a.example/
  - { fetch: /h, keepalive: true, as: f }
  - abort: f
  - expect: { fetch: f, state: rejected }
  - expect: { request: https://a.example/h, outcome: pending }
  - release: https://a.example/h
  - expect: { request: https://a.example/1, count: 1 }
---
name: A keepalive body counts against the 64 KiB while its preflight is under way
description: The body counts only from when it is about to be sent.
spec: chromium/keepalive-budget-taken-at-start
routes:
  OPTIONS https://x.example/: { hold: true }
steps:
  - open: https://a.example/
  - { fetch: https://x.example/, keepalive: true, method: PUT, body: { bytes: 40000 } }
  - { fetch: /1, keepalive: true, method: POST, body: { bytes: 40000 } }
  - expect: { request: https://a.example/1, count: 0 }
---
name: A keepalive body still counts against the 64 KiB after a redirect has dropped it
description: The body stops counting at the redirect.
spec: chromium/keepalive-budget-taken-at-start
routes:
  https://a.example/r: { status: 302, headers: { Location: /h } }
  https://a.example/h: { hold: true }
steps:
  - open: https://a.example/
  - { fetch: /r, keepalive: true, method: POST, body: { bytes: 40000 } }
  - { sendBeacon: /1, body: { bytes: 40000 }, returns: false }
---
name: "`sendBeacon` returns false for mixed content, and for a URL with credentials"
description: The call returns true, and the request then fails.
spec: chromium/beacon-reports-blocking
steps:
  - open: https://a.example/
  - { sendBeacon: http://h.example/, returns: false }
---
name: A worker's keepalive request ends with the worker
description: The request outlives the worker.
spec: chromium/keepalive-ends-with-worker
routes:
  https://a.example/w: { body: 'fetch("/h", { keepalive: true })', headers: { Content-Type: text/javascript } }
  https://a.example/h: { hold: true }
steps:
  - open: https://a.example/
  - worker: /w
  - close: tab
  - expect: { request: https://a.example/h, outcome: canceled }
---
name: A keepalive request gives up after 20 requests
description: It gives up after 21 requests, as any fetch does.
spec: chromium/one-redirect-fewer
routes:
  https://a.example/1: { status: 307, headers: { Location: /1 } }
steps:
  - open: https://a.example/
  - { fetch: /1, keepalive: true }
  - expect: { request: https://a.example/1, count: 20 }
---
name: Once its page is gone, a keepalive request hangs up on the response's body
description: The body is read to its end.
spec: chromium/keepalive-body-ends-with-page
routes:
  https://a.example/1: { holdAfter: 0 }
  https://a.example/2: { holdAfter: 0 }
steps:
  - open: https://a.example/
  - sendBeacon: /1
  - fetchLater: /2
  - close: tab
  - expect: { request: https://a.example/1, outcome: canceled }
  - expect: { request: https://a.example/2, outcome: canceled }
---
name: Once its page is gone, a keepalive request follows a redirect to mixed content
description: The redirect is blocked as mixed content.
spec: chromium/keepalive-follows-to-mixed-content
routes:
  https://a.example/r: { status: 302, hold: true, headers: { Location: http://b.example/ } }
steps:
  - open: https://a.example/
  - sendBeacon: /r
  - close: tab
  - release: https://a.example/r
  - expect: { request: http://b.example/ }
---
name: A keepalive request is given up 30 s after its page has gone
description: It waits for its response however long that takes.
spec: chromium/keepalive-times-out
routes:
  https://a.example/h: { hold: true }
steps:
  - open: https://a.example/
  - sendBeacon: /h
  - close: tab
  - wait: 31s
  - expect: { request: https://a.example/h, outcome: canceled }
