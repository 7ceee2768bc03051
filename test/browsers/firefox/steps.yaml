name: A page's requests, with a preflight and a cookie
routes:
  https://a.example/: { headers: { Set-Cookie: id=1; SameSite=Lax } }
  https://b.example/*: { headers: { Access-Control-Allow-Origin: "*", Access-Control-Allow-Methods: PUT }, body: done }
steps:
  - open: https://a.example/
  - { fetch: https://b.example/save, method: PUT, body: a, as: save }
  - { sendBeacon: /beacon, body: b }
  - expect: { fetch: save, body: done }
  - expect: { cookies: https://a.example/, values: { id: "1" } }
---
name: Input, scripts and leaving
routes:
  https://a.example/:
    body: |
      <!doctype html><input id="field"><button onclick="fetch('/hello?' + field.value)">Go</button>
      <script>onpagehide = () => navigator.sendBeacon("/bye")</script>
steps:
  - open: https://a.example/
  - { fill: "#field", value: ann }
  - { key: x }
  - click: button
  - { eval: field.value, returns: annx }
  - { eval: missing, throws: ReferenceError }
  - hide: tab
  - expect: { document: tab, visibility: hidden }
  - close: tab
  - expect: { request: https://a.example/bye, count: 1 }
---
name: Frames, popups and history
routes:
  https://b.example/*: { headers: { Content-Type: text/html }, body: b }
  https://a.example/*: { headers: { Content-Type: text/html }, body: a }
steps:
  - open: https://a.example/
  - { iframe: https://b.example/frame, as: frame }
  - { navigate: https://b.example/next, in: frame, by: parent }
  - remove: frame
  - goto: https://b.example/
  - back: tab
  - { popup: https://b.example/popup, as: popup }
  - { fetch: /x, in: popup }
