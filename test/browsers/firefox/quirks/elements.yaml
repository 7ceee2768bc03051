name: A second `import()` of a module that failed makes no request
description: The next import tries again.
spec: firefox/failed-import-is-remembered
routes:
  https://a.example/m.js: { status: 503 }
steps:
  - open: https://a.example/
  - { eval: 'import("/m.js").catch(() => import("/m.js")).catch(() => 0)', returns: 0 }
  - expect: { request: https://a.example/m.js, count: 1 }
---
name: "A font's preload has `Sec-Fetch-Mode: cors`"
description: Without `crossorigin` it is `no-cors`.
spec: firefox/font-preload-uses-cors
routes:
  https://a.example/: { body: <!doctype html><link rel=preload as=font href=/1> }
steps:
  - open: https://a.example/
  - expect: { request: https://a.example/1, headers: { sec-fetch-mode: cors } }
---
name: "A download has `Sec-Fetch-Dest: document`"
description: It is `empty`.
spec: firefox/download-is-a-navigation
routes:
  https://a.example/: { body: <!doctype html><a download href=/1>a</a> }
steps:
  - open: https://a.example/
  - click: a
  - expect: { request: https://a.example/1, headers: { sec-fetch-dest: document, sec-fetch-mode: navigate } }
---
name: A preload that gets a 404 fires `error`
description: It fires `load`.
spec: firefox/hint-fails-on-status
routes:
  https://a.example/1: { status: 404 }
steps:
  - open: https://a.example/
  - { eval: 'new Promise((done) => document.head.append(Object.assign(document.createElement("link"), { rel: "preload", as: "fetch", href: "/1", onload: done, onerror: done }))).then(({ type }) => type)', returns: error }
