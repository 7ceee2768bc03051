name: The key has the frame's site, and sets frames' documents and cross-site navigations apart
routes:
  "*": { headers: { Cache-Control: max-age=1000 } }
steps:
  - open: https://a.example/
  - { fetch: https://y.example/, mode: no-cors, credentials: include }
  - { iframe: https://x.example/, as: f }
  - { fetch: https://y.example/, mode: no-cors, credentials: include, in: f }
  - expect: { request: https://y.example/, count: 2 }
---
name: A GET waits, for up to 20 s, for the response of another to the same URL
routes:
  https://a.example/h: { hold: true }
steps:
  - open: https://a.example/
  - fetch: /h
  - fetch: /h
  - expect: { request: https://a.example/h, count: 1 }
---
name: "`No-Vary-Search` lets another URL's entry serve"
routes:
  https://a.example/1: { headers: { Cache-Control: max-age=1000, No-Vary-Search: params=("a") } }
steps:
  - open: https://a.example/
  - fetch: /1?a=1
  - fetch: /1?a=2
  - expect: { request: https://a.example/1, count: 1 }
---
name: Credentials in a URL are no part of its key
routes:
  "*": { headers: { Cache-Control: max-age=1000 } }
steps:
  - open: https://a.example/
  - goto: https://x.example/
  - goto: https://u:p@a.example/
  - expect: { request: https://a.example/, count: 1 }
---
name: A URL has one entry, whatever `Vary` says
routes:
  https://a.example/1: { headers: { Cache-Control: max-age=1000, Vary: X-A } }
steps:
  - open: https://a.example/
  - { fetch: /1, headers: { X-A: "1" } }
  - { fetch: /1, headers: { X-A: "2" } }
  - { fetch: /1, headers: { X-A: "1" } }
  - expect: { request: https://a.example/1, count: 3 }
---
name: With no stated lifetime, a response lasts a tenth of its age, and a 300, 301, 308 or 410 for ever
routes:
  https://a.example/1: { headers: { Last-Modified: "Sat, 01 Jan 2000 00:00:00 GMT" } }
  https://a.example/r: { status: 301, headers: { Location: /1 } }
steps:
  - open: https://a.example/
  - fetch: /r
  - fetch: /r
  - expect: { request: https://a.example/r, count: 1 }
  - expect: { request: https://a.example/1, count: 1 }
---
name: "`Pragma: no-cache` on a response, or a quoted `max-age`, makes it stale"
routes:
  https://a.example/1: { headers: { Cache-Control: max-age=1000, Pragma: no-cache } }
steps:
  - open: https://a.example/
  - fetch: /1
  - fetch: /1
  - expect: { request: https://a.example/1, count: 2 }
---
name: Only a 200 is revalidated
routes:
  https://a.example/1: { status: 404, headers: { ETag: '"1"' } }
steps:
  - open: https://a.example/
  - fetch: /1
  - fetch: /1
  - expect: { request: https://a.example/1, headers: { if-none-match: null } }
---
name: A conditional header turns the cache mode into `no-cache`
steps:
  - open: https://a.example/
  - { fetch: /1, headers: { If-None-Match: '"1"' } }
  - expect: { request: https://a.example/1, headers: { cache-control: max-age=0, pragma: null } }
---
name: Only POST, DELETE, PATCH and a PUT with a body invalidate, and only their own URL
routes:
  https://a.example/1: { headers: { Cache-Control: max-age=1000 } }
  https://a.example/2: { headers: { Location: /1 } }
steps:
  - open: https://a.example/
  - fetch: /1
  - { fetch: /2, method: POST }
  - fetch: /1
  - expect: { request: https://a.example/1, count: 1 }
