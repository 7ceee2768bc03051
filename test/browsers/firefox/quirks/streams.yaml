name: A handshake offers plain `permessage-deflate`
description: It offers `client_max_window_bits` too.
spec: firefox/socket-extensions
routes:
  https://a.example/s: { status: 404 }
steps:
  - open: https://a.example/
  - { eval: 'new WebSocket("/s"); 0', returns: 0 }
  - expect: { request: https://a.example/s, headers: { sec-websocket-extensions: permessage-deflate } }
