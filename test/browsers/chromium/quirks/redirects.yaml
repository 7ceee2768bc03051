name: An empty `Location` is no redirect
description: An empty `Location` redirects to the same URL.
spec: chromium/empty-location
routes:
  https://a.example/r: { status: 302, headers: { Location: "" } }
steps:
  - open: https://a.example/
  - fetch: /r
  - expect: { request: https://a.example/r, count: 1 }
---
name: "`redirect: error` lets a redirect status without a `Location` through"
description: "With `redirect: error`, any redirect status fails the fetch."
spec: chromium/location-before-redirect-mode
routes:
  https://a.example/r: { status: 302 }
steps:
  - open: https://a.example/
  - { fetch: /r, redirect: error, as: f }
  - expect: { fetch: f, state: fulfilled }
---
name: "`redirect: manual` fails on a `Location` that does not parse"
description: The fetch gives an opaque redirect, whatever its `Location` is.
spec: chromium/location-before-redirect-mode
routes:
  https://a.example/r: { status: 302, headers: { Location: "https://[" } }
steps:
  - open: https://a.example/
  - { fetch: /r, redirect: manual, as: f }
  - expect: { fetch: f, state: rejected }
---
name: In `cors` mode, a `Location` with credentials fails even within the origin
description: The redirect fails only if it leads to another origin.
spec: chromium/no-credentials-in-subresource-url
routes:
  https://a.example/r: { status: 302, headers: { Location: https://u:p@a.example/1 } }
steps:
  - open: https://a.example/
  - fetch: /r
  - expect: { request: https://a.example/1, count: 0 }
---
name: A navigation gives up after 20 requests
description: A navigation gives up after 21 requests, as a fetch does.
spec: chromium/one-redirect-fewer
routes:
  https://a.example/r: { status: 302, headers: { Location: /r } }
steps:
  - open: https://a.example/
  - navigate: /r
  - expect: { request: https://a.example/r, count: 20 }
---
name: An empty fragment is not carried across a redirect
description: The URL after the redirect ends in `#` too.
spec: chromium/empty-fragment-not-inherited
routes:
  https://a.example/r: { status: 302, headers: { Location: /1 } }
steps:
  - open: https://a.example/
  - navigate: /r#
  - expect: { document: tab, url: https://a.example/1 }
---
name: HSTS is a redirect, so it taints `Origin` and fails a preflight
description: HSTS changes the URL in place, before any request is made.
spec: chromium/hsts-is-a-redirect
routes:
  https://b.example/: { headers: { Strict-Transport-Security: max-age=1000 } }
steps:
  - open: http://a.example/
  - load: https://b.example/
  - fetch: http://b.example/1
  - expect: { request: https://b.example/1, headers: { origin: "null" } }
  - { fetch: http://b.example/2, method: PUT }
  - expect: { request: https://b.example/2, count: 0 }
---
name: A redirect's `Referrer-Policy` counts even beside a malformed member
description: A malformed member makes the whole header void.
spec: chromium/redirect-referrer-policy-lenient
routes:
  https://a.example/r: { status: 302, headers: { Location: /1, Referrer-Policy: 'no-referrer, "origin"' } }
steps:
  - open: https://a.example/
  - fetch: /r
  - expect: { request: https://a.example/1, headers: { referer: null } }
---
name: A redirect to another origin drops client hints such as `Width`
description: The client hints that a script set go on to the next origin.
spec: chromium/redirect-drops-client-hints
routes:
  https://a.example/r: { status: 302, headers: { Location: https://b.example/1 } }
steps:
  - open: https://a.example/
  - { fetch: /r, headers: { Width: "1" } }
  - expect: { request: https://b.example/1, method: GET, headers: { width: null } }
---
name: A redirect is followed only after the responses that came with it, so the next request has their cookies
description: A redirect is followed at once.
spec: chromium/redirect-asks-page
routes:
  https://a.example/1: { headers: { Link: "</r>; rel=preload; as=image, </c>; rel=preload; as=image" } }
  https://a.example/r: { status: 302, headers: { Location: /2 } }
  https://a.example/c: { headers: { Set-Cookie: a=1 } }
steps:
  - open: https://a.example/
  - navigate: /1
  - expect: { request: https://a.example/2, headers: { cookie: a=1 } }
---
name: "`Critical-CH` does not restart for a hint that was sent before a redirect"
description: The navigation starts again, since the last request lacked the hint.
spec: chromium/critical-hint-sent-before-redirect
routes:
  https://a.example/: { headers: { Accept-CH: Sec-CH-UA-Arch } }
  https://a.example/away: { status: 302, headers: { Location: https://b.example/ } }
  https://b.example/: { headers: { Accept-CH: Sec-CH-UA-Arch, Critical-CH: Sec-CH-UA-Arch } }
steps:
  - open: https://a.example/
  - navigate: /away
  - expect: { request: https://b.example/, count: 1 }
