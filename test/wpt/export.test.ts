import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import { describe, expect, test } from "vitest";
import { scratch } from "../support/scratch.ts";
import { uasim } from "../support/uasim.ts";

const scenario = (steps, head = "") =>
  `steps:\n${["open: https://a.example/", ...steps].map((step) => `  - { ${step} }`).join("\n")}\n${head}`;

async function exporting(yaml, ...flags) {
  const folder = scratch({ "my.case.yaml": yaml });
  const out = join(folder, "out");
  const again = () => uasim("export", "--wpt", join(folder, "my.case.yaml"), "--out", out, ...flags);
  const result = await again();
  const path = join(out, "my-case.https.window.js");
  return { ...result, out, path, again, source: existsSync(path) ? readFileSync(path, "utf8") : null };
}

const origins = (source) => JSON.parse(/origins: (.*),/.exec(source)[1]);

describe("uasim export --wpt", { timeout: 60_000 }, () => {
  test("writes a line for each step, and the files that the test needs", async () => {
    const { status, source, out } = await exporting(
      scenario([
        "iframe: https://b.example/, as: ad, allow: deferred-fetch",
        "fetchLater: /log, in: ad, as: later, method: POST, body: { bytes: 9 }",
        "expect: { deferred: later, activated: false }",
        "remove: ad",
        "expect: { request: https://b.example/log, bodyBytes: 9, headers: { Referer: { contains: b.ex } } }",
      ]),
    );
    expect(status).toBe(0);
    expect(
      source
        .split("\n")
        .filter((line) => line.includes("await"))
        .slice(1),
    ).toEqual([
      '  const tab1 = await web.open("https://a.example/");',
      '  const frame1 = await tab1.iframe("https://b.example/", {"allow":"deferred-fetch"});',
      '  const request1 = await frame1.fetchLater("https://b.example/log", {"method":"POST","body":{"bytes":9}});',
      '  await request1.expect({"activated":false});',
      "  await frame1.remove();",
      "  await web.reached(3);",
      '  await web.expectRequest("https://b.example/log", {"atLeast":1,"headers":{"referer":"https://b.example/"},"bodyBytes":9});',
    ]);
    expect(readdirSync(join(out, "resources"))).toEqual([
      "page-script.js",
      "scenario-documents.js",
      "scenario-helper.sub.js",
      "scenario-server.py",
      "scenario-stores.js",
    ]);
  });

  test("gives a wildcard as an expression, and each match its own values where they differ", async () => {
    const { source } = await exporting(
      scenario(
        [
          "fetch: /1/hit, method: POST, body: a",
          "fetch: /2/hit, method: POST, body: b",
          "fetch: /2/miss",
          "expect: { request: https://a.example/*/hit, nth: all, body: { matches: . } }",
          "expect: { request: https://a.example/*/hit, nth: all, bodyBytes: 1 }",
        ],
        "routes: { https://a.example/1/*: {}, https://a.example/*/hit: { status: 201 } }",
      ),
    );
    const [differing, alike] = [...source.matchAll(/expectRequest\((.*)\);/g)].map(([, args]) =>
      JSON.parse(`[${args}]`),
    );
    expect(differing[1]).toEqual({ atLeast: 2, each: [{ body: "a" }, { body: "b" }] });
    expect(alike[1]).toEqual({ atLeast: 2, nth: "all", bodyBytes: 1 });
    expect(["1/hit", "2/miss"].map((rest) => new RegExp(alike[0].rest).test(rest))).toEqual([true, false]);
    expect(source.indexOf('"status":201')).toBeLessThan(source.indexOf("a.example/1/"));
  });

  test("gives a rule's URLs in full, and marks where their paths begin", async () => {
    const { source } = await exporting(
      scenario([
        "rules: { prefetch: [{ urls: [next] }] }",
        "navigate: /next",
        "expect: { document: tab, source: prefetch }",
      ]),
    );
    expect(source).toContain('tab1.rules({"prefetch":[{"urls":["https://a.example/~/next"]}]})');
    expect(source).toContain('tab1.expectDocument({"source":"prefetch"})');
  });

  test("sets the cookies that a scenario starts with, and clears them", async () => {
    const { source } = await exporting(
      scenario(
        ["fetch: /a", "expect: { request: https://a.example/a, headers: { cookie: id=1 } }"],
        "state: { cookies: [{ url: https://a.example/, set: id=1; Domain=a.example }] }",
      ),
    );
    expect(source).toMatch(/clearsStores: true.*setCookies\("https:\/\/a.example\/", .*"cookie":"id=1"/s);
  });

  test("asserts the attributes of what fetchLater throws", async () => {
    const { source } = await exporting(
      scenario([
        "fetchLater: /a, as: a, method: POST, body: { bytes: 70000 }, throws: QuotaExceededError",
        "expect: { deferred: a, exception: { quota: 65536 } }",
      ]),
    );
    expect(source).toContain('request1.expectException({"quota":"65536"})');
  });

  test("keeps a scenario's name as text", async () => {
    const { source } = await exporting(scenario(["sendBeacon: /a"], 'name: "x\\n\\u2028) \\"; ("'));
    expect(() => new Script(source)).not.toThrow();
  });

  test("asserts what a patch gives", async () => {
    const yaml = scenario(["fetchLater: http://b.example/, throws: TypeError"]);
    expect((await exporting(yaml)).source).toContain('{"throws":"TypeError"}');
    const patched = await exporting(yaml, "--spec", "chromium");
    expect([patched.source, patched.stdout]).toEqual([
      expect.stringContaining('{"throws":"SecurityError"}'),
      expect.stringContaining("in step 2"),
    ]);
  });

  test("counts the requests of a finding, which has no expectations", async () => {
    const { source } = await exporting(scenario(["fetchLater: /a", "close: tab"], "invariants: true"));
    expect(source).toMatch(/\/a", \{"count":0\}.*close\(\).*\/a", \{"count":1\}/s);
  });

  test("lets sites share one of WPT's two only where that changes nothing", async () => {
    const asks = (from, to) => [
      `fetch: https://${to}.example/${from}, in: ${from}, mode: no-cors`,
      `expect: { request: https://${to}.example/${from}, headers: { sec-fetch-site: cross-site } }`,
    ];
    const frames = ["b", "c"].map((name) => `iframe: https://${name}.example/, as: ${name}`);
    const placed = origins(
      (await exporting(scenario([...frames, ...asks("b", "c"), ...asks("tab", "b")]))).source,
    );
    expect(Object.values(placed).map(([, site]) => site)).toEqual([0, 1, 0]);
    const { stderr } = await exporting(
      scenario([...frames, ...asks("b", "c"), ...asks("tab", "b"), ...asks("tab", "c")]),
    );
    expect(stderr).toContain("more sites, hosts or ports than WPT has");
  });

  test.each([
    [["crash: tab"], "", /my.case.yaml:3:.*step 2 cannot be exported: "crash"/s],
    [["wait: 1h"], "", /real time/],
    [["fetchLater: /a, activateAfter: 10", 'expect: { request: "*" }'], "", /step 3.*would race/],
    [["iframe: /f, as: f, sandbox: ''", "fetch: /a, in: f"], "", /step 3.*runs no script/],
    [["expect: { request: https://a.example/, count: 2 }"], "", /fails in the model/],
    [["expect: { request: https://a.example/, headers: { sec-fetch-site: none } }"], "", /address bar/],
    [["sendBeacon: /a"], 'routes: { "*": { headers: { Alt-Svc: clear } } }', /my.case.yaml:4:.*Alt-Svc/s],
    [
      [
        "fetch: /in/a",
        "fetch: /out",
        "expect: { request: https://a.example/out, headers: { cookie: null } }",
      ],
      "routes: { https://a.example/in/a: { headers: { Set-Cookie: a=1 } } }",
      /step 4.*share one path/,
    ],
    [
      ["fetch: /a, as: a, settle: false", "abort: a", "expect: { fetch: a, state: rejected }"],
      "",
      /step 4.*cannot race/,
    ],
    [["fetchLater: /a", "expect: { quota: 1, origin: https://a.example }"], "", /step 3.*URLs are longer/],
    [
      ["sendBeacon: /a"],
      'routes: { "*": { headers: { Content-Security-Policy: script-src } } }',
      /runs no script/,
    ],
    [["eval: Math.random(), returns: 1"], "", /random numbers/],
    [["sendBeacon: /a"], "agent: { bfcache: false }", /cannot choose a browser's "agent"/],
    [[], "", /nothing to assert/],
  ])("says what cannot be expressed, and writes nothing: %j %s", async (steps, head, message) => {
    const { status, stderr, out } = await exporting(scenario(steps, head));
    expect([status, stderr, existsSync(out)]).toEqual([2, expect.stringMatching(message), false]);
  });

  test("writes over nothing that a person has changed", async () => {
    const { path, out, again } = await exporting(scenario(["sendBeacon: /a"]));
    writeFileSync(path, "mine");
    expect((await again()).stdout).toContain("my-case-2.https.window.js");
    writeFileSync(join(out, "resources/scenario-server.py"), "mine");
    expect([(await again()).status, readFileSync(path, "utf8")]).toEqual([2, "mine"]);
  });
});
