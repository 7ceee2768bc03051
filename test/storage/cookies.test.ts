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

const long = "x".repeat(1025);

for (const [title, lines, sent] of [
  ["a value keeps a last byte that looks like white space in Latin-1", ["a=Š", "à=1"], "a=Š; à=1"],
  ["a nameless cookie does not replace the one that its value spells", ["k=1", "=k=2"], "k=1; k=2"],
  ["a tab may be inside a value", ["a=x\ty\t"], "a=x\ty"],
  ["an attribute that is too long is ignored", [`a=1; Path=/${long}`, `b=1; Domain=${long}`], "a=1; b=1"],
  ["a later empty Domain undoes an earlier one", ["a=1; Domain=x.example; Domain="], "a=1"],
  ["a Max-Age that does not parse leaves an earlier one", ["a=1; Max-Age=0; Max-Age=x", "b=1"], "b=1"],
]) {
  behaviour(
    title,
    JSON.stringify({
      routes: { [`${T}/`]: { headers: { "Set-Cookie": lines } } },
      steps: [
        { open: `${T}/` },
        { load: "/a" },
        { expect: { request: `${T}/a`, headers: { cookie: sent } } },
      ],
    }),
  );
}

for (const host of ["localhost", "192.0.2.1", "pages.dev"]) {
  behaviour(
    `Domain=${host} on that very host makes a host-only cookie`,
    `
    routes: { "http://${host}/": { headers: { Set-Cookie: [a=1; Domain=${host}, a=2] } } }
    steps:
      - open: http://${host}/
      - load: /a
      - expect: { request: "http://${host}/a", headers: { cookie: a=2 } }`,
  );
}

behaviour(
  "a Max-Age past all numbers is cut to 400 days",
  `
  routes: { ${T}/: { headers: { Set-Cookie: a=1; Max-Age=${"9".repeat(400)} } } }
  steps:
    - open: ${T}/
    - wait: ${400 * 86_400_000 - 1}
    - expect: { cookies: ${T}/, count: 1 }
    - wait: 1
    - expect: { cookies: ${T}/, count: 0 }`,
);

behaviour(
  "in Chromium, setting a cookie to the value that it has does not renew its grace for a cross-site POST",
  `
  routes:
    ${T}/: { headers: { Set-Cookie: [same=1, other=1] } }
    ${T}/again: { headers: { Set-Cookie: [same=1, other=2] } }
    ${X}/: { body: <form method=post action=${T}/post></form> }
  steps:
    - open: ${T}/
    - wait: 121s
    - load: /again
    - goto: ${X}/
    - eval: document.forms[0].submit()
    - expect: { request: ${T}/post, headers: { cookie: other=2 } }`,
  "chromium",
);
