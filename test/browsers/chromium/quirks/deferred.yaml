name: "`fetchLater()` throws a `SecurityError` for a URL that is not trustworthy"
description: The call throws a `TypeError`.
spec: chromium/fetch-later-security-error
steps:
  - open: https://a.example/
  - { fetchLater: http://h.example/, throws: SecurityError }
---
name: Aborting a deferred fetch after it was sent cancels its request
description: The request goes on.
spec: chromium/fetch-later-abort-cancels
routes:
  https://a.example/h: { hold: true }
steps:
  - open: https://a.example/
  - { fetchLater: /h, activateAfter: 0, as: d }
  - abort: d
  - expect: { request: https://a.example/h, outcome: canceled }
---
name: A deferred fetch that CSP blocks is dropped at the call, and is never activated
description: The deferred fetch is activated, and then fails.
spec: chromium/fetch-later-dropped-at-call
routes:
  https://a.example/: { headers: { Content-Security-Policy: connect-src 'none' } }
steps:
  - open: https://a.example/
  - { fetchLater: /1, activateAfter: 0, as: d }
  - expect: { deferred: d, activated: false }
---
name: A `data:` document has no `fetchLater()`
description: A `data:` frame has the method if its parent is a secure context.
spec: chromium/no-fetch-later-in-data-documents
steps:
  - open: https://a.example/
  - { iframe: "data:text/html,", as: f }
  - { fetchLater: https://x.example/, in: f, throws: ReferenceError }
---
name: A deferred fetch has no resource timing entry
description: A deferred fetch gets an entry if its document is still there.
spec: chromium/fetch-later-has-no-timing
steps:
  - open: https://a.example/
  - { fetchLater: /1, activateAfter: 0 }
  - expect: { timing: https://a.example/1, count: 0 }
---
name: A cross-origin frame's 8 KiB of deferred-fetch quota are taken from the top level's 512 KiB
description: The 8 KiB come from the 128 KiB that are set aside for such frames.
spec: chromium/quota-charges-descendants
steps:
  - open: https://a.example/
  - iframe: https://x.example/
  - expect: { quota: 516096 }
---
name: Turning off `deferred-fetch-minimal` leaves the top level no quota
description: The top level then has all 640 KiB.
spec: chromium/quota-needs-minimal-feature
routes:
  https://a.example/: { headers: { Permissions-Policy: deferred-fetch-minimal=() } }
steps:
  - open: https://a.example/
  - expect: { quota: 0 }
---
name: A frame gets 64 KiB of deferred-fetch quota even when its parent has less left
description: The frame gets the minimal 8 KiB.
spec: chromium/quota-reserved-without-room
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
name: A nested frame's deferred-fetch quota is charged once for each same-origin document above it
description: A frame's quota is charged once.
spec: chromium/quota-charges-descendants
steps:
  - open: https://a.example/
  - { iframe: /f, as: f }
  - { iframe: https://x.example/, in: f, allow: deferred-fetch }
  - expect: { quota: 393216 }
---
name: No deferred-fetch quota is reserved anew for a frame that shows another site's document
description: A reservation is made whenever the parent navigates the frame.
spec: chromium/quota-kept-across-processes
steps:
  - open: https://a.example/
  - { iframe: https://x.example/, as: f, allow: deferred-fetch https://x.example }
  - { navigate: https://y.example/, in: f, by: parent }
  - expect: { quota: 0, in: f }
---
name: The `QuotaExceededError` from `fetchLater()` has no `quota` or `requested`
description: The error has both figures.
spec: chromium/quota-error-has-no-figures
steps:
  - open: https://a.example/
  - {
      eval: 'try { fetchLater("/", { method: "POST", body: "a".repeat(70000) }) } catch (error) { error.requested }',
      returns: null
    }
---
name: A sandboxed frame with a same-origin URL gets the 8 KiB of a cross-origin frame
description: Quota is reserved for the origin of the frame's URL, so the frame's document cannot use it.
spec: chromium/quota-for-opaque-origin
steps:
  - open: https://a.example/
  - { iframe: /f, as: f, sandbox: allow-scripts }
  - expect: { quota: 8192, in: f }
---
name: A sandboxed frame that stays blank gets 8 KiB of deferred-fetch quota
description: Only a navigation reserves quota for a frame.
spec: chromium/quota-for-blank-sandboxed-frames
steps:
  - open: https://a.example/
  - { iframe: about:blank, as: f, sandbox: allow-scripts }
  - expect: { quota: 516096 }
  - expect: { quota: 8192, in: f }
---
name: "`allow=\"deferred-fetch\"` on a sandboxed frame gives it 64 KiB"
description: A feature with no origins does not match the frame's opaque origin.
spec: chromium/allow-covers-sandboxed-frames
steps:
  - open: https://a.example/
  - { iframe: https://x.example/, as: f, sandbox: allow-scripts, allow: deferred-fetch }
  - expect: { quota: 65536, in: f }
---
name: A deferred fetch whose mode rules out its URL is never activated
description: The deferred fetch is activated, and then fails.
spec: chromium/fetch-later-dropped-at-call
steps:
  - open: https://a.example/
  - { fetchLater: https://b.example/1, mode: same-origin, activateAfter: 0, as: later }
  - wait: 1
  - expect: { deferred: later, activated: false }
---
name: A deferred fetch's string body is charged by its characters
description: A body is charged by its bytes in UTF-8.
spec: chromium/fetch-later-counts-characters
steps:
  - open: https://a.example/
  - { fetchLater: /, method: POST, body: éé, referrer: "" }
  - expect: { quota: 65480, origin: https://a.example }
---
name: The deferred fetches of a page that enters the back/forward cache leave after the next page's preloads
description: The deferred fetches leave before the next page's preloads.
spec: chromium/fetch-later-after-preloads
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
name: A frame that only inherits its sandbox has 64 KiB reserved by its `allow` attribute, and cannot use them
description: The `allow` attribute matches nothing, and the frame gets 8 KiB.
spec: chromium/allow-ignores-inherited-sandbox
routes:
  https://a.example/: { headers: { Content-Security-Policy: sandbox allow-scripts } }
steps:
  - open: https://a.example/
  - { iframe: https://b.example/, as: frame, allow: deferred-fetch }
  - expect: { quota: 0, in: frame }
  - expect: { quota: 458752, in: tab }
---
name: A frame's deferred-fetch quota is replaced by a navigation that ends in a 204
description: The frame's document keeps its quota until another document replaces it.
spec: chromium/quota-follows-element
routes:
  https://x.example/none: { status: 204 }
steps:
  - open: https://a.example/
  - { iframe: https://sub.a.example/, as: f, allow: deferred-fetch https://sub.a.example }
  - { navigate: https://x.example/none, in: f, by: parent }
  - expect: { quota: 8192, in: f }
