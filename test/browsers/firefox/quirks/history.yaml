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
---
name: A restored page gets `pageshow` after its frame
description: The page gets it first.
spec: firefox/frames-are-shown-first
routes:
  https://a.example/: { body: '<script>seen = []; onpageshow = (e) => e.persisted && seen.push("top")</script><iframe src=/f></iframe>' }
  https://a.example/f: { body: '<script>onpageshow = (e) => e.persisted && parent.seen.push("frame")</script>' }
steps:
  - open: https://a.example/
  - navigate: /1
  - back: tab
  - { eval: seen, returns: [frame, top] }
---
name: A restored page is not told what the next page stored
description: It gets the `storage` event on its return.
spec: firefox/cached-page-misses-storage-events
routes:
  https://a.example/: { body: "<script>seen = []; onstorage = (e) => seen.push(e.key)</script>" }
steps:
  - open: https://a.example/
  - navigate: /1
  - eval: localStorage.basket = 1
  - back: tab
  - expect: { document: tab, source: bfcache }
  - { eval: seen, returns: [] }
---
name: After `replaceState`, reloading a page that answered a POST makes a GET
description: The reload makes a POST.
spec: firefox/history-api-forgets-post
routes:
  https://a.example/: { body: "<form method=post action=/p><button></button></form>" }
steps:
  - open: https://a.example/
  - click: button
  - eval: history.replaceState(null, "", "/p")
  - reload: tab
  - expect: { request: https://a.example/p, method: GET, count: 1 }
