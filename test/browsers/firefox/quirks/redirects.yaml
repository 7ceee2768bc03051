name: A redirected fetch goes on after it is aborted
description: The hop in flight is cut off.
spec: firefox/abort-misses-redirected-fetch
routes:
  https://a.example/r: { status: 302, headers: { Location: /h } }
  https://a.example/h: { hold: true }
steps:
  - open: https://a.example/
  - { fetch: /r, as: f }
  - abort: f
  - expect: { fetch: f, error: AbortError }
  - expect: { request: https://a.example/h, outcome: pending }
