name: A secure request says which browser and platform it comes from
description: No client hint is sent unless a page asks for it.
agent: { lowEntropyClientHints: true }
steps:
  - open: https://a.example/
  - expect: { request: https://a.example/, headers: { sec-ch-ua-mobile: "?0" } }
---
name: A request waits while its server has six others, as over HTTP/1.1
description: Any number of requests are sent at once.
agent: { connectionsPerOrigin: 6 }
routes:
  https://a.example/h/*: { hold: true }
steps:
  - open: https://a.example/
  - fetch: /h/1
  - fetch: /h/2
  - fetch: /h/3
  - fetch: /h/4
  - fetch: /h/5
  - fetch: /h/6
  - fetch: /h/7
  - expect: { request: https://a.example/h/7, count: 0 }
  - release: https://a.example/h/1
  - expect: { request: https://a.example/h/7 }
---
name: A 421 sets no cookies before it is tried again
description: The 421's cookies are stored, and the second attempt has them.
spec: chromium/misdirected-retried-early
routes:
  https://a.example/1: [{ status: 421, headers: { Set-Cookie: a=1 } }, {}]
steps:
  - open: https://a.example/
  - fetch: /1
  - expect: { request: https://a.example/1, count: 2, headers: { cookie: null } }
---
name: The body of a response that fails CORS is read in the background
description: The browser hangs up on a response that fails CORS.
spec: chromium/bodies-read-in-background
routes:
  https://b.example/1: { holdAfter: 0 }
steps:
  - open: https://a.example/
  - fetch: https://b.example/1
  - expect: { request: https://b.example/1, outcome: pending }
---
name: The body of a redirect or a successful preflight is read to its end in the background
description: The browser hangs up on the body of a redirect or a preflight.
spec: chromium/bodies-read-in-background
routes:
  https://a.example/r: { status: 302, headers: { Location: /1 }, body: moved, holdAfter: 1 }
steps:
  - open: https://a.example/
  - fetch: /r
  - expect: { request: https://a.example/r, outcome: pending }
---
name: A body ends once its `Content-Length` has come
description: A body ends only when the server ends it.
spec: chromium/content-length-ends-body
routes:
  https://a.example/1: { headers: { Content-Length: "3" }, body: abc, holdAfter: 3 }
steps:
  - open: https://a.example/
  - { fetch: /1, as: whole }
  - expect: { fetch: whole, body: abc }
---
name: Two `Location` lines that differ fail the response before its cookies are set
description: The cookies are stored, and only following the redirect fails.
spec: chromium/ambiguous-headers
routes:
  https://a.example/r: { status: 302, headers: { Location: [/1, /2], Set-Cookie: a=1 } }
steps:
  - open: https://a.example/
  - fetch: /r
  - fetch: /3
  - expect: { request: https://a.example/3, headers: { cookie: null } }
---
name: A comma outside quotes in `Content-Disposition` fails the response
description: "`Content-Disposition` has no bearing on whether a fetch succeeds."
spec: chromium/ambiguous-headers
routes:
  https://a.example/bare: { headers: { Content-Disposition: "attachment; filename=a, b.pdf" } }
  https://a.example/quoted: { headers: { Content-Disposition: 'attachment; filename="a, b.pdf"' } }
steps:
  - open: https://a.example/
  - { fetch: /bare, as: bare }
  - { fetch: /quoted, as: quoted }
  - expect: { fetch: bare, state: rejected }
  - expect: { fetch: quoted, state: fulfilled }
---
name: A cross-site frame has six connections of its own to a server
description: No request waits for a connection.
spec: chromium/connection-partitions
routes:
  https://c.example/h/*: { hold: true }
steps:
  - open: https://a.example/
  - { iframe: https://b.example/, as: frame }
  - fetch: https://c.example/h/1
  - fetch: https://c.example/h/2
  - fetch: https://c.example/h/3
  - fetch: https://c.example/h/4
  - fetch: https://c.example/h/5
  - fetch: https://c.example/h/6
  - fetch: https://c.example/h/7
  - { fetch: https://c.example/h/framed, in: frame }
  - expect: { request: https://c.example/h/7, count: 0 }
  - expect: { request: https://c.example/h/framed, count: 1 }
