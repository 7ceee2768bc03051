name: A request without credentials misses what one with them has stored
description: They share an entry.
spec: firefox/cache-apart-without-credentials
routes:
  https://a.example/1: { headers: { Cache-Control: max-age=600 } }
steps:
  - open: https://a.example/
  - fetch: /1
  - { fetch: /1, credentials: omit }
  - { fetch: /1, credentials: omit }
  - expect: { request: https://a.example/1, count: 2 }
---
name: A reload has no `Cache-Control`
description: It has `max-age=0`.
spec: firefox/reload-has-no-max-age
steps:
  - open: https://a.example/
  - reload: tab
  - expect: { request: https://a.example/, count: 2, headers: { cache-control: null } }
---
name: A revalidation in the background has `max-age=0`
description: It has no `Cache-Control`.
spec: firefox/revalidation-has-max-age
routes:
  https://a.example/1: { headers: { Cache-Control: "max-age=0, stale-while-revalidate=600" } }
steps:
  - open: https://a.example/
  - fetch: /1
  - fetch: /1
  - expect: { request: https://a.example/1, count: 2, headers: { cache-control: max-age=0 } }
---
name: "`no-cache=\"Set-Cookie\"` keeps a response from being reused"
description: The response is reused without that header.
spec: firefox/qualified-no-cache-is-whole
routes:
  https://a.example/1: { headers: { Cache-Control: 'max-age=600, no-cache="Set-Cookie"' } }
steps:
  - open: https://a.example/
  - fetch: /1
  - fetch: /1
  - expect: { request: https://a.example/1, count: 2 }
---
name: Two links to a `no-store` sheet share a request
description: Each makes its own.
spec: firefox/style-sheet-loads-once
routes:
  https://a.example/s.css: { headers: { Content-Type: text/css, Cache-Control: no-store }, body: "p {}" }
steps:
  - open: https://a.example/
  - { load: /s.css, element: stylesheet }
  - { load: /s.css, element: stylesheet }
  - expect: { request: https://a.example/s.css, count: 1 }
---
name: With no lifetime, a 410 is reused and a 301 is not
description: Neither is reused, or with `heuristicFreshness` both are.
spec: firefox/permanent-redirect-needs-lifetime
routes:
  https://a.example/gone: { status: 410, body: gone }
  https://a.example/old: { status: 301, headers: { Location: /new } }
steps:
  - open: https://a.example/
  - { repeat: 2, steps: [fetch: /old, fetch: /gone] }
  - expect: { request: https://a.example/gone, count: 1 }
  - expect: { request: https://a.example/old, count: 2 }
---
name: A prefetched response with no lifetime serves a later fetch
description: It is stale at once.
spec: firefox/prefetch-stays-valid
routes:
  https://a.example/: { body: "<link rel=prefetch href=/plain><link rel=prefetch href=/checked>" }
  https://a.example/plain: { headers: { ETag: '"a"' } }
  https://a.example/checked: { headers: { Cache-Control: no-cache } }
steps:
  - open: https://a.example/
  - wait: 300ms
  - fetch: /plain
  - fetch: /checked
  - expect: { request: https://a.example/plain, count: 1 }
  - expect: { request: https://a.example/checked, count: 2 }
---
name: A page within `stale-while-revalidate` comes from the cache, and is asked for behind it
description: A navigation waits for the server.
spec: firefox/stale-page-serves-while-revalidating
routes:
  https://a.example/news: { headers: { Cache-Control: "max-age=0, stale-while-revalidate=60" }, body: <p>x }
steps:
  - open: https://a.example/news
  - navigate: /
  - navigate: /news
  - expect: { document: tab, source: cache }
  - expect: { request: https://a.example/news, count: 2 }
---
name: A page that names them twice requests an image once and a script twice
description: Both are requested twice, or with `memoryCache` both once.
spec: firefox/each-script-is-requested
routes:
  https://a.example/: { body: "<script src=/a.js></script><script src=/a.js></script><img src=/a.gif><img src=/a.gif>" }
  https://a.example/a.gif: { headers: { Content-Type: image/gif }, body: { base64: R0lGODlhAQABAIAAAAAAAP///yH5BAEAAAAALAAAAAABAAEAAAIBRAA7 } }
  https://a.example/a.js: { headers: { Content-Type: text/javascript }, body: "0" }
steps:
  - open: https://a.example/
  - expect: { request: https://a.example/a.js, count: 2 }
  - expect: { request: https://a.example/a.gif, count: 1 }
---
name: An `immutable` response serves a `no-cache` fetch
description: The server is asked.
spec: firefox/immutable-is-never-validated
routes:
  https://a.example/r: { headers: { Cache-Control: "max-age=600, immutable" }, body: x }
steps:
  - open: https://a.example/
  - fetch: /r
  - { fetch: /r, cache: no-cache }
  - expect: { request: https://a.example/r, count: 1 }
