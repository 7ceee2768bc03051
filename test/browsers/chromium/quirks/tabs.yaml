name: A popup hides its opener, whose window it shares
description: Tabs are visible until they are hidden.
steps:
  - open: https://a.example/
  - { popup: /p, as: p }
  - expect: { document: tab, visibility: hidden }
  - close: p
  - expect: { document: tab, visibility: visible }
---
name: Reloading a tab that has had no page asks again for the one that it awaits
description: It reloads `about:blank`.
routes:
  https://a.example/h: { hold: true }
steps:
  - open: https://a.example/h
  - reload: tab
  - expect: { request: https://a.example/h, count: 2 }
---
name: An error page's relative URLs lead nowhere
description: They resolve against the URL that failed.
routes:
  https://a.example/e: { fail: true }
steps:
  - open: https://a.example/e
  - iframe: /1
  - expect: { request: https://a.example/1, count: 0 }
---
name: An error page's keepalive requests end with it
description: They outlive it.
routes:
  https://a.example/e: { fail: true }
  https://a.example/h: { hold: true }
steps:
  - open: https://a.example/e
  - sendBeacon: https://a.example/h
  - goto: https://a.example/
  - expect: { request: https://a.example/h, outcome: canceled }
---
name: A failure at the present URL replaces its entry, even after a redirect
description: It adds one.
routes:
  https://a.example/1: [{}, { fail: true }]
  https://a.example/r: { status: 302, headers: { Location: /1 } }
steps:
  - open: https://a.example/
  - navigate: /1
  - navigate: /r
  - back: tab
  - expect: { document: tab, url: https://a.example/ }
---
name: A login prompt keeps clicks from the page
description: There is no prompt.
routes:
  https://a.example/l: { status: 401, headers: { WWW-Authenticate: Basic } }
steps:
  - open: https://a.example/
  - fetch: /l
  - { link: /1, as: l }
  - click: l
  - expect: { request: https://a.example/1, count: 0 }
  - navigate: /2
  - expect: { request: https://a.example/2, headers: { sec-fetch-user: null } }
---
name: Going back through a redirect to a failure replaces the entry that was left
description: The tab moves to the earlier entry.
routes:
  https://a.example/1: [{ fail: true }, { status: 302, headers: { Location: /e } }]
  https://a.example/e: { fail: true }
steps:
  - open: https://a.example/1
  - goto: https://a.example/2
  - back: tab
  - back: tab
  - expect: { request: https://a.example/e, count: 2 }
---
name: A tab that is still blank, though it was opened for a page, takes no clicks
description: Its links work.
routes:
  https://a.example/: { status: 204 }
steps:
  - open: https://a.example/
  - { link: https://a.example/1, as: l }
  - click: l
  - expect: { request: https://a.example/1, count: 0 }
---
name: A new tab that first sends itself to `about:blank` has still had no page
description: That is a page, and keeps its entry.
routes:
  https://a.example/: { status: 204 }
steps:
  - open: https://a.example/
  - navigate: about:blank
  - navigate: https://b.example/1
  - navigate: https://b.example/2
  - back: tab
  - eval: history.length
    returns: 2
---
name: A popup has its opener's base URL only if it was opened blank, and kept its opener
description: It has it until a page comes.
routes:
  https://a.example/none: { status: 204 }
steps:
  - open: https://a.example/
  - { popup: /none, as: p }
  - { fetch: /1, in: p }
  - { popup: about:blank, noopener: true, as: q }
  - { fetch: /1, in: q }
  - expect: { request: https://a.example/1, count: 0 }
  - { popup: "", as: r }
  - { fetch: /1, in: r }
  - expect: { request: https://a.example/1, count: 1 }
---
name: The frames of a tab that has never had a page have no embedder policy
description: Their headers count.
routes:
  https://a.example/: { status: 204 }
  https://b.example/: { headers: { Cross-Origin-Embedder-Policy: require-corp } }
steps:
  - open: https://a.example/
  - { iframe: https://b.example/, as: f }
  - { iframe: https://c.example/, as: g, in: f }
  - expect: { document: g, origin: https://c.example }
