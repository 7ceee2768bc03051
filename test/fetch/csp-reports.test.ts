import { behaviour } from "../support/behaviour.ts";
import { T, X } from "../support/sites.ts";

behaviour(
  "a blocked request is reported to each report-uri, with cookies only at home",
  `
  state: { cookies: [{ url: ${T}/, set: a=1 }, { url: ${X}/, set: b=1; Secure; SameSite=None }] }
  routes:
    ${T}/: { headers: { Content-Security-Policy: "img-src 'none'; report-uri /r ${X}/r" } }
  steps:
    - open: ${T}/
    - load: ${X}/i#secret
    - expect: { request: ${X}/i, count: 0 }
    - expect:
        request: ${T}/r
        method: POST
        headers: { content-type: application/csp-report, sec-fetch-dest: report, cookie: a=1 }
        body: { contains: '"blocked-uri":"${X}/i","effective-directive":"img-src"' }
    - expect: { request: ${X}/r, count: 1, headers: { cookie: null } }`,
);

behaviour(
  "a report-only policy reports a request and lets it go, and a report follows no redirect",
  `
  routes:
    ${T}/: { headers: { Content-Security-Policy-Report-Only: "default-src 'none'; report-uri /r" } }
    ${T}/r: { status: 307, headers: { Location: /elsewhere } }
  steps:
    - open: ${T}/
    - { fetch: /a, as: allowed }
    - expect: { fetch: allowed, status: 200 }
    - expect: { request: ${T}/r, count: 1, body: { contains: '"disposition":"report","status-code":200' } }
    - expect: { request: ${T}/elsewhere, count: 0 }`,
);

behaviour(
  "blocked inline content is reported",
  `
  routes:
    ${T}/: { headers: { Content-Security-Policy: "script-src 'self'; report-uri /r" } }
  steps:
    - open: ${T}/
    - rules: { prefetch: [{ urls: [/a] }] }
    - expect: { request: ${T}/r, count: 1, body: { contains: '"blocked-uri":"inline"' } }`,
);

for (const spec of [[], ["chromium"]]) {
  for (const step of [
    "load: http://x.example/a",
    "fetch: http://x.example/a",
    "sendBeacon: http://x.example/a",
  ]) {
    behaviour(
      `a report-only policy judges a URL once, before it is upgraded or blocked: ${step} ${spec}`,
      `
      routes:
        ${T}/: { headers: { Content-Security-Policy-Report-Only: "default-src 'self'; report-uri /r" } }
      steps:
        - open: ${T}/
        - ${step}
        - expect: { request: ${T}/r, count: 1, body: { contains: '"blocked-uri":"http://x.example/a"' } }`,
      ...spec,
    );
  }
}

for (const [header, shown] of [
  ["Content-Security-Policy", 0],
  ["Content-Security-Policy-Report-Only", 1],
]) {
  behaviour(
    `a frame's ${header} reports its ancestors once, to its own endpoint`,
    `
  routes:
    ${X}/f: { headers: { ${header}: "frame-ancestors 'none'; report-uri /r" }, body: <img src=/shown> }
    ${T}/middle: { body: <iframe src=${X}/f></iframe> }
  steps:
    - open: ${T}/
    - iframe: /middle
    - expect: { request: ${X}/shown, count: ${shown} }
    - expect: { request: ${X}/r, count: 1, body: { matches: '"blocked-uri":"${X}/f".*"status-code":200' } }`,
  );
}

behaviour(
  "a policy that requires Trusted Types is warned of, since they are not modelled",
  `
  routes:
    ${T}/: { headers: { Content-Security-Policy: "require-trusted-types-for 'script'" } }
  steps:
    - open: ${T}/
    - expect: { warning: not-modelled, count: 1 }`,
);

behaviour(
  "a srcdoc frame reports to the endpoint of the policy that it inherited",
  `
  routes:
    ${T}/:
      headers: { Content-Security-Policy: "img-src 'none'; report-uri /r" }
      body: <iframe srcdoc="<img src=/i>"></iframe>
  steps:
    - open: ${T}/
    - expect: { request: ${T}/r, count: 1, body: { contains: '"document-uri":"about"' } }`,
);
