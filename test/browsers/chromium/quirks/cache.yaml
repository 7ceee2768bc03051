name: A page and its cross-site frame do not share cache entries
description: The HTTP cache is partitioned by the top-level site alone.
spec: chromium/cache-key-has-frame-site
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
description: Both requests are sent at once.
agent: { cacheTransactions: true }
routes:
  https://a.example/h: { hold: true }
steps:
  - open: https://a.example/
  - fetch: /h
  - fetch: /h
  - expect: { request: https://a.example/h, count: 1 }
---
name: "`No-Vary-Search` lets the cache entry of another URL serve a request"
description: Only prefetches heed `No-Vary-Search`.
spec: chromium/cache-heeds-no-vary-search
routes:
  https://a.example/1: { headers: { Cache-Control: max-age=1000, No-Vary-Search: params=("a") } }
steps:
  - open: https://a.example/
  - fetch: /1?a=1
  - fetch: /1?a=2
  - expect: { request: https://a.example/1, count: 1 }
---
name: A user name and password in a URL are not part of its cache key
description: URLs that differ in their credentials have separate entries.
agent: { cacheTransactions: true }
routes:
  "*": { headers: { Cache-Control: max-age=1000 } }
steps:
  - open: https://a.example/
  - goto: https://x.example/
  - goto: https://u:p@a.example/
  - expect: { request: https://a.example/, count: 1 }
---
name: A URL has one cache entry, whatever `Vary` says
description: Each variant has an entry of its own.
agent: { cacheTransactions: true }
routes:
  https://a.example/1: { headers: { Cache-Control: max-age=1000, Vary: X-A } }
steps:
  - open: https://a.example/
  - { fetch: /1, headers: { X-A: "1" } }
  - { fetch: /1, headers: { X-A: "2" } }
  - { fetch: /1, headers: { X-A: "1" } }
  - expect: { request: https://a.example/1, count: 3 }
---
name: A response with no stated lifetime stays fresh for a tenth of its age, and a 301 for ever
description: A response with no stated lifetime is stale at once.
agent: { heuristicFreshness: true }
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
name: "`Pragma: no-cache` makes a response stale"
description: A response's `Pragma` is ignored, and its `max-age` decides.
spec: chromium/response-pragma-no-cache
routes:
  https://a.example/1: { headers: { Cache-Control: max-age=1000, Pragma: no-cache } }
steps:
  - open: https://a.example/
  - fetch: /1
  - fetch: /1
  - expect: { request: https://a.example/1, count: 2 }
---
name: A stored 404 is fetched again without its validator
description: Any stored response that has a validator is revalidated.
spec: chromium/only-200-is-validated
routes:
  https://a.example/1: { status: 404, headers: { ETag: '"1"' } }
steps:
  - open: https://a.example/
  - fetch: /1
  - fetch: /1
  - expect: { request: https://a.example/1, headers: { if-none-match: null } }
---
name: A conditional header turns the cache mode into `no-cache`
description: A conditional header turns the cache mode into `no-store`.
spec: chromium/conditional-requests-use-cache
steps:
  - open: https://a.example/
  - { fetch: /1, headers: { If-None-Match: '"1"' } }
  - expect: { request: https://a.example/1, headers: { cache-control: max-age=0, pragma: null } }
---
name: A POST does not invalidate the URL in its response's `Location`
description: The URLs in `Location` and `Content-Location` are invalidated too.
spec: chromium/invalidation-ignores-location
routes:
  https://a.example/1: { headers: { Cache-Control: max-age=1000 } }
  https://a.example/2: { headers: { Location: /1 } }
steps:
  - open: https://a.example/
  - fetch: /1
  - { fetch: /2, method: POST }
  - fetch: /1
  - expect: { request: https://a.example/1, count: 1 }
---
name: A GET shares a fresh response's body while that is still arriving
description: The second GET is sent to the server.
agent: { cacheTransactions: true }
routes:
  https://a.example/1: { headers: { Cache-Control: max-age=1000 }, body: { bytes: 3 }, holdAfter: 1 }
steps:
  - open: https://a.example/
  - { fetch: /1, as: first }
  - { fetch: /1, as: second }
  - abort: first
  - release: https://a.example/1
  - expect: { fetch: second, body: aaa }
  - expect: { request: https://a.example/1, count: 1 }
---
name: A HEAD waits for the end of a body that is on its way into the cache
description: The HEAD is sent to the server.
agent: { cacheTransactions: true }
routes:
  https://a.example/1: { headers: { Cache-Control: max-age=1000 }, holdAfter: 0 }
steps:
  - open: https://a.example/
  - fetch: /1
  - { fetch: /1, method: HEAD, as: head }
  - expect: { fetch: head, state: pending }
  - release: https://a.example/1
  - expect: { fetch: head, status: 200 }
---
name: A whole stored response answers a `Range` request
description: A `Range` request always goes to the server.
spec: chromium/cache-answers-ranges
routes:
  https://a.example/1: { headers: { Cache-Control: max-age=1000 }, body: abcdef }
steps:
  - open: https://a.example/
  - fetch: /1
  - { fetch: /1, headers: { Range: bytes=1-2 }, as: part }
  - expect: { fetch: part, status: 206, body: bc }
---
name: A `Range` header is written out afresh
description: The header is sent as the page wrote it.
spec: chromium/cache-answers-ranges
steps:
  - open: https://a.example/
  - { fetch: /1, headers: { Range: BYTES = 0-1 } }
  - expect: { request: https://a.example/1, headers: { range: bytes=0-1 } }
---
name: A 500 is stored, and serves a `force-cache` request
description: Only a response that HTTP calls cacheable is stored.
spec: chromium/any-status-is-stored
routes:
  https://a.example/1: { status: 500 }
steps:
  - open: https://a.example/
  - fetch: /1
  - { fetch: /1, cache: force-cache }
  - expect: { request: https://a.example/1, count: 1 }
---
name: A cache entry that was never fresh and has no validator goes when a request next finds it
description: The entry stays until a response replaces it.
spec: chromium/useless-entry-is-dropped
routes:
  https://a.example/1: [{}, { fail: true }]
steps:
  - open: https://a.example/
  - fetch: /1
  - fetch: /1
  - { fetch: /1, cache: force-cache, as: last }
  - expect: { fetch: last, state: rejected }
---
name: "`force-cache` answers a DELETE, PATCH or PUT from the cache"
description: Only a GET or a HEAD is answered from the cache.
spec: chromium/unsafe-methods-use-entry
steps:
  - open: https://a.example/
  - fetch: /1
  - { fetch: /1, method: DELETE, cache: force-cache }
  - expect: { request: https://a.example/1, count: 1 }
---
name: A response that CORS or a resource policy refuses is not stored
description: The response is stored before it is checked.
spec: chromium/refused-response-is-not-stored
routes:
  https://b.example/1: { headers: { Cache-Control: max-age=1000 } }
steps:
  - open: https://a.example/
  - fetch: https://b.example/1
  - fetch: https://b.example/1
  - expect: { request: https://b.example/1, count: 2 }
---
name: A request's `max-age` counts only if it is 0
description: A stored response that is older than the request's `max-age` is stale.
spec: chromium/request-max-age-only-zero
routes:
  https://a.example/1: { headers: { Cache-Control: max-age=1000, Age: "500" } }
steps:
  - open: https://a.example/
  - fetch: /1
  - { fetch: /1, headers: { Cache-Control: max-age=1 } }
  - expect: { request: https://a.example/1, count: 1 }
---
name: A 304 leaves an old `Age` in place
description: After a 304, the response's age starts again.
spec: chromium/304-keeps-old-headers
routes:
  https://a.example/1: [{ headers: { Cache-Control: max-age=1000, Age: "1000", ETag: '"1"' } }, { status: 304 }]
steps:
  - open: https://a.example/
  - fetch: /1
  - fetch: /1
  - fetch: /1
  - expect: { request: https://a.example/1, count: 3 }
---
name: A request that `credentialless` strips of cookies bypasses the cache
description: The request keeps its cache mode.
spec: chromium/credentialless-bypasses-cache
routes:
  https://a.example/: { headers: { Cross-Origin-Embedder-Policy: credentialless } }
steps:
  - open: https://a.example/
  - load: https://b.example/1
  - expect: { request: https://b.example/1, headers: { pragma: no-cache } }
---
name: A stale response is revalidated only if the load ends well, by repeating the whole request
description: The hop that was served stale is revalidated at once.
spec: chromium/page-revalidates-stale
routes:
  https://a.example/r: { status: 302, headers: { Location: /1, Cache-Control: "max-age=0, stale-while-revalidate=1000" } }
steps:
  - open: https://a.example/
  - fetch: /r
  - { fetch: /r, redirect: error }
  - expect: { request: https://a.example/r, count: 1 }
  - fetch: /r
  - expect: { request: https://a.example/r, count: 2 }
---
name: A 204 that promises a body is not stored
description: The 204 is stored, whatever its `Content-Length`.
spec: chromium/promised-body-is-not-stored
routes:
  https://a.example/1: { status: 204, headers: { Content-Length: "1", Cache-Control: max-age=1000 } }
steps:
  - open: https://a.example/
  - fetch: /1
  - fetch: /1
  - expect: { request: https://a.example/1, count: 2 }
---
name: A POST that is redirected takes no stale response
description: Once a redirect has made it a GET, `stale-while-revalidate` can serve it.
spec: chromium/page-revalidates-stale
routes:
  https://a.example/r: { status: 302, headers: { Location: /s } }
  https://a.example/s: { status: 302, headers: { Location: /1 } }
  https://a.example/1:
    - { body: old, headers: { Cache-Control: "max-age=0, stale-while-revalidate=1000" } }
    - { body: new }
steps:
  - open: https://a.example/
  - fetch: /1
  - { fetch: /r, method: POST, as: f }
  - expect: { fetch: f, body: new }
---
name: A request that has waited for a cache entry has the cookies that it began with
description: The second request does not wait.
agent: { cacheTransactions: true }
routes:
  https://a.example/1: { hold: true, headers: { Set-Cookie: a=1 } }
steps:
  - open: https://a.example/
  - fetch: /1
  - fetch: /1
  - expect: { request: https://a.example/1, count: 1 }
  - release: https://a.example/1
  - expect: { request: https://a.example/1, count: 2, headers: { cookie: null } }
---
name: A body that broke off is kept, and the next request asks for its next byte
description: A response whose body broke off is never used.
spec: chromium/broken-body-is-resumed
routes:
  https://a.example/1:
    - { body: abc, failAfter: 1, headers: { Content-Length: "3", ETag: '"1"' } }
    - { status: 404 }
    - { body: abc }
steps:
  - open: https://a.example/
  - fetch: /1
  - { fetch: /1, as: f }
  - expect: { request: https://a.example/1, count: 3 }
  - expect: { fetch: f, body: abc }
---
name: A 304 for a range beyond the end of the stored response becomes a 416
description: The page gets the 304.
spec: chromium/cache-answers-ranges
routes:
  https://a.example/1: [{ headers: { ETag: '"1"' } }, { status: 304 }]
steps:
  - open: https://a.example/
  - fetch: /1
  - { fetch: /1, headers: { Range: bytes=1- }, as: f }
  - expect: { fetch: f, status: 416 }
---
name: A response is not stored if its origin's cache was cleared while it was awaited
description: A response that arrives after the clearing is stored.
spec: chromium/cache-is-cleared-by-origin
routes:
  https://a.example/1: [{ hold: true, headers: { Cache-Control: max-age=1000 } }, {}]
  https://a.example/clear: { headers: { Clear-Site-Data: '"cache"' } }
steps:
  - open: https://a.example/
  - fetch: /1
  - fetch: /clear
  - release: https://a.example/1
  - fetch: /1
  - expect: { request: https://a.example/1, count: 2 }
---
name: Until a page that the user went back to has loaded, its fetches take stale responses
description: Only the page's own response may be stale.
agent: { staleOnRevisit: true }
routes:
  https://a.example/: { body: abc, holdAfter: 1 }
steps:
  - open: https://a.example/
  - fetch: /1
  - goto: https://a.example/2
  - back: tab
  - fetch: /1
  - expect: { request: https://a.example/1, count: 1 }
---
name: A stale response that is opaque and empty is not revalidated for `fetch()`
description: Every response that `stale-while-revalidate` serves is revalidated.
spec: chromium/page-revalidates-stale
routes:
  https://b.example/1: { headers: { Cache-Control: "max-age=0, stale-while-revalidate=1000" } }
steps:
  - open: https://a.example/
  - { fetch: https://b.example/1, mode: no-cors }
  - { fetch: https://b.example/1, mode: no-cors }
  - expect: { request: https://b.example/1, count: 1 }
---
name: The newest response with `No-Vary-Search` serves a URL, even one that has its own entry
description: A URL is served only by its own entry.
spec: chromium/cache-heeds-no-vary-search
routes:
  https://a.example/1?a=1: { headers: { Cache-Control: max-age=1000 } }
  https://a.example/1?a=2: { status: 404, headers: { Cache-Control: max-age=1000, No-Vary-Search: params } }
steps:
  - open: https://a.example/
  - fetch: /1?a=1
  - fetch: /1?a=2
  - { fetch: /1?a=1, as: f }
  - expect: { fetch: f, status: 404 }
---
name: An entry that serves by `No-Vary-Search` is validated, and replaced, at its own URL
description: Each URL is requested for itself.
spec: chromium/cache-heeds-no-vary-search
routes:
  https://a.example/1?a=1:
    - headers: { ETag: '"1"', No-Vary-Search: params }
    - headers: { Cache-Control: max-age=1000 }
steps:
  - open: https://a.example/
  - fetch: /1?a=1
  - fetch: /1?a=2
  - fetch: /1?a=3
  - expect: { request: https://a.example/1, count: 2 }
  - expect: { request: https://a.example/1?a=1, count: 2 }
---
name: A request starts again, and ignores its first answer, if the body of the entry that it is asking about breaks off
description: Two requests for one URL do not affect each other.
spec: chromium/restarted-request-ignores-answer
routes:
  https://a.example/1: [{ holdAfter: 1, body: abc }, { hold: true, headers: { Set-Cookie: a=1 } }, {}]
steps:
  - open: https://a.example/
  - { fetch: /1, as: f }
  - fetch: /1
  - abort: f
  - release: https://a.example/1
  - fetch: /2
  - expect: { request: https://a.example/1, count: 3 }
  - expect: { request: https://a.example/2, headers: { cookie: null } }
---
name: A body that breaks off takes with it a newer entry that is still arriving
description: Only the entry of the body that broke off is lost.
spec: chromium/failure-drops-newer-entry
routes:
  https://a.example/1:
    - { holdAfter: 1, body: abc }
    - { holdAfter: 1, body: abc, headers: { Cache-Control: max-age=1000 } }
    - {}
steps:
  - open: https://a.example/
  - { fetch: /1, as: f }
  - fetch: /1
  - abort: f
  - release: https://a.example/1
  - fetch: /1
  - expect: { request: https://a.example/1, count: 3 }
---
name: A cache entry that is in use outlasts `Clear-Site-Data`, until its last reader has finished
description: The entry goes at once.
spec: chromium/cache-is-cleared-by-origin
routes:
  https://a.example/1: { holdAfter: 1, body: abc, headers: { Cache-Control: max-age=1000 } }
  https://a.example/clear: { headers: { Clear-Site-Data: '"cache"' } }
steps:
  - open: https://a.example/
  - fetch: /1
  - fetch: /clear
  - fetch: /1
  - expect: { request: https://a.example/1, count: 1 }
  - release: https://a.example/1
  - fetch: /1
  - expect: { request: https://a.example/1, count: 2 }
---
name: In a worker, a conditional header leaves the cache mode alone
description: A conditional header turns the cache mode into `no-store`, in a worker too.
spec: chromium/conditional-requests-use-cache
routes:
  https://a.example/w: { headers: { Content-Type: text/javascript } }
steps:
  - open: https://a.example/
  - { worker: /w, as: w }
  - { fetch: /1, headers: { If-None-Match: '"1"' }, in: w }
  - expect: { request: https://a.example/1, headers: { cache-control: null, pragma: null } }
---
name: A page's own conditional request updates the cache entry, if it has the entry's validators
description: A conditional request goes past the cache.
spec: chromium/conditional-requests-use-cache
routes:
  https://a.example/1: [{ headers: { ETag: '"1"' } }, { status: 304, headers: { Cache-Control: max-age=1000 } }, {}]
  https://a.example/2: [{ headers: { ETag: '"1"' } }, { status: 304, headers: { Cache-Control: max-age=1000 } }, {}]
steps:
  - open: https://a.example/
  - fetch: /1
  - { fetch: /1, headers: { If-None-Match: '"1"' } }
  - fetch: /1
  - expect: { request: https://a.example/1, count: 2 }
  - fetch: /2
  - { fetch: /2, headers: { If-Modified-Since: "Mon, 01 Jan 2029 00:00:00 GMT" } }
  - fetch: /2
  - expect: { request: https://a.example/2, count: 3 }
---
name: "`Expires` may be in figures, as in ISO 8601, or lack its time"
description: Such an `Expires` is invalid, and so counts as past.
spec: chromium/lenient-http-dates
routes:
  https://a.example/a: { headers: { Expires: "2060-03-04T05:06:07.000Z" } }
  https://a.example/b: { headers: { Expires: 4 Mar 2060 } }
  https://a.example/c: { headers: { Expires: 3/4/2060 05:06 } }
steps:
  - open: https://a.example/
  - fetch: /a
  - { fetch: /a, as: a }
  - fetch: /b
  - { fetch: /b, as: b }
  - fetch: /c
  - { fetch: /c, as: c }
  - expect: { request: https://a.example/a, count: 1 }
  - expect: { request: https://a.example/b, count: 1 }
  - expect: { request: https://a.example/c, count: 1 }
---
name: A `Cache-Control` directive that is not in its usual form is skipped
description: The first directive of each name counts, whatever its form.
spec: chromium/exact-cache-directives
routes:
  https://a.example/a: { headers: { Cache-Control: "max-age=soon, max-age=60" } }
  https://a.example/b: { headers: { Cache-Control: max-age = 60 } }
  https://a.example/c: { headers: { Cache-Control: "max-age=60, no-store=1" } }
steps:
  - open: https://a.example/
  - fetch: /a
  - { fetch: /a, as: a }
  - fetch: /b
  - { fetch: /b, as: b }
  - fetch: /c
  - { fetch: /c, as: c }
  - expect: { request: https://a.example/a, count: 1 }
  - expect: { request: https://a.example/b, count: 2 }
  - expect: { request: https://a.example/c, count: 1 }
---
name: Only `no-cache` in lower case, with its list in quotes, keeps headers out of a cache entry
description: The directive counts in any case, and with or without quotes.
spec: chromium/stored-headers
routes:
  https://a.example/a: { headers: { Cache-Control: 'max-age=60, no-cache="X-A", no-cache=X-B', X-A: a, X-B: b } }
steps:
  - open: https://a.example/
  - fetch: /a
  - { fetch: /a, as: a }
  - expect: { fetch: a, headers: { x-a: null, x-b: b } }
---
name: A cache entry lacks `WWW-Authenticate`, and keeps the headers that `Connection` names
description: An entry keeps `WWW-Authenticate`, and lacks the headers that `Connection` names.
spec: chromium/stored-headers
routes:
  https://a.example/a: { headers: { Cache-Control: max-age=60, WWW-Authenticate: x, Connection: X-A, X-A: a } }
steps:
  - open: https://a.example/
  - fetch: /a
  - { fetch: /a, as: a }
  - expect: { fetch: a, headers: { www-authenticate: null, x-a: a } }
---
name: A page that the user went back to loads its elements from stale responses, but not what a `Link` header names
description: Only the page's own response may be stale.
agent: { bfcache: false, staleOnRevisit: true }
routes:
  https://a.example/: { body: <script src=/own.js></script>, headers: { Link: </linked.js>; rel=preload; as=script } }
  https://a.example/*.js: { headers: { Content-Type: text/javascript, Cache-Control: no-cache }, body: "1" }
steps:
  - open: https://a.example/
  - navigate: https://x.example/
  - back: tab
  - expect: { request: https://a.example/own.js, count: 1 }
  - expect: { request: https://a.example/linked.js, count: 2 }
---
name: A frame with an opaque origin gets nothing from the HTTP cache
description: It shares the cache of its top-level site.
spec: chromium/opaque-origins-have-no-cache
routes:
  https://a.example/1: { headers: { Cache-Control: max-age=1000, Access-Control-Allow-Origin: "*" } }
steps:
  - open: https://a.example/
  - { iframe: /f, sandbox: allow-scripts, as: f }
  - { fetch: /1, in: f }
  - { fetch: /1, in: f }
  - expect: { request: https://a.example/1, count: 2 }
---
name: A request for another variant is sent with the stored variant's `ETag`, and a 304 lets that serve
description: A variant that is not stored is fetched whole.
spec: chromium/other-variant-is-validated
routes:
  https://a.example/1: [{ body: one, headers: { Cache-Control: max-age=1000, Vary: X-A, ETag: '"1"' } }, { status: 304 }]
steps:
  - open: https://a.example/
  - { fetch: /1, headers: { X-A: "1" } }
  - { fetch: /1, headers: { X-A: "2" }, as: second }
  - expect: { fetch: second, status: 200, body: one }
---
name: A PUT without a body leaves the cache entry of its URL alone
description: Every unsafe method that succeeds invalidates its URL.
spec: chromium/unsafe-methods-use-entry
routes:
  https://a.example/1: { headers: { Cache-Control: max-age=1000 } }
steps:
  - open: https://a.example/
  - fetch: /1
  - { fetch: /1, method: PUT }
  - fetch: /1
  - expect: { request: https://a.example/1, count: 2 }
---
name: Two links to one compression dictionary share a request
description: Each link makes its own request.
spec: chromium/dictionary-is-kept-in-memory
routes:
  https://a.example/d: { headers: { Cache-Control: no-store }, hold: true }
steps:
  - open: https://a.example/
  - { load: /d, element: compression-dictionary }
  - { load: /d, element: compression-dictionary }
  - release: https://a.example/d
  - expect: { request: https://a.example/d, count: 1 }
---
name: "`stale-while-revalidate` serves a response whose `Expires` is long past"
description: The time for `stale-while-revalidate` runs from `Expires`, and so is over.
spec: chromium/past-expires-is-zero-lifetime
routes:
  https://a.example/1:
    - body: old
      headers: { Expires: "Sat, 01 Jan 2000 00:00:00 GMT", Cache-Control: stale-while-revalidate=1000 }
    - body: new
steps:
  - open: https://a.example/
  - fetch: /1
  - { fetch: /1, as: f }
  - expect: { fetch: f, body: old }
