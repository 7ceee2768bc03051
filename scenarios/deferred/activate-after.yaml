name: activateAfter sends a deferred fetch while its page is still open
steps:
  - open: https://radio.example/
  - { fetchLater: https://stats.example/still-here, activateAfter: 5min, as: pulse }
  - wait: 299s
  - expect: { deferred: pulse, activated: false }
  - wait: 1s
  - expect: { deferred: pulse, activated: true }
  - close: tab
  - expect: { request: https://stats.example/still-here, count: 1 }
