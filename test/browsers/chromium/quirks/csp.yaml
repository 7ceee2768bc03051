name: A `ws:` source in a Content Security Policy matches no HTTP URL
description: The source matches `http:` and `https:` URLs of its host too.
spec: chromium/csp-socket-sources
routes:
  https://a.example/: { headers: { Content-Security-Policy: connect-src ws://b.example } }
steps:
  - open: https://a.example/
  - fetch: https://b.example/1
  - expect: { request: https://b.example/1, count: 0 }
---
name: "`'strict-dynamic'` allows any prefetch"
description: The keyword allows no prefetch.
spec: chromium/strict-dynamic-allows-prefetch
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
name: A page does not send the same CSP report twice
description: Each violation sends a report.
spec: chromium/csp-report-sent-once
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
name: A CSP report about another origin's frame names only that origin
description: The report names the frame's whole URL.
spec: chromium/csp-frame-report
routes:
  https://a.example/: { headers: { Content-Security-Policy: "frame-src 'none'; report-uri /r" } }
steps:
  - open: https://a.example/
  - { iframe: https://b.example/a/long/path, as: frame }
  - expect: { request: https://a.example/r, headers: { content-length: "280" } }
---
name: "`Integrity-Policy` does not guard style sheets"
description: The policy blocks a style sheet that has no integrity metadata.
spec: chromium/integrity-policy-for-scripts
routes:
  https://a.example/: { headers: { Integrity-Policy: blocked-destinations=(style) } }
steps:
  - open: https://a.example/
  - { load: /1, element: stylesheet }
  - expect: { request: https://a.example/1 }
---
name: The CSP `sandbox` directive gives a worker an opaque origin
description: The directive does nothing to a worker.
spec: chromium/csp-sandboxes-worker
routes:
  https://a.example/w: { headers: { Content-Security-Policy: sandbox allow-scripts } }
steps:
  - open: https://a.example/
  - { worker: /w, as: w }
  - { fetch: https://a.example/1, in: w }
  - expect: { request: https://a.example/1, headers: { origin: "null" } }
---
name: CSP reports a request that is also mixed content
description: Mixed content is blocked first, so CSP makes no report.
spec: chromium/csp-checked-first
routes:
  https://a.example/: { headers: { Content-Security-Policy: "connect-src 'self'; report-uri /report" } }
steps:
  - open: https://a.example/
  - fetch: http://b.example/
  - expect: { request: https://a.example/report }
---
name: A CSP report about a frame that was redirected names where the redirect led
description: The report names the frame's first URL.
spec: chromium/csp-frame-report
routes:
  https://a.example/: { headers: { Content-Security-Policy: "frame-src 'self'; report-uri /r" } }
  https://a.example/1: { status: 302, headers: { Location: https://b.example/ } }
steps:
  - open: https://a.example/
  - { iframe: /1, as: frame }
  - expect: { request: https://a.example/r, headers: { content-length: "280" } }
---
name: "A CSP report about `frame-ancestors` has `Origin: null`, and names only the frame's origin"
description: The report is sent with the parent's origin, and names the frame's whole URL.
spec: chromium/csp-frame-ancestors-report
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
description: The keyword allows any script's preload.
spec: chromium/strict-dynamic-blocks-preload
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
---
name: A report-only policy reports a deferred fetch when `fetchLater()` is called
description: The report is made when the request is sent.
spec: chromium/csp-checked-at-call
routes:
  https://a.example/: { headers: { Content-Security-Policy-Report-Only: "connect-src 'none'; report-uri /r" } }
steps:
  - open: https://a.example/
  - fetchLater: /1
  - expect: { request: https://a.example/r, count: 1 }
