name: A third party has a jar of its own under each site
description: A `SameSite=None` cookie goes everywhere.
spec: firefox/third-party-cookies-partitioned
routes:
  https://x.example/: { headers: { Set-Cookie: first=1; SameSite=None; Secure } }
  https://x.example/set: { headers: { Set-Cookie: third=1; SameSite=None; Secure } }
steps:
  - open: https://x.example/
  - goto: https://a.example/
  - load: https://x.example/set
  - load: https://x.example/1
  - goto: https://x.example/2
  - expect: { request: https://x.example/1, headers: { cookie: third=1 } }
  - expect: { request: https://x.example/2, headers: { cookie: first=1 } }
---
name: A third party sets and gets a cookie that has no `SameSite`
description: Such a cookie is `Lax`.
spec: firefox/cookies-not-lax-by-default
routes:
  https://x.example/set: { headers: { Set-Cookie: a=1 } }
steps:
  - open: https://a.example/
  - load: https://x.example/set
  - load: https://x.example/1
  - expect: { request: https://x.example/1, headers: { cookie: a=1 } }
---
name: A link from `http:` to `https:` on one domain has `Strict` cookies
description: Another scheme is another site.
spec: firefox/same-site-by-domain
routes:
  http://a.example/: { headers: { Set-Cookie: s=1; SameSite=Strict } }
steps:
  - open: http://a.example/
  - navigate: https://a.example/1
  - expect: { request: https://a.example/1, headers: { cookie: s=1 } }
---
name: A typed URL that redirects to another site has no `Strict` cookies there
description: What the user types is same-site on every hop.
spec: firefox/same-site-by-domain
routes:
  https://a.example/: { headers: { Set-Cookie: [s=1; SameSite=Strict, l=1; SameSite=Lax] } }
  https://x.example/: { status: 302, headers: { Location: https://a.example/1 } }
steps:
  - open: https://a.example/
  - goto: https://x.example/
  - expect: { request: https://a.example/1, headers: { cookie: l=1 } }
---
name: A line with no `=` is a name
description: It is a value with no name.
spec: firefox/no-nameless-cookies
routes:
  https://a.example/: { headers: { Set-Cookie: [alone, =a=1] } }
steps:
  - open: https://a.example/
  - fetch: /1
  - expect: { request: https://a.example/1, headers: { cookie: alone= } }
---
name: A script reads back what it set over an `HttpOnly` cookie
description: The write has no effect.
spec: firefox/script-shadows-http-only-cookie
routes:
  https://a.example/: { headers: { Set-Cookie: a=1; HttpOnly } }
steps:
  - open: https://a.example/
  - { eval: 'document.cookie = "a=2"; document.cookie', returns: a=2 }
  - fetch: /1
  - expect: { request: https://a.example/1, headers: { cookie: a=1 } }
---
name: A frame's image from the top-level site has an `Origin`
description: A `no-cors` GET has none.
spec: firefox/origin-for-inactive-storage-access
steps:
  - open: https://a.example/
  - { iframe: https://x.example/, as: f }
  - { load: https://a.example/1, in: f }
  - expect: { request: https://a.example/1, headers: { origin: https://x.example } }
