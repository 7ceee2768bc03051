name: A moderate rule waits for the pointer to rest on a link
steps:
  - open: https://radio.example/
  - rules: { prefetch: [{ where: { href_matches: /shows/* }, eagerness: moderate }] }
  - { link: /shows/jazz, as: jazz }
  - hover: jazz
  - wait: 100ms
  - expect: { request: https://radio.example/shows/jazz, count: 0 }
  - wait: 100ms
  - expect: { prefetch: https://radio.example/shows/jazz, state: completed }
  - click: jazz
  - expect: { document: tab, source: prefetch }
