name: A page sees each state of a new worker in turn
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      0
steps:
  - open: https://app.example/
  - eval: |
      navigator.serviceWorker.register("/sw.js").then((r) => new Promise((done) => {
        const worker = r.installing, seen = [worker.state];
        r.onupdatefound = () => seen.push("updatefound");
        worker.onstatechange = () => seen.push(worker.state) && worker.state === "activated" && done([...seen, r.active === worker]);
      }))
    returns: [installing, updatefound, installed, activating, activated, true]
---
name: A worker whose installation fails is redundant, and leaves no registration
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      oninstall = (e) => e.waitUntil(caches.open("a").then((c) => c.addAll(["/missing"])));
  https://app.example/missing: { status: 404 }
steps:
  - open: https://app.example/
  - eval: |
      navigator.serviceWorker.register("/sw.js").then(({ installing: w }) => new Promise((done) => (w.onstatechange = () => done(w.state))))
    returns: redundant
  - wait: 200ms
  - eval: navigator.serviceWorker.getRegistrations().then((all) => all.length)
    returns: 0
---
name: register() says what is wrong with a script
routes:
  https://app.example/html.js: { body: x }
  https://app.example/gone.js: { status: 404 }
  https://app.example/moved.js: { status: 302, headers: { Location: /sw.js } }
  https://app.example/throws.js:
    headers: { Content-Type: text/javascript }
    body: |
      throw 1
  https://app.example/await.js:
    headers: { Content-Type: text/javascript }
    body: |
      await 0
steps:
  - open: https://app.example/
  - eval: |
      Promise.all([["/html.js"], ["/gone.js"], ["/moved.js"], ["/throws.js"], ["/await.js", "module"], ["https://x.example/sw.js"], ["data:,"]]
        .map(([url, type], n) => navigator.serviceWorker.register(url, { scope: `/${n}/`, type }).catch((e) => e.name)))
    returns: [SecurityError, TypeError, SecurityError, TypeError, TypeError, SecurityError, TypeError]
---
name: skipWaiting() takes over the pages of the old worker
routes:
  https://app.example/sw.js:
    - headers: { Content-Type: text/javascript }
      body: |
        onactivate = (e) => e.waitUntil(clients.claim());
        onfetch = (e) => { if (e.request.url.endsWith("/version")) e.respondWith(new Response("one")); };
    - headers: { Content-Type: text/javascript }
      body: |
        skipWaiting();
        onactivate = (e) => e.waitUntil(clients.claim());
        onfetch = (e) => { if (e.request.url.endsWith("/version")) e.respondWith(new Response("two")); };
steps:
  - open: https://app.example/
  - eval: |
      navigator.serviceWorker.register("/sw.js");
      new Promise((done) => (navigator.serviceWorker.oncontrollerchange = () => done(0)))
  - eval: fetch("/version").then((r) => r.text())
    returns: one
  - eval: navigator.serviceWorker.ready.then((r) => r.update()).then((r) => r.installing !== null)
    returns: true
  - wait: 300ms
  - eval: fetch("/version").then((r) => r.text())
    returns: two
---
name: A navigation has the browser check for an update
routes:
  https://app.example/sw.js:
    - headers: { Content-Type: text/javascript }
      body: |
        onactivate = (e) => e.waitUntil(clients.claim());
        onfetch = (e) => { if (e.request.url.endsWith("/version")) e.respondWith(new Response("one")); };
    - headers: { Content-Type: text/javascript }
      body: |
        skipWaiting();
        onactivate = (e) => e.waitUntil(clients.claim());
        onfetch = (e) => { if (e.request.url.endsWith("/version")) e.respondWith(new Response("two")); };
steps:
  - open: https://app.example/
  - eval: |
      navigator.serviceWorker.register("/sw.js");
      new Promise((done) => (navigator.serviceWorker.oncontrollerchange = () => done(0)))
  - reload: tab
  - wait: 4s
  - eval: fetch("/version").then((r) => r.text())
    returns: two
  - expect: { request: https://app.example/sw.js, count: 2 }
---
name: A change in an imported script is an update, each time
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      importScripts("/lib.js"); skipWaiting();
  https://app.example/lib.js:
    - headers: { Content-Type: text/javascript }
      body: |
        1
    - headers: { Content-Type: text/javascript }
      body: |
        2
    - headers: { Content-Type: text/javascript }
      body: |
        3
steps:
  - open: https://app.example/
  - eval: navigator.serviceWorker.register("/sw.js").then(() => navigator.serviceWorker.ready).then(() => 0)
  - eval: navigator.serviceWorker.ready.then((r) => r.update()).then((r) => r.installing !== null)
    returns: true
  - wait: 300ms
  - eval: navigator.serviceWorker.ready.then((r) => r.update()).then((r) => r.installing !== null)
    returns: true
  - wait: 300ms
  - expect: { request: https://app.example/lib.js, count: 3 }
---
name: By default the script bypasses the HTTP cache, and its imports do not
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript, Cache-Control: max-age=600 }
    body: |
      importScripts("/lib.js");
  https://app.example/lib.js:
    headers: { Content-Type: text/javascript, Cache-Control: max-age=600 }
    body: |
      1
steps:
  - open: https://app.example/
  - eval: navigator.serviceWorker.register("/sw.js").then(() => navigator.serviceWorker.ready).then(() => 0)
  - eval: navigator.serviceWorker.ready.then((r) => r.update()).then(() => 0)
  - expect: { request: https://app.example/sw.js, count: 2 }
  - expect: { request: https://app.example/lib.js, count: 1 }
---
name: With updateViaCache all, an update check may come from the HTTP cache
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript, Cache-Control: max-age=600 }
    body: |
      1
steps:
  - open: https://app.example/
  - eval: |
      navigator.serviceWorker.register("/sw.js", { updateViaCache: "all" }).then(() => navigator.serviceWorker.ready).then((r) => r.update()).then((r) => r.updateViaCache)
    returns: all
  - expect: { request: https://app.example/sw.js, count: 1 }
---
name: A module worker runs its imports, and cannot import later
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      import { word } from "./lib.js";
      onmessage = (e) => import("./lib.js").catch(({ name }) => e.source.postMessage([word, name]));
  https://app.example/lib.js:
    headers: { Content-Type: text/javascript }
    body: |
      export const word = "hi";
steps:
  - open: https://app.example/
  - eval: |
      const { serviceWorker } = navigator;
      serviceWorker.register("/sw.js", { type: "module" }).then(() => serviceWorker.ready).then((r) => r.active.postMessage(0));
      new Promise((done) => (serviceWorker.onmessage = (e) => done(e.data)))
    returns: [hi, TypeError]
---
name: The longest scope wins, and a scope is a plain prefix
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onfetch = (e) => e.respondWith(new Response(`<title>${registration.scope}</title>`, { headers: { "Content-Type": "text/html" } }));
steps:
  - open: https://app.example/
  - eval: Promise.all(["/a", "/a/b/"].map((scope) => navigator.serviceWorker.register("/sw.js", { scope }))).then(() => 0)
  - wait: 300ms
  - goto: https://app.example/about
  - eval: document.title
    returns: https://app.example/a
  - goto: https://app.example/a/b/c
  - eval: document.title
    returns: https://app.example/a/b/
---
name: A worker lists its clients, and answers on a port
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onactivate = (e) => e.waitUntil(clients.claim());
      onmessage = (e) => e.waitUntil(clients.matchAll().then((all) =>
        e.ports[0].postMessage(all.map((c) => [new URL(c.url).pathname, c.frameType, c.id === e.source.id]))));
steps:
  - open: https://app.example/
  - eval: |
      navigator.serviceWorker.register("/sw.js");
      new Promise((done) => (navigator.serviceWorker.oncontrollerchange = () => done(0)))
  - iframe: /frame
  - eval: |
      const { port1, port2 } = new MessageChannel();
      navigator.serviceWorker.controller.postMessage(0, [port2]);
      new Promise((done) => (port1.onmessage = (e) => done(e.data)))
    returns: [[/, top-level, true], [/frame, nested, false]]
---
name: A worker navigates its client
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onactivate = (e) => e.waitUntil(clients.claim());
      onmessage = (e) => e.waitUntil(e.source.navigate("/next").then((c) => fetch(`/at${new URL(c.url).pathname}`)));
steps:
  - open: https://app.example/
  - eval: |
      navigator.serviceWorker.register("/sw.js");
      new Promise((done) => (navigator.serviceWorker.oncontrollerchange = () => done(0)))
  - eval: navigator.serviceWorker.controller.postMessage(0)
  - wait: 400ms
  - expect: { request: https://app.example/at/next, count: 1 }
---
name: A claim evicts a page from the back/forward cache
routes:
  https://app.example/: { body: '<a href=/next>next</a>' }
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onactivate = (e) => e.waitUntil(clients.claim());
steps:
  - open: https://app.example/
  - eval: window.kept = true
  - click: a
  - eval: |
      navigator.serviceWorker.register("/sw.js");
      new Promise((done) => (navigator.serviceWorker.oncontrollerchange = () => done(0)))
  - back: tab
  - eval: window.kept === true
    returns: false
---
name: An insecure page has no service workers, and a sandboxed frame may not use them
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onactivate = (e) => e.waitUntil(clients.claim());
      onfetch = (e) => e.respondWith(new Response("<title>worker</title>", { headers: { "Content-Type": "text/html" } }));
  https://app.example/frame: { body: <title>server</title> }
steps:
  - open: http://app.example/
  - eval: |
      "serviceWorker" in navigator
    returns: false
  - open: https://app.example/
  - eval: |
      navigator.serviceWorker.register("/sw.js");
      new Promise((done) => (navigator.serviceWorker.oncontrollerchange = () => done(0)))
  - { iframe: /frame, as: boxed, sandbox: allow-scripts }
  - eval: try { navigator.serviceWorker } catch ({ name }) { [name, document.title] }
    in: boxed
    returns: [SecurityError, server]
---
name: A sync that is registered online fires at once, and is then forgotten
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onsync = (e) => e.waitUntil(fetch(`/sync/${e.tag}/${e.lastChance}`));
steps:
  - open: https://app.example/
  - eval: navigator.serviceWorker.register("/sw.js").then(() => navigator.serviceWorker.ready).then(() => 0)
  - eval: navigator.serviceWorker.ready.then((r) => r.sync.register("outbox"))
  - wait: 500ms
  - expect: { request: https://app.example/sync/outbox/false, count: 1 }
  - eval: navigator.serviceWorker.ready.then((r) => r.sync.getTags())
    returns: []
