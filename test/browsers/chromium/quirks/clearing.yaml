name: A member of `Clear-Site-Data` that is not in quotes is skipped, and the others count
description: One member without quotes voids the whole header.
spec: chromium/clearing-skips-unquoted
routes:
  https://a.example/: { headers: { Set-Cookie: [ a=1 ] } }
  https://a.example/c: { headers: { Clear-Site-Data: 'cache, "cookies"' } }
steps:
  - open: https://a.example/
  - fetch: /c
  - fetch: /1
  - expect: { request: https://a.example/1, headers: { cookie: null } }
---
name: "`Clear-Site-Data: \"executionContexts\"` is ignored"
description: The origin's documents are reloaded.
spec: chromium/clearing-reloads-nothing
routes:
  https://a.example/c: { headers: { Clear-Site-Data: '"executionContexts"' } }
steps:
  - open: https://a.example/
  - fetch: /c
  - expect: { request: https://a.example/, count: 1 }
---
name: "`Clear-Site-Data: \"prerenderCache\"` destroys a prerendered page, and keeps its response as a prefetch"
description: The page and its response are both discarded.
spec: chromium/cleared-prerender-stays-prefetched
routes:
  https://a.example/c: { headers: { Clear-Site-Data: '"prerenderCache"' } }
steps:
  - open: https://a.example/
  - rules: { prerender: [ { urls: [ /1 ] } ] }
  - fetch: /c
  - navigate: /1
  - expect: { document: tab, source: prefetch }
---
name: "`Clear-Site-Data: \"prefetchCache\"` also cancels a prerender that is still being fetched"
description: "`\"prefetchCache\"` spares prerenders."
spec: chromium/prefetch-clearing-reaches-prerenders
routes:
  https://a.example/c: { headers: { Clear-Site-Data: '"prefetchCache"' } }
  https://a.example/h: { hold: true }
steps:
  - open: https://a.example/
  - rules: { prerender: [ { urls: [ /h ] } ] }
  - fetch: /c
  - expect: { request: https://a.example/h, outcome: canceled }
---
name: "`Clear-Site-Data` is ignored on the response to a speculation rule's prefetch or prerender"
description: The header counts as soon as the response arrives.
spec: chromium/speculation-ignores-clearing
routes:
  https://a.example/: { headers: { Set-Cookie: [ a=1 ] } }
  https://a.example/c: { headers: { Clear-Site-Data: '"cookies"' } }
steps:
  - open: https://a.example/
  - rules: { prefetch: [ { urls: [ /c ] } ] }
  - fetch: /1
  - expect: { request: https://a.example/1, headers: { cookie: a=1 } }
---
name: "`Clear-Site-Data: \"cache\"` clears only its own origin, and spares another port of its host"
description: It clears the whole host, under the request's top-level site.
spec: chromium/cache-is-cleared-by-origin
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
name: "`Clear-Site-Data: \"cache\"` also clears the response that it came with"
description: That response is stored after the clearing.
spec: chromium/cache-is-cleared-by-origin
routes:
  https://a.example/c: { headers: { Clear-Site-Data: '"cache"', Cache-Control: max-age=1000 } }
steps:
  - open: https://a.example/
  - fetch: /c
  - fetch: /c
  - expect: { request: https://a.example/c, count: 2 }
---
name: "A response with `Clear-Site-Data: \"cookies\"` sets no cookies, even over `http:`"
description: Over `http:` the header does nothing, so the cookie is set.
spec: chromium/clearing-response-sets-no-cookies
routes:
  http://a.example/: { headers: { Set-Cookie: a=1, Clear-Site-Data: '"cookies"' } }
steps:
  - open: http://a.example/
  - fetch: /1
  - expect: { request: http://a.example/1, headers: { cookie: null } }
---
name: A frame whose response clears its own prerendered page sets no cookies
description: The cookies are set before the clearing.
spec: chromium/clearing-response-sets-no-cookies
routes:
  https://a.example/f: { headers: { Set-Cookie: a=1, Clear-Site-Data: '"prerenderCache"' } }
steps:
  - open: https://a.example/
  - rules: { prerender: [{ urls: [/p] }] }
  - { name: p, of: prerender }
  - { iframe: /f, in: p }
  - fetch: /1
  - expect: { request: https://a.example/1, headers: { cookie: null } }
---
name: '`Clear-Site-Data: "cache"` leaves the memory cache alone'
description: Every cache is cleared, so the style sheet is fetched again.
spec: chromium/clearing-spares-memory-cache
routes:
  https://a.example/s: { headers: { Content-Type: text/css, Cache-Control: max-age=1000 } }
  https://a.example/c: { headers: { Clear-Site-Data: '"cache"' } }
steps:
  - open: https://a.example/
  - { load: /s, element: stylesheet }
  - fetch: /c
  - { load: /s, element: stylesheet }
  - expect: { request: https://a.example/s, count: 1 }
---
name: A frame's `"prerenderCache"` keeps the prerendered page's response as a prefetch too
description: The page and its response are both discarded.
spec: chromium/cleared-prerender-stays-prefetched
routes:
  https://a.example/c: { headers: { Clear-Site-Data: '"prerenderCache"' } }
steps:
  - open: https://a.example/
  - rules: { prerender: [{ urls: [/1] }] }
  - iframe: /c
  - navigate: /1
  - expect: { document: tab, source: prefetch }
