name: Time passes only when a step says so
description: The clock is virtual. An hour costs nothing, and a held response waits for as long as you like.
routes:
  https://radio.example/archive: { delay: 1h }
  https://radio.example/live: { hold: true }
steps:
  - open: https://radio.example/
  - { fetch: /archive, as: archive }
  - { fetch: /live, as: live }
  - wait: 59min
  - expect: { fetch: archive, state: pending }
  - wait: 1min
  - expect: { fetch: archive, state: fulfilled }
  - expect: { fetch: live, state: pending }
  - release: https://radio.example/live
  - expect: { fetch: live, state: fulfilled }
