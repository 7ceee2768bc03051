name: A deferred fetch survives a crash of its tab
steps:
  - open: https://radio.example/
  - fetchLater: https://stats.example/visit
  - crash: tab
  - expect: { request: https://stats.example/visit, count: 1 }
---
name: A deferred fetch is lost if the browser is offline when it is due
steps:
  - open: https://radio.example/
  - fetchLater: https://stats.example/visit
  - offline
  - close: tab
  - online
  - expect: { blocked: https://stats.example/visit, reason: offline }
  - expect: { request: https://stats.example/visit, count: 0 }
---
name: A beacon is lost if the browser quits during its upload
routes:
  https://stats.example/visit: { uploadDelay: 2s }
steps:
  - open: https://radio.example/
  - { sendBeacon: https://stats.example/visit, body: { bytes: 20KiB }, returns: true }
  - wait: 1s
  - quit
  - wait: 1min
  - expect: { request: https://stats.example/visit, count: 0 }
