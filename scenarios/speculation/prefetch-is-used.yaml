name: A prefetched page serves the next navigation
steps:
  - open: https://radio.example/
  - rules: { prefetch: [{ urls: [/schedule] }] }
  - expect: { request: https://radio.example/schedule, headers: { sec-purpose: prefetch } }
  - navigate: /schedule
  - expect: { document: tab, source: prefetch }
  - expect: { request: https://radio.example/schedule, count: 1 }
