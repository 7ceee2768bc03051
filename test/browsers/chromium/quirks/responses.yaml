name: A challenge to log in waits for a user, and in a tab it gives an error page
description: The 401 is the response.
routes:
  https://a.example/1: { status: 401, headers: { WWW-Authenticate: Basic realm="a" } }
steps:
  - open: https://a.example/
  - { fetch: /1, as: asked }
  - expect: { fetch: asked, state: pending }
---
name: Credentials in a URL answer a challenge, and then go with every request to that folder
description: They are never sent.
routes:
  https://a.example/d/1: [{ status: 401, headers: { WWW-Authenticate: Basic realm="a" } }, {}]
steps:
  - open: https://u:p@a.example/d/1
  - fetch: https://a.example/d/2
  - expect: { request: https://a.example/d/2, headers: { authorization: Basic dTpw } }
---
name: A 421 sets no cookies before it is tried again
description: It does.
routes:
  https://a.example/1: [{ status: 421, headers: { Set-Cookie: a=1 } }, {}]
steps:
  - open: https://a.example/
  - fetch: /1
  - expect: { request: https://a.example/1, count: 2, headers: { cookie: null } }
---
name: The body of a response that fails CORS is read in the background
description: The model hangs up on it.
routes:
  https://b.example/1: { holdAfter: 0 }
steps:
  - open: https://a.example/
  - fetch: https://b.example/1
  - expect: { request: https://b.example/1, outcome: pending }
---
name: An opaque response waits for its first 1,024 bytes, unless its type is CSS, SVG or media
description: Its head is enough.
routes:
  https://b.example/1: { holdAfter: 1, body: { bytes: 3 } }
steps:
  - open: https://a.example/
  - { fetch: https://b.example/1, mode: no-cors, as: opaque }
  - expect: { fetch: opaque, state: pending }
---
name: An opaque response is blocked if its type or its first bytes show it to be a document or data
description: Opaque response blocking is not modelled.
routes:
  https://b.example/1: { body: '{ "a": 1 }', headers: { Content-Type: application/json } }
steps:
  - open: https://a.example/
  - { load: https://b.example/1, element: script, as: script }
  - expect: { load: script, state: failed }
---
name: A response without a body is checked for integrity as an empty one
description: The fetch fails, since there is no body to check.
spec: chromium/integrity-of-no-body
steps:
  - open: https://a.example/
  - { fetch: /1, method: HEAD, integrity: sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU=, as: head }
  - expect: { fetch: head, state: fulfilled }
---
name: A body ends once its `Content-Length` has come
description: When its route ends it.
routes:
  https://a.example/1: { headers: { Content-Length: "3" }, body: abc, holdAfter: 3 }
steps:
  - open: https://a.example/
  - { fetch: /1, as: whole }
  - expect: { fetch: whole, body: abc }
---
name: Two `Location` lines that differ fail the response before its cookies are set
description: Only the redirect fails.
routes:
  https://a.example/r: { status: 302, headers: { Location: [/1, /2], Set-Cookie: a=1 } }
steps:
  - open: https://a.example/
  - fetch: /r
  - fetch: /3
  - expect: { request: https://a.example/3, headers: { cookie: null } }
---
name: A challenge to log in ends a prerender
description: The page gets the 401.
routes:
  https://a.example/1: { status: 401, headers: { WWW-Authenticate: 'Basic realm="a"' }, hold: true }
steps:
  - open: https://a.example/
  - rules: { prerender: [{ urls: [/p] }] }
  - { name: p, of: prerender, url: https://a.example/p }
  - { fetchLater: /2, in: p }
  - { fetch: /1, in: p }
  - release: https://a.example/1
  - expect: { request: https://a.example/2 }
---
name: A 407 sets no cookies
description: It does.
routes:
  https://a.example/1: { status: 407, headers: { Set-Cookie: a=1 } }
steps:
  - open: https://a.example/
  - fetch: /1
  - fetch: /2
  - expect: { request: https://a.example/2, headers: { cookie: null } }
---
name: An element's plain or untyped response is sniffed before CORS refuses it, and so is stored
description: It is refused on its head.
routes:
  https://b.example/1: { body: abc, holdAfter: 1, headers: { Content-Type: text/plain } }
steps:
  - open: https://a.example/
  - { load: https://b.example/1, crossOrigin: anonymous, as: image }
  - expect: { load: image, state: pending }
---
name: A page that is asking the user to log in stays out of the back/forward cache
description: There is no prompt.
routes:
  https://a.example/1: { status: 401, headers: { WWW-Authenticate: 'Basic realm="a"' } }
steps:
  - open: https://a.example/
  - fetch: /1
  - goto: https://a.example/2
  - back: tab
  - expect: { document: tab, source: cache }
---
name: A comma outside quotes in `Content-Disposition` fails the response
description: The header is not looked at.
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
name: Without `Timing-Allow-Origin`, a timing entry has no body size even after a CORS check
description: A response that passes the CORS check shows its size.
spec: chromium/opaque-timing-has-no-size
routes:
  https://x.example/a: { headers: { Access-Control-Allow-Origin: "*" }, body: abc }
steps:
  - open: https://a.example/
  - fetch: https://x.example/a
  - { eval: "performance.getEntriesByName('https://x.example/a')[0].encodedBodySize", returns: 0 }
