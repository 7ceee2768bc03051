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
---
name: An `http:` page can prerender its own site
steps:
  - open: http://a.example/
  - rules: { prerender: [{ urls: [/1] }] }
  - navigate: /1
  - expect: { document: tab, source: prerender }
---
name: One that is redirected to another scheme asks the server a second time
routes:
  https://a.example/lax: { status: 302, headers: { Location: "about:blank", Referrer-Policy: unsafe-url } }
  https://a.example/r: { status: 302, headers: { Location: http://a.example/1 } }
steps:
  - open: https://a.example/
  - rules: { prerender: [{ urls: [/r] }] }
  - expect: { request: https://a.example/r, count: 2 }
  - rules: { prerender: [{ urls: [/lax] }] }
  - expect: { request: https://a.example/lax, count: 1 }
---
name: One for `_blank` is not for its own tab
steps:
  - open: https://a.example/
  - rules: { prerender: [{ urls: [/1], target_hint: _blank }] }
  - navigate: /1
  - expect: { document: tab, source: network }
---
name: A tab with a popup activates none
steps:
  - open: https://a.example/
  - rules: { prerender: [{ urls: [/1] }] }
  - popup: /p
  - show: tab
  - navigate: /1
  - expect: { document: tab, source: prefetch }
---
name: "`prerender-cross-origin-frames` is ignored"
routes:
  https://a.example/1: { headers: { Supports-Loading-Mode: prerender-cross-origin-frames } }
steps:
  - open: https://a.example/
  - rules: { prerender: [{ urls: [/1] }] }
  - { name: p, of: prerender }
  - { iframe: https://x.example/, in: p }
  - expect: { request: https://x.example/, count: 0 }
---
name: A worker's script waits for activation
routes:
  https://a.example/w: { headers: { Content-Type: text/javascript } }
steps:
  - open: https://a.example/
  - rules: { prerender: [{ urls: [/1] }] }
  - { name: p, of: prerender }
  - { worker: /w, in: p }
  - expect: { request: https://a.example/w, count: 0 }
  - navigate: /1
  - expect: { request: https://a.example/w, count: 1 }
---
name: An evicted page leaves its response as a prefetch
steps:
  - open: https://a.example/
  - rules: { prerender: [{ source: document }] }
  - { link: /1, as: l1 }
  - { link: /2, as: l2 }
  - { link: /3, as: l3 }
  - press: l1
  - press: l2
  - press: l3
  - navigate: /1
  - expect: { document: tab, source: prefetch }
---
name: A new tab with no opener activates one for `_blank`
steps:
  - open: https://a.example/
  - rules: { prefetch: [{ urls: [/1] }] }
  - rules: { prerender: [{ urls: [/1], target_hint: _blank }] }
  - { popup: /1, as: p, noopener: true }
  - expect: { document: p, source: prerender }
  - expect: { request: https://a.example/1, count: 1 }
---
name: An error page in one of its frames ends a prerender
routes:
  https://a.example/e: { fail: true }
  https://a.example/1: { body: <iframe src=/e></iframe> }
steps:
  - open: https://a.example/
  - rules: { prerender: [{ urls: [/1] }] }
  - navigate: /1
  - expect: { document: tab, source: prefetch }
---
name: A frame that is a download, or mixed content, ends a prerender
routes:
  https://a.example/d: { headers: { Content-Type: text/csv } }
steps:
  - open: https://a.example/
  - rules: { prerender: [{ urls: [/1] }] }
  - { name: p, of: prerender }
  - { iframe: /d, in: p }
  - navigate: /1
  - expect: { document: tab, source: prefetch }
---
name: Audio and video are not prerendered
routes:
  https://a.example/1: { headers: { Content-Type: audio/mpeg } }
steps:
  - open: https://a.example/
  - rules: { prerender: [{ urls: [/1] }] }
  - navigate: /1
  - expect: { document: tab, source: prefetch }
---
name: A link's `target` stands in for its rule's hint
steps:
  - open: https://a.example/
  - { link: /1, target: _blank, as: l }
  - rules: { prerender: [{ where: { href_matches: /1 }, eagerness: immediate }] }
  - click: l
  - expect: { document: popup1, source: prerender }
---
name: A page that fetched its own response ends if the body breaks off
routes:
  http://a.example/1: { body: abc, failAfter: 1 }
steps:
  - open: http://a.example/
  - rules: { prerender: [{ urls: [/1] }] }
  - navigate: /1
  - expect: { request: http://a.example/1, count: 2 }
---
name: A page that asks the server itself may have a 3xx status
routes:
  http://a.example/p: { status: 300, headers: { Link: </s>; rel=preload; as=script } }
steps:
  - open: http://a.example/
  - rules: { prerender: [{ urls: [/p] }] }
  - navigate: /p
  - expect: { document: tab, source: prerender }
---
name: A player in one of its frames waits for activation
routes:
  https://a.example/v: { headers: { Content-Type: video/mp4 } }
steps:
  - open: https://a.example/
  - rules: { prerender: [{ urls: [/1] }] }
  - { name: p, of: prerender, url: https://a.example/1 }
  - { iframe: /v, in: p }
  - expect: { request: https://a.example/v, count: 1 }
  - navigate: /1
  - expect: { request: https://a.example/v, count: 2 }
---
name: A page is made from any prefetch that matches and is ready
routes:
  https://a.example/1?a=1: { headers: { No-Vary-Search: params } }
  https://a.example/1?a=2: { status: 404 }
steps:
  - open: https://a.example/
  - rules: { prefetch: [{ urls: [/1?a=1] }] }
  - rules: { prerender: [{ urls: [/1?a=2] }] }
  - navigate: /1?a=2
  - expect: { request: https://a.example/1?a=2, count: 1 }
  - expect: { document: tab, source: prerender }
---
name: Of several pages that match, the oldest is activated
routes:
  https://a.example/1: { headers: { No-Vary-Search: params } }
steps:
  - open: https://a.example/
  - rules: { prerender: [{ urls: [/1?a=1] }] }
  - { name: oldest, of: prerender }
  - { eval: window.isOldest = true, in: oldest }
  - rules: { prerender: [{ urls: [/1?a=2] }] }
  - navigate: /1?a=2
  - { eval: window.isOldest, returns: true }
---
name: It can even under `upgrade-insecure-requests`
routes:
  http://a.example/: { headers: { Content-Security-Policy: upgrade-insecure-requests } }
steps:
  - open: http://a.example/
  - rules: { prerender: [{ urls: [/1] }] }
  - expect: { request: http://a.example/1, count: 1 }
---
name: Every frame of a sandboxed page waits for activation
routes:
  https://a.example/1: { headers: { Content-Security-Policy: sandbox allow-scripts } }
steps:
  - open: https://a.example/
  - rules: { prerender: [{ urls: [/1] }] }
  - { name: page, of: prerender }
  - { iframe: /f, in: page }
  - expect: { request: https://a.example/f, count: 0 }
  - navigate: /1
  - expect: { request: https://a.example/f, count: 1 }
---
name: So does a sandboxed frame whose response is refused
routes:
  https://a.example/f: { headers: { X-Frame-Options: deny } }
steps:
  - open: https://a.example/
  - rules: { prerender: [{ urls: [/1] }] }
  - { name: page, of: prerender }
  - { iframe: /f, sandbox: allow-scripts, in: page }
  - navigate: /1
  - expect: { document: tab, source: prefetch }
