name: A request that is challenged to log in waits for the user
description: The page gets the 401 as its response.
agent: { httpAuthentication: true }
routes:
  https://a.example/1: { status: 401, headers: { WWW-Authenticate: Basic realm="a" } }
steps:
  - open: https://a.example/
  - { fetch: /1, as: asked }
  - expect: { fetch: asked, state: pending }
---
name: A challenge to log in ends a prerender
description: The prerendered page gets the 401, and lives on.
agent: { httpAuthentication: true }
routes:
  https://a.example/1: { status: 401, headers: { WWW-Authenticate: 'Basic realm="a"' }, hold: true }
steps:
  - open: https://a.example/
  - rules: { prerender: [{ urls: [/p] }] }
  - { name: p, of: prerender, url: https://a.example/p }
  - { fetchLater: /2, in: p }
  - { fetch: /1, in: p }
  - release: https://a.example/1
  - expect: { request: https://a.example/2 }
---
name: A page that is asking the user to log in stays out of the back/forward cache
description: No prompt is shown, so the page is cached.
spec: chromium/login-prompt-is-modal
routes:
  https://a.example/1: { status: 401, headers: { WWW-Authenticate: 'Basic realm="a"' } }
steps:
  - open: https://a.example/
  - fetch: /1
  - goto: https://a.example/2
  - back: tab
  - expect: { document: tab, source: cache }
---
name: A login prompt keeps clicks from the page
description: No prompt is shown, so the click navigates.
spec: chromium/login-prompt-is-modal
routes:
  https://a.example/l: { status: 401, headers: { WWW-Authenticate: Basic } }
steps:
  - open: https://a.example/
  - fetch: /l
  - { link: /1, as: l }
  - click: l
  - expect: { request: https://a.example/1, count: 0 }
  - navigate: /2
  - expect: { request: https://a.example/2, headers: { sec-fetch-user: null } }
---
name: A 407 sets no cookies
description: Its cookies are stored before the request fails.
spec: chromium/proxy-challenge-ignored
routes:
  https://a.example/1: { status: 407, headers: { Set-Cookie: a=1 } }
steps:
  - open: https://a.example/
  - fetch: /1
  - fetch: /2
  - expect: { request: https://a.example/2, headers: { cookie: null } }
---
name: A CORS request with credentials waits at a login prompt too
description: The page gets the 401 as its response.
spec: chromium/login-beneath-cache
routes:
  https://b.example/1:
    status: 401
    headers:
      WWW-Authenticate: Basic realm="a"
      Access-Control-Allow-Origin: https://a.example
      Access-Control-Allow-Credentials: "true"
steps:
  - open: https://a.example/
  - { fetch: https://b.example/1, credentials: include, as: asked }
  - expect: { fetch: asked, state: pending }
---
name: A tab whose navigation is challenged to log in shows an error page
description: The tab shows the 401's own page.
spec: chromium/login-over-error-page
routes:
  https://a.example/1: { status: 401, headers: { WWW-Authenticate: Basic realm="a" }, body: <img src=/i> }
steps:
  - open: https://a.example/
  - fetchLater: /left
  - navigate: /1
  - expect: { request: https://a.example/left, count: 1 }
  - expect: { request: https://a.example/i, count: 0 }
