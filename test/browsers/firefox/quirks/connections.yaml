name: A GET whose new connection drops is sent again
description: Only a request on a reused connection is.
spec: firefox/dropped-requests-repeated
routes:
  https://x.example/: [{ drop: true }, {}]
steps:
  - open: https://a.example/
  - { fetch: https://x.example/, mode: no-cors, as: f }
  - expect: { fetch: f, state: fulfilled }
---
name: A CORS request with credentials waits at a login prompt
description: The page gets the 401 as its response.
spec: firefox/cors-request-prompts-for-login
routes:
  https://x.example/api:
    status: 401
    headers: { WWW-Authenticate: Basic realm="a", Access-Control-Allow-Origin: https://a.example, Access-Control-Allow-Credentials: "true" }
steps:
  - open: https://a.example/
  - { fetch: https://x.example/api, credentials: include, as: api }
  - expect: { fetch: api, state: pending }
