name: Clear-Site-Data without its quotes clears nothing
state:
  cookies: [{ url: https://radio.example/, set: session=abc }]
routes:
  https://radio.example/logout: { headers: { Clear-Site-Data: cookies } }
steps:
  - open: https://radio.example/logout
  - expect: { cookies: https://radio.example/, values: { session: abc } }
  - expect: { warning: { contains: Clear-Site-Data } }
