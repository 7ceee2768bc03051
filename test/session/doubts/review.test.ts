import { describe, expect, it } from "vitest";
import { runScenario } from "../../../src/index.ts";
import { isDoubt } from "../../../src/log/doubts.ts";
import { play } from "../../support/scenario.ts";

const A = "https://a.example";

async function doubts(steps, head) {
  const { ok, warnings } = await play(steps, head);
  expect(ok).toBe(true);
  return warnings.filter(isDoubt).map(({ reason, text }) => `${reason}: ${text}`);
}

const warns = async (steps, head, text) =>
  expect(await doubts(steps, head)).toEqual([expect.stringContaining(text)]);
const isQuiet = async (steps, head) => expect(await doubts(steps, head)).toEqual([]);

describe("an unused route", () => {
  it.each([
    [`${A}/ordres: {}`, `did you mean "${A}/orders"?`],
    [`${A}/ordres: {}, '*': {}`, 'was answered by "*"'],
    [`${A}/orders/: {}`, "by a slash"],
    [`'${A}/orders?v=1': {}`, "the query differs"],
    ["http://a.example/orders: {}", "the scheme differs"],
    [`POST ${A}/orders: {}`, "the method differs"],
    [`${A}/orders: { when: { X-Tokn: a } }`, 'did you mean "x-token"?'],
  ])("%s is held against a request that missed it", (routes, text) =>
    warns("fetch: /orders, headers: { X-Token: a }", `routes: { ${routes} }`, text),
  );

  it.each([
    [`${A}/basket: {}`, "fetch: /orders"],
    [`${A}/order: {}`, "fetch: /orders\nlink: /order"],
    [`${A}/order: {}`, "fetch: /orders\nfetchLater: /order"],
    [`OPTIONS ${A}/orders: {}`, "fetch: /orders"],
    [`${A}/orders: { when: { cookie: id=1 } }`, "fetch: /orders"],
    ["PUT https://b.example/x: {}", "fetch: https://b.example/x, method: PUT"],
  ])("%s is left alone after %j", (routes, steps) => isQuiet(steps, `routes: { ${routes} }`));
});

describe("code that gets the default answer", { timeout: 30_000 }, () => {
  it.each([
    [
      "<script src=/mian.js></script>",
      `the script ${A}/mian.js has no route, so it is empty; did you mean the unused route "${A}/main.js"?`,
    ],
    ["<script type=module src=/js/main.js></script>", `did you mean the unused route "${A}/main.js"?`],
    ["<link rel=stylesheet href=/look.css>", "empty-script: the style sheet"],
    ['<script>new Worker("/w.js")</script>', "the worker's script"],
  ])("from %s gives a warning", (markup, text) =>
    warns("wait: 0", `routes: { ${A}/: { body: '${markup}' }, ${A}/main.js: {} }`, text),
  );

  it("gives one for a step's script if the scenario then counts on an absence", () =>
    warns(
      "load: /ad.js, element: script\nexpect: { request: https://b.example/*, count: 0 }",
      "",
      "empty-script",
    ));

  it("gives none for a step that is there for its request, or for a worker to act in", async () => {
    const absence = "expect: { request: https://b.example/*, count: 0 }";
    await isQuiet(`load: /ad.js, element: script\nexpect: { request: ${A}/ad.js }\n${absence}`);
    await isQuiet(`worker: /w.js, as: w\n${absence}`);
  });
});

describe("a release", () => {
  const routes = `routes: { ${A}/report: { hold: true } }`;

  it.each([
    [`fetch: /report\nrelease: ${A}/reprot`, `did you mean "${A}/report"?`],
    [`fetch: /report\nrelease: ${A}`, `did you mean "${A}/*"?`],
    [`release: ${A}/report\nfetch: /report`, "only later"],
    [`fetch: /report\nrelease: ${A}/report\nrelease: ${A}/report`, "answered already"],
    [`fetch: /x\nrelease: ${A}/x`, 'has no "hold"'],
    [`release: ${A}/x`, "no server has seen"],
  ])("that frees nothing in %j says why", (steps, text) => warns(steps, routes, text));

  it("frees what a wildcard matches, and nothing else", () =>
    isQuiet(`fetch: /report, as: f\nrelease: ${A}/*port\nexpect: { fetch: f, state: fulfilled }`, routes));

  it("is quiet about a request that the browser has given up", () =>
    isQuiet(`fetch: /report\nclose: tab\nrelease: ${A}/report`, routes));
});

describe("a method", () => {
  it.each([
    ["fetch: /x, method: DELTE", "", 'did you mean "DELETE"?'],
    [`expect: { request: ${A}/, method: GTE, count: 0 }`, "", 'did you mean "GET"?'],
    [`expect: { request: ${A}/, method: ANY, count: 0 }`, "", "nothing used it"],
    [
      `fetch: /x, method: patch\nexpect: { request: ${A}/x, method: PATCH, count: 0 }`,
      "",
      'does not match "patch"',
    ],
    ["wait: 0", "routes: { OPTOINS https://b.example/*: {} }", 'did you mean "OPTIONS"?'],
  ])("in %j %s looks misspelt", warns);

  it("may be rare, or the scenario's own", () =>
    isQuiet(
      `fetch: /x, method: BREW\nexpect: { request: ${A}/x, method: BREW }\nexpect: { request: ${A}/x, method: PURGE, count: 0 }`,
    ));
});

describe("an expectation that passes on finding nothing", { timeout: 30_000 }, () => {
  const world = `routes: { '*': { headers: { Cache-Control: max-age=60, Set-Cookie: [session=1; Path=/app, seen=1; Secure; SameSite=None; Partitioned; Path=/] } } }
state: { storage: [{ origin: ${A}, local: { basket: 1 } }] }`;
  const logs = `eval: 'console.log("load failed: x")'`;

  it.each([
    ["fetch: /x", `request: ${A}/x, headers: { referrer: null }`, 'did you mean "referer"?'],
    ["fetch: /x, as: f", "fetch: f, headers: { cache-contorl: null }", 'did you mean "cache-control"?'],
    [
      "fetch: https://b.example/, method: PUT",
      "request: https://b.example/, headers: { cookie: null }",
      "a preflight",
    ],
    [
      "fetch: https://b.example/, method: PUT",
      "request: https://b.example/, count: 1",
      "only a preflight matches",
    ],
    ["fetch: /x, as: f", "fetch: f", "passes whatever becomes of f"],
    ["wait: 0", "request: wss://b.example/, count: 0", "never matches"],
    ["wait: 0", "blocked: https://b.example/x, count: 0", "nothing asked for"],
    ["fetch: http://b.example/", "warning: mixed-content, count: 0", 'did you mean to expect "blocked"?'],
    ["rules: { prefetch: [{ urls: [/product] }] }", "prefetch: /prodcut, state: none", `${A}/product`],
    ["fetch: /x?v=1", `cache: ${A}/x, stored: false`, "the query counts"],
    ["load: https://b.example/i", "cache: https://b.example/i, stored: false", `partition: ${A}`],
    ["load: https://b.example/i", "cookies: https://b.example/, count: 0", `partition: ${A}`],
    ["wait: 0", `cookies: ${A}/app, values: { sesion: null }`, 'did you mean "session"?'],
    ["wait: 0", "cookies: http://a.example/, count: 0", `did you mean "${A}"?`],
    ["wait: 0", `storage: ${A}, local: { Basket: null }`, 'did you mean "basket"?'],
    [logs, "console: failed, count: 0", 'did you mean { contains: "failed" }?'],
    [logs, "console: { matches: /failed/i }, count: 0", "without the slashes"],
    [logs, "console: { contains: Failed }, count: 0", "another case"],
  ])("after %s warns of %s", (step, expectation, text) =>
    warns(`${step}\nexpect: { ${expectation} }`, world, text),
  );

  it.each([
    ["fetch: /x", `request: ${A}/x, headers: { sec-fetch-user: null, x-token: null }`],
    ["fetch: /x", `blocked: ${A}/x, count: 0`],
    ["load: https://b.example/i", "cache: https://b.example/i, partition: https://b.example, stored: false"],
    ["wait: 0", `cookies: ${A}/, values: { session: null }`],
    [logs, "console: load, count: 0\n" + `eval: 'console.log("load")'`],
  ])("after %s is quiet about %j", (step, rest) =>
    isQuiet(`${step}\nexpect: { ${rest.replace(/$/m, " }")}`, world),
  );

  it.each([
    [`cookies: ${A}, values: { session: null }`, "has the path /app"],
    [`cookies: ${A}/, values: {}`, 'write "count: 0"'],
    [`storage: ${A}, local: {}`, 'an empty "local" checks nothing'],
  ])("is refused for %s", async (expectation, text) =>
    expect((await play(`expect: { ${expectation} }`, world)).error.reason).toContain(text),
  );

  it("warns if no page has loaded", () =>
    warns(
      "expect: { request: https://b.example/*, count: 0 }",
      `routes: { ${A}/: { fail: true } }`,
      "no page has loaded",
    ));

  it("warns of a comparison that gives false with nothing to check it", async () => {
    await warns("eval: 1 === 2", "", "returns: true");
    await isQuiet("eval: 1 === 2, returns: false\neval: self.flag = false");
  });
});

it("warns of a schedule none of which applies", () =>
  warns("fetch: /x", "schedule: [{ run: a, before: b }]", "default order"));

it.each(["https://log.example", "https://log.example/visit?id=1"])(
  "in a very long run, %s is still refused for a request of long ago",
  async (pattern) => {
    const steps = [
      { open: A },
      { sendBeacon: "https://log.example/visit?id=1&t=2" },
      { repeat: 500, counter: "n", steps: [{ fetch: "/$n" }] },
      { repeat: 500, steps: [{ expect: { request: "https://elsewhere.test/", count: 0 } }] },
      { expect: { request: pattern, count: 0 } },
    ];
    await expect(runScenario({ steps })).rejects.toThrow("is ambiguous");
  },
);
