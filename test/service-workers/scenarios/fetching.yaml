name: A request that the worker passes on keeps its method, body and headers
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
  - eval: |
      fetch("/post", { method: "POST", body: "hello", headers: { "X-A": "1" } }).then((r) => [r.status, r.type, r.url])
    returns: [200, basic, https://app.example/post]
  - expect: { request: https://app.example/post, count: 1, body: hello, headers: { x-a: "1", referer: https://app.example/, origin: https://app.example } }
---
name: An image that the worker passes on is no longer fetched as an image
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
  - load: /a.png
  - load: https://cdn.example/b.png
  - wait: 200ms
  - expect: { request: https://app.example/a.png, headers: { sec-fetch-dest: empty, sec-fetch-mode: no-cors } }
  - expect: { request: https://cdn.example/b.png, count: 1 }
---
name: A navigation from the address bar that the worker passes on has its Strict cookies
routes:
  https://app.example/: { headers: { Set-Cookie: s=1; Secure; SameSite=Strict } }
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
  - wait: 200ms
  - expect: { request: https://app.example/next, headers: { cookie: s=1, sec-fetch-mode: navigate } }
---
name: A form that the worker passes on is posted once, and its redirect is followed
routes:
  https://app.example/: { body: '<form method=post action=/pay><input name=a value=1></form>' }
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onactivate = (e) => e.waitUntil(clients.claim());
      onfetch = (e) => e.respondWith(fetch(e.request));
  https://app.example/pay: { status: 303, headers: { Location: /done } }
steps:
  - open: https://app.example/
  - eval: |
      navigator.serviceWorker.register("/sw.js");
      new Promise((done) => (navigator.serviceWorker.oncontrollerchange = () => done(0)))
  - eval: document.forms[0].submit()
  - wait: 300ms
  - eval: location.pathname
    returns: /done
  - expect: { request: https://app.example/pay, count: 1, body: a=1 }
---
name: A navigation that the worker passes on still tells of the redirect that led to it
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onactivate = (e) => e.waitUntil(clients.claim());
      onfetch = (e) => e.respondWith(fetch(e.request));
  https://x.example/bounce: { status: 307, headers: { Location: https://app.example/pay } }
  https://app.example/: { body: '<form method=post action=https://x.example/bounce></form>' }
steps:
  - open: https://app.example/
  - eval: |
      navigator.serviceWorker.register("/sw.js");
      new Promise((done) => (navigator.serviceWorker.oncontrollerchange = () => done(0)))
  - eval: document.forms[0].submit()
  - wait: 300ms
  - eval: location.pathname
    returns: /pay
  - expect: { request: https://app.example/pay, count: 1, headers: { origin: "null", sec-fetch-site: cross-site } }
---
name: Static routes send a request to the network or to a cache, with no fetch event
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onactivate = (e) => e.waitUntil(clients.claim());
      oninstall = (e) => {
        e.waitUntil(caches.open("a").then((cache) => cache.put("/cached", new Response("cache"))));
        e.addRoutes([
          { condition: { urlPattern: "/direct*" }, source: "network" },
          { condition: { or: [{ urlPattern: { pathname: "/cached" } }, { requestMethod: "put" }] }, source: "cache" },
        ]);
      };
      onfetch = (e) => e.respondWith(new Response("worker"));
  https://app.example/*: { body: server }
steps:
  - open: https://app.example/
  - eval: |
      navigator.serviceWorker.register("/sw.js");
      new Promise((done) => (navigator.serviceWorker.oncontrollerchange = () => done(0)))
  - eval: |
      Promise.all([["/direct/a"], ["/cached"], ["/a", { method: "PUT" }], ["/a"]].map((args) => fetch(...args).then((r) => r.text())))
    returns: [server, cache, server, worker]
---
name: In a race, the network answers for a slow worker, and is asked once
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onactivate = (e) => e.waitUntil(clients.claim());
      oninstall = (e) => e.addRoutes({ condition: { urlPattern: "/race" }, source: "race-network-and-fetch-handler" });
      onfetch = (e) => e.respondWith(fetch(e.request).then(() => new Promise((done) => setTimeout(done, 500, new Response("worker")))));
  https://app.example/race: { body: server }
steps:
  - open: https://app.example/
  - eval: |
      navigator.serviceWorker.register("/sw.js");
      new Promise((done) => (navigator.serviceWorker.oncontrollerchange = () => done(0)))
  - eval: fetch("/race").then((r) => r.text())
    returns: server
  - wait: 1s
  - expect: { request: https://app.example/race, count: 1 }
---
name: A worker's synchronous request waits for the service worker, and runs none of its own microtasks meanwhile
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onactivate = (e) => e.waitUntil(clients.claim());
      onfetch = (e) => { if (e.request.url.endsWith("/who")) e.respondWith(Promise.resolve(new Response("worker"))); };
  https://app.example/w.js:
    headers: { Content-Type: text/javascript }
    body: |
      const order = [];
      Promise.resolve().then(() => postMessage([...order, "microtask"]));
      const xhr = new XMLHttpRequest(); xhr.open("GET", "/who", false); xhr.send(); order.push(xhr.responseText);
steps:
  - open: https://app.example/
  - eval: |
      navigator.serviceWorker.register("/sw.js");
      new Promise((done) => (navigator.serviceWorker.oncontrollerchange = () => done(0)))
  - eval: new Promise((done) => (new Worker("/w.js").onmessage = (e) => done(e.data)))
    returns: [worker, microtask]
---
name: A request that falls through is preflighted, and one that the worker answers is not
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onactivate = (e) => e.waitUntil(clients.claim());
      onfetch = (e) => { if (e.request.url.endsWith("/made")) e.respondWith(new Response("made")); };
steps:
  - open: https://app.example/
  - eval: |
      navigator.serviceWorker.register("/sw.js");
      new Promise((done) => (navigator.serviceWorker.oncontrollerchange = () => done(0)))
  - eval: |
      fetch("https://api.example/made", { method: "PUT" }).then((r) => r.text())
    returns: made
  - eval: |
      fetch("https://api.example/real", { method: "PUT" }).catch((e) => e.name)
    returns: TypeError
  - expect: { request: https://api.example/made, count: 0 }
---
name: The worker sees the redirects that it makes, and not those of the network
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onactivate = (e) => e.waitUntil(clients.claim());
      onfetch = (e) => {
        const { pathname } = new URL(e.request.url);
        if (pathname === "/own") e.respondWith(Response.redirect("/target"));
        if (pathname === "/target") e.respondWith(new Response("worker"));
      };
  https://app.example/moved: { status: 302, headers: { Location: /target } }
  https://app.example/target: { body: server }
steps:
  - open: https://app.example/
  - eval: |
      navigator.serviceWorker.register("/sw.js");
      new Promise((done) => (navigator.serviceWorker.oncontrollerchange = () => done(0)))
  - eval: Promise.all(["/own", "/moved"].map((url) => fetch(url).then(async (r) => [await r.text(), r.redirected])))
    returns: [[worker, true], [server, true]]
---
name: Fetch refuses what the worker has no right to give
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onactivate = (e) => e.waitUntil(clients.claim());
      const answers = {
        "/opaque": () => fetch("https://api.example/", { mode: "no-cors" }),
        "/cors": () => fetch("https://api.example/"),
        "/manual": () => fetch("/moved", { redirect: "manual" }),
        "/rejected": () => Promise.reject(new Error("no")),
        "/text": () => "text",
        "/error": () => Response.error(),
        "/used": async () => { const r = new Response("a"); await r.text(); return r; },
      };
      onfetch = (e) => e.respondWith(answers[new URL(e.request.url).pathname]?.() ?? fetch(e.request));
  https://api.example/: { headers: { Access-Control-Allow-Origin: "*" } }
  https://app.example/moved: { status: 302, headers: { Location: /a } }
steps:
  - open: https://app.example/
  - eval: |
      navigator.serviceWorker.register("/sw.js");
      new Promise((done) => (navigator.serviceWorker.oncontrollerchange = () => done(0)))
  - eval: |
      const got = (url, init) => fetch(url, init).then((r) => r.type, (e) => e.name);
      Promise.all([got("/opaque"), got("/opaque", { mode: "no-cors" }), got("/cors"), got("/cors", { mode: "same-origin" }),
        got("/manual"), got("/manual", { redirect: "manual" }), got("/rejected"), got("/text"), got("/error"), got("/used")])
    returns: [TypeError, opaque, cors, TypeError, TypeError, opaqueredirect, TypeError, TypeError, TypeError, TypeError]
---
name: A body that the worker streams reaches the page piece by piece
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onactivate = (e) => e.waitUntil(clients.claim());
      onfetch = (e) => e.respondWith(new Response(new ReadableStream({
        start(c) { c.enqueue(Uint8Array.of(1)); setTimeout(() => { c.enqueue(Uint8Array.of(2)); c.close(); }, 200); },
      })));
steps:
  - open: https://app.example/
  - eval: |
      navigator.serviceWorker.register("/sw.js");
      new Promise((done) => (navigator.serviceWorker.oncontrollerchange = () => done(0)))
  - eval: |
      fetch("/a").then(async ({ body }) => {
        const reader = body.getReader();
        return [(await reader.read()).value[0], (await reader.read()).value[0], (await reader.read()).done];
      })
    returns: [1, 2, true]
---
name: A worker's script and its imports go through the service worker
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onactivate = (e) => e.waitUntil(clients.claim());
      const script = (text) => new Response(text, { headers: { "Content-Type": "text/javascript" } });
      onfetch = (e) => e.respondWith(Promise.resolve().then(() =>
        script(e.request.url.endsWith("/w.js") ? 'importScripts("/lib.js")' : 'postMessage("imported")')));
steps:
  - open: https://app.example/
  - eval: |
      navigator.serviceWorker.register("/sw.js");
      new Promise((done) => (navigator.serviceWorker.oncontrollerchange = () => done(0)))
  - eval: new Promise((done) => (new Worker("/w.js").onmessage = (e) => done(e.data)))
    returns: imported
  - expect: { request: https://app.example/lib.js, count: 0 }
---
name: A navigation preload is sent with its header, and is the only request
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onactivate = (e) => e.waitUntil(registration.navigationPreload.enable().then(() => registration.navigationPreload.setHeaderValue("v2")));
      onfetch = (e) => { if (e.request.mode === "navigate") e.respondWith(e.preloadResponse); };
  https://app.example/old: { status: 302, headers: { Location: /new } }
  https://app.example/new: { body: <title>new</title> }
steps:
  - open: https://app.example/
  - eval: navigator.serviceWorker.register("/sw.js").then(() => navigator.serviceWorker.ready).then(() => 0)
  - wait: 200ms
  - goto: https://app.example/old
  - wait: 200ms
  - eval: document.title
    returns: new
  - expect: { request: https://app.example/new, count: 1, headers: { service-worker-navigation-preload: v2, sec-fetch-dest: document } }
---
name: A beacon from a closing tab reaches the worker, which sends it on
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onactivate = (e) => e.waitUntil(clients.claim());
      onfetch = (e) => e.respondWith(e.request.text().then((body) => fetch("/relayed", { method: "POST", body })));
steps:
  - { open: https://other.example/, as: other }
  - { open: https://app.example/, as: app }
  - eval: |
      navigator.serviceWorker.register("/sw.js");
      new Promise((done) => (navigator.serviceWorker.oncontrollerchange = () => done(0)))
  - eval: onpagehide = () => navigator.sendBeacon("/bye", "left"); 0
  - close: app
  - wait: 500ms
  - expect: { request: https://app.example/relayed, count: 1, body: left }
  - expect: { request: https://app.example/bye, count: 0 }
---
name: A keepalive request from a closing tab that falls through is still sent
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onactivate = (e) => e.waitUntil(clients.claim());
      onfetch = (e) => { e.request.url; };
steps:
  - { open: https://other.example/, as: other }
  - { open: https://app.example/, as: app }
  - eval: |
      navigator.serviceWorker.register("/sw.js");
      new Promise((done) => (navigator.serviceWorker.oncontrollerchange = () => done(0)))
  - eval: |
      onpagehide = () => fetch("/bye", { method: "POST", keepalive: true }); 0
  - close: app
  - wait: 500ms
  - expect: { request: https://app.example/bye, count: 1 }
---
name: A response of the worker sets no cookie and clears nothing
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onactivate = (e) => e.waitUntil(clients.claim());
      onfetch = (e) => e.respondWith(new Response("", { headers: { "Set-Cookie": "a=1", "Clear-Site-Data": '"storage"' } }));
steps:
  - open: https://app.example/
  - eval: |
      navigator.serviceWorker.register("/sw.js");
      new Promise((done) => (navigator.serviceWorker.oncontrollerchange = () => done(0)))
  - eval: localStorage.a = 1; fetch("/a").then(() => [document.cookie, localStorage.length])
    returns: ["", 1]
---
name: A page's policy applies to the URL that the worker's response came from
routes:
  https://app.example/: { headers: { Content-Security-Policy: "connect-src 'self'" } }
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onactivate = (e) => e.waitUntil(clients.claim());
      onfetch = (e) => e.respondWith(fetch("https://api.example/"));
  https://api.example/: { headers: { Access-Control-Allow-Origin: "*" } }
steps:
  - open: https://app.example/
  - eval: |
      navigator.serviceWorker.register("/sw.js");
      new Promise((done) => (navigator.serviceWorker.oncontrollerchange = () => done(0)))
  - eval: fetch("/a").then((r) => r.status, (e) => e.name)
    returns: TypeError
---
name: A timing entry says when the worker was asked
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onactivate = (e) => e.waitUntil(clients.claim());
      onfetch = (e) => e.respondWith(new Response("abc"));
steps:
  - open: https://app.example/
  - eval: |
      navigator.serviceWorker.register("/sw.js");
      new Promise((done) => (navigator.serviceWorker.oncontrollerchange = () => done(0)))
  - eval: |
      fetch("/a").then((r) => r.text()).then(() => new Promise((done) => setTimeout(done, 50))).then(() => {
        const [entry] = performance.getEntriesByName(`${origin}/a`);
        return [entry.workerStart > 0, entry.workerStart <= entry.fetchStart];
      })
    returns: [true, true]
---
name: The fetch event tells the worker of the request and its clients
routes:
  https://app.example/sw.js:
    headers: { Content-Type: text/javascript }
    body: |
      onactivate = (e) => e.waitUntil(clients.claim());
      onfetch = (e) => {
        const { mode, destination, cache, credentials, redirect, isHistoryNavigation, headers } = e.request;
        const facts = [mode, destination, cache, credentials, redirect, isHistoryNavigation, headers.has("accept"), headers.has("cookie"), !!e.resultingClientId];
        e.respondWith(new Response(`<title>${facts.join(" ")}</title>`, { headers: { "Content-Type": "text/html" } }));
      };
steps:
  - open: https://app.example/
  - eval: |
      navigator.serviceWorker.register("/sw.js");
      new Promise((done) => (navigator.serviceWorker.oncontrollerchange = () => done(0)))
  - reload: tab
  - eval: document.title
    returns: navigate document no-cache include manual false true false true
  - eval: fetch("/a").then((r) => r.text())
    returns: <title>cors  default same-origin follow false true false false</title>
---
name: A frame with another site between it and its own top level has its own worker and storage
routes:
  https://app.example/sw.js: { body: { serviceWorker: { fetch: fall-through } } }
  https://app.example/clear: { headers: { Clear-Site-Data: '"storage"' } }
steps:
  - open: https://app.example/
  - register: /sw.js
  - eval: localStorage.who = "top"
  - { iframe: https://app.example/own, as: own }
  - { iframe: https://pay.example/, as: between }
  - { iframe: https://app.example/inner, in: between, as: inner }
  - expect: { document: own, controller: https://app.example/sw.js }
  - expect: { document: inner, controller: null }
  - { eval: localStorage.length, in: inner, returns: 0 }
  - { eval: localStorage.who = "inner", in: inner }
  - expect: { storage: https://app.example, in: inner, local: { who: inner } }
  - { fetch: /clear, in: inner }
  - { eval: localStorage.length, in: inner, returns: 0 }
  - expect: { storage: https://app.example, local: { who: top } }
---
name: A request that the worker passes on has its page's client hints, and one that it makes has none
routes:
  https://app.example/: { headers: { Accept-CH: Sec-CH-UA-Arch } }
  https://app.example/sw.js: { body: { serviceWorker: { fetch: pass-through, precache: [/own], claim: true } } }
steps:
  - open: https://app.example/
  - register: /sw.js
  - fetch: /data
  - navigate: /next
  - expect: { request: https://app.example/own, headers: { sec-ch-ua-arch: null } }
  - expect: { request: https://app.example/data, headers: { sec-ch-ua-arch: '"x86"' } }
  - expect: { request: https://app.example/next, headers: { sec-ch-ua-arch: '"x86"' } }
