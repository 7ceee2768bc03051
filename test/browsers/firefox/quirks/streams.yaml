name: A handshake offers plain `permessage-deflate`
description: It offers `client_max_window_bits` too.
spec: firefox/socket-extensions
routes:
  https://a.example/s: { status: 404 }
steps:
  - open: https://a.example/
  - { eval: 'new WebSocket("/s"); 0', returns: 0 }
  - expect: { request: https://a.example/s, headers: { sec-websocket-extensions: permessage-deflate } }
---
name: Closing a WebSocket that is still connecting leaves its handshake open
description: The handshake is cut off.
spec: firefox/handshake-is-not-cut-off
routes:
  https://a.example/s: { hold: true, status: 404 }
steps:
  - open: https://a.example/
  - { eval: 'socket = new WebSocket("/s"); 0', returns: 0 }
  - { eval: 'new Promise((done) => ((socket.onclose = done), socket.close())).then(({ code }) => code)', returns: 1006 }
  - expect: { request: https://a.example/s, outcome: pending }
  - release: https://a.example/s
---
name: A link that leads to no document still closes the page's WebSocket
description: The socket stays open until the page is unloaded.
spec: firefox/navigation-closes-sockets
routes:
  https://a.example/: { body: '<a href=/none>go</a><script>new WebSocket("/live").onclose = (e) => (self.code = e.code)</script>' }
  https://a.example/live: { socket: true }
  https://a.example/none: { status: 204 }
steps:
  - open: https://a.example/
  - wait: 300ms
  - click: a
  - wait: 300ms
  - { eval: self.code, returns: 1001 }
---
name: Under `connect-src https:`, making a WebSocket throws
description: The socket is allowed.
spec: firefox/csp-blocked-socket-throws
routes:
  https://a.example/: { headers: { Content-Security-Policy: "connect-src https:" }, body: <p>x }
steps:
  - open: https://a.example/
  - eval: try { new WebSocket("wss://a.example/live").url } catch (e) { e.name }
    returns: NS_ERROR_CONTENT_BLOCKED
---
name: An `EventSource` reconnects after 5 s
description: It waits 3 s.
spec: firefox/event-source-waits-longer
routes:
  https://a.example/: { body: '<script>new EventSource("/feed")</script>' }
  https://a.example/feed: [{ headers: { Content-Type: text/event-stream }, body: "data: a\n\n" }, { status: 204 }]
steps:
  - open: https://a.example/
  - wait: 3500ms
  - expect: { request: https://a.example/feed, count: 1 }
  - wait: 2500ms
  - expect: { request: https://a.example/feed, count: 2 }
---
name: An `EventSource` goes through its redirect again when it reconnects
description: It reconnects to where the redirect led.
spec: firefox/event-source-starts-over
routes:
  https://a.example/: { body: '<script>new EventSource("/feed")</script>' }
  https://a.example/feed: { status: 307, headers: { Location: /real } }
  https://a.example/real: [{ headers: { Content-Type: text/event-stream }, body: "retry: 600\n\n" }, { status: 204 }]
steps:
  - open: https://a.example/
  - wait: 1500ms
  - expect: { request: https://a.example/feed, count: 2 }
---
name: An `EventSource` whose request fails is closed
description: It tries again.
spec: firefox/event-source-gives-up
routes:
  https://a.example/feed: { fail: true }
steps:
  - open: https://a.example/
  - eval: new Promise((done) => (new EventSource("/feed").onerror = (e) => done(e.target.readyState)))
    returns: 2
