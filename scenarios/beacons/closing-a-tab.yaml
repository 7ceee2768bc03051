name: Closing a tab cuts off an ordinary fetch, but not a keepalive one or a beacon
description: Run it with --trace. The ledger at the end says what became of each request that may outlive its page.
routes:
  https://radio.example/stats/*: { uploadDelay: 200ms }
steps:
  - open: https://radio.example/
  - { fetch: /stats/plain, method: POST, body: 41 min }
  - { fetch: /stats/keepalive, method: POST, body: 41 min, keepalive: true }
  - { sendBeacon: /stats/beacon, body: 41 min }
  - close: tab
  - wait: 1s
  - expect: { request: https://radio.example/stats/plain, count: 0 }
  - expect: { request: https://radio.example/stats/keepalive, body: 41 min }
  - expect: { request: https://radio.example/stats/beacon, body: 41 min }
