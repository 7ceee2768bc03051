name: '`"tag": null` voids a rule or a set'
description: It is allowed.
steps:
  - open: https://a.example/
  - rules: { prefetch: [ { urls: [ /1 ], tag: null } ] }
  - expect: { request: https://a.example/1, count: 0 }
---
name: "`referrer_policy` ignores case"
description: A policy in capitals voids the rule.
steps:
  - open: https://a.example/
  - rules: { prefetch: [ { urls: [ /1 ], referrer_policy: ORIGIN } ] }
  - expect: { request: https://a.example/1, count: 1 }
---
name: "`prerender_until_script` is ignored"
description: It prerenders.
steps:
  - open: https://a.example/
  - rules: { prerender_until_script: [ { urls: [ /1 ] } ] }
  - expect: { request: https://a.example/1, count: 0 }
---
name: A rule that requires anonymity does nothing, even for its own origin
description: Same-origin URLs are prefetched.
steps:
  - open: https://a.example/
  - rules: { prefetch: [ { urls: [ /1 ], requires: [ anonymous-client-ip-when-cross-origin ] } ] }
  - expect: { request: https://a.example/1, count: 0 }
---
name: A listed fragment of the page itself is no candidate
description: It is prefetched.
steps:
  - open: https://a.example/
  - rules: { prefetch: [ { urls: [ /#a ] } ] }
  - expect: { request: https://a.example/, count: 1 }
---
name: Only equal URLs share a prefetch, whatever the hint
description: URLs that the hint makes equivalent share one.
steps:
  - open: https://a.example/
  - rules: { prefetch: [ { urls: [ /1?a=1, /1?a=2 ], expects_no_vary_search: params=("a") } ] }
  - expect: { request: https://a.example/1, count: 2 }
---
name: "`'inline-speculation-rules'` has no effect in `default-src`, or beside a nonce or a hash"
description: It allows the rules.
routes:
  https://a.example/: { headers: { Content-Security-Policy: default-src 'inline-speculation-rules' } }
steps:
  - open: https://a.example/
  - rules: { prefetch: [ { urls: [ /1 ] } ] }
  - expect: { request: https://a.example/1, count: 0 }
---
name: Rules do nothing in a tab that has never had a page
description: They apply.
routes:
  https://a.example/: { status: 204 }
steps:
  - open: https://a.example/
  - rules: { prefetch: [ { urls: [ https://x.example/ ] } ] }
  - expect: { request: https://x.example/, count: 0 }
  - rules: { prefetch: [ { source: document } ] }
  - { link: https://y.example/, as: l }
  - press: l
  - expect: { request: https://y.example/, count: 0 }
---
name: A candidate that failed is not tried again while a rule wants it
description: The next pass restarts it.
routes:
  https://a.example/1: { status: 404 }
steps:
  - open: https://a.example/
  - rules: { prefetch: [ { urls: [ /1 ] } ] }
  - rules: { prefetch: [ { urls: [ /2 ] } ] }
  - expect: { request: https://a.example/1, count: 1 }
---
name: A hidden tab starts nothing until it is shown
description: Visibility does not matter.
steps:
  - open: https://a.example/
  - hide: tab
  - rules: { prefetch: [ { urls: [ /1 ] } ] }
  - expect: { request: https://a.example/1, count: 0 }
  - show: tab
  - expect: { request: https://a.example/1, count: 1 }
---
name: A rule that comes after the press does not act on it
description: It is due while the pointer is down.
steps:
  - open: https://a.example/
  - { link: /1, as: l }
  - press: l
  - rules: { prefetch: [{ source: document }] }
  - expect: { request: https://a.example/1, count: 0 }
---
name: Of the rules for a link, the first starts the request
description: A prefetch rule comes before a prerender rule.
steps:
  - open: https://a.example/
  - rules: { prerender: [{ source: document }] }
  - rules: { prefetch: [{ source: document }] }
  - { link: /1, as: l }
  - press: l
  - expect: { request: https://a.example/1, headers: { sec-purpose: prefetch;prerender } }
---
name: "`'strict-dynamic'` allows the rules that a script inserts"
description: It does not.
routes:
  https://a.example/: { headers: { Content-Security-Policy: "script-src 'strict-dynamic'" } }
steps:
  - open: https://a.example/
  - rules: { prefetch: [{ urls: [/1] }] }
  - expect: { request: https://a.example/1, count: 1 }
---
name: What it has queued by then, as when a frame loads, waits for the next change of rules
description: It has started.
steps:
  - open: https://a.example/
  - hide: tab
  - rules: { prefetch: [ { urls: [ /1 ] } ] }
  - iframe: /f
  - show: tab
  - expect: { request: https://a.example/1, count: 0 }
  - rules: { prefetch: [ { urls: [ /2 ] } ] }
  - expect: { request: https://a.example/1, count: 1 }
---
name: They start there once something forces a layout, such as a blank frame
description: They start at once.
routes:
  https://a.example/: { status: 204 }
steps:
  - open: https://a.example/
  - rules: { prefetch: [ { urls: [ https://x.example/ ] } ] }
  - expect: { request: https://x.example/, count: 0 }
  - iframe: about:blank
  - expect: { request: https://x.example/, count: 1 }
---
name: An error page has elements ahead of a link, which a selector counts
description: It is empty.
routes:
  https://a.example/: { fail: true }
steps:
  - open: https://a.example/
  - link: https://b.example/
  - rules: { prefetch: [ { where: { selector_matches: "a:first-child" }, eagerness: immediate } ] }
  - expect: { request: https://b.example/, count: 0 }
