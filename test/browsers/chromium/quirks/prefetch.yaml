name: "A prefetch has `Sec-Fetch-Site: none`"
description: The site is judged from the page.
steps:
  - open: https://a.example/
  - rules: { prefetch: [ { urls: [ /1 ] } ] }
  - expect: { request: https://a.example/1, headers: { sec-fetch-site: none, upgrade-insecure-requests: "1" } }
---
name: A prefetch or prerender serves only a URL with the same fragment
description: Fragments do not count.
routes:
  https://a.example/1: { headers: { Cache-Control: no-store } }
steps:
  - open: https://a.example/
  - rules: { prefetch: [ { urls: [ /1#a ] } ] }
  - navigate: /1#b
  - expect: { document: tab, source: network }
---
name: A cross-site URL is not requested if its host has any cookie
description: It is requested without them, and then discarded.
routes:
  https://x.example/: { headers: { Set-Cookie: [ a=1 ] } }
steps:
  - open: https://x.example/
  - goto: https://a.example/
  - rules: { prefetch: [ { urls: [ https://x.example/1 ] } ] }
  - expect: { request: https://x.example/1, count: 0 }
---
name: A prefetch can serve more than one navigation
description: It serves one.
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
description: It waits for as long as it takes.
routes:
  https://a.example/h: [ { hold: true }, {} ]
steps:
  - open: https://a.example/
  - rules: { prefetch: [ { urls: [ /h?a=1 ], expects_no_vary_search: params=("a") } ] }
  - navigate: /h?a=2
  - wait: 3s
  - expect: { document: tab, url: https://a.example/h?a=2 }
---
name: Three prefetches are under way at once
description: Any number.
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
description: Only one that starts with it.
routes:
  https://a.example/r: { status: 302, headers: { Location: /1 } }
steps:
  - open: https://a.example/
  - rules: { prefetch: [{ urls: [/1] }] }
  - navigate: /r
  - expect: { request: https://a.example/1, count: 1 }
---
name: The last response's `No-Vary-Search` counts
description: The first one's does.
routes:
  https://a.example/r: { status: 302, headers: { Location: /1 } }
  https://a.example/1: { headers: { No-Vary-Search: params } }
steps:
  - open: https://a.example/
  - rules: { prefetch: [{ urls: [/r] }] }
  - navigate: /r?a
  - expect: { request: "https://a.example/r?a", count: 0 }
---
name: A partitioned cookie does not stand in its way
description: It does.
routes:
  https://x.example/: { headers: { Set-Cookie: a=1; Secure; Partitioned } }
steps:
  - open: https://x.example/
  - goto: https://a.example/
  - rules: { prefetch: [{ urls: [https://x.example/1] }] }
  - navigate: https://x.example/1
  - expect: { document: tab, source: prefetch }
---
name: Its body goes on coming when the document that it served is gone
description: It ends with the document.
routes:
  https://a.example/b: { body: abc, holdAfter: 1 }
steps:
  - open: https://a.example/
  - rules: { prefetch: [{ urls: [/b] }] }
  - navigate: /b
  - goto: https://x.example/
  - expect: { request: https://a.example/b, outcome: pending }
---
name: A reload of the page that it served has the navigation's `Referer`, unless it was redirected
description: It has the prefetch's.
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
description: That policy is strict enough.
routes:
  https://a.example/r: { status: 302, headers: { Location: https://b.example/ } }
steps:
  - open: https://a.example/
  - rules: { prefetch: [{ urls: [/r], referrer_policy: no-referrer }] }
  - expect: { request: https://b.example/, count: 0 }
---
name: A cross-site body is cut off when the page that prefetched it goes
description: The document that it served reads on.
routes:
  https://b.example/: { body: abc, holdAfter: 1 }
steps:
  - open: https://a.example/
  - rules: { prefetch: [{ urls: [https://b.example/] }] }
  - navigate: https://b.example/
  - evict: tab
  - expect: { request: https://b.example/, outcome: canceled }
---
name: A cross-site redirect's body is read until the rule goes, even if the prefetch fails
description: The model hangs up on it.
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
description: It asks the server itself.
routes:
  https://a.example/1: { hold: true, body: abc, failAfter: 1 }
steps:
  - open: https://a.example/
  - rules: { prefetch: [{ urls: [/1] }] }
  - navigate: /1
  - release: https://a.example/1
  - expect: { request: https://a.example/1, count: 1 }
---
name: Of several that match, the first in the order of their URLs serves
description: One with the very URL comes first, and then the oldest.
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
name: One that went to another site takes its tab to a new browsing context group
description: Only an opener policy does that.
steps:
  - open: https://a.example/
  - popup: /p
  - { name: popup, of: popup }
  - { rules: { prefetch: [{ urls: [https://b.example/] }] }, in: popup }
  - { navigate: https://b.example/, in: popup }
  - { eval: opener === null, in: popup, returns: true }
