name: A beacon may be larger than 64 KiB
description: "`sendBeacon()` returns false past 64 KiB."
spec: firefox/beacons-have-no-budget
steps:
  - open: https://a.example/
  - { sendBeacon: /1, body: { bytes: 70000 }, returns: true }
  - expect: { request: https://a.example/1, bodyBytes: 70000 }
---
name: A beacon that CSP or mixed content blocks returns false
description: It returns true, and fails later.
spec: firefox/blocked-beacon-returns-false
routes:
  https://a.example/: { headers: { Content-Security-Policy: "connect-src 'self' http://b.example" } }
steps:
  - open: https://a.example/
  - { sendBeacon: https://x.example/, returns: false }
  - { sendBeacon: http://b.example/, returns: false }
  - { sendBeacon: /1, returns: true }
---
name: The 257th keepalive fetch fails
description: Only the size of their bodies is limited.
spec: firefox/keepalive-fetch-limit
routes:
  https://a.example/h: { hold: true }
steps:
  - open: https://a.example/
  - { eval: 'Promise.race(Array.from({ length: 257 }, (_, n) => fetch("/h", { method: "POST", keepalive: true }).catch(() => n)))', returns: 256 }
