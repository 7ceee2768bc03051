import { expect, test } from "vitest";
import { behaviour, inspect } from "../support/behaviour.ts";
import { holds } from "../support/scenario.ts";
import { T, X } from "../support/sites.ts";

behaviour(
  "about:blank inherits its creator's origin, base URL and policies, but is no referrer",
  `
  routes: { ${T}/dir/page: { headers: { Content-Security-Policy: "img-src 'none'" } } }
  steps:
    - open: ${T}/dir/page
    - { iframe: "about:blank", as: blank }
    - { fetch: a, in: blank }
    - { load: b, in: blank }
    - expect: { document: blank, origin: ${T} }
    - expect: { request: ${T}/dir/a, headers: { sec-fetch-site: same-origin, referer: null } }
    - expect: { blocked: ${T}/dir/b, reason: csp }`,
);

behaviour(
  "a sandbox, by attribute or by header, gives an opaque origin that frames below inherit",
  `
  routes: { ${T}/csp: { headers: { Content-Security-Policy: sandbox allow-scripts } } }
  steps:
    - open: ${T}/
    - { iframe: /a, as: opaque, sandbox: allow-scripts }
    - { iframe: /b, as: inner, in: opaque, sandbox: allow-same-origin }
    - { iframe: /c, as: kept, sandbox: allow-same-origin }
    - { iframe: /csp, as: header }
    - expect: { document: inner, origin: "null" }
    - expect: { document: header, origin: "null" }
    - expect: { document: kept, origin: ${T} }
    - { fetch: /d, in: opaque }
    - expect: { request: ${T}/d, headers: { origin: "null", sec-fetch-site: cross-site, referer: null } }`,
);

behaviour(
  "a failed navigation leaves an error page that can still act",
  `
  routes: { ${T}/: { fail: true } }
  steps:
    - open: ${T}/
    - expect: { document: tab, url: ${T}/, origin: "null" }
    - { fetch: ${X}/, mode: no-cors }
    - expect: { request: ${X}/, count: 1 }`,
);

behaviour(
  "SAMEORIGIN and frame-ancestors look at every document above",
  `
  routes:
    ${T}/xfo: { headers: { X-Frame-Options: SAMEORIGIN } }
    ${X}/csp: { headers: { Content-Security-Policy: "frame-ancestors 'self'" } }
  steps:
    - open: ${T}/
    - { iframe: ${X}/, as: middle }
    - { iframe: ${T}/xfo, in: middle, as: xfo }
    - { iframe: ${X}/csp, in: middle, as: csp }
    - expect: { document: xfo, origin: "null" }
    - expect: { document: csp, origin: "null" }`,
);

behaviour(
  "a navigation stops the loads of the old document's frames",
  `
  routes: { ${X}/*: { hold: true } }
  steps:
    - open: ${T}/
    - iframe: ${X}/frame
    - navigate: ${X}/next
    - expect: { request: ${X}/frame, outcome: canceled }
    - goto: ${T}/other
    - expect: { request: ${X}/next, outcome: canceled }`,
);

behaviour(
  "closing a tab hangs up on its document's own body",
  `
  routes: { ${T}/: { body: text, holdAfter: 1 } }
  steps:
    - open: ${T}/
    - close: tab
    - expect: { request: ${T}/, outcome: canceled }`,
);

test("a tab's documents are destroyed from the leaves up", () => {
  const { requests } = inspect(`
    steps:
      - open: ${T}/
      - { iframe: /one, as: one }
      - { iframe: /two, as: two, in: one }
      - { fetchLater: /from-top }
      - { fetchLater: /from-one, in: one }
      - { fetchLater: /from-two, in: two }
      - close: tab`);
  expect(requests.slice(3)).toEqual([`${T}/from-two`, `${T}/from-one`, `${T}/from-top`]);
});

test.each([
  ["unsafe-none", "unsafe-none", X, true],
  ["unsafe-none", "same-origin", T, false],
  ["same-origin", "same-origin", T, true],
  ["same-origin", "same-origin", X, false],
  ["same-origin", "unsafe-none", T, false],
  ["same-origin-allow-popups", "unsafe-none", X, true],
  ["unsafe-none", "noopener-allow-popups", T, false],
])("an opener with %s and a popup with %s at %s stay connected: %s", (opener, popup, site, connected) => {
  const { ua } = inspect(`
    routes:
      ${T}/: { headers: { Cross-Origin-Opener-Policy: ${opener} } }
      ${site}/popup: { headers: { Cross-Origin-Opener-Policy: ${popup} } }
    steps: [open: ${T}/, popup: ${site}/popup]`);
  expect(ua.tabs[1].opener !== null).toBe(connected);
});

behaviour(
  "a sandbox that is set while a frame loads waits for its next navigation",
  `
  routes: { ${X}/slow: { hold: true } }
  steps:
    - open: ${T}/
    - { iframe: ${X}/slow, as: frame }
    - eval: document.querySelector("iframe").setAttribute("sandbox", "")
    - release: ${X}/slow
    - expect: { document: frame, origin: ${X} }
    - { navigate: /next, in: frame }
    - expect: { document: frame, origin: "null" }`,
);

behaviour(
  "under an embedder policy, a frame's redirect needs a resource policy too",
  `
  routes:
    ${T}/: { headers: { Cross-Origin-Embedder-Policy: require-corp } }
    ${X}/bare: { status: 302, headers: { Location: ${T}/one } }
    ${X}/open: { status: 302, headers: { Location: ${T}/two, Cross-Origin-Resource-Policy: cross-origin } }
  steps:
    - open: ${T}/
    - iframe: ${X}/bare
    - iframe: ${X}/open
    - expect: { request: ${T}/one, count: 0 }
    - expect: { request: ${T}/two, count: 1 }`,
);

test("under an embedder policy, about:blank needs an initiator that has one", async () => {
  const { trace } = await holds(
    `iframe: /bare, as: frame
    navigate: about:blank, in: frame
    navigate: about:blank, in: frame, by: parent`,
    "routes: { https://a.example/: { headers: { Cross-Origin-Embedder-Policy: require-corp } } }",
  );
  expect(trace.filter((line) => line.includes("[embedder-policy]"))).toHaveLength(2);
});

test.each([
  ["a load", "wait: 0", 0],
  ["a prefetch", "rules: { prefetch: [{ urls: [/hop] }] }", 1],
])("a sandboxed redirect with an opener policy fails %s", (_, first, count) =>
  holds(
    `${first}
    navigate: /hop
    expect: { request: https://a.example/end, count: ${count} }
    expect: { document: tab, origin: "null" }`,
    `invariants: true
routes:
  https://a.example/hop:
    status: 302
    headers: { Location: /end, Content-Security-Policy: sandbox, Cross-Origin-Opener-Policy: same-origin }`,
  ),
);

behaviour(
  "a cross-origin frame of an isolated tab gets no hold on its popups",
  `
  routes: { ${T}/: { headers: { Cross-Origin-Opener-Policy: same-origin } } }
  steps:
    - open: ${T}/
    - { iframe: ${X}/, as: foreign }
    - { iframe: /own, as: own }
    - { eval: open() === null, in: foreign, returns: true }
    - { eval: open() === null, in: own, returns: false }`,
);
