name: "`SameSite` looks at the last hop alone"
routes:
  https://a.example/: { headers: { Set-Cookie: [ s=1; SameSite=Strict ] } }
  https://x.example/r: { status: 302, headers: { Location: https://a.example/1 } }
steps:
  - open: https://a.example/
  - { fetch: https://x.example/r, mode: no-cors, credentials: include }
  - expect: { request: https://a.example/1, headers: { cookie: s=1 } }
---
name: A cookie whose value changes moves to the end
routes:
  https://a.example/: { headers: { Set-Cookie: [ a=1, b=1 ] } }
  https://a.example/1: { headers: { Set-Cookie: [ a=2 ] } }
steps:
  - open: https://a.example/
  - fetch: /1
  - fetch: /2
  - expect: { request: https://a.example/2, headers: { cookie: b=1; a=2 } }
---
name: The top-level site has a second partition, for when another site's frame lies between
routes:
  https://a.example/: { headers: { Set-Cookie: [ p=1; SameSite=None; Secure; Partitioned; Path=/ ] } }
steps:
  - open: https://a.example/
  - { iframe: https://x.example/, as: f }
  - { fetch: https://a.example/1, mode: no-cors, credentials: include, in: f }
  - expect: { request: https://a.example/1, headers: { cookie: null } }
---
name: For 2 min, a cookie without `SameSite` goes with a cross-site POST to the top level
routes:
  https://a.example/: { headers: { Set-Cookie: [ a=1 ] } }
  https://x.example/: { body: <!doctype html><form method=post action=https://a.example/1></form> }
steps:
  - open: https://a.example/
  - goto: https://x.example/
  - eval: document.forms[0].submit()
  - expect: { request: https://a.example/1, headers: { cookie: a=1 } }
---
name: A partitioned cookie does not keep `http:` from setting one of its name
routes:
  https://a.example/: { headers: { Set-Cookie: a=1; Secure; Partitioned } }
  http://a.example/: { headers: { Set-Cookie: a=2 } }
steps:
  - open: https://a.example/
  - goto: http://a.example/
  - fetch: /1
  - expect: { request: http://a.example/1, headers: { cookie: a=2 } }
