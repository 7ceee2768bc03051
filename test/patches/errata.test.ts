import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { builtInInvariants } from "../../src/invariants/index.ts";
import { errata } from "../../src/patches/errata/index.ts";
import { holds, run } from "../support/scenario.ts";

const page = readFileSync(new URL("../../docs/errata.md", import.meta.url), "utf8");
const sections = page
  .split(/^(?=##)/m)
  .filter((text) => text.startsWith("### "))
  .map((text) => ({
    id: /^### (.*)/.exec(text)[1],
    scenarios: [...text.matchAll(/```yaml\n(.*?)```/gs)].map(([, yaml]) => yaml),
    breaks: /\*\*Breaks:\*\*.*/.exec(text)?.[0].match(/(?<=`)[\w-]+(?=`)/g),
  }));

/** The scenario with what each "as written" comment says in place of what its step says. */
function asWritten(yaml) {
  return yaml.replace(/^( *- )(.*) # as written: (.*)$/gm, (_, dash, text, comment) => {
    const step = parse(text);
    Object.assign(step.expect ?? step, parse(`{ ${comment} }`));
    return dash + JSON.stringify({ ...step, throws: step.throws ?? undefined });
  });
}

async function brokenBy(yaml, ...spec) {
  const { error, failures, warnings } = await run(yaml, ...spec);
  expect(error?.message ?? failures.map(({ message }) => message)).toEqual([]);
  return warnings
    .map(({ reason }) => reason)
    .filter((reason) => builtInInvariants.some(({ id }) => id === reason));
}

test("the errata page has every literal- patch, and no other", () => {
  const documented = sections.filter(({ breaks }) => breaks).map(({ id }) => `literal-${id}`);
  expect(documented.sort()).toEqual(errata.map(({ id }) => id).sort());
});

describe.each(sections.filter(({ scenarios, breaks }) => breaks || scenarios.length > 0))(
  "the erratum $id",
  ({ id, scenarios, breaks }) => {
    test("has scenarios that pass on the living model, and break nothing", async () => {
      expect(scenarios).not.toEqual([]);
      for (const yaml of scenarios) expect(await brokenBy(yaml)).toEqual([]);
    });

    test.runIf(breaks)("does what the page says under its patch", async () => {
      const broken = new Set();
      for (const yaml of scenarios) {
        expect((await run(yaml, `literal-${id}`)).failures).not.toEqual([]);
        for (const invariant of await brokenBy(asWritten(yaml), `literal-${id}`)) broken.add(invariant);
      }
      expect([...broken].sort((a, b) => a.localeCompare(b))).toEqual(breaks);
    });
  },
);

test("as written, a keepalive fetch is done once the page has read its response", () =>
  holds(
    `fetch: /log, method: POST, keepalive: true, body: { bytes: 40000 }
    fetch: /log, method: POST, keepalive: true, body: { bytes: 40000 }
    expect: { request: https://a.example/log, count: 2 }`,
    "routes: { https://a.example/log: { body: thanks } }",
    "literal-done-flag-needs-read",
  ));

test("as written, an expired exact match hides a live inexact one", () =>
  holds(
    `rules: { prefetch: [{ urls: ["/next?a"] }] }
    wait: 6min
    rules: { prefetch: [{ urls: ["/next?b"] }] }
    navigate: "/next?a"
    expect: { document: tab, source: network }`,
    "routes: { https://a.example/next: [{}, { headers: { No-Vary-Search: params } }] }",
    "literal-expired-record-blocks",
  ));

test("as written, a prefetch lets a sandboxed page with an opener policy through", () =>
  holds(
    `rules: { prefetch: [{ urls: [/next] }] }
    navigate: /next
    expect: { document: tab, source: prefetch }`,
    "routes: { https://a.example/next: { headers: { Content-Security-Policy: sandbox, Cross-Origin-Opener-Policy: same-origin } } }",
    "literal-prefetch-coop-inverted",
  ));

test("as written, a same-origin frame's 404 ends its prerender", () =>
  holds(
    `rules: { prerender: [{ urls: [/next] }] }
    name: hidden, of: prerender
    iframe: /missing, in: hidden
    expect: { prerender: https://a.example/next, state: none }`,
    "routes: { https://a.example/missing: { status: 404 } }",
    "literal-prerender-frames-by-site",
  ));

test("as written, the standard's own frame tree has 368 KiB", () =>
  holds(
    `iframe: /same, as: same
    iframe: https://x.example/, in: same
    iframe: https://x.example/
    iframe: https://x.example/, allow: deferred-fetch
    iframe: https://x.example/away, allow: deferred-fetch
    iframe: https://x.example/home, allow: deferred-fetch
    expect: { quota: 376832 }`,
    `routes:
      https://x.example/away: { status: 302, headers: { Location: https://y.example/ } }
      https://x.example/home: { status: 302, headers: { Location: https://a.example/home } }`,
    "literal-minimal-quota-charged-twice",
  ));
