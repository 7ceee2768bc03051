name: A typed URL activates no prerender
routes:
  https://a.example/1: { headers: { Cache-Control: no-store } }
steps:
  - open: https://a.example/
  - rules: { prerender: [ { urls: [ /1 ] } ] }
  - goto: https://a.example/1
  - expect: { document: tab, source: network }
---
name: A cross-site prerender is requested, and then serves as a prefetch
steps:
  - open: https://a.example/
  - rules: { prerender: [ { urls: [ https://x.example/ ] } ] }
  - expect: { request: https://x.example/, headers: { sec-purpose: prefetch;prerender } }
  - navigate: https://x.example/
  - expect: { document: tab, source: prefetch }
---
name: One that is over the limit, or that a popup asks for, is fetched all the same
steps:
  - open: https://a.example/
  - { popup: /p, as: p }
  - { rules: { prerender: [ { urls: [ /1 ] } ] }, in: p }
  - expect: { request: https://a.example/1, count: 1 }
---
name: Pages are prerendered one at a time
routes:
  https://a.example/h: { hold: true }
steps:
  - open: https://a.example/
  - rules: { prerender: [ { urls: [ /h, /1 ] } ] }
  - navigate: /1
  - expect: { document: tab, source: prefetch }
---
name: A hidden tab activates no prerender
steps:
  - open: https://a.example/
  - rules: { prerender: [ { urls: [ /1 ] } ] }
  - hide: tab
  - navigate: /1
  - expect: { document: tab, source: prefetch }
---
name: The page goes with its prerender rule, though a prefetch rule still wants the URL
steps:
  - open: https://a.example/
  - rules: { prefetch: [ { urls: [ /1 ] } ] }
  - { rules: { prerender: [ { urls: [ /1 ] } ] }, as: r }
  - remove: r
  - navigate: /1
  - expect: { document: tab, source: prefetch }
---
name: A frame or deferred fetch that waited for activation still has `Sec-Purpose`
routes:
  https://a.example/1: { body: <!doctype html><iframe src=https://x.example/></iframe> }
steps:
  - open: https://a.example/
  - rules: { prerender: [ { urls: [ /1 ] } ] }
  - navigate: /1
  - expect: { request: https://x.example/, headers: { sec-purpose: prefetch;prerender } }
---
name: A prerendered page's preflights have no `Sec-Purpose`
steps:
  - open: https://a.example/
  - rules: { prerender: [ { urls: [ /1 ] } ] }
  - { name: p, of: prerender }
  - { fetch: https://x.example/, method: PUT, in: p }
  - expect: { request: https://x.example/, headers: { sec-purpose: null } }
