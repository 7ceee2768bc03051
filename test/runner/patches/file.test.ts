import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { ejected, patchFile, patchText } from "../../support/patches.ts";
import { holds } from "../../support/scenario.ts";
import { scratch } from "../../support/scratch.ts";
import { uasim } from "../../support/uasim.ts";

const scenario = "steps:\n  - open: https://a.example/\n  - fetch: /x\n";
const runWith = (...patches) =>
  uasim(
    "run",
    join(scratch({ "a.yaml": scenario }), "a.yaml"),
    ...patches.flatMap((patch) => ["--spec", patch]),
  );

it("a patch adds an algorithm, a constant, a record field and a request option", async () => {
  const patch = patchFile(`
    adds: {
      algorithms: { isTooSecret: (ua, request) => request.secrecy > ua.constants.mostSecrecy },
      constants: { mostSecrecy: 2 },
      requestOptions: { secrecy: "number", mood: ["calm"] },
    },
    algorithms: (base) => ({
      applyRequestOptions(ua, request, init) {
        base.applyRequestOptions(ua, request, init);
        request.secrecy = init.secrecy;
      },
      blockBadPort: (ua, request) => (ua.isTooSecret(request) ? refusal("proposal") : null),
    }),`);
  await holds(
    `fetch: /1, init: { secrecy: 2, unknown: 1 }, as: a
     expect: { fetch: a, state: fulfilled }
     fetch: /2, init: { secrecy: "3" }, as: b
     expect: { fetch: b, reason: proposal }
     fetch: /3, init: { mood: wild }, as: c
     expect: { fetch: c, error: TypeError }`,
    "",
    patch,
  );
});

describe("a fault in a patch names the patch and the line", () => {
  const within = (code) => `algorithms: (base) => ({\n  blockBadPort(ua, request) {\n${code}\n} }),`;

  it.each([
    [
      "algorithms: () => ({ blokBadPort: () => null })",
      5,
      'unknown algorithm, "blokBadPort"; did you mean "blockBadPort"?',
    ],
    ["algorithms: () => ({ quiteNew: () => null })", 5, 'a new one goes under "adds"'],
    ["constants: { keepAliveQuota: 1 }", 5, 'did you mean "keepaliveQuota"?'],
    ['constants: { keepaliveQuota: "64KiB" }', 5, 'must give "keepaliveQuota" a number'],
    ['breaks: { "tab-quotas": "Why" }', 5, 'unknown invariant, "tab-quotas"; did you mean "tab-quota"?'],
    ['breaks: { "tab-quota": true }', 5, 'needs a reason for breaking "tab-quota"'],
    ["algorithm: () => ({})", 5, 'unknown key, "algorithm"; did you mean "algorithms"?'],
    ["algorithms: { blockBadPort: () => null }", 5, 'needs a function for "algorithms"'],
    ["algorithms: () => {}", 5, "must return its algorithms"],
    ["algorithms: () => ({ blockBadPort: null })", 5, 'must give "blockBadPort" a function'],
    ["algorithms: () => ({ async blockBadPort() {} })", 5, 'makes "blockBadPort" async'],
    ["algorithms: () => ({ async *mainFetch() {} })", 5, 'makes "mainFetch" async'],
    ["adds: { algorithms: { blockBadPort: () => null } }", 5, "exists already"],
    ["adds: { algorithms: { tabs: () => null } }", 5, "which the agent itself uses"],
    ['adds: { requestOptions: { a: "text" } }', 5, "one of the types"],
    ['adds: { requestOptions: { a: { b: "text" } } }', 5, 'must give "a.b" a list of words'],
    ["adds: { requestOptions: { a: {} } }", 5, "an object of further options"],
    ["adds: { requestOptions: { a: [1] } }", 5, "a list of words"],
    [
      "adds: { requestOptions: { a: { get b() { return this; } } } }",
      5,
      'makes the option "a.b" contain itself',
    ],
    ['adds: { enumerations: ["x"] }', 5, 'needs an object for "enumerations"'],
    ['adds: { enumerations: { RequestModes: ["x"] } }', 5, 'did you mean "RequestMode"?'],
    ['adds: { enumerations: { RequestMode: "x" } }', 5, 'must give "RequestMode" a list of words'],
    ['adds: { members: { "Blob.x": { method: "fetch" } } }', 5, "on Headers, Request, Response or Body"],
    ['adds: { members: { "Body.x": "bodyText" } }', 5, "one of getter, method, promise"],
    ['adds: { members: { "Body.x": { promise: "bodyTxt" } } }', 5, 'did you mean "bodyText"?'],
    ["constants: nothing", 5, "ReferenceError: nothing is not defined"],
    ["algorithms: (base) => base.no.such", 5, "threw TypeError"],
    [within("const = 1;"), 7, "has a syntax error: Unexpected token"],
    [within('throw new Error("oops");'), 7, "threw Error: oops"],
    [within('throw "oops";'), 7, "oops"],
    [within('throw new TypeError("for the page");'), 7, "new WebException"],
    [within("return ua.blockMixedContnet(request);"), 7, 'did you mean "blockMixedContent"?'],
    [within("return base.blockBadPort(ua, null);"), 7, "threw TypeError"],
    [within("while (true);"), 7, "may never end"],
    [within("outer: for (;;) for (;;) continue outer;"), 7, "may never end"],
    [within("return ua.blockBadPort(request);"), 7, "calls itself without end"],
    ["algorithms: () => ({ *mainFetch() {\nwhile (true) yield; } })", 6, "may never end"],
  ])("%s", async (fields, line, message) => {
    const { status, stderr } = await runWith(patchFile(fields));
    expect(stderr).toContain(message);
    expect(stderr).toMatch(new RegExp(`mine\\.ts:${line}:\\d+: error: .*patch ".*mine`));
    expect(status).toBe(2);
  });

  it("in a file that the patch imports, and for an import that is missing", async () => {
    const main = `import { fail } from "./helper.ts";\n${patchText("algorithms: () => ({ blockBadPort: fail })")}`;
    const folder = scratch({ "mine.ts": main, "helper.ts": "export function fail() {\n  for (;;) {}\n}\n" });
    expect((await runWith(join(folder, "mine.ts"))).stderr).toMatch(
      /helper\.ts:2:3: error: the patch "mine"/,
    );
    expect((await runWith(join(scratch({ "mine.ts": main }), "mine.ts"))).stderr).toMatch(
      /mine\.ts:1:.*Cannot find module/,
    );
  });

  it("or the patch alone, when the model trips over what it returned", async () => {
    const { stderr } = await runWith(patchFile("algorithms: () => ({ obtainResponse() {} })"));
    expect(stderr).toContain('under "mine", the model threw TypeError');
  });
});

describe("composing patches", () => {
  const first = () =>
    patchFile("constants: { redirectLimit: 1 }, algorithms: () => ({ blockBadPort: () => null })", "first");

  it("warns when one hides another", async () => {
    const second = patchFile(
      "constants: { redirectLimit: 2 }, algorithms: () => ({ blockBadPort: () => null })",
    );
    const { status, stderr } = await runWith(first(), second);
    expect(stderr).toBe('warning: the patch "mine" hides what "first" does to blockBadPort, redirectLimit\n');
    expect(status).toBe(0);
  });

  it.each([
    "algorithms: (base) => ({ blockBadPort: (ua, request) => base.blockBadPort(ua, request) })",
    "algorithms: ({ blockBadPort: old }) => ({ blockBadPort: (ua, request) => old(ua, request) })",
    "constants: { redirectLimit: 1 }",
  ])("does not when it builds on it: %s", async (fields) => {
    expect((await runWith(first(), patchFile(fields))).stderr).toBe("");
  });

  it("warns when one was ejected from other code", async () => {
    expect((await runWith(await ejected(["blockBadPort"]))).stderr).toBe("");
    const stale = await ejected(["blockBadPort"], [/blockBadPort: "\w+"/, 'blockBadPort: "0ld"']);
    expect((await runWith(stale)).stderr).toContain(
      "has since changed; compare it with: uasim eject blockBadPort",
    );
  });
});
