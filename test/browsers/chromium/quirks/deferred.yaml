name: "`fetchLater()` throws a `SecurityError` for a URL that is not trustworthy"
description: The call throws a `TypeError`.
spec: chromium/fetch-later-security-error
steps:
  - open: https://a.example/
  - { fetchLater: http://h.example/, throws: SecurityError }
---
name: An abort after sending hangs up
description: The request goes on.
routes:
  https://a.example/h: { hold: true }
steps:
  - open: https://a.example/
  - { fetchLater: /h, activateAfter: 0, as: d }
  - abort: d
  - expect: { request: https://a.example/h, outcome: canceled }
---
name: One that CSP blocks is dropped at the call, and is never activated
description: It is activated, and its fetch then fails.
routes:
  https://a.example/: { headers: { Content-Security-Policy: connect-src 'none' } }
steps:
  - open: https://a.example/
  - { fetchLater: /1, activateAfter: 0, as: d }
  - expect: { deferred: d, activated: false }
---
name: An error page, a blank tab or a `data:` document has no `fetchLater`
description: It has, under a secure parent.
routes:
  https://a.example/e: { fail: true }
steps:
  - open: https://a.example/
  - { iframe: /e, as: f }
  - { fetchLater: https://x.example/, in: f, throws: ReferenceError }
---
name: A deferred fetch has no resource timing entry
description: It has one while its document lives.
steps:
  - open: https://a.example/
  - { fetchLater: /1, activateAfter: 0 }
  - expect: { timing: https://a.example/1, count: 0 }
---
name: A frame's 8 KiB are also taken from the top level's pool
description: They come from the 128 KiB set aside for them.
steps:
  - open: https://a.example/
  - iframe: https://x.example/
  - expect: { quota: 516096 }
---
name: Turning off `deferred-fetch-minimal` leaves the top level nothing
description: It has all 640 KiB.
routes:
  https://a.example/: { headers: { Permissions-Policy: deferred-fetch-minimal=() } }
steps:
  - open: https://a.example/
  - expect: { quota: 0 }
---
name: A frame gets its 64 KiB even when the pool has less
description: It gets 8 KiB.
steps:
  - open: https://a.example/
  - { fetchLater: https://r0.example/, method: POST, body: { bytes: 60000 } }
  - { fetchLater: https://r1.example/, method: POST, body: { bytes: 60000 } }
  - { fetchLater: https://r2.example/, method: POST, body: { bytes: 60000 } }
  - { fetchLater: https://r3.example/, method: POST, body: { bytes: 60000 } }
  - { fetchLater: https://r4.example/, method: POST, body: { bytes: 60000 } }
  - { fetchLater: https://r5.example/, method: POST, body: { bytes: 60000 } }
  - { fetchLater: https://r6.example/, method: POST, body: { bytes: 60000 } }
  - { fetchLater: https://r7.example/, method: POST, body: { bytes: 60000 } }
  - { iframe: https://x.example/, as: f, allow: deferred-fetch }
  - expect: { quota: 65536, in: f }
---
name: A nested frame is charged once for each same-site document above it
description: Once.
steps:
  - open: https://a.example/
  - { iframe: /f, as: f }
  - { iframe: https://x.example/, in: f, allow: deferred-fetch }
  - expect: { quota: 393216 }
---
name: Nothing is reserved anew for a frame that holds another site's document
description: A reservation is made whenever the parent navigates it.
steps:
  - open: https://a.example/
  - { iframe: https://x.example/, as: f, allow: deferred-fetch https://x.example }
  - { navigate: https://y.example/, in: f, by: parent }
  - expect: { quota: 0, in: f }
---
name: A `QuotaExceededError` has no `quota` or `requested`
description: It has both.
steps:
  - open: https://a.example/
  - {
      eval: 'try { fetchLater("/", { method: "POST", body: "a".repeat(70000) }) } catch (error) { error.requested }',
      returns: null
    }
---
name: A sandboxed frame reserves for its opaque origin
description: For its URL's origin.
steps:
  - open: https://a.example/
  - { iframe: /f, as: f, sandbox: allow-scripts }
  - expect: { quota: 8192, in: f }
---
name: A blank frame that is sandboxed has a reservation
description: Only a navigation reserves.
steps:
  - open: https://a.example/
  - { iframe: about:blank, as: f, sandbox: allow-scripts }
  - expect: { quota: 516096 }
  - expect: { quota: 8192, in: f }
---
name: A bare `allow` covers a sandboxed frame
description: It matches no opaque origin.
steps:
  - open: https://a.example/
  - { iframe: https://x.example/, as: f, sandbox: allow-scripts, allow: deferred-fetch }
  - expect: { quota: 65536, in: f }
---
name: One whose mode keeps it from its URL is never activated
description: It is activated, and its fetch then fails.
steps:
  - open: https://a.example/
  - { fetchLater: https://b.example/1, mode: same-origin, activateAfter: 0, as: later }
  - wait: 1
  - expect: { deferred: later, activated: false }
---
name: A text body is charged by its characters
description: By its bytes.
steps:
  - open: https://a.example/
  - { fetchLater: /, method: POST, body: éé, referrer: "" }
  - expect: { quota: 65480, origin: https://a.example }
---
name: Those of a page that is cached leave after the next page's preloads
description: Before them.
routes:
  https://a.example/next: { headers: { Link: "</1>; rel=preload; as=image" } }
  https://a.example/1: [{}, { hold: true }]
steps:
  - open: https://a.example/
  - { fetchLater: /1, method: POST }
  - navigate: /next
  - expect: { request: https://a.example/1, method: POST, outcome: pending }
---
name: The deferred fetches of a frame's initial `about:blank` pass to its first page of the same origin
description: Deferred fetches are sent as the blank document is destroyed.
spec: chromium/deferred-fetches-pass-to-first-page
routes:
  https://a.example/none: { status: 204 }
steps:
  - open: https://a.example/
  - { iframe: /none, as: frame }
  - { fetchLater: https://a.example/later, in: frame }
  - { navigate: /1, by: parent, in: frame }
  - expect: { request: https://a.example/later, count: 0 }
  - { navigate: /2, by: parent, in: frame }
  - expect: { request: https://a.example/later, count: 1 }
---
name: A frame that only inherits its sandbox is allowed, and reserves, by its URL
description: A bare `allow` then matches nothing, and the frame gets 8 KiB.
routes:
  https://a.example/: { headers: { Content-Security-Policy: sandbox allow-scripts } }
steps:
  - open: https://a.example/
  - { iframe: https://b.example/, as: frame, allow: deferred-fetch }
  - expect: { quota: 0, in: frame }
  - expect: { quota: 458752, in: tab }
