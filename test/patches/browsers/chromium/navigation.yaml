name: A document's fetches run on as a navigation starts, even into the back/forward cache
routes:
  https://a.example/h: { hold: true }
steps:
  - open: https://a.example/
  - fetch: /h
  - goto: https://x.example/
  - expect: { request: https://a.example/h, outcome: pending }
  - back: tab
  - expect: { document: tab, source: bfcache }
---
name: A tab shows an error page for a status from 400 up that has no body
routes:
  https://a.example/1: { status: 404 }
steps:
  - open: https://a.example/
  - navigate: /1
  - expect: { document: tab, origin: "null" }
---
name: A 304 that revalidates nothing makes no document
routes:
  https://a.example/1: { status: 304 }
steps:
  - open: https://a.example/
  - navigate: /1
  - expect: { document: tab, url: https://a.example/ }
---
name: A frame that is refused as mixed content stays as it was
steps:
  - open: https://a.example/
  - { iframe: http://h.example/, as: f }
  - expect: { document: f, url: about:blank }
---
name: A page cannot navigate its tab to a `data:` URL
steps:
  - open: https://a.example/
  - navigate: data:text/html,a
  - expect: { document: tab, url: https://a.example/ }
---
name: For 5 s after a press, a `navigate` step has `Sec-Fetch-User` too
steps:
  - open: https://a.example/
  - { link: "#a", as: l }
  - click: l
  - navigate: /1
  - expect: { request: https://a.example/1, headers: { sec-fetch-user: ?1 } }
---
name: "`X-Frame-Options` judges a sandboxed frame by its URL"
routes:
  https://a.example/f: { headers: { X-Frame-Options: SAMEORIGIN } }
steps:
  - open: https://a.example/
  - { iframe: /f, as: f, sandbox: allow-scripts }
  - { fetch: https://x.example/, mode: no-cors, credentials: include, in: f }
  - { fetchLater: https://x.example/1, in: f }
---
name: A CSP `sandbox` does not conflict with an opener policy
routes:
  https://a.example/:
    {
      headers: { Content-Security-Policy: sandbox allow-scripts allow-same-origin, Cross-Origin-Opener-Policy: same-origin }
    }
steps:
  - open: https://a.example/
  - expect: { document: tab, origin: https://a.example }
---
name: A refresh that takes over a second adds a history entry
routes:
  https://a.example/1: { headers: { Refresh: 2; url=/2 } }
steps:
  - open: https://a.example/
  - navigate: /1
  - wait: 3s
  - eval: history.go(-1)
  - expect: { document: tab, url: https://a.example/1 }
---
name: A refresh to the same URL is a reload
routes:
  https://a.example/: [ { headers: { Refresh: "1" } }, {} ]
steps:
  - open: https://a.example/
  - wait: 2s
  - expect: { request: https://a.example/, count: 2, headers: { cache-control: max-age=0 } }
