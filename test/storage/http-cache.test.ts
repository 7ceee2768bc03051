import { behaviour } from "../support/behaviour.ts";
import { T, X, Y } from "../support/sites.ts";

for (const [title, headers, wait, count] of [
  ["is fresh just before its max-age", "Cache-Control: Max-Age=10", 9999, 1],
  ["is spent at its max-age", "Cache-Control: max-age=10", 10000, 2],
  ["is as old as its Age says", "Cache-Control: max-age=10, Age: 9", 1000, 2],
  ["is as old as the first of a list in Age", 'Cache-Control: max-age=10, Age: ["10", "0"]', 0, 2],
  ["is reused when no-cache names headers", `Cache-Control: 'max-age=10, no-cache="a"'`, 0, 1],
  [
    "is not reused when a second no-cache names none",
    `Cache-Control: 'max-age=10, no-cache="a", no-cache'`,
    0,
    2,
  ],
  ["is fresh until it Expires", 'Expires: "Tue, 01 Jan 2030 00:01:00 GMT"', 59000, 1],
  ["has no heuristic freshness", 'Last-Modified: "Thu, 01 Jan 1970 00:00:00 GMT"', 0, 2],
  ["is never reused under no-cache", 'Cache-Control: "max-age=10, no-cache"', 0, 2],
  ["is reused while fresh under must-revalidate", 'Cache-Control: "max-age=10, must-revalidate"', 0, 1],
  ["is not stored when it varies on everything", 'Cache-Control: max-age=10, Vary: "*"', 0, 2],
]) {
  behaviour(
    `a response ${title}`,
    `
    routes: { ${T}/a: { headers: { ${headers} } } }
    steps: [open: ${T}/, fetch: /a, wait: ${wait}, fetch: /a, expect: { request: ${T}/a, count: ${count} }]`,
  );
}

behaviour(
  "a 304 gives the stored body, and its headers renew the entry",
  `
  routes: { ${T}/a: [{ body: old, headers: { ETag: '"1"' } }, { status: 304, headers: { Cache-Control: max-age=60 } }] }
  steps:
    - open: ${T}/
    - fetch: /a
    - { fetch: /a, as: second }
    - fetch: /a
    - expect: { request: ${T}/a, count: 2, headers: { if-none-match: '"1"' } }
    - expect: { fetch: second, status: 200, body: old }`,
);

behaviour(
  "stale-while-revalidate answers with the old body and fetches the new",
  `
  routes: { ${T}/a: [{ body: old, headers: { Cache-Control: "max-age=0, stale-while-revalidate=60" } }, { body: new, headers: { Cache-Control: max-age=60 } }] }
  steps:
    - open: ${T}/
    - fetch: /a
    - { fetch: /a, as: stale }
    - { fetch: /a, as: renewed }
    - expect: { fetch: stale, body: old }
    - expect: { fetch: renewed, body: new }
    - expect: { request: ${T}/a, count: 2, headers: { cache-control: null } }`,
);

behaviour(
  "entries are kept apart by Vary and by top-level site",
  `
  routes: { ${X}/a: { headers: { Cache-Control: max-age=60, Vary: Accept } } }
  steps:
    - open: ${T}/
    - load: ${X}/a
    - { load: ${X}/a, element: script }
    - load: ${X}/a
    - expect: { request: ${X}/a, count: 2 }
    - goto: ${Y}/
    - load: ${X}/a
    - expect: { request: ${X}/a, count: 3 }`,
);

behaviour(
  "force-cache and only-if-cached take a stale entry, and a POST removes it",
  `
  steps:
    - open: ${T}/
    - fetch: /a
    - { fetch: /a, cache: force-cache }
    - { fetch: /a, as: only, cache: only-if-cached, mode: same-origin }
    - expect: { fetch: only, status: 200 }
    - expect: { request: ${T}/a, count: 1 }
    - { fetch: /a, method: POST }
    - expect: { cache: ${T}/a, stored: false }`,
);

behaviour(
  "a body that broke is never served",
  `
  routes: { ${T}/a: { body: text, failAfter: 1, headers: { Cache-Control: max-age=60 } } }
  steps: [open: ${T}/, fetch: /a, fetch: /a, expect: { request: ${T}/a, count: 2 }]`,
);

behaviour(
  "a redirect is reused though its body never came",
  `
  routes: { ${T}/a: { status: 302, headers: { Location: /b, Cache-Control: max-age=60 }, body: moved, holdAfter: 0 } }
  steps: [open: ${T}/, fetch: /a, fetch: /a, expect: { request: ${T}/a, count: 1 }, expect: { request: ${T}/b, count: 2 }]`,
);

behaviour(
  "a response that nobody reads is stored too: a 204, and one that fails CORS",
  `
  routes:
    ${T}/empty: { status: 204, headers: { Cache-Control: max-age=60 } }
    ${X}/closed: { headers: { Cache-Control: max-age=60 }, body: Closed }
  steps:
    - open: ${T}/
    - repeat: 2
      steps: [fetch: /empty, fetch: ${X}/closed]
    - expect: { request: ${T}/empty, count: 1 }
    - expect: { request: ${X}/closed, count: 1 }`,
);

behaviour(
  "a 304's connection is let go once the stored response takes over",
  `
  routes: { ${T}/a: [{}, { status: 304, holdAfter: 0 }] }
  steps: [open: ${T}/, fetch: /a, fetch: /a, expect: { request: ${T}/a, count: 2, outcome: canceled }]`,
);

behaviour(
  "a 304 that says no-store serves the stored body one last time",
  `
  routes:
    ${T}/a: [{ headers: { ETag: one }, body: Old }, { status: 304, headers: { Cache-Control: no-store } }, {}]
  steps:
    - open: ${T}/
    - fetch: /a
    - { fetch: /a, as: last }
    - expect: { fetch: last, body: Old }
    - { fetch: /a, cache: force-cache }
    - expect: { request: ${T}/a, count: 3, headers: { if-none-match: null } }`,
);

for (const spec of [[], ["chromium"]]) {
  const under = spec.length > 0 ? " in Chromium" : "";

  behaviour(
    `the time that a response took counts towards its age${under}`,
    `
    routes: { ${T}/a: { delay: 4s, headers: { Cache-Control: max-age=5 } } }
    steps:
      - open: ${T}/
      - fetch: /a
      - wait: 4999
      - fetch: /a
      - expect: { request: ${T}/a, count: 1 }
      - wait: 1
      - fetch: /a
      - expect: { request: ${T}/a, count: 2 }`,
    ...spec,
  );

  behaviour(
    `the headers that no-cache names reach only the request that the server answered${under}`,
    `
    routes:
      ${T}/a:
        - headers: { Cache-Control: 'max-age=9, no-cache="X-A, x-b"', ETag: ['"1"', '"2"'], X-A: a, X-B: b, X-C: c }
        - { status: 304, headers: { X-B: new } }
    steps:
      - open: ${T}/
      - { fetch: /a, as: first }
      - { fetch: /a, as: validated, cache: no-cache }
      - { fetch: /a, as: reused }
      - expect: { request: ${T}/a, count: 2, headers: { if-none-match: '"1"' } }
      - expect: { fetch: first, headers: { x-a: a, x-b: b } }
      - expect: { fetch: validated, headers: { x-a: null, x-b: new } }
      - expect: { fetch: reused, headers: { x-a: null, x-b: null, x-c: c } }`,
    ...spec,
  );
}
