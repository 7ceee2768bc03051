name: "`SameSite` looks only at the last URL of a redirect chain"
description: A redirect through another site makes the request cross-site.
spec: chromium/same-site-ignores-redirects
routes:
  https://a.example/: { headers: { Set-Cookie: [ s=1; SameSite=Strict ] } }
  https://x.example/r: { status: 302, headers: { Location: https://a.example/1 } }
steps:
  - open: https://a.example/
  - { fetch: https://x.example/r, mode: no-cors, credentials: include }
  - expect: { request: https://a.example/1, headers: { cookie: s=1 } }
---
name: A cookie whose value changes moves to the end of the `Cookie` header
description: A cookie keeps its place when its value changes.
spec: chromium/changed-cookie-is-new
routes:
  https://a.example/: { headers: { Set-Cookie: [ a=1, b=1 ] } }
  https://a.example/1: { headers: { Set-Cookie: [ a=2 ] } }
steps:
  - open: https://a.example/
  - fetch: /1
  - fetch: /2
  - expect: { request: https://a.example/2, headers: { cookie: b=1; a=2 } }
---
name: A cross-site frame's request to the top-level site lacks that site's partitioned cookies
description: A partitioned cookie goes with any request under its top-level site.
spec: chromium/cookie-partition-ancestors
routes:
  https://a.example/: { headers: { Set-Cookie: [ p=1; SameSite=None; Secure; Partitioned; Path=/ ] } }
steps:
  - open: https://a.example/
  - { iframe: https://x.example/, as: f }
  - { fetch: https://a.example/1, mode: no-cors, credentials: include, in: f }
  - expect: { request: https://a.example/1, headers: { cookie: null } }
---
name: For 2 min, a cookie without `SameSite` goes with a cross-site POST to the top level
description: A cookie without `SameSite` is Lax from the start.
spec: chromium/new-cookies-allow-post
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
description: Any `Secure` cookie keeps `http:` from setting one of its name.
spec: chromium/secure-cookie-guards-partition
routes:
  https://a.example/: { headers: { Set-Cookie: a=1; Secure; Partitioned } }
  http://a.example/: { headers: { Set-Cookie: a=2 } }
steps:
  - open: https://a.example/
  - goto: http://a.example/
  - fetch: /1
  - expect: { request: http://a.example/1, headers: { cookie: a=2 } }
---
name: A cookie's `Expires` is read against the response's `Date`
description: "`Expires` is read against the browser's clock."
spec: chromium/cookie-expires-by-date
routes:
  https://a.example/:
    headers:
      Date: Sun, 01 Jun 2025 00:00:00 GMT
      Set-Cookie: 
        - "a=1; Expires=Sun, 01 Jun 2025 00:30:00 GMT"
        - "b=1; Expires=Sat, 31 May 2025 23:30:00 GMT"
steps:
  - open: https://a.example/
  - fetch: /1
  - expect: { request: https://a.example/1, headers: { cookie: a=1 } }
---
name: A nameless cookie may not have `=` in its value
description: A nameless cookie may have any value.
spec: chromium/cookie-syntax
routes:
  https://a.example/:
    headers:
      Set-Cookie: [ k=1, "=x=y" ]
steps:
  - open: https://a.example/
  - fetch: /1
  - expect: { request: https://a.example/1, headers: { cookie: k=1 } }
---
name: A tab character inside a name, a value or an attribute voids a cookie
description: A cookie may contain tab characters.
spec: chromium/cookie-syntax
routes:
  https://a.example/:
    headers:
      Set-Cookie: [ k=1, "a=x\ty", "b=1; x=a\tb" ]
steps:
  - open: https://a.example/
  - fetch: /1
  - expect: { request: https://a.example/1, headers: { cookie: k=1 } }
---
name: Of two `Max-Age` or `Expires` attributes the last counts, even if it does not parse
description: The last attribute that parses counts.
spec: chromium/cookie-syntax
routes:
  https://a.example/:
    headers:
      Set-Cookie: [ a=1; Max-Age=0; Max-Age=soon ]
steps:
  - open: https://a.example/
  - fetch: /1
  - expect: { request: https://a.example/1, headers: { cookie: a=1 } }
---
name: "`Max-Age` may have a plus sign"
description: A `Max-Age` with a plus sign is ignored.
spec: chromium/cookie-syntax
routes:
  https://a.example/:
    headers:
      Set-Cookie: [ k=1, a=1; Max-Age=+0 ]
steps:
  - open: https://a.example/
  - fetch: /1
  - expect: { request: https://a.example/1, headers: { cookie: k=1 } }
---
name: "`Domain` may be in Unicode, and may not be a lone dot"
description: "`Domain` must be ASCII, and a lone dot is the same as no `Domain`."
spec: chromium/cookie-syntax
routes:
  https://xn--mnchen-3ya.example/:
    headers:
      Set-Cookie: [ a=1; Domain=münchen.example, b=1; Domain=. ]
steps:
  - open: https://xn--mnchen-3ya.example/
  - fetch: /1
  - expect: { request: https://xn--mnchen-3ya.example/1, headers: { cookie: a=1 } }
---
name: A `__Host-` cookie must spell out `Path=/`
description: An empty `Path` will do if the default path is `/`.
spec: chromium/cookie-syntax
routes:
  https://a.example/:
    headers:
      Set-Cookie: [ k=1, "__Host-a=1; Secure; Path=" ]
steps:
  - open: https://a.example/
  - fetch: /1
  - expect: { request: https://a.example/1, headers: { cookie: k=1 } }
---
name: Past 180 cookies a site is cut to 150, by `Priority`, `Secure` and age
description: No cookie is evicted, however many a site has.
spec: chromium/cookie-eviction
routes:
  https://a.example/:
    body: >-
      <script>for (const line of ["high=1; Priority=High", "secure=1; Secure"]) document.cookie = line;
      for (let n = 0; n < 179; n++) document.cookie = "c" + n + "=1"</script>
steps:
  - open: https://a.example/
  - { eval: 'document.cookie.split("; ").length + " " + document.cookie.slice(0, 23)', returns: 150 high=1; secure=1; c31=1 }
---
name: A site's cookies in one partition are cut to 10 KiB, oldest out
description: No cookie is evicted, however large a partition grows.
spec: chromium/cookie-eviction
routes:
  https://a.example/:
    body: <script>for (const name of "abcd") document.cookie = name + "=" + "v".repeat(3000) + "; Secure; Partitioned"</script>
steps:
  - open: https://a.example/
  - { eval: 'document.cookie.replace(/=v+/g, "")', returns: b; c; d }
---
name: "`document.cookie` goes by the path that the page was loaded with"
description: "`document.cookie` goes by the page's present path, which `pushState` changes."
spec: chromium/document-cookie-path
routes:
  https://a.example/shop/page: { headers: { Set-Cookie: a=1 } }
steps:
  - open: https://a.example/shop/page
  - { eval: "history.pushState(null, '', '/help/page'); document.cookie", returns: a=1 }
