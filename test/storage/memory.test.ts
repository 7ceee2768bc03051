import { behaviour } from "../support/behaviour.ts";
import { T, X } from "../support/sites.ts";

const agent = "agent: { memoryCache: true }";
const load = "{ load: /s, element: stylesheet }";

/** A style sheet that the HTTP cache does not keep, because of its status. */
const sheet = (headers) => `{ status: 201, headers: { Content-Type: text/css, ${headers} } }`;
const old = 'Last-Modified: "Sat, 01 Jan 2000 00:00:00 GMT"';

for (const [title, between, count] of [
  ["serves the same page again", "wait: 1", 1],
  ["serves the next page of its site", "navigate: /next", 1],
  ["is displaced by a script's fetch of its URL", "fetch: /s", 3],
  ["does not serve a load of another kind", "{ load: /s, element: script }", 3],
  ["does not follow a tab through another site", `navigate: ${X}/, navigate: ${T}/next`, 2],
]) {
  behaviour(
    `a resource in memory ${title}`,
    `
    ${agent}
    routes: { ${T}/s: ${sheet(old)} }
    steps: [open: ${T}/, ${load}, ${between}, ${load}, expect: { request: ${T}/s, count: ${count} }]`,
  );
}

behaviour(
  "a response that says no-store is not used again once it has come",
  `
  ${agent}
  routes: { ${T}/s: ${sheet(`${old}, Cache-Control: no-store`)} }
  steps: [open: ${T}/, ${load}, ${load}, expect: { request: ${T}/s, count: 2 }]`,
);

behaviour(
  "a 304 renews a stale resource",
  `
  ${agent}
  routes: { ${T}/s: [${sheet(`ETag: '"1"'`)}, { status: 304, headers: { Cache-Control: max-age=60 } }] }
  steps:
    - open: ${T}/
    - ${load}
    - ${load}
    - ${load}
    - expect: { request: ${T}/s, count: 2, headers: { if-none-match: '"1"' } }`,
);

behaviour(
  "stale-while-revalidate serves from memory, and repeats the request once",
  `
  ${agent}
  routes: { ${T}/s: [${sheet("Cache-Control: stale-while-revalidate=60")}, { hold: true }] }
  steps:
    - open: ${T}/
    - ${load}
    - ${load}
    - ${load}
    - expect: { request: ${T}/s, count: 2 }`,
);
