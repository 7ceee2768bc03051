name: Going back restores a page without asking the server
steps:
  - open: https://radio.example/
  - navigate: /schedule
  - back: tab
  - expect: { document: tab, url: https://radio.example/, source: bfcache }
  - expect: { request: https://radio.example/, count: 1 }
  # Once the browser has dropped the cached page, it loads it again, from the HTTP cache if it can.
  - evict: tab
  - forward: tab
  - expect: { document: tab, url: https://radio.example/schedule, source: cache }
