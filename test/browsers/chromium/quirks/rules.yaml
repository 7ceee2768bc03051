name: 'A speculation rule with `"tag": null` is dropped'
description: A null tag is allowed.
spec: chromium/null-tag-is-invalid
steps:
  - open: https://a.example/
  - rules: { prefetch: [ { urls: [ /1 ], tag: null } ] }
  - expect: { request: https://a.example/1, count: 0 }
---
name: A speculation rule's `referrer_policy` ignores case
description: A policy in capitals makes the rule invalid.
spec: chromium/rule-policy-ignores-case
steps:
  - open: https://a.example/
  - rules: { prefetch: [ { urls: [ /1 ], referrer_policy: ORIGIN } ] }
  - expect: { request: https://a.example/1, count: 1 }
---
name: "`prerender_until_script` is ignored"
description: Such a rule prerenders its URLs.
spec: chromium/no-prerender-until-script
steps:
  - open: https://a.example/
  - rules: { prerender_until_script: [ { urls: [ /1 ] } ] }
  - expect: { request: https://a.example/1, count: 0 }
---
name: A rule that requires anonymity does nothing, even for its own origin
description: Same-origin URLs are prefetched without a proxy.
spec: chromium/anonymous-prefetch-needs-proxy
steps:
  - open: https://a.example/
  - rules: { prefetch: [ { urls: [ /1 ], requires: [ anonymous-client-ip-when-cross-origin ] } ] }
  - expect: { request: https://a.example/1, count: 0 }
---
name: A rule that lists a fragment of the page itself loads nothing
description: The listed URL is prefetched.
spec: chromium/own-fragment-is-no-candidate
steps:
  - open: https://a.example/
  - rules: { prefetch: [ { urls: [ /#a ] } ] }
  - expect: { request: https://a.example/, count: 1 }
---
name: Only equal URLs share a prefetch, whatever `expects_no_vary_search` says
description: URLs that the hint makes equivalent share one prefetch.
spec: chromium/only-equal-urls-share-a-prefetch
steps:
  - open: https://a.example/
  - rules: { prefetch: [ { urls: [ /1?a=1, /1?a=2 ], expects_no_vary_search: params=("a") } ] }
  - expect: { request: https://a.example/1, count: 2 }
---
name: "`'inline-speculation-rules'` has no effect in `default-src`, or beside a nonce or a hash"
description: The keyword allows inline rules wherever it stands.
spec: chromium/inline-rules-are-scripts
routes:
  https://a.example/: { headers: { Content-Security-Policy: default-src 'inline-speculation-rules' } }
steps:
  - open: https://a.example/
  - rules: { prefetch: [ { urls: [ /1 ] } ] }
  - expect: { request: https://a.example/1, count: 0 }
---
name: A prefetch that failed is not tried again while a rule still wants it
description: It is tried again the next time that the rules are considered.
spec: chromium/speculation-tried-once
routes:
  https://a.example/1: { status: 404 }
steps:
  - open: https://a.example/
  - rules: { prefetch: [ { urls: [ /1 ] } ] }
  - rules: { prefetch: [ { urls: [ /2 ] } ] }
  - expect: { request: https://a.example/1, count: 1 }
---
name: A hidden tab does not act on new speculation rules until it is shown
description: Rules apply whether or not the tab is visible.
spec: chromium/rules-wait-for-style
steps:
  - open: https://a.example/
  - hide: tab
  - rules: { prefetch: [ { urls: [ /1 ] } ] }
  - expect: { request: https://a.example/1, count: 0 }
  - show: tab
  - expect: { request: https://a.example/1, count: 1 }
---
name: A rule that is added while a link is pressed does not act on that press
description: The link is prefetched for as long as the pointer is down.
spec: chromium/speculation-on-pointer-events
steps:
  - open: https://a.example/
  - { link: /1, as: l }
  - press: l
  - rules: { prefetch: [{ source: document }] }
  - expect: { request: https://a.example/1, count: 0 }
---
name: Of a prerender rule and a prefetch rule for one link, the earlier starts the request
description: The prefetch rule starts it, whatever their order.
spec: chromium/candidates-in-rule-order
steps:
  - open: https://a.example/
  - rules: { prerender: [{ source: document }] }
  - rules: { prefetch: [{ source: document }] }
  - { link: /1, as: l }
  - press: l
  - expect: { request: https://a.example/1, headers: { sec-purpose: prefetch;prerender } }
---
name: "`'strict-dynamic'` allows the rules that a script inserts"
description: The keyword does not apply to speculation rules.
spec: chromium/inline-rules-are-scripts
routes:
  https://a.example/: { headers: { Content-Security-Policy: "script-src 'strict-dynamic'" } }
steps:
  - open: https://a.example/
  - rules: { prefetch: [{ urls: [/1] }] }
  - expect: { request: https://a.example/1, count: 1 }
---
name: A prefetch that was queued in a hidden tab waits for the next change of rules, even once the tab is shown
description: The prefetch starts at once.
spec: chromium/prefetch-queue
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
name: A file of speculation rules may come with a 3xx status
description: The status must be 2xx.
spec: chromium/rules-file-may-be-3xx
routes:
  https://a.example/: { headers: { Speculation-Rules: '"/rules"' } }
  https://a.example/rules:
    status: 300
    headers: { Content-Type: application/speculationrules+json }
    body: '{ "prefetch": [{ "urls": ["/1"] }] }'
steps:
  - open: https://a.example/
  - expect: { request: https://a.example/1, count: 1 }
---
name: A rule with a lax referrer policy does not keep a stricter rule from prefetching a cross-site URL
description: The first rule gives the policy, so nothing is prefetched.
spec: chromium/lax-rule-has-no-cross-site-candidate
steps:
  - open: https://a.example/
  - rules: { prefetch: [{ urls: [https://x.example/], referrer_policy: unsafe-url }, { urls: [https://x.example/] }] }
  - expect: { request: https://x.example/, count: 1 }
