name: A prerendered page's requests say that nobody is looking yet
steps:
  - open: https://radio.example/
  - rules: { prerender: [{ urls: [/schedule] }] }
  - { name: hidden, of: prerender }
  - { sendBeacon: /seen?early, in: hidden }
  - expect: { request: "https://radio.example/seen?early", headers: { sec-purpose: prefetch;prerender } }
  - navigate: /schedule
  - expect: { document: tab, source: prerender }
  - sendBeacon: /seen?late
  - expect: { request: "https://radio.example/seen?late", headers: { sec-purpose: null } }
