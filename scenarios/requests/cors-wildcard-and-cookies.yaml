name: A wildcard does not let a page read a response to a request with credentials
description: The request is still made. CORS only keeps the response from the page.
routes:
  https://api.example/me: { headers: { Access-Control-Allow-Origin: "*" } }
steps:
  - open: https://radio.example/
  - { fetch: https://api.example/me, as: anonymous }
  - expect: { fetch: anonymous, state: fulfilled, type: cors }
  - { fetch: https://api.example/me, credentials: include, as: personal }
  - expect: { fetch: personal, state: rejected, error: TypeError, reason: cors-origin-mismatch }
  - expect: { request: https://api.example/me, count: 2 }
