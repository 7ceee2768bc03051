name: A typed URL activates no prerender
description: A typed URL activates a matching prerender.
spec: chromium/prerender-activation-conditions
routes:
  https://a.example/1: { headers: { Cache-Control: no-store } }
steps:
  - open: https://a.example/
  - rules: { prerender: [ { urls: [ /1 ] } ] }
  - goto: https://a.example/1
  - expect: { document: tab, source: network }
---
name: A cross-site URL in a prerender rule is fetched, and then serves as a prefetch
description: The URL is not requested.
spec: chromium/speculation-tried-once
steps:
  - open: https://a.example/
  - rules: { prerender: [ { urls: [ https://x.example/ ] } ] }
  - expect: { request: https://x.example/, headers: { sec-purpose: prefetch;prerender } }
  - navigate: https://x.example/
  - expect: { document: tab, source: prefetch }
---
name: A URL that a popup asks to prerender is fetched
description: A popup with an opener prerenders nothing, so the URL is not requested.
spec: chromium/speculation-tried-once
steps:
  - open: https://a.example/
  - { popup: /p, as: p }
  - { rules: { prerender: [ { urls: [ /1 ] } ] }, in: p }
  - expect: { request: https://a.example/1, count: 1 }
---
name: Pages are prerendered one at a time
description: All the pages load at once.
spec: chromium/prerenders-one-at-a-time
routes:
  https://a.example/h: { hold: true }
steps:
  - open: https://a.example/
  - rules: { prerender: [ { urls: [ /h, /1 ] } ] }
  - navigate: /1
  - expect: { document: tab, source: prefetch }
---
name: A hidden tab activates no prerender
description: A hidden tab activates one like any other.
spec: chromium/prerender-activation-conditions
steps:
  - open: https://a.example/
  - rules: { prerender: [ { urls: [ /1 ] } ] }
  - hide: tab
  - navigate: /1
  - expect: { document: tab, source: prefetch }
---
name: A prerendered page goes with its rule, even if a prefetch rule still wants the URL
description: Either rule keeps the page.
spec: chromium/speculation-tried-once
steps:
  - open: https://a.example/
  - rules: { prefetch: [ { urls: [ /1 ] } ] }
  - { rules: { prerender: [ { urls: [ /1 ] } ] }, as: r }
  - remove: r
  - navigate: /1
  - expect: { document: tab, source: prefetch }
---
name: A frame or deferred fetch that waited for activation still has `Sec-Purpose`
description: No request has the header after activation.
spec: chromium/prerender-label-outlasts-activation
routes:
  https://a.example/1: { body: <!doctype html><iframe src=https://x.example/></iframe> }
steps:
  - open: https://a.example/
  - rules: { prerender: [ { urls: [ /1 ] } ] }
  - navigate: /1
  - expect: { request: https://x.example/, headers: { sec-purpose: prefetch;prerender } }
---
name: A prerendered page's preflights have no `Sec-Purpose`
description: Preflights have the header, like its other requests.
spec: chromium/prerender-preflight-has-no-label
steps:
  - open: https://a.example/
  - rules: { prerender: [ { urls: [ /1 ] } ] }
  - { name: p, of: prerender }
  - { fetch: https://x.example/, method: PUT, in: p }
  - expect: { request: https://x.example/, headers: { sec-purpose: null } }
---
name: An `http:` page can prerender its own site
description: Only a potentially trustworthy URL is prerendered.
spec: chromium/prerender-outlives-prefetch
steps:
  - open: http://a.example/
  - rules: { prerender: [{ urls: [/1] }] }
  - navigate: /1
  - expect: { document: tab, source: prerender }
---
name: A prerender that is redirected to `http:` asks the server a second time
description: The prerender ends at the redirect.
spec: chromium/prerender-outlives-prefetch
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
name: A page that is prerendered for `_blank` is not activated in the tab that asked for it
description: The target hint makes no difference.
spec: chromium/prerender-for-new-tab
steps:
  - open: https://a.example/
  - rules: { prerender: [{ urls: [/1], target_hint: _blank }] }
  - navigate: /1
  - expect: { document: tab, source: network }
---
name: A tab that has a popup activates no prerender
description: Popups make no difference.
spec: chromium/prerender-activation-conditions
steps:
  - open: https://a.example/
  - rules: { prerender: [{ urls: [/1] }] }
  - popup: /p
  - show: tab
  - navigate: /1
  - expect: { document: tab, source: prefetch }
---
name: "`prerender-cross-origin-frames` is ignored"
description: The token lets a prerendered page's cross-origin frames load at once.
spec: chromium/cross-origin-frames-always-wait
routes:
  https://a.example/1: { headers: { Supports-Loading-Mode: prerender-cross-origin-frames } }
steps:
  - open: https://a.example/
  - rules: { prerender: [{ urls: [/1] }] }
  - { name: p, of: prerender }
  - { iframe: https://x.example/, in: p }
  - expect: { request: https://x.example/, count: 0 }
---
name: A prerendered page requests a worker's script only on activation
description: The script is requested at once, and runs on activation.
spec: chromium/worker-script-waits-for-activation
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
name: A prerendered page that is evicted leaves its response as a prefetch
description: The page and its response both go.
spec: chromium/speculation-tried-once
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
name: A prerender ends when one of its frames shows an error page
description: The prerendered page goes on.
spec: chromium/failed-frame-ends-prerender
routes:
  https://a.example/e: { fail: true }
  https://a.example/1: { body: <iframe src=/e></iframe> }
steps:
  - open: https://a.example/
  - rules: { prerender: [{ urls: [/1] }] }
  - navigate: /1
  - expect: { document: tab, source: prefetch }
---
name: A prerender ends when one of its frames is a download or mixed content
description: The prerendered page goes on.
spec: chromium/failed-frame-ends-prerender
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
description: They are prerendered like any other document.
spec: chromium/media-is-not-prerendered
routes:
  https://a.example/1: { headers: { Content-Type: audio/mpeg } }
steps:
  - open: https://a.example/
  - rules: { prerender: [{ urls: [/1] }] }
  - navigate: /1
  - expect: { document: tab, source: prefetch }
---
name: A prerendered page that asked the server itself ends if its body breaks off
description: A prerendered page never asks the server itself.
spec: chromium/broken-body-ends-prerender
routes:
  http://a.example/1: { body: abc, failAfter: 1 }
steps:
  - open: http://a.example/
  - rules: { prerender: [{ urls: [/1] }] }
  - navigate: /1
  - expect: { request: http://a.example/1, count: 2 }
---
name: A prerendered page that asks the server itself may have a 3xx status
description: The status must be 2xx.
spec: chromium/prerender-may-be-3xx
routes:
  http://a.example/p: { status: 300, headers: { Link: </s>; rel=preload; as=script } }
steps:
  - open: http://a.example/
  - rules: { prerender: [{ urls: [/p] }] }
  - navigate: /p
  - expect: { document: tab, source: prerender }
---
name: A media player in a prerendered page's frame makes its request on activation
description: There is no player, so the media is requested once.
spec: chromium/media-document-player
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
name: A prerendered page is made from any prefetch that matches its URL and is ready
description: The page is made only from the prefetch of its own URL.
spec: chromium/speculation-tried-once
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
name: Of several prerendered pages that match a navigation, the oldest is activated
description: The one with the exact URL is activated.
spec: chromium/oldest-prerender-is-activated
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
name: An `http:` page prerenders over `http:` even under `upgrade-insecure-requests`
description: Nothing is requested.
spec: chromium/prerender-outlives-prefetch
routes:
  http://a.example/: { headers: { Content-Security-Policy: upgrade-insecure-requests } }
steps:
  - open: http://a.example/
  - rules: { prerender: [{ urls: [/1] }] }
  - expect: { request: http://a.example/1, count: 1 }
---
name: Every frame of a sandboxed, prerendered page waits for activation
description: Frames from the origin of the page's URL load at once.
spec: chromium/sandboxed-frames-wait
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
name: A prerender ends when the response of a sandboxed frame is refused
description: The prerendered page goes on.
spec: chromium/failed-frame-ends-prerender
routes:
  https://a.example/f: { headers: { X-Frame-Options: deny } }
steps:
  - open: https://a.example/
  - rules: { prerender: [{ urls: [/1] }] }
  - { name: page, of: prerender }
  - { iframe: /f, sandbox: allow-scripts, in: page }
  - navigate: /1
  - expect: { document: tab, source: prefetch }
---
name: A page that returns from the back/forward cache prerenders its pages anew
description: Its prerendered pages are kept while it is in the cache.
spec: chromium/prerenders-end-in-bfcache
routes:
  https://a.example/1: { headers: { Link: </s>; rel=preload; as=script } }
  https://a.example/s: { headers: { Content-Type: text/javascript, Cache-Control: no-store } }
steps:
  - open: https://a.example/
  - rules: { prerender: [{ urls: [/1] }] }
  - navigate: /2
  - back: tab
  - expect: { request: https://a.example/s, count: 2 }
  - expect: { request: https://a.example/1, count: 1 }
---
name: A hidden tab that has a prerendered page does not load a second one until it is shown
description: The page loads whether or not the tab is visible.
spec: chromium/prerender-waits-until-shown
routes:
  https://a.example/2: { headers: { Link: </s>; rel=preload; as=script } }
  https://a.example/s: { headers: { Content-Type: text/javascript } }
steps:
  - open: https://a.example/
  - rules: { prefetch: [{ urls: [/2] }], prerender: [{ urls: [/1] }] }
  - hide: tab
  - rules: { prerender: [{ urls: [/2] }] }
  - iframe: /f
  - expect: { request: https://a.example/s, count: 0 }
  - show: tab
  - expect: { request: https://a.example/s, count: 1 }
