name: What leaves a page as its tab closes
description: Run it with --report report.html to see each request against its document's life.
routes:
  https://api.example/cart:
    delay: 80ms
    headers: { Access-Control-Allow-Origin: "*", Access-Control-Allow-Methods: PUT }
  https://shop.example/recommendations: { delay: 5s }
  https://stats.example/visit: { status: 204, headers: { Access-Control-Allow-Origin: "*" } }
  https://stats.example/click: { uploadDelay: 400ms, delay: 100ms, status: 204 }
steps:
  - open: https://shop.example/
  - { iframe: https://video.example/player, as: player, allow: deferred-fetch }
  - { iframe: https://ads.example/slot, as: ad }
  - { fetch: https://api.example/cart, method: PUT, body: '{"item":42}' }
  - { fetchLater: https://stats.example/visit, method: POST, body: { bytes: 60KiB } }
  - { fetchLater: /watched, in: player, method: POST, body: { bytes: 24KiB } }
  - { fetchLater: /seen, in: ad, method: POST, body: { bytes: 10KiB }, throws: QuotaExceededError }
  - wait: 200ms
  - fetch: /recommendations
  - { sendBeacon: https://stats.example/click, body: { bytes: 20KiB } }
  - close: tab
  - wait: 1s
  - expect: { request: https://stats.example/visit, count: 1 }
  - expect: { request: https://stats.example/click, count: 1 }
  - expect: { request: https://video.example/watched, count: 1 }
