name: A redirect can tighten the referrer policy for the hops after it
routes:
  https://radio.example/out: { status: 302, headers: { Location: https://tickets.example/go } }
  https://tickets.example/go:
    status: 302
    headers: { Location: https://venue.example/, Referrer-Policy: no-referrer }
steps:
  - open: https://radio.example/gigs?listener=42
  - navigate: /out
  - expect: { request: https://radio.example/out, headers: { referer: "https://radio.example/gigs?listener=42" } }
  - expect: { request: https://tickets.example/go, headers: { referer: https://radio.example/ } }
  - expect: { request: https://venue.example/, headers: { referer: null, sec-fetch-site: cross-site } }
