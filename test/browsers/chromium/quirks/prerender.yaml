name: A typed URL activates no prerender
description: It does.
routes:
  https://a.example/1: { headers: { Cache-Control: no-store } }
steps:
  - open: https://a.example/
  - rules: { prerender: [ { urls: [ /1 ] } ] }
  - goto: https://a.example/1
  - expect: { document: tab, source: network }
---
name: A cross-site prerender is requested, and then serves as a prefetch
description: It is not requested.
steps:
  - open: https://a.example/
  - rules: { prerender: [ { urls: [ https://x.example/ ] } ] }
  - expect: { request: https://x.example/, headers: { sec-purpose: prefetch;prerender } }
  - navigate: https://x.example/
  - expect: { document: tab, source: prefetch }
---
name: One that is over the limit, or that a popup asks for, is fetched all the same
description: It is not requested.
steps:
  - open: https://a.example/
  - { popup: /p, as: p }
  - { rules: { prerender: [ { urls: [ /1 ] } ] }, in: p }
  - expect: { request: https://a.example/1, count: 1 }
---
name: Pages are prerendered one at a time
description: All at once.
routes:
  https://a.example/h: { hold: true }
steps:
  - open: https://a.example/
  - rules: { prerender: [ { urls: [ /h, /1 ] } ] }
  - navigate: /1
  - expect: { document: tab, source: prefetch }
---
name: A hidden tab activates no prerender
description: It does.
steps:
  - open: https://a.example/
  - rules: { prerender: [ { urls: [ /1 ] } ] }
  - hide: tab
  - navigate: /1
  - expect: { document: tab, source: prefetch }
---
name: The page goes with its prerender rule, though a prefetch rule still wants the URL
description: Either rule keeps it.
steps:
  - open: https://a.example/
  - rules: { prefetch: [ { urls: [ /1 ] } ] }
  - { rules: { prerender: [ { urls: [ /1 ] } ] }, as: r }
  - remove: r
  - navigate: /1
  - expect: { document: tab, source: prefetch }
---
name: A frame or deferred fetch that waited for activation still has `Sec-Purpose`
description: Nothing has it after activation.
routes:
  https://a.example/1: { body: <!doctype html><iframe src=https://x.example/></iframe> }
steps:
  - open: https://a.example/
  - rules: { prerender: [ { urls: [ /1 ] } ] }
  - navigate: /1
  - expect: { request: https://x.example/, headers: { sec-purpose: prefetch;prerender } }
---
name: A prerendered page's preflights have no `Sec-Purpose`
description: They have.
steps:
  - open: https://a.example/
  - rules: { prerender: [ { urls: [ /1 ] } ] }
  - { name: p, of: prerender }
  - { fetch: https://x.example/, method: PUT, in: p }
  - expect: { request: https://x.example/, headers: { sec-purpose: null } }
---
name: An `http:` page can prerender its own site
description: The URL must be trustworthy.
steps:
  - open: http://a.example/
  - rules: { prerender: [{ urls: [/1] }] }
  - navigate: /1
  - expect: { document: tab, source: prerender }
---
name: One that is redirected to another scheme asks the server a second time
description: It ends there.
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
description: The hint does not matter.
steps:
  - open: https://a.example/
  - rules: { prerender: [{ urls: [/1], target_hint: _blank }] }
  - navigate: /1
  - expect: { document: tab, source: network }
---
name: A tab with a popup activates none
description: It does.
steps:
  - open: https://a.example/
  - rules: { prerender: [{ urls: [/1] }] }
  - popup: /p
  - show: tab
  - navigate: /1
  - expect: { document: tab, source: prefetch }
---
name: "`prerender-cross-origin-frames` is ignored"
description: It lets those frames load.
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
description: It is requested at once.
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
description: Both go.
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
description: Only its own tab activates a prerender.
steps:
  - open: https://a.example/
  - rules: { prefetch: [{ urls: [/1] }] }
  - rules: { prerender: [{ urls: [/1], target_hint: _blank }] }
  - { popup: /1, as: p, noopener: true }
  - expect: { document: p, source: prerender }
  - expect: { request: https://a.example/1, count: 1 }
---
name: An error page in one of its frames ends a prerender
description: The page goes on.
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
description: The page goes on.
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
description: They are, like any document.
routes:
  https://a.example/1: { headers: { Content-Type: audio/mpeg } }
steps:
  - open: https://a.example/
  - rules: { prerender: [{ urls: [/1] }] }
  - navigate: /1
  - expect: { document: tab, source: prefetch }
---
name: A link's `target` stands in for its rule's hint
description: Neither matters.
steps:
  - open: https://a.example/
  - { link: /1, target: _blank, as: l }
  - rules: { prerender: [{ where: { href_matches: /1 }, eagerness: immediate }] }
  - click: l
  - expect: { document: popup1, source: prerender }
---
name: A page that fetched its own response ends if the body breaks off
description: It is served from a prefetch, or not at all.
routes:
  http://a.example/1: { body: abc, failAfter: 1 }
steps:
  - open: http://a.example/
  - rules: { prerender: [{ urls: [/1] }] }
  - navigate: /1
  - expect: { request: http://a.example/1, count: 2 }
---
name: A page that asks the server itself may have a 3xx status
description: It must be 2xx.
routes:
  http://a.example/p: { status: 300, headers: { Link: </s>; rel=preload; as=script } }
steps:
  - open: http://a.example/
  - rules: { prerender: [{ urls: [/p] }] }
  - navigate: /p
  - expect: { document: tab, source: prerender }
---
name: A player in one of its frames waits for activation
description: There is no player.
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
description: Only from the one for its own URL.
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
description: One with the very URL comes first.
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
description: Nothing is requested.
routes:
  http://a.example/: { headers: { Content-Security-Policy: upgrade-insecure-requests } }
steps:
  - open: http://a.example/
  - rules: { prerender: [{ urls: [/1] }] }
  - expect: { request: http://a.example/1, count: 1 }
---
name: Every frame of a sandboxed page waits for activation
description: Those of its URL's origin load.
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
description: The page goes on.
routes:
  https://a.example/f: { headers: { X-Frame-Options: deny } }
steps:
  - open: https://a.example/
  - rules: { prerender: [{ urls: [/1] }] }
  - { name: page, of: prerender }
  - { iframe: /f, sandbox: allow-scripts, in: page }
  - navigate: /1
  - expect: { document: tab, source: prefetch }
