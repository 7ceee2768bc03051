name: A GET whose new connection drops is sent again
description: Only a request on a reused connection is.
spec: firefox/dropped-requests-repeated
routes:
  https://x.example/: [{ drop: true }, {}]
steps:
  - open: https://a.example/
  - { fetch: https://x.example/, mode: no-cors, as: f }
  - expect: { fetch: f, state: fulfilled }
