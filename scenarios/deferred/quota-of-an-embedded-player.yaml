name: A cross-origin frame gets 8 KiB of deferred fetches unless its parent gives it more
description: Run it with --trace to see the frame tree, and who holds which bytes, at the quota error.
steps:
  - open: https://venue.example/
  - { iframe: https://radio.example/player, as: plain }
  - { iframe: https://radio.example/player, as: trusted, allow: deferred-fetch }
  - expect: { quota: 8KiB, in: plain }
  - expect: { quota: 64KiB, in: trusted }
  - expect: { quota: 448KiB, in: tab }
  - { fetchLater: /stats, in: trusted, method: POST, body: { bytes: 10KiB } }
  - { fetchLater: /stats, in: plain, method: POST, body: { bytes: 10KiB }, throws: QuotaExceededError }
  - remove: trusted
  - expect: { request: https://radio.example/stats, count: 1, bodyBytes: 10KiB }
  - expect: { quota: 512KiB, in: tab }
