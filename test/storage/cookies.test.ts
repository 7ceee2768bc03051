import { behaviour } from "../support/behaviour.ts";
import { S, T, X } from "../support/sites.ts";

const kinds = "[strict=1; SameSite=Strict, lax=1; SameSite=Lax, plain=1, none=1; SameSite=None; Secure]";
const all = "strict=1; lax=1; plain=1; none=1";

behaviour(
  "SameSite decides what a link, a frame and a subresource send",
  `
  routes: { ${T}/set: { headers: { Set-Cookie: ${kinds} } } }
  steps:
    - open: ${T}/set
    - load: /same
    - goto: ${X}/
    - load: ${T}/image
    - { iframe: ${T}/frame, as: frame }
    - { load: /nested, in: frame }
    - navigate: ${T}/link
    - expect: { request: ${T}/same, headers: { cookie: ${all} } }
    - expect: { request: ${T}/image, headers: { cookie: none=1 } }
    - expect: { request: ${T}/frame, headers: { cookie: none=1 } }
    - expect: { request: ${T}/nested, headers: { cookie: none=1 } }
    - expect: { request: ${T}/link, headers: { cookie: lax=1; plain=1; none=1 } }`,
);

behaviour(
  "a redirect through another site makes a request cross-site, but not a typed one",
  `
  routes: { ${T}/set: { headers: { Set-Cookie: ${kinds} } }, ${X}/hop: { status: 302, headers: { Location: ${T}/end } } }
  steps:
    - open: ${T}/set
    - load: ${X}/hop
    - expect: { request: ${T}/end, headers: { cookie: none=1 } }
    - goto: ${X}/hop
    - expect: { request: ${T}/end, headers: { cookie: ${all} } }`,
);

behaviour(
  "longer paths go first, and a replaced cookie keeps its place",
  `
  routes: { ${T}/dir/set: { headers: { Set-Cookie: [a=1; Path=/, b=1; Path=/, deep=1, a=2; Path=/] } } }
  steps:
    - open: ${T}/dir/set
    - load: /dir/a
    - load: /directory
    - expect: { request: ${T}/dir/a, headers: { cookie: deep=1; a=2; b=1 } }
    - expect: { request: ${T}/directory, headers: { cookie: a=2; b=1 } }`,
);

behaviour(
  "only a Domain cookie reaches subdomains",
  `
  routes: { ${T}/: { headers: { Set-Cookie: [host=1, wide=1; Domain=.TOP.example, suffix=1; Domain=example] } } }
  steps:
    - open: ${T}/
    - load: ${S}/
    - expect: { request: ${S}/, headers: { cookie: wide=1 } }`,
);

behaviour(
  "cookies expire on the virtual clock, Max-Age before Expires",
  `
  routes:
    ${T}/: { headers: { Set-Cookie: ["a=1; Max-Age=10; Expires=Thu, 01 Jan 1970 00:00:00 GMT", b=1, "b=; Expires=Thu, 01 Jan 1970 00:00:00 GMT"] } }
  steps:
    - open: ${T}/
    - wait: 9999
    - expect: { cookies: ${T}/, count: 1 }
    - wait: 1
    - expect: { cookies: ${T}/, count: 0 }`,
);

behaviour(
  "with third-party cookies off, only Partitioned ones work, each under its own top-level site",
  `
  agent: { thirdPartyCookies: false }
  routes: { ${X}/set: { headers: { Set-Cookie: [wide=1; Secure; SameSite=None, part=1; Secure; SameSite=None; Partitioned] } } }
  steps:
    - open: ${T}/
    - load: ${X}/set
    - load: ${X}/a
    - goto: ${X}/b
    - expect: { request: ${X}/a, headers: { cookie: part=1 } }
    - expect: { request: ${X}/b, headers: { cookie: null } }`,
);

behaviour(
  "a request without credentials stores nothing",
  `
  routes: { ${T}/set: { headers: { Set-Cookie: a=1 } } }
  steps:
    - open: ${T}/
    - { fetch: /set, credentials: omit }
    - expect: { cookies: ${T}/, count: 0 }`,
);
