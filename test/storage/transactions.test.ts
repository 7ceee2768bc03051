import { behaviour } from "../support/behaviour.ts";
import { T } from "../support/sites.ts";

const agent = "agent: { cacheTransactions: true }";
const fresh = "Cache-Control: max-age=60";

behaviour(
  "a request that has waited for the lock is answered by the response that it waited for",
  `
  ${agent}
  routes: { ${T}/a: { hold: true, body: one, headers: { ${fresh} } } }
  steps:
    - open: ${T}/
    - fetch: /a
    - { fetch: /a, as: second }
    - expect: { fetch: second, state: pending }
    - release: ${T}/a
    - expect: { fetch: second, body: one }
    - expect: { request: ${T}/a, count: 1 }`,
);

behaviour(
  "a request goes past the cache once it has waited for cacheLockTimeout",
  `
  agent: { cacheTransactions: true, cacheLockTimeout: 5s }
  routes: { ${T}/a: [{ hold: true }, { headers: { ${fresh} } }] }
  steps:
    - open: ${T}/
    - fetch: /a
    - fetch: /a
    - wait: 4999
    - expect: { request: ${T}/a, count: 1 }
    - wait: 1
    - expect: { request: ${T}/a, count: 2 }
    - expect: { cache: ${T}/a, stored: false }`,
);

behaviour(
  "the lock passes on when its holder is aborted",
  `
  ${agent}
  routes: { ${T}/a: [{ hold: true }, { body: two }] }
  steps:
    - open: ${T}/
    - { fetch: /a, as: first }
    - { fetch: /a, as: second }
    - abort: first
    - expect: { fetch: second, body: two }`,
);

for (const [title, options] of [
  ["a reload", "cache: reload"],
  ["a no-store request", "cache: no-store"],
  ["a request for a range", "headers: { Range: bytes=0- }"],
  ["a POST", "method: POST"],
]) {
  behaviour(
    `${title} does not wait for the lock`,
    `
    ${agent}
    routes: { ${T}/a: { hold: true } }
    steps: [open: ${T}/, fetch: /a, { fetch: /a, ${options} }, expect: { request: ${T}/a, count: 2 }]`,
  );
}

behaviour(
  "a response is not stored if its URL was invalidated while it was awaited",
  `
  ${agent}
  routes: { ${T}/a: [{ hold: true, headers: { ${fresh} } }, {}] }
  steps:
    - open: ${T}/
    - fetch: /a
    - { fetch: /a, method: DELETE }
    - release: ${T}/a
    - expect: { cache: ${T}/a, stored: false }`,
);

behaviour(
  "a shared body is given up only when its last reader leaves",
  `
  ${agent}
  routes: { ${T}/a: { body: abc, holdAfter: 1, headers: { ${fresh} } } }
  steps:
    - open: ${T}/
    - { fetch: /a, as: first }
    - { fetch: /a, as: second }
    - abort: first
    - expect: { request: ${T}/a, count: 1, outcome: pending }
    - abort: second
    - expect: { request: ${T}/a, count: 1, outcome: canceled }
    - fetch: /a
    - expect: { request: ${T}/a, count: 2 }`,
);

behaviour(
  "a validation starts again, without its validator, if the body that it is about breaks off",
  `
  ${agent}
  routes:
    ${T}/a: [{ body: abc, holdAfter: 1, headers: { ETag: '"1"' } }, { status: 304, delay: 1 }, { body: new }]
  steps:
    - open: ${T}/
    - { fetch: /a, as: first }
    - { fetch: /a, as: second }
    - abort: first
    - wait: 1
    - expect: { request: ${T}/a, count: 3, headers: { if-none-match: null } }
    - expect: { fetch: second, body: new }`,
);

behaviour(
  "a page's own validation gets the 304, which renews the entry",
  `
  ${agent}
  routes: { ${T}/a: [{ body: old, headers: { ETag: '"1"' } }, { status: 304, headers: { ${fresh} } }] }
  steps:
    - open: ${T}/
    - fetch: /a
    - { fetch: /a, cache: no-cache, headers: { If-None-Match: '"1"' }, as: own }
    - expect: { fetch: own, status: 304 }
    - { fetch: /a, as: later }
    - expect: { fetch: later, body: old }
    - expect: { request: ${T}/a, count: 2 }`,
);

behaviour(
  "a 304 that says no-store serves its own request, and empties the entry",
  `
  ${agent}
  routes: { ${T}/a: [{ body: old, headers: { ETag: '"1"' } }, { status: 304, headers: { Cache-Control: no-store } }] }
  steps:
    - open: ${T}/
    - fetch: /a
    - { fetch: /a, as: second }
    - expect: { fetch: second, body: old }
    - expect: { cache: ${T}/a, stored: false }`,
);
