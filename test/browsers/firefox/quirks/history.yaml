name: A `no-store` page is loaded again on going back
description: Any page is restored.
spec: firefox/bfcache-refuses-only-no-store
routes:
  https://a.example/: { headers: { Cache-Control: no-store } }
steps:
  - open: https://a.example/
  - navigate: /1
  - back: tab
  - expect: { document: tab, source: network }
