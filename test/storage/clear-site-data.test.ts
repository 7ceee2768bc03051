import { behaviour } from "../support/behaviour.ts";
import { S, T, X } from "../support/sites.ts";

const clears = (value, more = "") => `{ headers: { Clear-Site-Data: '${value}'${more} } }`;

behaviour(
  "cookies go for the whole registrable domain, the response's own included",
  `
  state: { cookies: [{ url: ${S}/, set: a=1 }, { url: ${X}/, set: b=1 }] }
  routes: { ${T}/: ${clears('"cookies"', ", Set-Cookie: own=1")} }
  steps:
    - open: ${T}/
    - expect: { cookies: ${T}/, count: 0 }
    - expect: { cookies: ${S}/, count: 0 }
    - expect: { cookies: ${X}/, count: 1 }`,
);

behaviour(
  "storage and cache go only for that origin or host, in that partition",
  `
  state:
    storage: [{ origin: ${X}, local: { k: first } }, { origin: ${X}, partition: ${T}, local: { k: third } }]
    cache: [{ url: ${X}/a }, { url: ${X}/a, partition: ${T} }, { url: "${X}:8443/a", partition: ${T} }]
  routes: { ${X}/clear: ${clears('"*"')} }
  steps:
    - open: ${T}/
    - load: ${X}/clear
    - expect: { storage: ${X}, local: { k: first } }
    - expect: { storage: ${X}, partition: ${T}, local: { k: null } }
    - expect: { cache: ${X}/a, stored: true }
    - expect: { cache: ${X}/a, partition: ${T}, stored: false }
    - expect: { cache: "${X}:8443/a", partition: ${T}, stored: false }`,
);

behaviour(
  "one unquoted member voids the header",
  `
  state: { cookies: [{ url: ${T}/, set: a=1 }] }
  routes: { ${T}/: ${clears('"cookies", cache')} }
  steps: [open: ${T}/, expect: { cookies: ${T}/, count: 1 }]`,
);

behaviour(
  "a deferred response clears after its document is gone",
  `
  state: { cookies: [{ url: ${T}/, set: a=1 }] }
  routes: { ${T}/out: ${clears('"cookies"')} }
  steps: [open: ${T}/, fetchLater: /out, close: tab, expect: { cookies: ${T}/, count: 0 }]`,
);

behaviour(
  "a response whose body was still coming is not cached afterwards",
  `
  routes: { ${T}/slow: { body: text, holdAfter: 1 }, ${T}/clear: ${clears('"cache"')} }
  steps: [open: ${T}/, fetch: /slow, fetch: /clear, release: ${T}/slow, expect: { cache: ${T}/slow, stored: false }]`,
);

behaviour(
  "executionContexts reloads the origin's other tabs once, however often the header comes",
  `
  routes: { ${T}/*: ${clears('"executionContexts"')} }
  steps:
    - open: ${T}/one
    - { open: ${T}/two, as: second }
    - expect: { request: ${T}/one, count: 2 }
    - expect: { request: ${T}/two, count: 1 }`,
);

behaviour(
  "prefetchCache and prerenderCache each take their own kind, and cookies neither",
  `
  routes: { ${T}/prefetch: ${clears('"prefetchCache"')}, ${T}/prerender: ${clears('"prerenderCache"')}, ${T}/cookies: ${clears('"cookies"')} }
  steps:
    - open: ${T}/
    - rules: { prefetch: [urls: [${X}/a]], prerender: [urls: [/b]] }
    - fetch: /cookies
    - expect: { prefetch: ${X}/a, state: completed }
    - fetch: /prefetch
    - expect: { prefetch: ${X}/a, state: none, reason: cleared }
    - expect: { prerender: ${T}/b, state: completed }
    - fetch: /prerender
    - expect: { prerender: ${T}/b, state: none, reason: cleared }`,
);

behaviour(
  "an owner in the back/forward cache loses its prefetches too",
  `
  routes: { ${T}/clear: ${clears('"prefetchCache"')} }
  steps:
    - open: ${T}/
    - rules: { prefetch: [urls: [/a]] }
    - navigate: /two
    - fetch: /clear
    - back: tab
    - expect: { document: tab, source: bfcache }
    - expect: { prefetch: ${T}/a, state: none }`,
);

behaviour(
  "a same-origin prefetch can clear itself, and an isolated one touches nothing real",
  `
  state: { storage: [{ origin: ${X}, local: { k: v } }] }
  routes: { ${T}/a: ${clears('"cache"')}, ${X}/b: ${clears('"*"')} }
  steps:
    - open: ${T}/
    - rules: { prefetch: [urls: [/a]] }
    - expect: { prefetch: ${T}/a, state: none }
    - goto: ${S}/
    - rules: { prefetch: [urls: [${X}/b]] }
    - expect: { storage: ${X}, local: { k: v } }`,
);

behaviour(
  "executionContexts reaches the page that a logout navigates away from",
  `
  routes:
    ${T}/logout: { headers: { Clear-Site-Data: '"executionContexts"' } }
    ${T}/quiet: { status: 204, headers: { Clear-Site-Data: '"executionContexts"' } }
  steps:
    - open: ${T}/account
    - navigate: /quiet
    - expect: { request: ${T}/account, count: 2 }
    - navigate: /logout
    - expect: { document: tab, url: ${T}/logout }
    - expect: { request: "*", count: 4 }
    - back: tab
    - expect: { document: tab, url: ${T}/account, source: cache }`,
);

for (const [origin, authorization] of [
  [S, null],
  [X, "Basic dTpw"],
]) {
  behaviour(
    `cookies from ${origin} ${authorization ? "spare" : "take with them"} the login for ${T}`,
    `
    agent: { httpAuthentication: true }
    routes:
      ${T}/: [{ status: 401, headers: { WWW-Authenticate: Basic } }, {}]
      ${origin}/clear: ${clears('"cookies"')}
    steps:
      - open: ${T.replace("//", "//u:p@")}/
      - goto: ${origin}/clear
      - goto: ${T}/next
      - expect: { request: ${T}/next, headers: { authorization: ${authorization} } }`,
  );
}

behaviour(
  "cache reaches the origin's resources in the memory cache, and no others",
  `
  agent: { memoryCache: true }
  routes:
    "*": { headers: { Content-Type: text/css, Cache-Control: max-age=60, Vary: "Accept, *" } }
    ${T}/: {}
    ${T}/clear: ${clears('"cache"')}
  steps:
    - open: ${T}/
    - { load: /s, element: stylesheet }
    - { load: ${X}/s, element: stylesheet }
    - fetch: /clear
    - { load: /s, element: stylesheet }
    - { load: ${X}/s, element: stylesheet }
    - expect: { request: ${T}/s, count: 2 }
    - expect: { request: ${X}/s, count: 1 }`,
);
