name: "`Accept` lists more image types, and signed exchanges"
description: "`Accept` has the values that the Fetch standard suggests."
spec: chromium/accept-header
steps:
  - open: https://a.example/
  - { load: /i, element: img }
  - expect: { request: https://a.example/, headers: { accept: { contains: signed-exchange } } }
  - expect: { request: https://a.example/i, headers: { accept: { contains: image/avif } } }
---
name: A `no-cors` POST has its real `Origin` under any referrer policy
description: "`Origin` is `null` under `no-referrer`, and across origins under `same-origin`."
spec: chromium/origin-ignores-referrer-policy
steps:
  - open: https://a.example/
  - { fetch: https://x.example/, mode: no-cors, credentials: include, method: POST, referrerPolicy: no-referrer }
  - expect: { request: https://x.example/, headers: { origin: https://a.example } }
---
name: Outside CORS, any redirect to another origin makes `Origin` null
description: "`Origin` is kept when the redirect comes from the request's own origin."
spec: chromium/redirect-hides-origin
routes:
  https://a.example/r: { status: 307, headers: { Location: https://x.example/ } }
steps:
  - open: https://a.example/
  - { fetch: /r, mode: no-cors, credentials: include, method: POST }
  - expect: { request: https://x.example/, headers: { origin: "null" } }
---
name: A request from `https:` to `http://localhost` is a downgrade, so it has no `Referer`
description: "`localhost` is trustworthy, so the origin is sent."
spec: chromium/referrer-downgrade-by-scheme
steps:
  - open: https://a.example/
  - { fetch: http://localhost/, mode: no-cors, credentials: include }
  - expect: { request: http://localhost/, headers: { referer: null } }
---
name: The `Referrer-Policy` header ignores case
description: A policy in capitals is unknown, and has no effect.
spec: chromium/referrer-policy-ignores-case
routes:
  https://a.example/: { headers: { Referrer-Policy: NO-REFERRER } }
steps:
  - open: https://a.example/
  - fetch: /1
  - expect: { request: https://a.example/1, headers: { referer: null } }
---
name: A script cannot set `User-Agent`
description: A script can set the header, which then needs a preflight.
spec: chromium/user-agent-forbidden
steps:
  - open: https://a.example/
  - { fetch: https://x.example/, headers: { User-Agent: mine } }
  - expect: { request: https://x.example/, count: 0, method: OPTIONS }
---
name: A page on `http://localhost` may load insecure content
description: "`localhost` is trustworthy, so its page has mixed content blocked."
spec: chromium/mixed-content-by-scheme
steps:
  - open: http://localhost/
  - { fetch: http://h.example/, mode: no-cors, credentials: include }
  - expect: { request: http://h.example/, count: 1 }
---
name: Ports 4190 and 6679 are allowed
description: Both are bad ports, so requests to them are blocked.
spec: chromium/fewer-bad-ports
steps:
  - open: https://a.example/
  - { fetch: https://a.example:4190/, mode: no-cors, credentials: include }
  - expect: { request: https://a.example:4190/, count: 1 }
---
name: An image whose URL has a user name and password is blocked
description: The image is requested.
spec: chromium/no-credentials-in-subresource-url
steps:
  - open: https://a.example/
  - { load: https://u:p@x.example/i, element: img }
  - expect: { request: https://x.example/i, count: 0 }
---
name: Fetching `about:blank` fails
description: The fetch gives an empty response in `no-cors` mode.
spec: chromium/fetching-about-blank-fails
steps:
  - open: https://a.example/
  - { fetch: about:blank, mode: no-cors, credentials: include, as: f }
  - expect: { fetch: f, state: rejected }
---
name: Under `upgrade-insecure-requests`, the response to `fetch()` has the `http:` URL that it was given
description: The response has the upgraded URL.
spec: chromium/fetch-sees-url-before-upgrade
routes:
  https://a.example/: { headers: { Content-Security-Policy: upgrade-insecure-requests } }
steps:
  - open: https://a.example/
  - { fetch: http://a.example/1, as: upgraded }
  - expect: { fetch: upgraded, url: http://a.example/1 }
---
name: "`upgrade-insecure-requests` does not upgrade a worker's script"
description: The script's URL is upgraded, and is then refused as another origin's.
spec: chromium/workers-not-upgraded
routes:
  http://a.example/: { headers: { Content-Security-Policy: upgrade-insecure-requests } }
steps:
  - open: http://a.example/
  - { worker: /w, as: w }
  - expect: { request: http://a.example/w }
---
name: A worker does not inherit `upgrade-insecure-requests`
description: The worker's requests are upgraded as its page's are.
spec: chromium/workers-not-upgraded
routes:
  https://a.example/: { headers: { Content-Security-Policy: upgrade-insecure-requests } }
steps:
  - open: https://a.example/
  - { worker: /w, as: w }
  - { fetch: http://b.example/1, mode: no-cors, in: w }
  - expect: { request: https://b.example/1, count: 0 }
---
name: "`XMLHttpRequest` rewrites any charset to `UTF-8` where it stands, for `URLSearchParams` too"
description: Only the charset of a string or a document is corrected, and `utf-8` is left in any case.
spec: chromium/xhr-charset
steps:
  - open: https://a.example/
  - eval: |
      for (const [url, type, body] of [
        ["/text", "text/plain; charset=utf-8", "a"],
        ["/params", "text/plain; charset=latin1; a=b", new URLSearchParams("a=1")],
        ["/blob", "text/plain; charset=utf-8", new Blob(["a"])],
      ]) {
        const request = new XMLHttpRequest();
        request.open("POST", url);
        request.setRequestHeader("Content-Type", type);
        request.send(body);
      }
  - expect: { request: https://a.example/text, headers: { content-type: text/plain; charset=UTF-8 } }
  - expect: { request: https://a.example/params, headers: { content-type: text/plain; charset=UTF-8; a=b } }
  - expect: { request: https://a.example/blob, headers: { content-type: text/plain; charset=utf-8 } }
---
name: "`location.href` leaves out a user name and password"
description: "`location.href` is the whole URL."
spec: chromium/location-hides-credentials
steps:
  - open: https://user:secret@a.example/
  - { eval: "[location.href, document.URL]", returns: [https://a.example/, "https://user:secret@a.example/"] }
