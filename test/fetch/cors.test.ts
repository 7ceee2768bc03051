import { behaviour } from "../support/behaviour.ts";
import { S, T, X, Y } from "../support/sites.ts";

const open = 'Access-Control-Allow-Origin: "*"';

behaviour(
  "a response shows only what its tainting allows",
  `
  routes: { "*": { headers: { ${open}, Access-Control-Expose-Headers: X-Shown, X-Shown: a, X-Hidden: b, Set-Cookie: c=1 } } }
  steps:
    - open: ${T}/
    - { fetch: /, as: basic }
    - { fetch: ${X}/, as: cors }
    - { fetch: ${X}/, as: opaque, mode: no-cors }
    - expect: { fetch: basic, type: basic, headers: { x-hidden: b, set-cookie: null } }
    - expect: { fetch: cors, type: cors, headers: { x-shown: a, x-hidden: null, content-type: text/html } }
    - expect: { fetch: opaque, type: opaque, status: 0, url: "", headers: { x-shown: null } }`,
);

behaviour(
  "a preflight names the unsafe headers in order, and has no cookies",
  `
  state: { cookies: [{ url: ${X}/, set: a=1; Secure; SameSite=None }] }
  steps:
    - open: ${T}/
    - { fetch: ${X}/, method: put, credentials: include, headers: { X-B: 1, X-A: 2, Accept: text/x, Content-Type: application/json } }
    - expect:
        request: ${X}/
        method: OPTIONS
        headers: { access-control-request-method: PUT, access-control-request-headers: "content-type,x-a,x-b", cookie: null, accept: "*/*" }`,
);

behaviour(
  "a safelisted header needs a preflight from its 129th byte",
  `
  steps:
    - open: ${T}/
    - { fetch: ${X}/short, headers: { Accept: ${"a".repeat(128)}, Range: bytes=0- } }
    - { fetch: ${X}/long, headers: { Accept: ${"a".repeat(129)} } }
    - { fetch: ${X}/suffix, headers: { Range: bytes=-5 } }
    - expect: { request: ${X}/short, method: OPTIONS, count: 0 }
    - expect: { request: ${X}/long, method: OPTIONS, count: 1 }
    - expect: { request: ${X}/suffix, method: OPTIONS, count: 1 }`,
);

behaviour(
  "a preflight is cached until its age equals its max-age, which is capped at two hours",
  `
  routes: { ${X}/: { headers: { ${open}, Access-Control-Allow-Methods: PUT, Access-Control-Max-Age: 86400 } } }
  steps:
    - open: ${T}/
    - { fetch: ${X}/, method: PUT }
    - wait: 7199999
    - { fetch: ${X}/, method: PUT }
    - expect: { request: ${X}/, method: OPTIONS, count: 1 }
    - wait: 1
    - { fetch: ${X}/, method: PUT }
    - expect: { request: ${X}/, method: OPTIONS, count: 2 }`,
);

behaviour(
  "wildcards cover neither Authorization nor a request with credentials",
  `
  routes:
    ${X}/*: { headers: { Access-Control-Allow-Origin: ${T}, Access-Control-Allow-Credentials: "true", Access-Control-Allow-Methods: "*", Access-Control-Allow-Headers: "*" } }
  steps:
    - open: ${T}/
    - { fetch: ${X}/a, as: plain, method: PUT, headers: { X-A: 1 } }
    - { fetch: ${X}/a, as: auth, headers: { Authorization: x } }
    - { fetch: ${X}/b, as: include, method: PUT, credentials: include }
    - expect: { fetch: plain, state: fulfilled }
    - expect: { fetch: auth, reason: preflight-header }
    - expect: { fetch: include, reason: preflight-method }`,
);

behaviour(
  "a redirect through another origin makes Origin null and drops Authorization",
  `
  routes:
    ${T}/hop: { status: 302, headers: { Location: ${X}/hop } }
    ${X}/hop: { status: 302, headers: { ${open}, Location: ${Y}/end } }
  steps:
    - open: ${T}/
    - { fetch: /hop, headers: { Authorization: x } }
    - expect: { request: ${X}/hop, method: GET, headers: { origin: ${T}, authorization: null } }
    - expect: { request: ${Y}/end, headers: { origin: "null" } }`,
);

behaviour(
  "Cross-Origin-Resource-Policy binds no-cors requests, by origin or by site",
  `
  routes:
    ${S}/site: { headers: { Cross-Origin-Resource-Policy: same-site } }
    ${S}/origin: { headers: { Cross-Origin-Resource-Policy: same-origin, ${open} } }
  steps:
    - open: ${T}/
    - { load: ${S}/site, as: site }
    - { load: ${S}/origin, as: origin }
    - { load: ${S}/origin, as: cors, crossOrigin: anonymous }
    - expect: { load: site, state: loaded }
    - expect: { load: origin, state: failed, reason: corp }
    - expect: { load: cors, state: loaded }`,
);

behaviour(
  "an embedder policy either needs that header or leaves credentials out",
  `
  state: { cookies: [{ url: ${X}/, set: a=1; Secure; SameSite=None }] }
  routes:
    ${T}/require: { headers: { Cross-Origin-Embedder-Policy: require-corp } }
    ${T}/without: { headers: { Cross-Origin-Embedder-Policy: credentialless } }
  steps:
    - open: ${T}/require
    - { load: ${X}/a, as: a }
    - expect: { load: a, reason: corp }
    - goto: ${T}/without
    - { load: ${X}/b, as: b }
    - expect: { load: b, state: loaded }
    - expect: { request: ${X}/b, headers: { cookie: null } }`,
);

behaviour(
  "a request whose stream is replaced by text needs no preflight",
  `
  steps:
    - open: ${T}/
    - eval: |
        const streamed = new Request("${X}/", { method: "POST", body: new ReadableStream(), duplex: "half" });
        void fetch(streamed, { body: "text" }).catch(() => {});
    - expect: { request: ${X}/, count: 1 }
    - expect: { request: ${X}/, method: POST }`,
);

behaviour(
  "a worker needs an embedder policy if its owner has one",
  `
  routes:
    ${T}/: { headers: { Cross-Origin-Embedder-Policy: require-corp } }
    ${T}/isolated: { headers: { Cross-Origin-Embedder-Policy: credentialless } }
  steps:
    - open: ${T}/
    - { load: /plain, destination: worker, as: plain }
    - { load: /isolated, destination: worker, as: isolated }
    - expect: { load: plain, state: failed, reason: embedder-policy }
    - expect: { load: isolated, state: loaded }`,
);

behaviour(
  "a frame in an insecure page has no embedder policy",
  `
  routes: { ${T}/f: { headers: { Cross-Origin-Embedder-Policy: require-corp } } }
  steps:
    - open: http://plain.example/
    - { iframe: ${T}/f, as: frame }
    - { fetch: ${X}/a, mode: no-cors, as: f, in: frame }
    - expect: { fetch: f, type: opaque }`,
);
