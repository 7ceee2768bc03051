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
---
name: The preload of a typed URL says that it is same-origin
description: It has the navigation's own fetch metadata.
spec: firefox/navigation-preload-is-same-origin
routes:
  https://a.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onactivate = (e) => e.waitUntil(registration.navigationPreload.enable().then(() => clients.claim()));
      onfetch = (e) => e.request.mode === "navigate" && e.respondWith(e.preloadResponse);
steps:
  - open: https://a.example/
  - eval: navigator.serviceWorker.register("/sw.js"); new Promise((done) => (navigator.serviceWorker.oncontrollerchange = () => done(0)))
  - goto: https://a.example/next
  - expect: { request: https://a.example/next, headers: { sec-fetch-site: same-origin, sec-fetch-user: null, sec-fetch-mode: navigate } }
---
name: The timing entry of a worker's response has no `workerStart` and no size
description: It has both.
spec: firefox/timing-hides-service-worker
routes:
  https://a.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onactivate = (e) => e.waitUntil(clients.claim());
      onfetch = (e) => e.respondWith(new Response("made"));
steps:
  - open: https://a.example/
  - eval: navigator.serviceWorker.register("/sw.js"); new Promise((done) => (navigator.serviceWorker.oncontrollerchange = () => done(0)))
  - fetch: /r
  - eval: performance.getEntriesByName(origin + "/r").map((t) => [t.workerStart, t.transferSize, t.encodedBodySize])
    returns: [[0, 0, 0]]
---
name: A beacon's fetch event has a request without `keepalive`
description: The request has it set.
spec: firefox/worker-sees-no-keepalive
routes:
  https://a.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onactivate = (e) => e.waitUntil(clients.claim());
      onfetch = (e) => e.request.method === "POST" && e.respondWith(fetch("/saw/" + e.request.keepalive));
steps:
  - open: https://a.example/
  - eval: navigator.serviceWorker.register("/sw.js"); new Promise((done) => (navigator.serviceWorker.oncontrollerchange = () => done(0)))
  - sendBeacon: /log
  - expect: { request: https://a.example/saw/false, count: 1 }
