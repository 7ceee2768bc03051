name: An unquoted member is skipped, and the rest count
description: It voids the header.
routes:
  https://a.example/: { headers: { Set-Cookie: [ a=1 ] } }
  https://a.example/c: { headers: { Clear-Site-Data: 'cache, "cookies"' } }
steps:
  - open: https://a.example/
  - fetch: /c
  - fetch: /1
  - expect: { request: https://a.example/1, headers: { cookie: null } }
---
name: '`"executionContexts"` is ignored'
description: It reloads the origin's documents.
routes:
  https://a.example/c: { headers: { Clear-Site-Data: '"executionContexts"' } }
steps:
  - open: https://a.example/
  - fetch: /c
  - expect: { request: https://a.example/, count: 1 }
---
name: '`"prerenderCache"` destroys the page, and keeps its response as a prefetch'
description: Both go.
routes:
  https://a.example/c: { headers: { Clear-Site-Data: '"prerenderCache"' } }
steps:
  - open: https://a.example/
  - rules: { prerender: [ { urls: [ /1 ] } ] }
  - fetch: /c
  - navigate: /1
  - expect: { document: tab, source: prefetch }
---
name: '`"prefetchCache"` also cancels a prerender that is still being fetched'
description: It spares prerenders.
routes:
  https://a.example/c: { headers: { Clear-Site-Data: '"prefetchCache"' } }
  https://a.example/h: { hold: true }
steps:
  - open: https://a.example/
  - rules: { prerender: [ { urls: [ /h ] } ] }
  - fetch: /c
  - expect: { request: https://a.example/h, outcome: canceled }
---
name: The header is ignored on the response to a rule's prefetch or prerender
description: It counts on arrival.
routes:
  https://a.example/: { headers: { Set-Cookie: [ a=1 ] } }
  https://a.example/c: { headers: { Clear-Site-Data: '"cookies"' } }
steps:
  - open: https://a.example/
  - rules: { prefetch: [ { urls: [ /c ] } ] }
  - fetch: /1
  - expect: { request: https://a.example/1, headers: { cookie: a=1 } }
---
name: '`"cache"` clears one origin, under every top-level site'
description: Its whole host, under the request's top-level site.
routes:
  https://a.example/c: { headers: { Clear-Site-Data: '"cache"' } }
  "*": { headers: { Cache-Control: max-age=1000 } }
steps:
  - open: https://a.example/
  - { fetch: https://a.example:8443/, mode: no-cors, credentials: include }
  - fetch: /c
  - { fetch: https://a.example:8443/, mode: no-cors, credentials: include }
  - expect: { request: https://a.example:8443/, count: 1 }
---
name: '`"cache"` also clears the response that it came with'
description: That response is stored afterwards.
routes:
  https://a.example/c: { headers: { Clear-Site-Data: '"cache"', Cache-Control: max-age=1000 } }
steps:
  - open: https://a.example/
  - fetch: /c
  - fetch: /c
  - expect: { request: https://a.example/c, count: 2 }
---
name: A response with `"cookies"` sets none, even over `http:`
description: Over `http:` the header does nothing.
routes:
  http://a.example/: { headers: { Set-Cookie: a=1, Clear-Site-Data: '"cookies"' } }
steps:
  - open: http://a.example/
  - fetch: /1
  - expect: { request: http://a.example/1, headers: { cookie: null } }
---
name: A frame whose response clears its own prerendered page sets no cookies
description: They are set first.
routes:
  https://a.example/f: { headers: { Set-Cookie: a=1, Clear-Site-Data: '"prerenderCache"' } }
steps:
  - open: https://a.example/
  - rules: { prerender: [{ urls: [/p] }] }
  - { name: p, of: prerender }
  - { iframe: /f, in: p }
  - fetch: /1
  - expect: { request: https://a.example/1, headers: { cookie: null } }
