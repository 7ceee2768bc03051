import { behaviour } from "../support/behaviour.ts";
import { T, X } from "../support/sites.ts";

const held = `routes: { ${T}/held/*: { hold: true }, ${X}/empty: { status: 204 }, ${T}/text: { body: text } }`;

behaviour(
  "a keepalive body does not count against itself",
  `
  steps:
    - open: ${T}/
    - { fetch: /a, as: a, method: POST, keepalive: true, body: { bytes: 65536 } }
    - expect: { fetch: a, state: fulfilled }`,
);

behaviour(
  "beacons and keepalive fetches share a document's quota, and each frame has its own",
  `
  ${held}
  steps:
    - open: ${T}/
    - { iframe: /frame, as: frame }
    - { fetch: /held/a, method: POST, keepalive: true, body: { bytes: 65000 }, settle: false }
    - { sendBeacon: /held/b, body: { bytes: 537 }, returns: false }
    - { sendBeacon: /held/c, body: { bytes: 536 }, returns: true }
    - { sendBeacon: /held/d, returns: true }
    - { sendBeacon: /held/e, in: frame, body: { bytes: 65536 }, returns: true }`,
);

behaviour(
  "a beacon's bytes are free again although nobody reads its response",
  `
  ${held}
  steps:
    - open: ${T}/
    - { sendBeacon: /text, body: { bytes: 40000 }, returns: true }
    - { sendBeacon: /text, body: { bytes: 40000 }, returns: true }`,
);

behaviour(
  "the bytes stay counted while the response's body is still coming",
  `
  routes: { ${T}/slow: { body: text, holdAfter: 1 } }
  steps:
    - open: ${T}/
    - { sendBeacon: /slow, body: { bytes: 40000 }, returns: true }
    - { sendBeacon: /next, body: { bytes: 40000 }, returns: false }
    - release: ${T}/slow
    - { sendBeacon: /next, body: { bytes: 40000 }, returns: true }`,
);

behaviour(
  "a navigation ends ordinary fetches as it starts, even if it commits nothing",
  `
  ${held}
  steps:
    - open: ${T}/
    - { fetch: /held/plain, as: plain }
    - { fetch: /held/kept, as: kept, keepalive: true }
    - navigate: ${X}/empty
    - expect: { fetch: plain, state: rejected, error: TypeError, reason: terminated }
    - expect: { request: ${T}/held/plain, outcome: canceled }
    - expect: { fetch: kept, state: pending }`,
);

behaviour(
  "a keepalive fetch follows redirects with its document's origin after the tab has closed",
  `
  routes: { ${T}/a: { hold: true, status: 307, headers: { Location: ${X}/b } } }
  steps:
    - open: ${T}/
    - { sendBeacon: /a, body: bye }
    - close: tab
    - release: ${T}/a
    - expect: { request: ${X}/b, method: POST, body: bye, headers: { origin: ${T}, sec-fetch-site: cross-site } }`,
);

behaviour(
  "an abort does not reach a preflight, and the request after it is never sent",
  `
  routes: { OPTIONS ${X}/: { hold: true, headers: { Access-Control-Allow-Origin: "*", Access-Control-Allow-Methods: PUT } } }
  steps:
    - open: ${T}/
    - { fetch: ${X}/, as: put, method: PUT }
    - abort: put
    - expect: { fetch: put, state: rejected, error: AbortError }
    - expect: { request: ${X}/, outcome: pending }
    - release: ${X}/
    - expect: { request: ${X}/, method: PUT, count: 0 }`,
);
