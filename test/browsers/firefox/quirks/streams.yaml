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
