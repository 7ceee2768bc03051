name: A frame that CSP refuses keeps its document
description: It gets an error page.
spec: firefox/refusal-keeps-document
routes:
  https://a.example/: { headers: { Content-Security-Policy: "frame-src 'none'" } }
steps:
  - open: https://a.example/
  - { iframe: https://x.example/, as: f }
  - expect: { document: f, url: about:blank }
---
name: "A typed page that reloads itself sends `Sec-Fetch-Site: none`"
description: It sends `same-origin`.
spec: firefox/reload-keeps-initiator
steps:
  - open: https://a.example/
  - eval: location.reload()
  - expect: { request: https://a.example/, count: 2, headers: { sec-fetch-site: none } }
---
name: A page navigates away while its reload waits
description: The navigation is ignored.
spec: firefox/page-interrupts-reload
routes:
  https://a.example/: [{}, { hold: true }]
steps:
  - open: https://a.example/
  - reload: tab
  - navigate: /1
  - expect: { document: tab, url: https://a.example/1 }
---
name: A frame whose 404 has no body gets an error page
description: It gets an empty document.
spec: firefox/error-page-for-empty-failure
routes:
  https://a.example/1: { status: 404 }
steps:
  - open: https://a.example/
  - { iframe: /1, as: f }
  - { eval: 'document.querySelector("iframe").contentDocument', returns: null }
---
name: A redirect from another origin is not counted, though it allows timing
description: The page's `redirectCount` is 1.
spec: firefox/redirects-stay-hidden
routes:
  https://a.example/1: { status: 302, headers: { Location: "https://b.example/", Timing-Allow-Origin: "*" } }
steps:
  - open: https://a.example/
  - navigate: /1
  - { eval: 'performance.getEntriesByType("navigation")[0].redirectCount', returns: 0 }
---
name: Another origin's frame cannot navigate its tab unasked, even within the tab's site
description: The tab is navigated.
spec: firefox/frame-busting-needs-gesture
steps:
  - open: https://a.example/
  - { iframe: https://x.example/, as: f }
  - { eval: top.location = "https://a.example/top", in: f, throws: SecurityError }
  - expect: { document: tab, url: https://a.example/ }
---
name: An `<object>` is requested without `Upgrade-Insecure-Requests`
description: It has the header, as a frame does.
spec: firefox/object-asks-for-no-upgrade
routes:
  https://a.example/: { body: "<object data=/o></object>" }
steps:
  - open: https://a.example/
  - expect: { request: https://a.example/o, headers: { upgrade-insecure-requests: null } }
