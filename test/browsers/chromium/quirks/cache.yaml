name: The key has the frame's site, and sets frames' documents and cross-site navigations apart
description: The key has the top-level site alone.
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
description: Both are sent.
routes:
  https://a.example/h: { hold: true }
steps:
  - open: https://a.example/
  - fetch: /h
  - fetch: /h
  - expect: { request: https://a.example/h, count: 1 }
---
name: "`No-Vary-Search` lets another URL's entry serve"
description: Only prefetches heed it.
routes:
  https://a.example/1: { headers: { Cache-Control: max-age=1000, No-Vary-Search: params=("a") } }
steps:
  - open: https://a.example/
  - fetch: /1?a=1
  - fetch: /1?a=2
  - expect: { request: https://a.example/1, count: 1 }
---
name: Credentials in a URL are no part of its key
description: They are.
routes:
  "*": { headers: { Cache-Control: max-age=1000 } }
steps:
  - open: https://a.example/
  - goto: https://x.example/
  - goto: https://u:p@a.example/
  - expect: { request: https://a.example/, count: 1 }
---
name: A URL has one entry, whatever `Vary` says
description: One for each variant.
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
description: It is stale at once.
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
description: "`max-age` decides."
routes:
  https://a.example/1: { headers: { Cache-Control: max-age=1000, Pragma: no-cache } }
steps:
  - open: https://a.example/
  - fetch: /1
  - fetch: /1
  - expect: { request: https://a.example/1, count: 2 }
---
name: Only a 200 is revalidated
description: Any stored response with a validator is.
routes:
  https://a.example/1: { status: 404, headers: { ETag: '"1"' } }
steps:
  - open: https://a.example/
  - fetch: /1
  - fetch: /1
  - expect: { request: https://a.example/1, headers: { if-none-match: null } }
---
name: A conditional header turns the cache mode into `no-cache`
description: Into `no-store`.
steps:
  - open: https://a.example/
  - { fetch: /1, headers: { If-None-Match: '"1"' } }
  - expect: { request: https://a.example/1, headers: { cache-control: max-age=0, pragma: null } }
---
name: Only POST, DELETE, PATCH and a PUT with a body invalidate, and only their own URL
description: Every unsafe method does, with `Location` and `Content-Location`.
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
description: It is sent to the server.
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
name: A HEAD waits for the end of such a body
description: It is sent to the server.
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
name: A whole response answers a `Range` request
description: The server does.
routes:
  https://a.example/1: { headers: { Cache-Control: max-age=1000 }, body: abcdef }
steps:
  - open: https://a.example/
  - fetch: /1
  - { fetch: /1, headers: { Range: bytes=1-2 }, as: part }
  - expect: { fetch: part, status: 206, body: bc }
---
name: A `Range` header is written out afresh
description: It goes as the page wrote it.
steps:
  - open: https://a.example/
  - { fetch: /1, headers: { Range: BYTES = 0-1 } }
  - expect: { request: https://a.example/1, headers: { range: bytes=0-1 } }
---
name: A response of any status is kept for `force-cache` and for going back
description: Only one that is cacheable.
routes:
  https://a.example/1: { status: 500 }
steps:
  - open: https://a.example/
  - fetch: /1
  - { fetch: /1, cache: force-cache }
  - expect: { request: https://a.example/1, count: 1 }
---
name: An entry that is neither fresh nor can be validated goes when it is next looked at
description: It stays until it is replaced.
routes:
  https://a.example/1: [{}, { fail: true }]
steps:
  - open: https://a.example/
  - fetch: /1
  - fetch: /1
  - { fetch: /1, cache: force-cache, as: last }
  - expect: { fetch: last, state: rejected }
---
name: "`force-cache` answers a DELETE, PATCH or PUT from the entry"
description: Only a GET or HEAD.
steps:
  - open: https://a.example/
  - fetch: /1
  - { fetch: /1, method: DELETE, cache: force-cache }
  - expect: { request: https://a.example/1, count: 1 }
---
name: A response that CORS or a resource policy refuses is not stored
description: It is.
routes:
  https://b.example/1: { headers: { Cache-Control: max-age=1000 } }
steps:
  - open: https://a.example/
  - fetch: https://b.example/1
  - fetch: https://b.example/1
  - expect: { request: https://b.example/1, count: 2 }
---
name: A request's `max-age` counts only if it is 0
description: An older entry is stale.
routes:
  https://a.example/1: { headers: { Cache-Control: max-age=1000, Age: "500" } }
steps:
  - open: https://a.example/
  - fetch: /1
  - { fetch: /1, headers: { Cache-Control: max-age=1 } }
  - expect: { request: https://a.example/1, count: 1 }
---
name: A 304 leaves an old `Age` in place
description: The age starts again.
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
description: Its cache mode is unchanged.
routes:
  https://a.example/: { headers: { Cross-Origin-Embedder-Policy: credentialless } }
steps:
  - open: https://a.example/
  - load: https://b.example/1
  - expect: { request: https://b.example/1, headers: { pragma: no-cache } }
---
name: What is served stale is revalidated only if the load ends well, by repeating all of it
description: That one hop is revalidated at once.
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
description: It is.
routes:
  https://a.example/1: { status: 204, headers: { Content-Length: "1", Cache-Control: max-age=1000 } }
steps:
  - open: https://a.example/
  - fetch: /1
  - fetch: /1
  - expect: { request: https://a.example/1, count: 2 }
---
name: A POST that is redirected takes no stale response
description: Once it is a GET, it does.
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
name: A request that has waited for an entry has the cookies that it began with
description: It does not wait.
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
description: It is not kept.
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
name: A 304 for a range beyond the entry becomes a 416
description: It gives the whole entry.
routes:
  https://a.example/1: [{ headers: { ETag: '"1"' } }, { status: 304 }]
steps:
  - open: https://a.example/
  - fetch: /1
  - { fetch: /1, headers: { Range: bytes=1- }, as: f }
  - expect: { fetch: f, status: 416 }
---
name: A response is not stored if its origin's cache was cleared while it was awaited
description: It is.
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
name: Until a page that was gone back to has loaded, its fetches take stale entries
description: Only the page itself does.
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
description: It is.
routes:
  https://b.example/1: { headers: { Cache-Control: "max-age=0, stale-while-revalidate=1000" } }
steps:
  - open: https://a.example/
  - { fetch: https://b.example/1, mode: no-cors }
  - { fetch: https://b.example/1, mode: no-cors }
  - expect: { request: https://b.example/1, count: 1 }
---
name: The newest response with `No-Vary-Search` serves a URL, even one that has its own entry
description: The URL's own entry does.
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
name: Another URL's entry is validated, and replaced, at that URL
description: Each URL is requested for itself.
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
name: A request starts again if the body of the entry that it is asking about breaks off
description: The two have nothing to do with each other.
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
description: Only its own entry is lost.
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
name: An entry that is in use outlasts clearing, until its last reader has finished
description: It goes at once.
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
description: It turns it into `no-store`.
routes:
  https://a.example/w: { headers: { Content-Type: text/javascript } }
steps:
  - open: https://a.example/
  - { worker: /w, as: w }
  - { fetch: /1, headers: { If-None-Match: '"1"' }, in: w }
  - expect: { request: https://a.example/1, headers: { cache-control: null, pragma: null } }
---
name: A page's own validation updates the entry, if its validators are the entry's
description: It is kept out of the cache.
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
name: A date may be in figures, as in ISO 8601, or lack its time
description: Such an `Expires` is in the past.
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
name: A directive that is not in its exact form is skipped
description: The first of its name counts.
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
name: Only `no-cache` in lower case, with its list in quotes, keeps headers out of an entry
description: In any case, and with or without quotes.
routes:
  https://a.example/a: { headers: { Cache-Control: 'max-age=60, no-cache="X-A", no-cache=X-B', X-A: a, X-B: b } }
steps:
  - open: https://a.example/
  - fetch: /a
  - { fetch: /a, as: a }
  - expect: { fetch: a, headers: { x-a: null, x-b: b } }
---
name: An entry lacks `WWW-Authenticate`, and keeps the headers that `Connection` names
description: The other way round.
routes:
  https://a.example/a: { headers: { Cache-Control: max-age=60, WWW-Authenticate: x, Connection: X-A, X-A: a } }
steps:
  - open: https://a.example/
  - fetch: /a
  - { fetch: /a, as: a }
  - expect: { fetch: a, headers: { www-authenticate: null, x-a: a } }
---
name: A page that was gone back to loads its elements from stale entries, but not what a `Link` header names
description: Only the page itself does.
agent: { bfcache: false }
routes:
  https://a.example/: { body: <script src=/own.js></script>, headers: { Link: </linked.js>; rel=preload; as=script } }
  https://a.example/*.js: { headers: { Content-Type: text/javascript, Cache-Control: no-cache }, body: "1" }
steps:
  - open: https://a.example/
  - navigate: https://x.example/
  - back: tab
  - expect: { request: https://a.example/own.js, count: 1 }
  - expect: { request: https://a.example/linked.js, count: 2 }
