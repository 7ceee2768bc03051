name: An idle worker is stopped with its fetches and its variables, and starts again for the next event
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onactivate = (e) => e.waitUntil(clients.claim());
      let count = 0;
      onfetch = (e) => e.respondWith(new Response(String(++count)));
      onmessage = () => { fetch("/held"); setTimeout(() => fetch("/never"), 40000); };
  https://app.example/held: { hold: true }
steps:
  - open: https://app.example/
  - eval: |
      navigator.serviceWorker.register("/sw.js");
      new Promise((done) => (navigator.serviceWorker.oncontrollerchange = () => done(0)))
  - eval: fetch("/version").then((r) => r.text())
    returns: "1"
  - eval: navigator.serviceWorker.controller.postMessage(0)
  - wait: 29s
  - expect: { request: https://app.example/held, outcome: pending }
  - wait: 20s
  - expect: { request: https://app.example/held, outcome: canceled }
  - wait: 1m
  - expect: { request: https://app.example/never, count: 0 }
  - eval: fetch("/version").then((r) => r.text())
    returns: "1"
---
name: waitUntil() keeps a worker running
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onmessage = (e) => e.waitUntil(new Promise((done) => setTimeout(done, 100000)).then(() => fetch("/late")));
steps:
  - open: https://app.example/
  - eval: navigator.serviceWorker.register("/sw.js").then(() => navigator.serviceWorker.ready).then(() => 0)
  - eval: navigator.serviceWorker.ready.then((r) => r.active.postMessage(0))
  - wait: 2m
  - expect: { request: https://app.example/late, count: 1 }
---
name: A sync waits until the browser is online, though its tab has closed
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onsync = (e) => e.waitUntil(fetch("/sync"));
steps:
  - open: https://app.example/
  - eval: navigator.serviceWorker.register("/sw.js").then(() => navigator.serviceWorker.ready).then(() => 0)
  - offline
  - eval: navigator.serviceWorker.ready.then((r) => r.sync.register("outbox"))
  - close: tab
  - wait: 1h
  - online
  - expect: { request: https://app.example/sync, count: 1 }
---
name: A sync that fails is tried after five minutes, and after fifteen more for the last time
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onsync = (e) => e.waitUntil(fetch(`/sync/${e.lastChance}`).then(() => Promise.reject()));
steps:
  - open: https://app.example/
  - eval: navigator.serviceWorker.register("/sw.js").then(() => navigator.serviceWorker.ready).then(() => 0)
  - eval: navigator.serviceWorker.ready.then((r) => r.sync.register("outbox"))
  - wait: 299s
  - expect: { request: https://app.example/sync/*, count: 1 }
  - wait: 900s
  - expect: { request: https://app.example/sync/*, count: 2 }
  - wait: 1d
  - expect: { request: https://app.example/sync/false, count: 2 }
  - expect: { request: https://app.example/sync/true, count: 1 }
---
name: After a day, a subresource has the browser check for an update
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onactivate = (e) => e.waitUntil(clients.claim());
      onfetch = (e) => { if (e.request.url.endsWith("/version")) e.respondWith(new Response("one")); };
steps:
  - open: https://app.example/
  - eval: |
      navigator.serviceWorker.register("/sw.js");
      new Promise((done) => (navigator.serviceWorker.oncontrollerchange = () => done(0)))
  - eval: fetch("/version").then((r) => r.text())
    returns: one
  - wait: 23h
  - eval: fetch("/version").then((r) => r.text())
    returns: one
  - wait: 10s
  - expect: { request: https://app.example/sw.js, count: 1 }
  - wait: 2h
  - eval: fetch("/version").then((r) => r.text())
    returns: one
  - wait: 10s
  - expect: { request: https://app.example/sw.js, count: 2 }
