name: A synchronous `XMLHttpRequest` fails in `beforeunload`, and as a page is destroyed
description: A synchronous request is sent at any time.
spec: chromium/no-sync-xhr-while-leaving
agent: { bfcacheBlockers: true }
steps:
  - open: https://a.example/
  - eval: |
      for (const type of ["beforeunload", "pagehide", "visibilitychange", "unload"])
        addEventListener(type, () => {
          const x = new XMLHttpRequest();
          x.open("GET", "/sync", false);
          try { x.send() } catch (e) { navigator.sendBeacon("/refused/" + type, e.message) }
        });
  - navigate: /1
  - expect: { request: https://a.example/sync, count: 0 }
  - expect: { request: https://a.example/refused/*, count: 4, nth: all, body: { contains: in page dismissal } }
---
name: An image that is started as its page is destroyed is a keepalive request, even one that the page already has
description: An image is an ordinary request, which ends with its page.
spec: chromium/image-ping-while-leaving
routes:
  https://a.example/i: [{ headers: { Content-Type: image/gif }, body: { base64: R0lGODlhAQABAAAAACH5BAEKAAEALAAAAAABAAEAAAICTAEAOw== } }, { hold: true }]
steps:
  - open: https://a.example/
  - eval: 'self.first = new Image(); first.src = "/i"; onpagehide = () => { new Image().src = "/i" }; 0'
  - close: tab
  - expect: { request: https://a.example/i, count: 2, outcome: pending, headers: { cache-control: max-age=0 } }
---
name: An ordinary request from `pagehide` reaches a near server as the tab closes, and is then cut off
description: The request is cut off before it leaves.
spec: chromium/last-requests-race-the-page
routes:
  https://a.example/h: { hold: true }
steps:
  - open: https://a.example/
  - eval: onpagehide = () => fetch("/h"); 0
  - close: tab
  - expect: { request: https://a.example/h, outcome: canceled }
---
name: A closing tab still runs its page's tasks and its shortest timers
description: A closing tab's tasks and timers are dropped.
spec: chromium/closing-tab-lingers
steps:
  - open: https://a.example/
  - eval: |
      const tell = (what) => () => navigator.sendBeacon("/" + what);
      onpagehide = () => { setTimeout(tell("soon")); setTimeout(tell("late"), 2000) };
      0
  - close: tab
  - expect: { request: https://a.example/soon, count: 1 }
  - expect: { request: https://a.example/late, count: 0 }
---
name: A page that is cached for another of its site runs its pending tasks before it is frozen
description: A cached page's tasks wait until it comes back.
spec: chromium/late-freeze-within-site
steps:
  - open: https://a.example/
  - eval: onpagehide = () => setTimeout(() => navigator.sendBeacon("/soon")); 0
  - navigate: /1
  - expect: { request: https://a.example/soon, count: 1 }
---
name: A page gets `pagehide` even if it has not finished loading
description: Only a page that has had `pageshow` gets `pagehide`.
spec: chromium/pagehide-before-load
routes:
  https://a.example/: { body: '<img src=/h><script>onpagehide = () => navigator.sendBeacon("/left")</script>' }
  https://a.example/h: { hold: true }
steps:
  - open: https://a.example/
  - eval: onbeforeunload = () => {}; 0
  - close: tab
  - expect: { request: https://a.example/left, count: 1 }
---
name: A tab that closes before its `load` event gets no events, unless it listens for `beforeunload`
description: A closing tab always gets its last events.
spec: chromium/loading-tab-closes-without-events
routes:
  https://a.example/: { body: '<img src=/h><script>onunload = () => navigator.sendBeacon("/left")</script>' }
  https://a.example/h: { hold: true }
steps:
  - open: https://a.example/
  - close: tab
  - expect: { request: https://a.example/left, count: 0 }
  - open: https://a.example/
  - eval: onbeforeunload = () => {}; 0
  - close: tab
  - expect: { request: https://a.example/left, count: 1 }
---
name: A page that is left while it loads is cached, unless its parser had more to do
description: A page that is left while it loads is aborted, and so is not cached.
spec: chromium/bfcache-while-loading
routes:
  https://a.example/: { body: '<img src=/h><script>onload = () => navigator.sendBeacon("/loaded")</script>' }
  https://a.example/1: { body: <p>a<script src=/h.js></script> }
  https://a.example/h: { hold: true }
  https://a.example/h.js: [{ hold: true }, { status: 204 }]
steps:
  - open: https://a.example/
  - goto: https://a.example/1
  - goto: https://a.example/2
  - back: tab
  - expect: { document: tab, source: cache }
  - back: tab
  - expect: { document: tab, source: bfcache }
  - release: https://a.example/h
  - expect: { request: https://a.example/loaded, count: 1 }
---
name: A page that has no `<body>` yet gets no `beforeunload`
description: Every document gets `beforeunload`.
spec: chromium/beforeunload-needs-body
steps:
  - open: https://a.example/
  - eval: onbeforeunload = () => void navigator.sendBeacon("/asked"); document.body.remove()
  - goto: https://x.example/
  - expect: { request: https://a.example/asked, count: 0 }
---
name: As a tab closes, the frames of its site are hidden before they get `pagehide`
description: A frame gets `pagehide` before it is hidden.
spec: chromium/closing-tab-lingers
steps:
  - open: https://a.example/
  - { iframe: /f, as: f }
  - { eval: 'onpagehide = () => navigator.sendBeacon("/left", document.visibilityState); 0', in: f }
  - close: tab
  - expect: { request: https://a.example/left, body: hidden }
---
name: A tab that a script closes is hidden before it gets `pagehide`
description: A page gets `pagehide` before it is hidden.
spec: chromium/closing-tab-lingers
steps:
  - open: https://a.example/
  - eval: self.other = open("/p"); 0
  - { name: p, of: popup }
  - { eval: 'onpagehide = () => navigator.sendBeacon("/left", document.visibilityState); 0', in: p }
  - eval: other.close()
  - expect: { request: https://a.example/left, body: hidden }
---
name: A pending `fetch()` rejects as its page is replaced, if the page listens for one of its last events
description: The promise never settles.
spec: chromium/fetch-rejects-on-unload
routes:
  https://a.example/h: { hold: true }
steps:
  - open: https://a.example/
  - eval: 'onpagehide = () => {}; fetch("/h", { keepalive: true }).catch((e) => navigator.sendBeacon("/error", e.message)); 0'
  - reload: tab
  - expect: { request: https://a.example/error, body: Failed to fetch }
---
name: A frame that a script of its own origin removes can send nothing from a microtask
description: A removed frame's keepalive requests still leave.
spec: [chromium/no-requests-from-inactive-page, chromium/image-ping-while-leaving]
steps:
  - open: https://a.example/
  - { iframe: /f, as: near }
  - { iframe: https://x.example/f, as: far }
  - { eval: 'onpagehide = () => { new Image().src = "/pixel"; queueMicrotask(() => navigator.sendBeacon("/late")) }; 0', in: near }
  - { eval: 'onpagehide = () => { new Image().src = "/pixel"; queueMicrotask(() => navigator.sendBeacon("/late")) }; 0', in: far }
  - remove: near
  - remove: far
  - expect: { request: https://a.example/late, count: 0 }
  - expect: { request: https://a.example/pixel, count: 0 }
  - expect: { request: https://x.example/late, count: 1 }
  - expect: { request: https://x.example/pixel, count: 1 }
---
name: A `freeze` listener can start only keepalive requests
description: A `freeze` listener can start any request.
spec: chromium/no-requests-from-inactive-page
steps:
  - open: https://a.example/
  - eval: 'document.onfreeze = () => { fetch("/plain").catch(() => {}); fetch("/kept", { keepalive: true }) }; 0'
  - navigate: https://x.example/
  - expect: { request: https://a.example/kept, count: 1 }
  - expect: { request: https://a.example/plain, count: 0 }
---
name: A script's navigation fires `beforeunload` before the script goes on
description: "`beforeunload` fires in a later task."
spec: chromium/navigation-starts-at-once
steps:
  - open: https://a.example/
  - eval: onbeforeunload = () => void (self.asked = true); location = "/1"; navigator.sendBeacon("/after", self.asked)
  - expect: { request: https://a.example/after, body: "true" }
---
name: A page that starts to navigate while it loads runs no later script, and gets no `load` event
description: The page runs on until the navigation aborts it, in a later task.
spec: chromium/navigation-starts-at-once
routes:
  https://a.example/:
    body: |
      <body><form action=/none></form>
      <script>onload = () => navigator.sendBeacon("/ran"); document.forms[0].submit()</script>
      <script>navigator.sendBeacon("/ran")</script>
  https://a.example/1:
    body: <body><script>onload = () => navigator.sendBeacon("/ran"); addEventListener("DOMContentLoaded", () => (location = "/none"))</script>
  https://a.example/none: { status: 204 }
steps:
  - open: https://a.example/
  - goto: https://a.example/1
  - expect: { request: https://a.example/none, count: 2 }
  - expect: { request: https://a.example/ran, count: 0 }
---
name: The permissions policy `unload=()` turns the `unload` event off
description: The policy does nothing.
spec: chromium/unload-permissions-policy
agent: { bfcacheBlockers: true }
routes:
  https://a.example/: { headers: { Permissions-Policy: unload=() } }
steps:
  - open: https://a.example/
  - eval: onunload = () => navigator.sendBeacon("/unloaded"); 0
  - navigate: /1
  - back: tab
  - expect: { document: tab, source: bfcache }
  - close: tab
  - expect: { request: https://a.example/unloaded, count: 0 }
---
name: A page with an `unload` listener in any of its frames does not go into the back/forward cache
description: The page is cached, and gets no `unload`.
spec: chromium/bfcache-needs-new-group
steps:
  - open: https://a.example/
  - eval: onunload = () => {}; onunload = null
  - navigate: /1
  - back: tab
  - expect: { document: tab, source: bfcache }
  - { iframe: https://x.example/f, as: f }
  - { eval: 'addEventListener("unload", () => navigator.sendBeacon("/unloaded"))', in: f }
  - navigate: /1
  - expect: { request: https://x.example/unloaded, count: 1 }
  - back: tab
  - forward: tab
  - expect: { document: tab, source: cache }
---
name: A page that adds an `unload` listener in `pagehide` is evicted, and the listener never runs
description: The page stays in the back/forward cache.
agent: { bfcacheBlockers: true }
steps:
  - open: https://a.example/
  - eval: onpagehide = () => addEventListener("unload", () => navigator.sendBeacon("/unloaded")); 0
  - navigate: /1
  - back: tab
  - expect: { document: tab, source: cache }
  - expect: { request: https://a.example/unloaded, count: 0 }
---
name: A message to one of a cached page's open `BroadcastChannel`s evicts it
description: The page stays, and misses the message.
agent: { bfcacheBlockers: true }
steps:
  - open: https://a.example/
  - eval: self.channel = new BroadcastChannel("tabs"); 0
  - navigate: /1
  - eval: new BroadcastChannel("others").postMessage(1)
  - back: tab
  - expect: { document: tab, source: bfcache }
  - navigate: /2
  - eval: new BroadcastChannel("tabs").postMessage(1)
  - back: tab
  - expect: { document: tab, source: cache }
---
name: A message from a shared worker evicts a cached page
description: The page stays, and gets the message when it comes back.
agent: { bfcacheBlockers: true }
routes:
  https://a.example/w.js:
    headers: { Content-Type: text/javascript }
    body: const ports = []; onconnect = (e) => { for (const port of ports) port.postMessage(1); ports.push(e.ports[0]) }
steps:
  - open: https://a.example/
  - eval: self.worker = new SharedWorker("/w.js"); worker.port.start()
  - navigate: /1
  - eval: self.worker = new SharedWorker("/w.js"); 0
  - wait: 300ms
  - back: tab
  - expect: { document: tab, source: cache }
---
name: A cached page is evicted when more than 1,024,000 bytes come for its requests
description: A cached page stays however much its keepalive requests bring.
agent: { bfcacheBufferLimit: 1024000 }
routes:
  https://a.example/h: { hold: true, body: { bytes: 1010KiB } }
steps:
  - open: https://a.example/
  - { fetch: /h, keepalive: true }
  - navigate: /1
  - release: https://a.example/h
  - back: tab
  - expect: { document: tab, source: cache }
---
name: A `no-store` page whose cookies have changed is cached all the same, and evicted on the way back
description: A `no-store` page is restored whatever happens to its cookies.
agent: { bfcacheNoStoreRules: true }
routes:
  https://a.example/: { headers: { Cache-Control: no-store } }
steps:
  - open: https://a.example/
  - eval: document.cookie = "a=1"; onpagehide = (e) => navigator.sendBeacon("/left", e.persisted); 0
  - navigate: /1
  - back: tab
  - expect: { request: https://a.example/left, body: "true" }
  - expect: { document: tab, source: network }
---
name: Going back to a page that answered a POST shows the stored response, unless that is `no-store` or varies
description: Unless the page is cached, the tab gets an error page.
agent: { postResponseCache: true, bfcacheBlockers: true }
routes:
  https://a.example/: { body: "<form method=post><button id=a formaction=/kept></button><button id=b formaction=/varied></button></form>" }
  https://a.example/kept: { headers: { Cache-Control: no-cache }, body: kept }
  https://a.example/varied: { headers: { Vary: Cookie, Set-Cookie: a=1 }, body: varied }
steps:
  - open: https://a.example/
  - click: "#a"
  - goto: https://a.example/1
  - back: tab
  - expect: { document: tab, source: cache }
  - back: tab
  - click: "#b"
  - goto: https://a.example/1
  - back: tab
  - expect: { request: https://a.example/*, method: POST, count: 2 }
---
name: After `pushState` or `replaceState`, reloading a page that answered a POST makes a GET
description: The reload makes a POST.
spec: chromium/history-api-forgets-post
routes:
  https://a.example/: { body: "<form method=post action=/p><button></button></form>" }
steps:
  - open: https://a.example/
  - click: button
  - eval: location.hash = "top"
  - reload: tab
  - expect: { request: https://a.example/p, method: POST, count: 2 }
  - eval: history.replaceState(null, "", "/p")
  - reload: tab
  - expect: { request: https://a.example/p, method: GET, count: 1 }
---
name: A form that is posted to its page's own URL adds a history entry
description: The response replaces the page's entry.
spec: chromium/post-to-own-url-adds-entry
routes:
  https://a.example/: { body: "<form method=post><button></button></form>" }
steps:
  - open: https://a.example/
  - click: button
  - expect: { document: tab, historyLength: 2 }
---
name: A form that `form-action` stops, even at a redirect, leaves its page as it was
description: The tab gets an error page.
spec: chromium/refusal-without-error-page
routes:
  https://a.example/: { headers: { Content-Security-Policy: form-action 'self' }, body: "<form action=/r><button></button></form>" }
  https://a.example/r: { status: 302, headers: { Location: "https://x.example/" } }
steps:
  - open: https://a.example/
  - click: button
  - expect: { document: tab, url: "https://a.example/" }
---
name: A page and its frames can have 256 keepalive requests in flight, beacons and deferred fetches included
description: Any number of keepalive requests can be in flight.
spec: chromium/keepalive-request-limits
routes:
  https://x.example/h: { hold: true }
steps:
  - open: https://a.example/
  - { iframe: /f, as: f }
  - { eval: 'for (let n = 0; n < 255; n++) navigator.sendBeacon("https://x.example/h")', in: f }
  - wait: 500ms
  - { fetch: /1, keepalive: true, as: last }
  - { fetchLater: https://x.example/h, method: POST, activateAfter: 0 }
  - wait: 500ms
  - { fetch: /2, keepalive: true, as: over }
  - expect: { fetch: last, state: fulfilled }
  - expect: { fetch: over, state: rejected }
---
name: The URLs and headers of a page's keepalive requests can have 512 KiB together
description: Only the bodies of keepalive requests count against a limit.
spec: chromium/keepalive-request-limits
routes:
  https://a.example/h: { hold: true }
steps:
  - open: https://a.example/
  - eval: |
      self.send = (path) => fetch(path, { method: "POST", keepalive: true, headers: { "X-A": "a".repeat(110000) } });
      for (let n = 0; n < 4; n++) send("/h")
      0
  - { eval: 'send("/1").then(() => "sent", () => "refused")', returns: refused }
---
name: A keepalive fetch keeps its share of the 64 KiB for a moment unless its response is read, and for good if that is `no-store`
description: A keepalive fetch's share is free once its response has arrived.
spec: chromium/keepalive-budget-held-until-read
routes:
  https://a.example/1: { body: ok }
  https://a.example/2: { headers: { Cache-Control: no-store }, body: ok }
steps:
  - open: https://a.example/
  - eval: |
      self.kept = [];
      self.send = (path) => fetch(path, { method: "POST", body: "a".repeat(40000), keepalive: true }).then((r) => (kept.push(r), r));
      self.outcome = (promise) => promise.then(() => "sent", () => "refused");
      0
  - { eval: 'outcome(send("/1").then(() => send("/1")))', returns: refused }
  - wait: 200ms
  - { eval: 'outcome(send("/2").then((r) => r.text()).then(() => send("/2")))', returns: sent }
  - wait: 200ms
  - { eval: 'outcome(send("/1"))', returns: refused }
---
name: A timer of 1 ms that `beforeunload` sets still runs before the page is left
description: A timer that is not yet due when the page is left does not run.
spec: chromium/timers-after-beforeunload
steps:
  - open: https://a.example/
  - eval: onbeforeunload = () => void setTimeout(() => navigator.sendBeacon("/soon"), 1); 0
  - navigate: https://x.example/
  - expect: { request: https://a.example/soon, count: 1 }
