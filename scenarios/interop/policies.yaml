name: A `Referrer-Policy` in capitals
description: It is an unknown policy, and has no effect.
routes:
  https://a.example/: { headers: { Referrer-Policy: NO-REFERRER } }
steps:
  - open: https://a.example/
  - fetch: /data
  - expect: { request: https://a.example/data, headers: { referer: https://a.example/ } }
---
name: A redirect's `Referrer-Policy` with a malformed member
description: The whole header is void.
routes:
  https://a.example/old: { status: 302, headers: { Location: /new, Referrer-Policy: 'no-referrer, "origin"' } }
steps:
  - open: https://a.example/
  - fetch: /old
  - expect: { request: https://a.example/new, headers: { referer: https://a.example/ } }
---
name: The referrer from `https:` to `http://localhost`
description: "`localhost` is trustworthy, so this is no downgrade, and the origin is sent."
steps:
  - open: https://a.example/
  - { fetch: http://localhost/, mode: no-cors, credentials: include }
  - expect: { request: http://localhost/, headers: { referer: https://a.example/ } }
---
name: An `Integrity-Policy` for style sheets
description: It blocks a style sheet that has no integrity metadata.
routes:
  https://a.example/: { headers: { Integrity-Policy: blocked-destinations=(style) } }
steps:
  - open: https://a.example/
  - { load: /main.css, element: stylesheet }
  - expect: { request: https://a.example/main.css, count: 0 }
