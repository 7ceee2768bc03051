name: An `XMLHttpRequest` that a navigation cuts off gets only `loadend`
description: It gets `error` first.
spec: firefox/navigation-ends-requests-silently
routes:
  https://a.example/h: { hold: true }
  https://a.example/1: { status: 204 }
steps:
  - open: https://a.example/
  - { eval: 'heard = []; x = new XMLHttpRequest(); x.onerror = x.onabort = x.onloadend = ({ type }) => heard.push(type); x.open("GET", "/h"); x.send(); 0', returns: 0 }
  - navigate: /1
  - expect: { request: https://a.example/h, outcome: canceled }
  - { eval: 'heard', returns: [loadend] }
---
name: An ordinary request from `pagehide` reaches its server
description: It is canceled before it is sent.
spec: firefox/last-requests-race-the-page
routes:
  https://a.example/: { body: '<!doctype html><script>onpagehide = () => { fetch("/1").catch(() => {}) }</script>' }
steps:
  - open: https://a.example/
  - reload: tab
  - expect: { request: https://a.example/1, count: 1 }
---
name: A request from `pagehide` outlasts a reload
description: It ends with its page.
spec: firefox/last-requests-pass-to-next-page
routes:
  https://a.example/: [{ body: '<!doctype html><script>onpagehide = () => { fetch("/h").catch(() => {}) }</script>' }, {}]
  https://a.example/h: { hold: true }
steps:
  - open: https://a.example/
  - reload: tab
  - expect: { request: https://a.example/h, outcome: pending }
  - close: tab
  - expect: { request: https://a.example/h, outcome: canceled }
---
name: A fetch that follows the start of a navigation is not cut off by it
description: "`beforeunload` and the cutting off come in a later task."
spec: firefox/navigation-starts-at-once
routes:
  https://a.example/h: { hold: true }
  https://a.example/1: { status: 204 }
steps:
  - open: https://a.example/
  - { eval: 'asked = false; onbeforeunload = () => void (asked = true); location = "/1"; fetch("/h"); asked', returns: true }
  - expect: { request: https://a.example/h, outcome: pending }
