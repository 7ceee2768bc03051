name: A page fetches from its own origin
description: A scenario is a small web, things that happen, and what should be true afterwards.
routes:
  https://radio.example/now-playing:
    headers: { Content-Type: application/json }
    body: '{"track":"Blue in Green"}'
steps:
  - open: https://radio.example/listen
  # `as` names the fetch, so that an expectation can ask about it.
  - { fetch: /now-playing, as: track }
  - expect: { fetch: track, state: fulfilled, status: 200, body: { contains: Blue in Green } }
  # `request` looks from the other side, at what reached the server.
  - expect:
      request: https://radio.example/now-playing
      headers: { sec-fetch-site: same-origin, referer: https://radio.example/listen, origin: null }
