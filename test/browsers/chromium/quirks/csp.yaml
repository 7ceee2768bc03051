name: A `ws:` source matches no HTTP URL
description: It does.
routes:
  https://a.example/: { headers: { Content-Security-Policy: connect-src ws://b.example } }
steps:
  - open: https://a.example/
  - fetch: https://b.example/1
  - expect: { request: https://b.example/1, count: 0 }
---
name: "`'strict-dynamic'` allows any prefetch"
description: It allows none.
routes:
  https://a.example/: { headers: { Content-Security-Policy: "default-src 'strict-dynamic'" } }
  https://a.example/elem:
    headers: { Content-Security-Policy: "default-src 'none'; script-src-elem 'strict-dynamic'" }
steps:
  - open: https://a.example/
  - { load: https://b.example/1, element: prefetch }
  - expect: { request: https://b.example/1 }
  - goto: https://a.example/elem
  - { load: https://b.example/2, element: prefetch }
  - expect: { request: https://b.example/2, count: 0 }
---
name: A page makes no report twice
description: Each violation has one.
routes:
  https://a.example/: { headers: { Content-Security-Policy: "default-src 'none'; report-uri /r" } }
steps:
  - open: https://a.example/
  - load: https://b.example/1
  - load: https://b.example/1
  - expect: { request: https://a.example/r, count: 1 }
  # A report gives its place in a script, so another call makes another report.
  - fetch: https://b.example/1
  - sendBeacon: https://b.example/1
  - expect: { request: https://a.example/r, count: 3 }
---
name: A report names only the origin of another origin's frame
description: Its URL.
routes:
  https://a.example/: { headers: { Content-Security-Policy: "frame-src 'none'; report-uri /r" } }
steps:
  - open: https://a.example/
  - { iframe: https://b.example/a/long/path, as: frame }
  - expect: { request: https://a.example/r, headers: { content-length: "280" } }
---
name: "`Integrity-Policy` does not guard style sheets"
description: It does.
routes:
  https://a.example/: { headers: { Integrity-Policy: blocked-destinations=(style) } }
steps:
  - open: https://a.example/
  - { load: /1, element: stylesheet }
  - expect: { request: https://a.example/1 }
---
name: "`sandbox` gives a worker an opaque origin"
description: It does nothing to a worker.
routes:
  https://a.example/w: { headers: { Content-Security-Policy: sandbox allow-scripts } }
steps:
  - open: https://a.example/
  - { worker: /w, as: w }
  - { fetch: https://a.example/1, in: w }
  - expect: { request: https://a.example/1, headers: { origin: "null" } }
---
name: CSP is checked before ports and mixed content
description: After them, so those make no report.
routes:
  https://a.example/: { headers: { Content-Security-Policy: "connect-src 'self'; report-uri /report" } }
steps:
  - open: https://a.example/
  - fetch: http://b.example/
  - expect: { request: https://a.example/report }
---
name: A report about a frame names where that was redirected to
description: It names the first URL.
routes:
  https://a.example/: { headers: { Content-Security-Policy: "frame-src 'self'; report-uri /r" } }
  https://a.example/1: { status: 302, headers: { Location: https://b.example/ } }
steps:
  - open: https://a.example/
  - { iframe: /1, as: frame }
  - expect: { request: https://a.example/r, headers: { content-length: "280" } }
---
name: "A report about `frame-ancestors` has `Origin: null`, and names only the frame's origin"
description: It has the parent's origin, and names the URL.
routes:
  https://x.example/f: { headers: { Content-Security-Policy: "frame-ancestors 'none'; report-uri /r" } }
steps:
  - open: https://a.example/
  - iframe: https://x.example/f
  - expect:
      request: https://x.example/r
      headers: { origin: "null" }
      body: { contains: '"document-uri":"https://x.example/"' }
---
name: "`'strict-dynamic'` blocks a script's preload that is in the markup and has no nonce"
description: It allows any preload.
routes:
  https://a.example/:
    headers: { Content-Security-Policy: "script-src 'nonce-n' 'strict-dynamic'" }
    body: |
      <!doctype html>
      <link rel=preload as=script href=/bare>
      <link rel=preload as=script href=/trusted nonce=n>
      <script nonce=n>
        document.head.append(Object.assign(document.createElement("link"), { rel: "preload", as: "script", href: "/added" }));
      </script>
steps:
  - open: https://a.example/
  - expect: { request: https://a.example/bare, count: 0 }
  - expect: { request: https://a.example/trusted, count: 1 }
  - expect: { request: https://a.example/added, count: 1 }
