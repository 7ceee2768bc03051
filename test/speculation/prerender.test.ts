import { behaviour } from "../support/behaviour.ts";
import { S, T, X } from "../support/sites.ts";

const start = (url) => `- open: ${T}/
    - rules: { prerender: [urls: [${url}]] }
      as: rules
    - { name: hidden, of: prerender }`;

behaviour(
  "what a prerendering page starts is labelled until it is activated",
  `
  steps:
    ${start("/a")}
    - expect: { document: hidden, visibility: hidden }
    - { fetch: /before, in: hidden }
    - navigate: /a
    - fetch: /after
    - expect: { document: tab, url: ${T}/a, source: prerender, visibility: visible }
    - expect: { request: ${T}/a, count: 1, headers: { sec-purpose: prefetch;prerender } }
    - expect: { request: ${T}/before, headers: { sec-purpose: prefetch;prerender, sec-speculation-tags: null } }
    - expect: { request: ${T}/after, headers: { sec-purpose: null } }
    - back: tab
    - expect: { document: tab, url: ${T}/, source: bfcache }`,
);

behaviour(
  "cross-origin frames and the page's own rules wait for activation",
  `
  steps:
    ${start("/a")}
    - { iframe: /same, in: hidden }
    - { iframe: ${S}/held, in: hidden }
    - { rules: { prefetch: [urls: [/next]] }, in: hidden }
    - expect: { request: "*", count: 3 }
    - wait: 1h
    - goto: ${T}/a
    - expect: { request: ${S}/held, headers: { sec-purpose: null } }
    - expect: { request: ${T}/next, count: 1 }`,
);

behaviour(
  "a discarded prerender's deferred and keepalive fetches go on, and its others end",
  `
  routes: { ${X}/*: { hold: true } }
  steps:
    ${start("/a")}
    - { fetchLater: /deferred, in: hidden }
    - { sendBeacon: ${X}/beacon, in: hidden }
    - { load: ${X}/image, in: hidden }
    - remove: rules
    - expect: { request: ${T}/deferred, count: 1 }
    - expect: { request: ${X}/beacon, outcome: pending }
    - expect: { request: ${X}/image, outcome: canceled }`,
);

behaviour(
  "a navigation waits for a prerender that is loading",
  `
  routes: { ${S}/a: { hold: true, headers: { Supports-Loading-Mode: credentialed-prerender } } }
  steps:
    ${start(`${S}/a`)}
    - navigate: ${S}/a
    - release: ${S}/a
    - expect: { document: tab, source: prerender }`,
);

behaviour(
  "without the opt-in, the response serves as a prefetch",
  `
  steps:
    - open: ${T}/
    - rules: { prerender: [urls: [${S}/a]] }
    - navigate: ${S}/a
    - expect: { document: tab, source: prefetch }
    - expect: { request: ${S}/a, count: 1 }`,
);

behaviour(
  "a prefetch is upgraded to a prerender without a second request",
  `
  steps:
    - open: ${T}/
    - rules: { prefetch: [urls: [/a]] }
    - rules: { prerender: [urls: [/a]] }
    - navigate: /a
    - expect: { document: tab, source: prerender }
    - expect: { request: ${T}/a, count: 1 }`,
);

behaviour(
  "an inexact match takes the navigation's URL",
  `
  routes: { ${T}/a: { headers: { No-Vary-Search: params } } }
  steps:
    ${start("/a")}
    - navigate: /a?b
    - expect: { document: tab, url: ${T}/a?b, source: prerender }`,
);

behaviour(
  "with prerendering off, a prerender rule may require what a prefetch rule may",
  `
  agent: { prerender: false }
  steps:
    - open: ${T}/
    - rules: { prerender: [{ urls: [/a], requires: [anonymous-client-ip-when-cross-origin] }] }
    - expect: { request: ${T}/a, headers: { sec-purpose: prefetch } }`,
);

behaviour(
  "a prerender has a copy of the tab's session storage until it is activated",
  `
  steps:
    - open: ${T}/
    - eval: sessionStorage.user = "before"
    - rules: { prerender: [urls: [/a]] }
    - { name: hidden, of: prerender }
    - { eval: sessionStorage.own = sessionStorage.user, in: hidden, returns: before }
    - eval: sessionStorage.user = "after"
    - navigate: /a
    - { eval: "[sessionStorage.user, sessionStorage.own]", returns: [after, null] }`,
);
