name: An empty `Location` is no redirect
description: It leads to the same URL.
routes:
  https://a.example/r: { status: 302, headers: { Location: "" } }
steps:
  - open: https://a.example/
  - fetch: /r
  - expect: { request: https://a.example/r, count: 1 }
---
name: "`redirect: error` lets a redirect status without a `Location` through"
description: It fails on the status alone.
routes:
  https://a.example/r: { status: 302 }
steps:
  - open: https://a.example/
  - { fetch: /r, redirect: error, as: f }
  - expect: { fetch: f, state: fulfilled }
---
name: "`redirect: manual` fails on a `Location` that does not parse"
description: It gives an opaque redirect.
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
description: After 21, as a fetch does.
routes:
  https://a.example/r: { status: 302, headers: { Location: /r } }
steps:
  - open: https://a.example/
  - navigate: /r
  - expect: { request: https://a.example/r, count: 20 }
---
name: An empty fragment is not carried across a redirect
description: It is.
routes:
  https://a.example/r: { status: 302, headers: { Location: /1 } }
steps:
  - open: https://a.example/
  - navigate: /r#
  - expect: { document: tab, url: https://a.example/1 }
---
name: The body of a redirect or a successful preflight is read to its end in the background
description: The model hangs up on it.
routes:
  https://a.example/r: { status: 302, headers: { Location: /1 }, body: moved, holdAfter: 1 }
steps:
  - open: https://a.example/
  - fetch: /r
  - expect: { request: https://a.example/r, outcome: pending }
---
name: HSTS is a redirect, so it taints `Origin` and fails a preflight
description: The URL is changed in place.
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
description: A script's headers stay.
routes:
  https://a.example/r: { status: 302, headers: { Location: https://b.example/1 } }
steps:
  - open: https://a.example/
  - { fetch: /r, headers: { Width: "1" } }
  - expect: { request: https://b.example/1, method: GET, headers: { width: null } }
