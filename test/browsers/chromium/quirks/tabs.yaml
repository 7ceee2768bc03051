name: A popup hides its opener, whose window it shares
description: A tab is visible until a step hides it.
agent: { sharedWindows: true }
steps:
  - open: https://a.example/
  - { popup: /p, as: p }
  - expect: { document: tab, visibility: hidden }
  - close: p
  - expect: { document: tab, visibility: visible }
---
name: Reloading a tab that has had no page asks again for the one that it awaits
description: The tab reloads `about:blank`.
spec: chromium/reload-before-first-page
routes:
  https://a.example/h: { hold: true }
steps:
  - open: https://a.example/h
  - reload: tab
  - expect: { request: https://a.example/h, count: 2 }
---
name: A failure at the present URL replaces its entry, even after a redirect
description: The error page gets an entry of its own.
spec: chromium/failure-replaces-same-url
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
name: Going back through a redirect to a failure replaces the entry that was left
description: The tab moves to the earlier entry.
spec: chromium/failed-traversal-stays-in-place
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
name: A popup that is opened to `about:blank` with `noopener` has a page, which keeps its history entry
description: The popup keeps its initial document, whose entry the next page replaces.
spec: chromium/noopener-loads-about-blank
steps:
  - open: https://a.example/
  - { popup: about:blank, noopener: true, as: p }
  - { navigate: https://a.example/1, in: p }
  - expect: { document: p, historyLength: 2 }
---
name: An error page cuts a popup with an opener policy off from its opener
description: An error page stays in the browsing context group of the page that it replaces.
spec: chromium/opener-policy-without-response
routes:
  https://a.example/: { headers: { Cross-Origin-Opener-Policy: same-origin } }
  https://a.example/p: { headers: { Cross-Origin-Opener-Policy: same-origin } }
  https://a.example/fails: { fail: true }
steps:
  - open: https://a.example/
  - eval: self.other = open("/p"); 0
  - eval: other.location = "/fails"; 0
  - { eval: other.closed, returns: true }
