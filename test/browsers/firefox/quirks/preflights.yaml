name: Aborting a fetch cuts its preflight off
description: The preflight goes on.
spec: firefox/preflight-ends-with-request
routes:
  https://x.example/: { hold: true }
steps:
  - open: https://a.example/
  - { fetch: https://x.example/, method: PUT, as: f }
  - abort: f
  - expect: { request: https://x.example/, method: OPTIONS, outcome: canceled }
---
name: A preflight after a redirect has the real `Origin`
description: "It has `Origin: null`."
spec: firefox/preflight-ignores-redirects
routes:
  https://x.example/: [{ headers: { Access-Control-Allow-Origin: "*", Access-Control-Allow-Methods: PUT } }, { status: 307, headers: { Access-Control-Allow-Origin: "*", Location: https://y.example/ } }]
  https://y.example/: { headers: { Access-Control-Allow-Origin: "*", Access-Control-Allow-Methods: PUT } }
steps:
  - open: https://a.example/
  - { fetch: https://x.example/, method: PUT }
  - expect: { request: https://y.example/, method: OPTIONS, headers: { origin: https://a.example } }
---
name: The preflight of a `no-cache` request has `max-age=0`
description: It has no `Cache-Control`.
spec: firefox/preflight-has-cache-mode
routes:
  https://x.example/: { headers: { Access-Control-Allow-Origin: "*", Access-Control-Allow-Methods: PUT } }
steps:
  - open: https://a.example/
  - { fetch: https://x.example/, method: PUT, cache: no-cache }
  - expect: { request: https://x.example/, method: OPTIONS, headers: { cache-control: max-age=0 } }
---
name: Each request that only a `*` allows has a preflight of its own
description: The `*` is cached, and covers the second.
spec: firefox/wildcard-grant-not-cached
routes:
  https://x.example/: { headers: { Access-Control-Allow-Origin: "*", Access-Control-Allow-Methods: "*", Access-Control-Max-Age: "600" } }
steps:
  - open: https://a.example/
  - { fetch: https://x.example/, method: PUT }
  - { fetch: https://x.example/, method: PUT }
  - expect: { request: https://x.example/, method: OPTIONS, count: 2 }
---
name: A redirect that drops `Authorization` is followed by a preflight
description: The request has become simple, and needs none.
spec: firefox/preflight-outlives-authorization
routes:
  https://a.example/file: { status: 302, headers: { Location: https://x.example/file } }
  https://x.example/file: { headers: { Access-Control-Allow-Origin: "*" } }
steps:
  - open: https://a.example/
  - { fetch: /file, headers: { Authorization: Bearer t } }
  - expect: { request: https://x.example/file, method: OPTIONS, count: 1, headers: { access-control-request-headers: null } }
