name: "`fetchLater()` is not defined"
description: "`fetchLater()` queues a request."
spec: firefox/no-fetch-later
steps:
  - open: https://a.example/
  - { fetchLater: /1, throws: ReferenceError }
  - close: tab
  - expect: { request: https://a.example/1, count: 0 }
---
name: Speculation rules load nothing
description: A rule prefetches its URLs.
spec: firefox/no-speculation-rules
steps:
  - open: https://a.example/
  - rules: { prefetch: [{ urls: [/1] }] }
  - expect: { request: https://a.example/1, count: 0 }
  - { eval: '[HTMLScriptElement.supports("speculationrules"), "prerendering" in document]', returns: [false, false] }
---
name: "`Critical-CH` does not make a navigation start again"
description: A page gets the hints that it asks for.
spec: firefox/no-client-hints
routes:
  https://a.example/: { headers: { Accept-CH: Sec-CH-UA-Model, Critical-CH: Sec-CH-UA-Model } }
steps:
  - open: https://a.example/
  - expect: { request: https://a.example/, count: 1, headers: { sec-ch-ua-model: null } }
---
name: There is no `SyncManager`
description: A page can register a background sync.
spec: firefox/no-background-sync
steps:
  - open: https://a.example/
  - { eval: '["SyncManager" in self, "sync" in ServiceWorkerRegistration.prototype]', returns: [false, false] }
---
name: A cached page hears neither `freeze` nor `resume`
description: A page gets both around its stay in the back/forward cache.
spec: firefox/no-freeze-events
steps:
  - open: https://a.example/
  - { eval: 'heard = []; for (const type of ["freeze", "resume"]) document.addEventListener(type, () => heard.push(type)); 0', returns: 0 }
  - navigate: /1
  - back: tab
  - { eval: 'heard', returns: [] }
---
name: A stream in a request's body is turned into text
description: A request's body may be a stream.
spec: firefox/no-streamed-uploads
steps:
  - open: https://a.example/
  - { eval: 'new Request("/", { method: "POST", body: new Blob(["a"]).stream(), duplex: "half" }).text()', returns: "[object ReadableStream]" }
---
name: A page finds no `layout-shift` entries and no `deliveryType`
description: A page has them all.
spec: firefox/fewer-members
steps:
  - open: https://a.example/
  - { eval: '[PerformanceObserver.supportedEntryTypes.includes("layout-shift"), "deliveryType" in PerformanceResourceTiming.prototype]', returns: [false, false] }
---
name: A link sends no ping
description: Following a link posts to its `ping` URLs.
spec: firefox/no-link-pings
routes:
  https://a.example/: { body: <!doctype html><a href=/1 ping=/ping>a</a> }
steps:
  - open: https://a.example/
  - click: a
  - expect: { request: https://a.example/1, count: 1 }
  - expect: { request: https://a.example/ping, count: 0 }
