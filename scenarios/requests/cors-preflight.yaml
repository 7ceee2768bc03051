name: A JSON POST to another origin asks first, and the answer is remembered
routes:
  OPTIONS https://api.example/*:
    status: 204
    headers: { Access-Control-Max-Age: 60 }
    echo: { Access-Control-Allow-Origin: Origin, Access-Control-Allow-Headers: Access-Control-Request-Headers }
  POST https://api.example/*: { echo: { Access-Control-Allow-Origin: Origin } }
x-like: &like { fetch: https://api.example/likes, method: POST, headers: { Content-Type: application/json }, body: "{}" }
steps:
  - open: https://radio.example/
  - *like
  - expect: { order: [OPTIONS https://api.example/likes, POST https://api.example/likes] }
  - *like
  - expect: { request: https://api.example/likes, method: OPTIONS, count: 1 }
  - wait: 60s
  - *like
  - expect: { request: https://api.example/likes, method: OPTIONS, count: 2 }
