name: "A prefetch has `Sec-Fetch-Site: none`"
description: The header says how the URL relates to the page.
spec: chromium/prefetch-has-no-initiator
steps:
  - open: https://a.example/
  - rules: { prefetch: [ { urls: [ /1 ] } ] }
  - expect: { request: https://a.example/1, headers: { sec-fetch-site: none, upgrade-insecure-requests: "1" } }
---
name: A prefetch or prerender serves only a URL with the same fragment
description: Fragments play no part in matching.
spec: chromium/prefetch-fragment-counts
routes:
  https://a.example/1: { headers: { Cache-Control: no-store } }
steps:
  - open: https://a.example/
  - rules: { prefetch: [ { urls: [ /1#a ] } ] }
  - navigate: /1#b
  - expect: { document: tab, source: network }
---
name: A cross-site URL is not prefetched if its host has any cookie
description: The URL is requested without cookies, and the response is then discarded.
spec: chromium/cookies-stop-cross-site-prefetch
routes:
  https://x.example/: { headers: { Set-Cookie: [ a=1 ] } }
steps:
  - open: https://x.example/
  - goto: https://a.example/
  - rules: { prefetch: [ { urls: [ https://x.example/1 ] } ] }
  - expect: { request: https://x.example/1, count: 0 }
---
name: A prefetch can serve more than one navigation
description: The first navigation uses the prefetch up.
spec: chromium/prefetch-serves-again
routes:
  https://a.example/1: { headers: { Cache-Control: no-store } }
steps:
  - open: https://a.example/
  - rules: { prefetch: [ { urls: [ /1 ] } ] }
  - navigate: /1
  - back: tab
  - navigate: /1
  - expect: { document: tab, source: prefetch }
  - expect: { request: https://a.example/1, count: 1 }
---
name: A navigation waits 1 s for an immediate or eager prefetch, and then asks the server itself
description: The navigation waits for as long as the prefetch takes.
spec: chromium/prefetch-wait-limit
routes:
  https://a.example/h: [ { hold: true }, {} ]
steps:
  - open: https://a.example/
  - rules: { prefetch: [ { urls: [ /h?a=1 ], expects_no_vary_search: params=("a") } ] }
  - navigate: /h?a=2
  - wait: 3s
  - expect: { document: tab, url: https://a.example/h?a=2 }
---
name: At most three prefetches are under way at once
description: There is no limit on how many are under way.
spec: chromium/prefetch-queue
routes:
  https://a.example/h*: { hold: true }
steps:
  - open: https://a.example/
  - rules: { prefetch: [ { urls: [ /h1, /h2, /h3, /1 ] } ] }
  - expect: { request: https://a.example/1, count: 0 }
  - release: https://a.example/h1
  - expect: { request: https://a.example/1, count: 1 }
---
name: A prefetch serves a navigation that is redirected to its URL
description: A prefetch serves only the URL that a navigation starts with.
spec: chromium/prefetch-serves-after-redirect
routes:
  https://a.example/r: { status: 302, headers: { Location: /1 } }
steps:
  - open: https://a.example/
  - rules: { prefetch: [{ urls: [/1] }] }
  - navigate: /r
  - expect: { request: https://a.example/1, count: 1 }
---
name: A redirected prefetch is matched by its last response's `No-Vary-Search`
description: It is matched by its first response's.
spec: chromium/last-no-vary-search-counts
routes:
  https://a.example/r: { status: 302, headers: { Location: /1 } }
  https://a.example/1: { headers: { No-Vary-Search: params } }
steps:
  - open: https://a.example/
  - rules: { prefetch: [{ urls: [/r] }] }
  - navigate: /r?a
  - expect: { request: "https://a.example/r?a", count: 0 }
---
name: A partitioned cookie does not stop a cross-site prefetch
description: The prefetch is discarded, as for any other cookie.
spec: chromium/cookies-stop-cross-site-prefetch
routes:
  https://x.example/: { headers: { Set-Cookie: a=1; Secure; Partitioned } }
steps:
  - open: https://x.example/
  - goto: https://a.example/
  - rules: { prefetch: [{ urls: [https://x.example/1] }] }
  - navigate: https://x.example/1
  - expect: { document: tab, source: prefetch }
---
name: A prefetch's body goes on coming after the document that it served is gone
description: The body is canceled with the document.
spec: chromium/prefetch-serves-again
routes:
  https://a.example/b: { body: abc, holdAfter: 1 }
steps:
  - open: https://a.example/
  - rules: { prefetch: [{ urls: [/b] }] }
  - navigate: /b
  - goto: https://x.example/
  - expect: { request: https://a.example/b, outcome: pending }
---
name: A reload of a prefetched page has the navigation's `Referer`, unless the prefetch was redirected
description: The reload has the prefetch's `Referer`.
spec: chromium/prefetched-page-reloads-with-own-referrer
routes:
  https://a.example/r: { status: 302, headers: { Location: /2 } }
steps:
  - open: https://a.example/
  - rules: { prefetch: [{ urls: [/1], referrer_policy: no-referrer }] }
  - navigate: /1
  - reload: tab
  - expect: { request: https://a.example/1, headers: { referer: https://a.example/ } }
  - rules: { prefetch: [{ urls: [/r], referrer_policy: no-referrer }] }
  - navigate: /r
  - reload: tab
  - expect: { request: https://a.example/2, count: 2, headers: { referer: null } }
---
name: Under `no-referrer`, a prefetch follows no redirect to another site
description: That policy is strict enough, so the redirect is followed.
spec: chromium/prefetch-redirect-policy
routes:
  https://a.example/r: { status: 302, headers: { Location: https://b.example/ } }
steps:
  - open: https://a.example/
  - rules: { prefetch: [{ urls: [/r], referrer_policy: no-referrer }] }
  - expect: { request: https://b.example/, count: 0 }
---
name: A cross-site prefetch's body is cut off when the page that asked for it goes
description: The document that the prefetch served goes on reading it.
spec: chromium/cross-site-prefetch-has-own-network
routes:
  https://b.example/: { body: abc, holdAfter: 1 }
steps:
  - open: https://a.example/
  - rules: { prefetch: [{ urls: [https://b.example/] }] }
  - navigate: https://b.example/
  - evict: tab
  - expect: { request: https://b.example/, outcome: canceled }
---
name: The body of a cross-site prefetch's redirect is read until the rule is removed, even if the prefetch fails
description: The connection is closed as the redirect is followed.
spec: chromium/cross-site-prefetch-has-own-network
routes:
  https://b.example/r: { status: 302, headers: { Location: /1 }, body: abc, holdAfter: 1 }
  https://b.example/1: { status: 404 }
steps:
  - open: https://a.example/
  - { rules: { prefetch: [{ urls: [https://b.example/r] }] }, as: rules }
  - expect: { request: https://b.example/r, outcome: pending }
  - remove: rules
  - expect: { request: https://b.example/r, outcome: canceled }
---
name: A navigation that waits for a prefetch is served even if the body breaks off at once
description: The prefetch is discarded, and the navigation asks the server itself.
spec: chromium/broken-prefetch-noticed-late
routes:
  https://a.example/1: { hold: true, body: abc, failAfter: 1 }
steps:
  - open: https://a.example/
  - rules: { prefetch: [{ urls: [/1] }] }
  - navigate: /1
  - release: https://a.example/1
  - expect: { request: https://a.example/1, count: 1 }
---
name: Of several prefetches that match a navigation, the one whose URL sorts first serves it
description: The one with the exact URL serves it, or else the oldest.
spec: chromium/prefetches-match-in-url-order
routes:
  https://a.example/p?1: { status: 302, headers: { Location: /one } }
  https://a.example/one: { headers: { No-Vary-Search: params } }
steps:
  - open: https://a.example/
  - rules: { prefetch: [{ urls: [/p?2] }] }
  - rules: { prefetch: [{ urls: [/p?1] }] }
  - navigate: /p?2
  - expect: { document: tab, url: https://a.example/one }
---
name: A popup that is served by a cross-site prefetch loses its opener
description: Only an opener policy cuts a popup off from its opener.
spec: chromium/cross-site-prefetch-cuts-opener
steps:
  - open: https://a.example/
  - popup: /p
  - { name: popup, of: popup }
  - { rules: { prefetch: [{ urls: [https://b.example/] }] }, in: popup }
  - { navigate: https://b.example/, in: popup }
  - { eval: opener === null, in: popup, returns: true }
---
name: A prefetch's `Accept` has images, but not signed exchanges
description: A prefetch accepts what a navigation does.
spec: chromium/prefetch-accept
steps:
  - open: https://a.example/
  - rules: { prefetch: [{ urls: [/1] }] }
  - expect:
      request: https://a.example/1
      headers: { accept: "text/html,application/xhtml+xml,application/xml;q=0.9,image/jxl,image/avif,image/webp,image/apng,*/*;q=0.8" }
