name: "`*` in `Access-Control-Allow-Headers` covers `Authorization`"
description: A preflight must name `Authorization` to allow it.
spec: chromium/wildcard-covers-authorization
routes:
  "*": { headers: { Access-Control-Allow-Origin: "*", Access-Control-Allow-Methods: "*", Access-Control-Allow-Headers: "*" } }
steps:
  - open: https://a.example/
  - { fetch: https://x.example/, headers: { Authorization: a }, as: f }
  - expect: { fetch: f, state: fulfilled }
---
name: "`Save-Data: on` needs no preflight"
description: "`Save-Data` is not safelisted, so it needs a preflight."
spec: chromium/client-hints-safelisted
routes:
  "*": { headers: { Access-Control-Allow-Origin: "*", Access-Control-Allow-Methods: "*", Access-Control-Allow-Headers: "*" } }
steps:
  - open: https://a.example/
  - { fetch: https://x.example/, headers: { Save-Data: on } }
  - expect: { request: https://x.example/, count: 0, method: OPTIONS }
---
name: The lines of one header are safelisted by their combined length
description: Each line is measured against the 128 bytes by itself.
spec: chromium/safelist-combines-lines
routes:
  "*": { headers: { Access-Control-Allow-Origin: "*", Access-Control-Allow-Methods: "*", Access-Control-Allow-Headers: "*" } }
steps:
  - open: https://a.example/
  - {
      fetch: https://x.example/,
      headers:
        {
          Accept:
            [
              aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa,
              bbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbb
            ]
        }
    }
  - expect: { request: https://x.example/, count: 1, method: OPTIONS }
---
name: The `no-store`, `reload` and `no-cache` modes bypass the preflight cache
description: A request's cache mode has no bearing on the preflight cache.
spec: chromium/preflight-cache-bypassed
routes:
  "*": { headers: { Access-Control-Allow-Origin: "*", Access-Control-Allow-Methods: "*", Access-Control-Allow-Headers: "*" } }
steps:
  - open: https://a.example/
  - { fetch: https://x.example/, method: PUT, cache: no-cache }
  - { fetch: https://x.example/, method: PUT } # The first grant was stored all the same.
  - { fetch: https://x.example/, method: PUT, cache: reload }
  - expect: { request: https://x.example/, count: 2, method: OPTIONS }
---
name: A new preflight replaces what earlier ones allowed for its URL
description: What each preflight allows is added to the cache.
spec: chromium/one-preflight-per-url
routes:
  OPTIONS https://x.example/:
    {
      echo: { Access-Control-Allow-Methods: Access-Control-Request-Method },
      headers: { Access-Control-Allow-Origin: "*" }
    }
  "*": { headers: { Access-Control-Allow-Origin: "*", Access-Control-Allow-Methods: "*", Access-Control-Allow-Headers: "*" } }
steps:
  - open: https://a.example/
  - { fetch: https://x.example/, method: PUT }
  - { fetch: https://x.example/, method: DELETE }
  - { fetch: https://x.example/, method: PUT }
  - expect: { request: https://x.example/, count: 3, method: OPTIONS }
---
name: A request that fails leaves its preflight in the cache
description: A request that fails clears the cached preflights for its URL.
spec: chromium/one-preflight-per-url
routes:
  OPTIONS https://x.example/: { headers: { Access-Control-Allow-Origin: "*", Access-Control-Allow-Methods: "*", Access-Control-Allow-Headers: "*" } }
steps:
  - open: https://a.example/
  - { fetch: https://x.example/, method: PUT }
  - { fetch: https://x.example/, method: PUT }
  - expect: { request: https://x.example/, count: 1, method: OPTIONS }
---
name: A negative `Access-Control-Max-Age` means that nothing is cached
description: A negative value does not parse, so the preflight is cached for 5 s.
spec: chromium/negative-preflight-max-age
routes:
  "*":
    {
      headers:
        {
          Access-Control-Allow-Origin: "*",
          Access-Control-Allow-Methods: "*",
          Access-Control-Allow-Headers: "*",
          Access-Control-Max-Age: "-1"
        }
    }
steps:
  - open: https://a.example/
  - { fetch: https://x.example/, method: PUT }
  - { fetch: https://x.example/, method: PUT }
  - expect: { request: https://x.example/, count: 2, method: OPTIONS }
---
name: The fragment is part of the preflight cache's key
description: One cached preflight serves a URL with any fragment.
spec: chromium/preflight-cache-key
routes:
  "*": { headers: { Access-Control-Allow-Origin: "*", Access-Control-Allow-Methods: "*", Access-Control-Allow-Headers: "*" } }
steps:
  - open: https://a.example/
  - { fetch: https://x.example/#a, method: PUT }
  - { fetch: https://x.example/#b, method: PUT }
  - expect: { request: https://x.example/, count: 2, method: OPTIONS }
---
name: A preflight's `Sec-Fetch-Site` ignores the hops before it
description: A preflight's `Sec-Fetch-Site` covers every URL that the request has been through.
spec: chromium/preflight-metadata
routes:
  PUT https://x.example/:
    {
      status: 307,
      headers:
        {
          Location: https://a.example/1,
          Access-Control-Allow-Origin: "*",
          Access-Control-Allow-Methods: "*",
          Access-Control-Allow-Headers: "*"
        }
    }
  "*": { headers: { Access-Control-Allow-Origin: "*", Access-Control-Allow-Methods: "*", Access-Control-Allow-Headers: "*" } }
steps:
  - open: https://a.example/
  - { fetch: https://x.example/, method: PUT }
  - expect: { request: https://a.example/1, method: OPTIONS, headers: { sec-fetch-site: same-origin } }
---
name: Client hints such as `Viewport-Width` need no preflight
description: Client hints are not safelisted, so they need a preflight.
spec: chromium/client-hints-safelisted
steps:
  - open: https://a.example/
  - { fetch: https://b.example/1, headers: { Viewport-Width: "1" } }
  - expect: { request: https://b.example/1, method: OPTIONS, count: 0 }
---
name: A preflight from an opaque origin serves only its own fetch
description: A preflight from an opaque origin is cached like any other.
spec: chromium/preflight-cache-key
routes:
  https://a.example/: { headers: { Content-Security-Policy: sandbox allow-scripts } }
  OPTIONS https://b.example/1: { headers: { Access-Control-Allow-Origin: "*", Access-Control-Allow-Methods: PUT } }
  https://b.example/1: { headers: { Access-Control-Allow-Origin: "*" } }
steps:
  - open: https://a.example/
  - { fetch: https://b.example/1, method: PUT }
  - { fetch: https://b.example/1, method: PUT }
  - expect: { request: https://b.example/1, method: OPTIONS, count: 2 }
---
name: A cached preflight that falls short of a request is thrown away at once
description: A cached preflight stays for the requests that it does cover.
spec: chromium/one-preflight-per-url
routes:
  OPTIONS https://b.example/1: [{ headers: { Access-Control-Allow-Origin: "*", Access-Control-Allow-Methods: PUT } }, { hold: true }]
  https://b.example/1: { headers: { Access-Control-Allow-Origin: "*" } }
steps:
  - open: https://a.example/
  - { fetch: https://b.example/1, method: PUT }
  - { fetch: https://b.example/1, method: DELETE }
  - { fetch: https://b.example/1, method: PUT }
  - expect: { request: https://b.example/1, method: OPTIONS, count: 3 }
---
name: A preflight has `Sec-Fetch-Mode` even over plain HTTP
description: No request over plain HTTP has Fetch Metadata headers.
spec: chromium/preflight-metadata
steps:
  - open: http://a.example/
  - { fetch: http://b.example/1, method: PUT }
  - expect: { request: http://b.example/1, headers: { sec-fetch-mode: cors } }
---
name: A request whose `Origin` a redirect has hidden bypasses the preflight cache
description: Its preflights are cached under the origin `null`.
spec: chromium/preflight-cache-bypassed
routes:
  OPTIONS https://b.example/r: { headers: { Access-Control-Allow-Origin: "*", Access-Control-Allow-Methods: PUT } }
  https://b.example/r: { status: 307, headers: { Access-Control-Allow-Origin: "*", Location: https://c.example/1 } }
  https://c.example/1: { headers: { Access-Control-Allow-Origin: "*", Access-Control-Allow-Methods: PUT } }
steps:
  - open: https://a.example/
  - { fetch: https://b.example/r, method: PUT }
  - { fetch: https://b.example/r, method: PUT }
  - expect: { request: https://c.example/1, method: OPTIONS, count: 2 }
---
name: A cached `*` that was granted with credentials covers no later request
description: The cached `*` covers a later request that has no credentials.
spec: chromium/credentialed-wildcard-not-cached
routes:
  https://b.example/:
    headers:
      Access-Control-Allow-Origin: https://a.example
      Access-Control-Allow-Credentials: "true"
      Access-Control-Allow-Methods: PUT
      Access-Control-Allow-Headers: "*"
      Access-Control-Max-Age: "600"
steps:
  - open: https://a.example/
  - { fetch: https://b.example/, method: PUT, credentials: include }
  - { fetch: https://b.example/, headers: { X-A: "1" } }
  - expect: { request: https://b.example/, method: OPTIONS, count: 2 }
