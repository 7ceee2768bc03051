name: Clearing cookies and storage at logout leaves a signed-in prefetch behind
state:
  cookies: [{ url: https://radio.example/, set: session=abc }]
  storage: [{ origin: https://radio.example, local: { volume: 7 } }]
routes:
  https://radio.example/logout: { headers: { Clear-Site-Data: '"cookies", "storage"' } }
  https://radio.example/logout-properly: { headers: { Clear-Site-Data: '"prefetchCache"' } }
steps:
  - open: https://radio.example/
  - rules: { prefetch: [{ urls: [/account] }] }
  - expect: { request: https://radio.example/account, headers: { cookie: session=abc } }
  - { fetch: /logout, method: POST }
  - expect: { cookies: https://radio.example/, count: 0 }
  - expect: { storage: https://radio.example, local: { volume: null } }
  - expect: { prefetch: https://radio.example/account, state: completed }
  - { fetch: /logout-properly, method: POST }
  - expect: { prefetch: https://radio.example/account, state: none, reason: cleared }
