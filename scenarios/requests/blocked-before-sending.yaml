name: Mixed content and CSP stop a request before it leaves
routes:
  https://radio.example/: { headers: { Content-Security-Policy: "img-src 'self'" } }
steps:
  - open: https://radio.example/
  - fetch: http://old.example/playlist
  - expect: { blocked: http://old.example/playlist, reason: mixed-content }
  - { load: https://ads.example/banner.png, as: banner }
  - expect: { load: banner, state: failed, reason: csp }
  - expect: { request: "*", count: 1 }
