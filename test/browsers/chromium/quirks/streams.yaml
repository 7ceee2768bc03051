name: A WebSocket's handshake has no Accept and no Sec-Fetch headers
description: It has them, as any request does.
spec: chromium/socket-handshake-headers
steps:
  - open: https://a.example/
  - eval: new WebSocket("/live"); 0
  - expect: { request: wss://a.example/live, headers: { accept: null, sec-fetch-mode: null } }
---
name: A page with a WebSocket comes back from the back/forward cache, and the socket then fails
description: The socket closes as the page is left, and the page is not cached.
spec: chromium/socket-fails-on-return
routes:
  wss://a.example/live: { socket: true }
steps:
  - open: https://a.example/
  - eval: |
      new Promise((done) => Object.assign(new WebSocket("/live"), { onopen: () => done(), onclose: (e) => (self.code = e.code) }))
  - goto: https://b.example/
  - expect: { socket: wss://a.example/live, state: open }
  - back: tab
  - { eval: self.code, returns: 1006 }
---
name: A no-store page that has had a WebSocket is not cached
description: Once the socket is closed, it does not matter.
spec: chromium/socket-spoils-no-store-page
routes:
  https://a.example/: { headers: { Cache-Control: no-store } }
steps:
  - open: https://a.example/
  - eval: new Promise((done) => (new WebSocket("/live").onclose = () => done()))
  - goto: https://b.example/
  - back: tab
  - expect: { document: tab, source: network }
---
name: An insecure WebSocket throws in a secure page
description: The socket is made, and then fails.
spec: chromium/mixed-socket-throws
steps:
  - open: https://a.example/
  - { eval: new WebSocket("ws://b.example/"); 0, throws: SecurityError }
---
name: A response that refuses a WebSocket sets no cookies
description: Its cookies are stored, as any response's are.
spec: chromium/refused-socket-sets-no-cookies
routes:
  wss://a.example/live: { status: 403, headers: { Set-Cookie: a=1 } }
steps:
  - open: https://a.example/
  - eval: new Promise((done) => (new WebSocket("/live").onclose = () => done(document.cookie)))
    returns: ""
---
name: An event stream must not name another charset
description: The stream is read as UTF-8 whatever it says.
spec: chromium/event-stream-charset
routes:
  https://a.example/feed: { stream: true, headers: { Content-Type: text/event-stream; charset=latin1 } }
steps:
  - open: https://a.example/
  - eval: new Promise((done) => (self.s = new EventSource("/feed"), s.onopen = s.onerror = (e) => done(e.type)))
    returns: error
---
name: An https source in a Content Security Policy allows no WebSocket
description: The handshake is an HTTPS request, which that source allows.
spec: chromium/csp-sees-socket-url
routes:
  https://a.example/: { headers: { Content-Security-Policy: connect-src https://b.example wss://c.example } }
steps:
  - open: https://a.example/
  - eval: new WebSocket("wss://b.example/"); new WebSocket("wss://c.example/"); 0
  - expect: { socket: wss://b.example/, count: 0 }
  - expect: { socket: wss://c.example/, count: 1 }
---
name: A WebSocket whose server drops the connection gets no error event
description: It gets an error event, and then its close event.
spec: chromium/socket-lost-quietly
routes:
  wss://a.example/live: { socket: { on: go, fail: true } }
steps:
  - open: https://a.example/
  - eval: new Promise((done) => { const s = new WebSocket("/live"); s.onopen = () => s.send("go"); s.onerror = s.onclose = (e) => done(e.type); })
    returns: close
---
name: A prerendered page's WebSocket waits for activation
description: It connects at once.
spec: chromium/socket-waits-for-activation
routes:
  https://a.example/p: { body: '<script>new WebSocket("/live"); fetch("/ran")</script>' }
steps:
  - open: https://a.example/
  - rules: { prerender: [{ urls: [/p] }] }
  - expect: { request: https://a.example/ran }
  - expect: { socket: wss://a.example/live, count: 0 }
  - navigate: /p
  - expect: { socket: wss://a.example/live, count: 1 }
