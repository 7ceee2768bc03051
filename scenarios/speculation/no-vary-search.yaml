name: No-Vary-Search lets a prefetch serve a URL with a tracking parameter
routes:
  https://radio.example/show: { headers: { No-Vary-Search: 'params=("utm_source")' } }
steps:
  - open: https://radio.example/
  - rules: { prefetch: [{ urls: ["/show?id=7"] }] }
  - navigate: /show?id=7&utm_source=banner
  - expect: { document: tab, url: "https://radio.example/show?id=7&utm_source=banner", source: prefetch }
