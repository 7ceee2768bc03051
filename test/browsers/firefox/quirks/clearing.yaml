name: A fetch without credentials clears cookies
description: The header is ignored.
spec: firefox/clearing-needs-no-credentials
routes:
  https://a.example/: { headers: { Set-Cookie: a=1 } }
  https://a.example/c: { headers: { Clear-Site-Data: '"cookies"' } }
steps:
  - open: https://a.example/
  - { fetch: /c, credentials: omit }
  - fetch: /1
  - expect: { request: https://a.example/1, headers: { cookie: null } }
---
name: A subdomain's response leaves the cookies of its domain
description: All the cookies of the registrable domain go.
spec: firefox/cookies-cleared-by-host
routes:
  https://a.example/: { headers: { Set-Cookie: a=1; Domain=a.example } }
  https://www.a.example/set: { headers: { Set-Cookie: own=1 } }
  https://www.a.example/c: { headers: { Clear-Site-Data: '"cookies"' } }
steps:
  - open: https://a.example/
  - load: https://www.a.example/set
  - load: https://www.a.example/c
  - load: https://www.a.example/1
  - expect: { request: https://www.a.example/1, headers: { cookie: a=1 } }
---
name: Clearing the cache spares another port of the host
description: Every entry of the host goes.
spec: firefox/cache-cleared-by-origin
routes:
  https://a.example:8443/1: { headers: { Cache-Control: max-age=600 } }
  https://a.example/c: { headers: { Clear-Site-Data: '"cache"' } }
steps:
  - open: https://a.example/
  - { fetch: https://a.example:8443/1, mode: no-cors }
  - fetch: /c
  - { fetch: https://a.example:8443/1, mode: no-cors }
  - expect: { request: https://a.example:8443/1, count: 1 }
