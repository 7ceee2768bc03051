name: A member of `Clear-Site-Data` with no quotes
description: It voids the whole header, so the cookies stay.
routes:
  https://a.example/: { headers: { Set-Cookie: sid=1 } }
  https://a.example/logout: { headers: { Clear-Site-Data: 'cache, "cookies"' } }
steps:
  - open: https://a.example/
  - fetch: /logout
  - fetch: /me
  - expect: { request: https://a.example/me, headers: { cookie: sid=1 } }
---
name: '`Clear-Site-Data: "executionContexts"`'
description: The origin's documents are reloaded.
routes:
  https://a.example/logout: { headers: { Clear-Site-Data: '"executionContexts"' } }
steps:
  - open: https://a.example/
  - fetch: /logout
  - expect: { request: https://a.example/, count: 2 }
---
name: A cookie's `Expires` from a server whose clock is behind
description: It is read against the browser's clock, so the cookie has expired.
routes:
  https://a.example/:
    headers: { Date: "Sun, 01 Jun 2025 00:00:00 GMT", Set-Cookie: "sid=1; Expires=Sun, 01 Jun 2025 00:30:00 GMT" }
steps:
  - open: https://a.example/
  - fetch: /me
  - expect: { request: https://a.example/me, headers: { cookie: null } }
---
name: "`document.cookie` after `pushState`"
description: It goes by the page's new path.
routes:
  https://a.example/shop/cart: { headers: { Set-Cookie: cart=1 } }
steps:
  - open: https://a.example/shop/cart
  - { eval: "history.pushState(null, '', '/help/faq'); document.cookie", returns: "" }
