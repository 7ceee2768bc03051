name: One check for a new worker comes a second after two navigations
description: Each navigation is followed at once by a check.
spec: firefox/update-check-waits
routes:
  https://a.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: onfetch = () => {}
steps:
  - open: https://a.example/
  - register: /sw.js
  - goto: https://a.example/1
  - goto: https://a.example/2
  - expect: { request: https://a.example/sw.js, count: 1 }
  - wait: 1s
  - expect: { request: https://a.example/sw.js, count: 2 }
---
name: A first worker's scripts go past the cache, and its own has no `Referer`
description: The script is validated, and has the page as its referrer.
spec: firefox/worker-script-requests
routes:
  https://a.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: importScripts("/lib.js")
  https://a.example/lib.js: { headers: { Content-Type: text/javascript } }
steps:
  - open: https://a.example/
  - register: /sw.js
  - expect: { request: https://a.example/sw.js, headers: { referer: null, cache-control: no-cache } }
  - expect: { request: https://a.example/lib.js, headers: { cache-control: no-cache } }
---
name: A navigation that a worker passes on is `same-origin`
description: It keeps its own fetch metadata.
spec: firefox/passed-on-navigation-is-workers-own
routes:
  https://a.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: onfetch = (event) => event.respondWith(fetch(event.request))
steps:
  - open: https://a.example/
  - register: /sw.js
  - goto: https://a.example/1
  - expect: { request: https://a.example/1, headers: { sec-fetch-mode: same-origin, sec-fetch-site: same-origin } }
---
name: A navigation whose `respondWith()` rejects is sent to the server
description: The tab shows an error page.
spec: firefox/failed-interception-goes-to-network
routes:
  https://a.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: onfetch = (event) => event.respondWith(Promise.reject())
steps:
  - open: https://a.example/
  - register: /sw.js
  - goto: https://a.example/1
  - expect: { request: https://a.example/1, count: 1 }
  - expect: { document: tab, controller: null }
---
name: A keepalive fetch goes past the worker
description: The worker gets it as it gets any other.
spec: firefox/keepalive-fetch-bypasses-worker
routes:
  https://a.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: onfetch = (event) => { if (event.request.url.endsWith("/2")) event.respondWith(new Response()) }
steps:
  - open: https://a.example/
  - register: /sw.js
  - goto: https://a.example/1
  - fetch: /2
  - { fetch: /2, keepalive: true }
  - expect: { request: https://a.example/2, count: 1 }
---
name: An imported module is requested as for a worker
description: It is requested as the worker's own script is.
spec: firefox/module-imports-are-for-workers
routes:
  https://a.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: import "/lib.js"
  https://a.example/lib.js: { headers: { Content-Type: text/javascript } }
steps:
  - open: https://a.example/
  - { register: /sw.js, type: module }
  - expect: { request: https://a.example/lib.js, headers: { service-worker: null, sec-fetch-dest: worker } }
