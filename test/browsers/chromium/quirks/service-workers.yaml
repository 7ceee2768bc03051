name: Two navigations in a row lead to one check for an update, a moment later
description: Each navigation is followed by a check at once.
spec: chromium/update-check-waits
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onactivate = (e) => e.waitUntil(clients.claim());
      onfetch = (e) => { if (e.request.url.endsWith("/who")) e.respondWith(new Response("worker")); };
steps:
  - open: https://app.example/
  - eval: |
      navigator.serviceWorker.register("/sw.js");
      new Promise((done) => (navigator.serviceWorker.oncontrollerchange = () => done(0)))
  - reload: tab
  - reload: tab
  - wait: 5s
  - expect: { request: https://app.example/sw.js, count: 2 }
---
name: A navigation from the address bar is same-origin once a worker has passed it on
description: Its Sec-Fetch-Site stays none.
spec: chromium/passed-on-navigation-is-same-origin
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onactivate = (e) => e.waitUntil(clients.claim());
      onfetch = (e) => e.respondWith(fetch(e.request));
steps:
  - open: https://app.example/
  - eval: |
      navigator.serviceWorker.register("/sw.js");
      new Promise((done) => (navigator.serviceWorker.oncontrollerchange = () => done(0)))
  - goto: https://app.example/next
  - expect: { request: https://app.example/next, headers: { sec-fetch-site: same-origin } }
---
name: A response that a worker makes is timed as one from a cache
description: It has a transfer size.
spec: chromium/worker-answer-counts-as-cached
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onactivate = (e) => e.waitUntil(clients.claim());
      onfetch = (e) => { if (e.request.url.endsWith("/who")) e.respondWith(new Response("worker")); };
steps:
  - open: https://app.example/
  - eval: |
      navigator.serviceWorker.register("/sw.js");
      new Promise((done) => (navigator.serviceWorker.oncontrollerchange = () => done(0)))
  - eval: |
      fetch("/who").then((r) => r.text()).then(() => new Promise((done) => setTimeout(done, 50))).then(() =>
        performance.getEntriesByName(`${origin}/who`).map((entry) => [entry.transferSize, entry.deliveryType]))
    returns: [[0, cache]]
---
name: A subresource that a worker fetches for its page is timed as one from a cache
description: It has the transfer size of the worker's own request.
spec: chromium/worker-answer-counts-as-cached
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onactivate = (e) => e.waitUntil(clients.claim());
      onfetch = (e) => e.respondWith(fetch(e.request));
  https://app.example/who: { body: server }
steps:
  - open: https://app.example/
  - eval: |
      navigator.serviceWorker.register("/sw.js");
      new Promise((done) => (navigator.serviceWorker.oncontrollerchange = () => done(0)))
  - eval: |
      fetch("/who").then((r) => r.text()).then(() => new Promise((done) => setTimeout(done, 50))).then(() =>
        performance.getEntriesByName(`${origin}/who`).map((entry) => [entry.transferSize, entry.deliveryType]))
    returns: [[0, cache]]
---
name: Clearing storage takes the worker from an open page
description: The page stays controlled until it is left.
spec: chromium/clearing-stops-service-workers
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onactivate = (e) => e.waitUntil(clients.claim());
      onfetch = (e) => { if (e.request.url.endsWith("/who")) e.respondWith(new Response("worker")); };
  https://app.example/who: { body: server }
  https://app.example/logout: { headers: { Clear-Site-Data: '"storage"' } }
steps:
  - open: https://app.example/
  - eval: |
      navigator.serviceWorker.register("/sw.js");
      new Promise((done) => (navigator.serviceWorker.oncontrollerchange = () => done(0)))
  - fetch: /logout
  - wait: 300ms
  - eval: fetch("/who").then((r) => r.text())
    returns: server
---
name: A first worker's import is revalidated
description: It may come from the HTTP cache.
spec: chromium/first-worker-scripts-revalidated
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      importScripts("/lib.js");
  https://app.example/lib.js:
    headers: { Content-Type: text/javascript }
    body: |
      1
steps:
  - open: https://app.example/
  - eval: navigator.serviceWorker.register("/sw.js").then(() => navigator.serviceWorker.ready).then(() => 0)
  - expect: { request: https://app.example/lib.js, headers: { cache-control: max-age=0 } }
---
name: A module that a worker imports has no Service-Worker header
description: Every script of the graph has it.
spec: chromium/module-imports-are-imports
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      import "/lib.js";
  https://app.example/lib.js:
    headers: { Content-Type: text/javascript }
    body: |
      1
steps:
  - open: https://app.example/
  - eval: |
      navigator.serviceWorker.register("/sw.js", { type: "module" }).then(() => 0)
  - expect: { request: https://app.example/lib.js, headers: { service-worker: null } }
---
name: A blank frame is not controlled
description: It has its parent's worker.
spec: chromium/only-srcdoc-inherits-controller
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onactivate = (e) => e.waitUntil(clients.claim());
      onfetch = (e) => { if (e.request.url.endsWith("/who")) e.respondWith(new Response("worker")); };
  https://app.example/who: { body: server }
steps:
  - open: https://app.example/
  - eval: |
      navigator.serviceWorker.register("/sw.js");
      new Promise((done) => (navigator.serviceWorker.oncontrollerchange = () => done(0)))
  - eval: document.body.appendChild(document.createElement("iframe")).contentWindow.fetch(`${origin}/who`).then((r) => r.text())
    returns: server
---
name: A worker cannot register a service worker
description: It has navigator.serviceWorker.
spec: chromium/no-container-in-workers
routes:
  https://app.example/w.js:
    headers: { Content-Type: text/javascript }
    body: |
      postMessage("serviceWorker" in navigator);
steps:
  - open: https://app.example/
  - eval: new Promise((done) => (new Worker("/w.js").onmessage = (e) => done(e.data)))
    returns: false
---
name: A frame's first navigation has no client
description: Its client is the parent.
spec: chromium/navigation-client-is-the-replaced-one
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onactivate = (e) => e.waitUntil(clients.claim());
      onfetch = (e) => e.respondWith(new Response(`<title>${e.clientId === ""}</title>`, { headers: { "Content-Type": "text/html" } }));
steps:
  - open: https://app.example/
  - eval: |
      navigator.serviceWorker.register("/sw.js");
      new Promise((done) => (navigator.serviceWorker.oncontrollerchange = () => done(0)))
  - { iframe: /frame, as: frame }
  - eval: document.title
    in: frame
    returns: "true"
---
name: A synchronous request goes past the worker
description: The worker answers it.
spec: chromium/sync-xhr-bypasses-service-worker
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onactivate = (e) => e.waitUntil(clients.claim());
      onfetch = (e) => { if (e.request.url.endsWith("/who")) e.respondWith(new Response("worker")); };
  https://app.example/who: { body: server }
steps:
  - open: https://app.example/
  - eval: |
      navigator.serviceWorker.register("/sw.js");
      new Promise((done) => (navigator.serviceWorker.oncontrollerchange = () => done(0)))
  - eval: const xhr = new XMLHttpRequest(); xhr.open("GET", "/who", false); xhr.send(); xhr.responseText
    returns: server
---
name: A request that the worker has passed on outlasts its abort
description: The worker's request is aborted too.
spec: chromium/fetch-event-is-never-aborted
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onactivate = (e) => e.waitUntil(clients.claim());
      onfetch = (e) => e.respondWith(fetch(e.request));
  https://app.example/held: { hold: true }
steps:
  - open: https://app.example/
  - eval: |
      navigator.serviceWorker.register("/sw.js");
      new Promise((done) => (navigator.serviceWorker.oncontrollerchange = () => done(0)))
  - { fetch: /held, as: held }
  - wait: 200ms
  - abort: held
  - wait: 200ms
  - expect: { request: https://app.example/held, outcome: pending }
---
name: A page can read what its worker makes for another origin's URL
description: That response is opaque.
spec: chromium/made-response-is-basic
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onactivate = (e) => e.waitUntil(clients.claim());
      onfetch = (e) => { if (e.request.url.endsWith("/who")) e.respondWith(new Response("worker")); };
steps:
  - open: https://app.example/
  - eval: |
      navigator.serviceWorker.register("/sw.js");
      new Promise((done) => (navigator.serviceWorker.oncontrollerchange = () => done(0)))
  - eval: |
      fetch("https://x.example/who", { mode: "no-cors" }).then((r) => r.type)
    returns: basic
---
name: A prefetch from before a worker was registered is not used
description: It is used, and its page is not controlled.
spec: chromium/prefetch-needs-same-worker
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onactivate = (e) => e.waitUntil(clients.claim());
      onfetch = (e) => { if (e.request.url.endsWith("/who")) e.respondWith(new Response("worker")); };
steps:
  - open: https://app.example/
  - rules: { prefetch: [{ urls: [/next] }] }
  - wait: 400ms
  - eval: |
      navigator.serviceWorker.register("/sw.js");
      new Promise((done) => (navigator.serviceWorker.oncontrollerchange = () => done(0)))
  - navigate: /next
  - expect: { request: https://app.example/next, count: 2 }
---
name: A sync that has failed is not hurried by registering it again
description: It is attempted again at once.
spec: chromium/waiting-sync-keeps-waiting
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onsync = (e) => e.waitUntil(fetch("/sync").then(() => Promise.reject()));
steps:
  - open: https://app.example/
  - eval: navigator.serviceWorker.register("/sw.js").then(() => navigator.serviceWorker.ready).then(() => 0)
  - eval: navigator.serviceWorker.ready.then((r) => r.sync.register("outbox"))
  - wait: 400ms
  - eval: navigator.serviceWorker.ready.then((r) => r.sync.register("outbox"))
  - wait: 400ms
  - expect: { request: https://app.example/sync, count: 1 }
---
name: Clearing storage takes an unregistered worker from an open page
description: The page stays controlled until it is left.
spec: chromium/clearing-stops-service-workers
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onactivate = (e) => e.waitUntil(clients.claim());
      onfetch = (e) => { if (e.request.url.endsWith("/who")) e.respondWith(new Response("worker")); };
  https://app.example/who: { body: server }
  https://app.example/logout: { headers: { Clear-Site-Data: '"storage"' } }
steps:
  - open: https://app.example/
  - eval: |
      navigator.serviceWorker.register("/sw.js");
      new Promise((done) => (navigator.serviceWorker.oncontrollerchange = () => done(0)))
  - eval: navigator.serviceWorker.ready.then((r) => r.unregister())
    returns: true
  - fetch: /logout
  - wait: 300ms
  - eval: fetch("/who").then((r) => r.text())
    returns: server
---
name: A worker's answer to a HEAD request has its body
description: The body is dropped.
spec: chromium/worker-answers-head-with-body
routes:
  https://app.example/sw.js: { body: { serviceWorker: { fetch: answer, body: worker, claim: true } } }
steps:
  - open: https://app.example/
  - register: /sw.js
  - { fetch: /page, method: HEAD, as: head }
  - expect: { fetch: head, body: worker }
---
name: A link's prefetch that a worker passes on still says that it is one
description: The worker's request has no Sec-Purpose.
spec: chromium/passed-on-prefetch-keeps-purpose
routes:
  https://app.example/sw.js: { body: { serviceWorker: { fetch: pass-through, claim: true } } }
steps:
  - open: https://app.example/
  - register: /sw.js
  - { load: /next, element: prefetch }
  - expect: { request: https://app.example/next, headers: { sec-purpose: prefetch, accept: "*/*" } }
---
name: Another site's URL is not prefetched if it has a service worker
description: It is prefetched, without the worker.
spec: chromium/prefetch-avoids-service-workers
routes:
  https://app.example/sw.js: { body: { serviceWorker: {} } }
steps:
  - open: https://app.example/
  - register: /sw.js
  - goto: https://news.example/
  - rules: { prefetch: [{ urls: [https://app.example/next, https://other.example/next] }] }
  - expect: { request: https://other.example/next, count: 1 }
  - expect: { request: https://app.example/next, count: 0 }
---
name: A prefetch follows no redirect into or out of a service worker's scope
description: It follows both.
spec: chromium/prefetch-avoids-service-workers
routes:
  https://app.example/in/sw.js: { body: { serviceWorker: { fetch: fall-through } } }
  https://app.example/in/leave: { status: 302, headers: { Location: /landed } }
  https://app.example/enter: { status: 302, headers: { Location: /in/landed } }
steps:
  - open: https://app.example/
  - register: /in/sw.js
  - rules: { prefetch: [{ urls: [/in/leave, /enter] }] }
  - expect: { request: https://app.example/in/leave, count: 1 }
  - expect: { request: https://app.example/enter, count: 1 }
  - expect: { request: https://app.example/landed, count: 0 }
  - expect: { request: https://app.example/in/landed, count: 0 }
---
name: A worker that is unregistered and registered again is the same worker
description: The script is fetched and installed anew.
spec: chromium/registering-undoes-unregistering
routes:
  https://app.example/sw.js: { body: { serviceWorker: { fetch: answer, body: worker, claim: true } } }
steps:
  - open: https://app.example/
  - register: /sw.js
  - unregister: /
  - register: /sw.js
  - expect: { request: https://app.example/sw.js, count: 1 }
  - { iframe: /frame }
  - expect: { request: https://app.example/frame, count: 0 }
---
name: A logout that a worker passes on never ends if it clears storage
description: The page gets the response.
spec: chromium/cleared-worker-leaves-requests-hanging
routes:
  https://app.example/sw.js: { body: { serviceWorker: { fetch: pass-through, claim: true } } }
  https://app.example/logout: { headers: { Clear-Site-Data: '"storage"' } }
steps:
  - open: https://app.example/
  - register: /sw.js
  - { fetch: /logout, as: logout }
  - expect: { request: https://app.example/logout, count: 1 }
  - expect: { fetch: logout, state: pending }
---
name: A worker does not claim a blank frame
description: It claims the frame with its page.
spec: chromium/only-srcdoc-inherits-controller
routes:
  https://app.example/sw.js: { body: { serviceWorker: { fetch: fail, claim: true } } }
steps:
  - open: https://app.example/
  - { iframe: "about:blank", as: blank }
  - register: /sw.js
  - { fetch: https://app.example/data, in: blank }
  - expect: { request: https://app.example/data, count: 1 }
---
name: A message from pagehide is lost if the page is cached on the way to another site
description: The worker gets it.
spec: chromium/cached-page-cannot-tell-worker
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: onmessage = (e) => e.waitUntil(fetch("/left" + e.data));
  https://app.example/page/*:
    body: <script>onpagehide = () => navigator.serviceWorker.controller.postMessage(location.pathname)</script>
steps:
  - open: https://app.example/
  - register: /sw.js
  - navigate: /page/1
  - navigate: /page/2
  - navigate: https://other.example/
  - expect: { request: https://app.example/left/page/1, count: 1 }
  - expect: { request: https://app.example/left/page/2, count: 0 }
---
name: A navigation preload that the worker does not wait for is canceled
description: It stays open.
spec: chromium/late-preload-is-canceled
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onactivate = (e) => e.waitUntil(registration.navigationPreload.enable());
      onfetch = (e) => e.respondWith(fetch("/shell"));
  https://app.example/shell: { hold: true }
  https://app.example/slow: { hold: true }
steps:
  - open: https://app.example/
  - register: /sw.js
  - iframe: /slow
  - release: https://app.example/shell
  - expect: { request: https://app.example/slow, outcome: canceled }
---
name: The navigation preload for a prefetch comes from nowhere
description: It is same-origin.
spec: chromium/prefetch-preload-has-no-initiator
routes:
  https://app.example/sw.js: { body: { serviceWorker: { fetch: pass-through, preload: true } } }
steps:
  - open: https://app.example/
  - register: /sw.js
  - rules: { prefetch: [{ urls: [/next] }] }
  - expect: { request: https://app.example/next, headers: { service-worker-navigation-preload: "true", sec-fetch-site: none } }
---
name: A second variant of a URL takes the place of the first in a cache
description: The cache keeps both.
spec: chromium/cache-api-keeps-one-variant
routes:
  https://app.example/data: { headers: { Vary: X-Language } }
steps:
  - open: https://app.example/
  - eval: |
      caches.open("v1").then(async (cache) => {
        for (const language of ["en", "fr"]) await cache.add(new Request("/data", { headers: { "X-Language": language } }));
        return (await cache.keys()).map(({ headers }) => headers.get("X-Language"));
      })
    returns: [fr]
---
name: There is no check for an update until a prefetch that went to the worker is dropped
description: The check follows the prefetch.
spec: chromium/prefetch-holds-back-update-check
routes:
  https://app.example/sw.js: { body: { serviceWorker: { fetch: fall-through } } }
steps:
  - open: https://app.example/
  - register: /sw.js
  - { rules: { prefetch: [{ urls: [/next] }] }, as: rules }
  - wait: 2s
  - expect: { request: https://app.example/sw.js, count: 1 }
  - remove: rules
  - wait: 5s
  - expect: { request: https://app.example/sw.js, count: 2 }
---
name: An unregistered worker that controls no page does not finish its event
description: It runs until the event is over.
spec: chromium/unregistered-worker-is-cut-short
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: onmessage = (e) => e.waitUntil(fetch("/slow"));
  https://app.example/slow: { hold: true }
steps:
  - open: https://app.example/
  - register: /sw.js
  - eval: navigator.serviceWorker.ready.then(({ active }) => active.postMessage("go"))
  - unregister: /
  - expect: { request: https://app.example/slow, outcome: canceled }
---
name: A worker keeps a folder while another is being registered for it
description: No worker gets the folder's navigations meanwhile.
spec: chromium/installed-scope-comes-first
routes:
  https://app.example/sw.js: { body: { serviceWorker: { fetch: answer, body: worker } } }
  https://app.example/in/sw.js: { body: { serviceWorker: {} }, hold: true }
steps:
  - open: https://app.example/
  - register: /sw.js
  - register: /in/sw.js
  - iframe: /in/page
  - expect: { request: https://app.example/in/page, count: 0 }
---
name: A download link goes past the worker
description: The worker answers it.
spec: chromium/download-bypasses-service-worker
routes:
  https://app.example/: { body: <a href="/report.csv" download>Report</a> }
  https://app.example/sw.js: { body: { serviceWorker: { fetch: answer, body: worker, claim: true } } }
steps:
  - open: https://app.example/
  - register: /sw.js
  - click: a
  - expect: { request: https://app.example/report.csv, count: 1 }
---
name: A blank frame cannot register a worker
description: It registers one for its creator's origin.
spec: chromium/only-srcdoc-inherits-controller
routes:
  https://app.example/sw.js: { body: { serviceWorker: {} } }
steps:
  - open: https://app.example/
  - { iframe: "about:blank", as: blank }
  - eval: navigator.serviceWorker.register("https://app.example/sw.js").catch(({ name }) => name)
    in: blank
    returns: InvalidStateError
