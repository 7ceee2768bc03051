import { behaviour } from "../../support/behaviour.ts";
import { T, X, Y } from "../../support/sites.ts";

behaviour(
  "activateAfter sends at the very millisecond, and only once",
  `
  steps:
    - open: ${T}/
    - { fetchLater: /a, as: a, activateAfter: 1000 }
    - wait: 999
    - expect: { deferred: a, activated: false, state: pending }
    - wait: 1
    - expect: { deferred: a, activated: true, state: sent }
    - close: tab
    - expect: { request: ${T}/a, count: 1 }`,
);

behaviour(
  "closing sends more than the keepalive quota, in the order of the calls",
  `
  steps:
    - open: ${T}/
    - { fetchLater: ${X}/, method: POST, body: { bytes: 40000 } }
    - { fetchLater: ${Y}/, method: POST, body: { bytes: 40000 } }
    - close: tab
    - expect: { order: [${X}/, ${Y}/] }`,
);

behaviour(
  "entering the back/forward cache sends, and activated shows on return",
  `
  steps:
    - open: ${T}/
    - { fetchLater: /a, as: a }
    - goto: ${X}/
    - expect: { request: ${T}/a, count: 1 }
    - expect: { deferred: a, activated: false }
    - back: tab
    - expect: { deferred: a, activated: true }`,
);

behaviour(
  "an abort drops a pending request, but does not stop one that was sent",
  `
  routes: { ${T}/late: { hold: true } }
  steps:
    - open: ${T}/
    - { fetchLater: /early, as: early, activateAfter: 10 }
    - { fetchLater: /late, as: late, activateAfter: 0 }
    - abort: early
    - abort: late
    - wait: 10
    - expect: { deferred: late, state: aborted, activated: true }
    - expect: { request: ${T}/late, outcome: pending }
    - expect: { request: ${T}/early, count: 0 }`,
);

behaviour(
  "the referrer is that of the call",
  `
  steps:
    - open: ${T}/page
    - fetchLater: /a
    - goto: ${X}/
    - expect: { request: ${T}/a, headers: { referer: ${T}/page } }`,
);

behaviour(
  "a crash still sends, and quitting does not",
  `
  steps:
    - open: ${T}/
    - fetchLater: /crashed
    - crash: tab
    - { open: ${T}/, as: second }
    - fetchLater: /quit
    - quit: true
    - expect: { request: ${T}/crashed, count: 1 }
    - expect: { request: ${T}/quit, count: 0 }`,
);

behaviour(
  "bad arguments throw in the spec's order",
  `
  steps:
    - open: ${T}/
    - { fetchLater: "http://x.example/", body: text, activateAfter: -1, throws: TypeError }
    - { fetchLater: "http://x.example/", activateAfter: -1, throws: RangeError }
    - { fetchLater: "http://x.example/", method: POST, body: { bytes: 70000 }, throws: TypeError }`,
);
