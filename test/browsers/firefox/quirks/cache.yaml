name: A request without credentials misses what one with them has stored
description: They share an entry.
spec: firefox/cache-apart-without-credentials
routes:
  https://a.example/1: { headers: { Cache-Control: max-age=600 } }
steps:
  - open: https://a.example/
  - fetch: /1
  - { fetch: /1, credentials: omit }
  - { fetch: /1, credentials: omit }
  - expect: { request: https://a.example/1, count: 2 }
---
name: A reload has no `Cache-Control`
description: It has `max-age=0`.
spec: firefox/reload-has-no-max-age
steps:
  - open: https://a.example/
  - reload: tab
  - expect: { request: https://a.example/, count: 2, headers: { cache-control: null } }
---
name: A revalidation in the background has `max-age=0`
description: It has no `Cache-Control`.
spec: firefox/revalidation-has-max-age
routes:
  https://a.example/1: { headers: { Cache-Control: "max-age=0, stale-while-revalidate=600" } }
steps:
  - open: https://a.example/
  - fetch: /1
  - fetch: /1
  - expect: { request: https://a.example/1, count: 2, headers: { cache-control: max-age=0 } }
---
name: "`no-cache=\"Set-Cookie\"` keeps a response from being reused"
description: The response is reused without that header.
spec: firefox/qualified-no-cache-is-whole
routes:
  https://a.example/1: { headers: { Cache-Control: 'max-age=600, no-cache="Set-Cookie"' } }
steps:
  - open: https://a.example/
  - fetch: /1
  - fetch: /1
  - expect: { request: https://a.example/1, count: 2 }
---
name: Two links to a `no-store` sheet share a request
description: Each makes its own.
spec: firefox/style-sheet-loads-once
routes:
  https://a.example/s.css: { headers: { Content-Type: text/css, Cache-Control: no-store }, body: "p {}" }
steps:
  - open: https://a.example/
  - { load: /s.css, element: stylesheet }
  - { load: /s.css, element: stylesheet }
  - expect: { request: https://a.example/s.css, count: 1 }
