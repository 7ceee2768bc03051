import { describe } from "vitest";
import { behaviour } from "../support/behaviour.ts";
import { S, T, X } from "../support/sites.ts";

describe("Referer", () => {
  const [page, origin] = [`${T}/page?q`, `${T}/`];
  for (const [policy, same, cross, downgrade] of [
    ["", page, origin, null],
    ["no-referrer", null, null, null],
    ["no-referrer-when-downgrade", page, page, null],
    ["same-origin", page, null, null],
    ["origin", origin, origin, origin],
    ["strict-origin", origin, origin, null],
    ["origin-when-cross-origin", page, origin, origin],
    ["strict-origin-when-cross-origin", page, origin, null],
    ["unsafe-url", page, page, page],
  ]) {
    behaviour(
      `under ${policy || "no policy"}`,
      `
      routes: { ${T}/page: { headers: { Referrer-Policy: "origin-x, ${policy}, unknown" } } }
      steps:
        - open: "https://user@top.example/page?q#fragment"
        - load: /same
        - load: ${X}/
        - navigate: http://x.example/
        - expect: { request: ${T}/same, headers: { referer: ${same} } }
        - expect: { request: ${X}/, headers: { referer: ${cross} } }
        - expect: { request: http://x.example/, headers: { referer: ${downgrade} } }`,
    );
  }

  behaviour(
    "a redirect can tighten the policy, but never brings back what was stripped",
    `
    routes:
      ${T}/tighten: { status: 302, headers: { Location: /a, Referrer-Policy: no-referrer } }
      ${X}/loosen: { status: 302, headers: { Location: ${T}/b, Referrer-Policy: unsafe-url } }
    steps:
      - open: ${T}/page
      - load: /tighten
      - load: ${X}/loosen
      - expect: { request: ${T}/a, headers: { referer: null } }
      - expect: { request: ${T}/b, headers: { referer: ${T}/ } }`,
  );

  behaviour(
    "one longer than 4,096 becomes its origin",
    `
    steps:
      - open: ${T}/
      - { fetch: /a, referrer: /${"r".repeat(4095 - T.length)} }
      - { fetch: /b, referrer: /${"r".repeat(4096 - T.length)} }
      - expect: { request: ${T}/a, headers: { referer: { contains: rrr } } }
      - expect: { request: ${T}/b, headers: { referer: ${T}/ } }`,
  );
});

describe("fetch metadata", () => {
  behaviour(
    "the site is the worst of the whole chain",
    `
    routes: { ${S}/hop: { status: 302, headers: { Location: ${T}/end } } }
    steps:
      - open: ${T}/
      - load: ${S}/hop
      - expect: { request: ${T}/end, headers: { sec-fetch-site: same-site } }`,
  );

  behaviour(
    "each hop is judged by its own URL",
    `
    routes:
      ${T}/down: { status: 302, headers: { Location: "http://x.example/up" } }
      http://x.example/up: { status: 302, headers: { Location: ${T}/end } }
    steps:
      - open: ${T}/down
      - expect: { request: http://x.example/up, headers: { sec-fetch-mode: null } }
      - expect: { request: ${T}/end, headers: { sec-fetch-mode: navigate, sec-fetch-site: none, sec-fetch-user: "?1" } }`,
  );

  for (const [destination, mode, accept] of [
    ["font", "cors", "*/*"],
    ["json", "cors", "application/json,*/*;q=0.5"],
    ["worker", "same-origin", "*/*"],
    ["video", "no-cors", "*/*"],
    ["style", "no-cors", "text/css,*/*;q=0.1"],
    ["compression-dictionary", "cors", "*/*"],
  ]) {
    behaviour(
      `a ${destination} load has its own mode and Accept`,
      `
      steps:
        - open: ${T}/
        - { load: /a, destination: ${destination} }
        - expect: { request: ${T}/a, headers: { sec-fetch-dest: ${destination}, sec-fetch-mode: ${mode}, accept: "${accept}" } }`,
    );
  }

  behaviour(
    "a link prefetch says so, and asks for a document",
    `
    steps:
      - open: ${T}/
      - { load: /a, element: prefetch }
      - expect: { request: ${T}/a, headers: { sec-purpose: prefetch, sec-fetch-dest: empty, accept: { contains: text/html } } }`,
  );
});

behaviour(
  "a page cannot set forbidden headers, nor unsafe ones without CORS",
  `
  steps:
    - open: ${T}/
    - { fetch: /a, headers: { Cookie: a=1, Sec-X: 1, X-HTTP-Method: "get, trace", X-Kept: " 1 " } }
    - { fetch: /b, mode: no-cors, headers: { X-Lost: 1, Accept-Language: nl, Range: bytes=0-1 } }
    - expect: { request: ${T}/a, headers: { cookie: null, sec-x: null, x-http-method: null, x-kept: "1" } }
    - expect: { request: ${T}/b, headers: { x-lost: null, accept-language: nl, range: null } }`,
);

behaviour(
  "the referrer policy hides the Origin of a no-cors POST, but not of a cors one",
  `
  steps:
    - open: ${T}/
    - { fetch: /a, method: POST, mode: no-cors, referrerPolicy: no-referrer }
    - { fetch: /b, method: POST, referrerPolicy: no-referrer }
    - expect: { request: ${T}/a, headers: { origin: "null", content-length: "0" } }
    - expect: { request: ${T}/b, headers: { origin: ${T} } }`,
);

behaviour(
  "a Referrer-Policy word of letters and hyphens is passed over, and any other voids the header",
  `
  routes:
    ${T}/known: { headers: { Referrer-Policy: "no-referrer, next-policy" } }
    ${T}/void: { headers: { Referrer-Policy: "no-referrer, policy2" } }
  steps:
    - open: ${T}/known
    - load: /1
    - expect: { request: ${T}/1, headers: { referer: null } }
    - goto: ${T}/void
    - load: /2
    - expect: { request: ${T}/2, headers: { referer: ${T}/void } }`,
);
