# Each scenario in this folder expects what the specs say. Chromium and Firefox both do otherwise.
name: A preflight's `*` and the `Authorization` header
description: "`Access-Control-Allow-Headers: *` does not cover `Authorization`, so the request is not sent."
routes:
  https://b.example/me: { headers: { Access-Control-Allow-Origin: "*", Access-Control-Allow-Headers: "*" } }
steps:
  - open: https://a.example/
  - { fetch: https://b.example/me, headers: { Authorization: Bearer token } }
  - expect: { request: https://b.example/me, method: GET, count: 0 }
---
name: A negative `Access-Control-Max-Age`
description: The value does not parse, so the preflight is cached for the default of 5 s.
routes:
  https://b.example/item:
    headers: { Access-Control-Allow-Origin: "*", Access-Control-Allow-Methods: PUT, Access-Control-Max-Age: "-1" }
steps:
  - open: https://a.example/
  - { fetch: https://b.example/item, method: PUT }
  - { fetch: https://b.example/item, method: PUT }
  - expect: { request: https://b.example/item, method: OPTIONS, count: 1 }
---
name: A cached `*` that was granted to a request with credentials
description: It covers the headers of a later request that has no credentials.
routes:
  https://b.example/item:
    headers:
      Access-Control-Allow-Origin: https://a.example
      Access-Control-Allow-Credentials: "true"
      Access-Control-Allow-Methods: PUT
      Access-Control-Allow-Headers: "*"
      Access-Control-Max-Age: "600"
steps:
  - open: https://a.example/
  - { fetch: https://b.example/item, method: PUT, credentials: include }
  - { fetch: https://b.example/item, headers: { X-Trace: "1" } }
  - expect: { request: https://b.example/item, method: OPTIONS, count: 1 }
