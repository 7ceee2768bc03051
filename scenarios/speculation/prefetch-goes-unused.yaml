name: A prefetch expires after five minutes
steps:
  - open: https://radio.example/
  - rules: { prefetch: [{ urls: [/schedule] }] }
  - wait: 6min
  - expect: { prefetch: https://radio.example/schedule, state: none, reason: expired }
  - navigate: /schedule
  - expect: { document: tab, source: network }
---
name: A cross-site prefetch is dropped if the user has cookies there
state:
  cookies: [{ url: https://venue.example/, set: member=1 }]
steps:
  - open: https://radio.example/
  - rules: { prefetch: [{ urls: [https://venue.example/tonight] }] }
  - expect: { prefetch: https://venue.example/tonight, state: none, reason: cookie-conflict }
