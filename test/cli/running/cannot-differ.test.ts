import fc from "fast-check";
import { expect, test } from "vitest";
import { cannotDiffer } from "../../../src/cli/running/cannot-differ.ts";
import { Runner } from "../../../src/runner/runner.ts";
import { loadScenarioValue } from "../../../src/scenario/load.ts";

const runner = new Runner();
const open = { open: "https://a.example/" };

async function isSkipped(scenario, hasSite = false) {
  const loaded = loadScenarioValue(scenario, "a");
  return cannotDiffer((await runner.run(loaded)).result, loaded, hasSite);
}

test.each([
  [{ steps: [open, { expect: { document: "tab" } }] }],
  [{ steps: [open, { fetchLater: "/a" }] }],
  [{ steps: [open, { back: "tab" }] }],
  [{ steps: [{ ...open, settle: false }] }],
  [{ steps: [open], invariants: true }],
  [{ steps: [open], state: { cookies: [{ url: "https://a.example/", set: "a=1" }] } }],
  [{ steps: [open], routes: { "*": { headers: { Refresh: "1" } } } }],
  [{ steps: [open], routes: { "*": { body: "<script>close()</script>" } } }],
])("%j needs its extra run", async (scenario) => {
  expect(await isSkipped(scenario)).toBe(false);
});

test("a scenario with a recording or a server needs its extra run", async () => {
  expect(await isSkipped({ steps: [open] }, true)).toBe(false);
});

test("a scenario that checks nothing gets the same verdict in Chromium", async () => {
  const url = fc.constantFrom(
    "https://a.example/",
    "http://b.example/x",
    "http://c.example:25/",
    "about:blank",
  );
  const tab = fc.constantFrom("tab", "tab", "tab", "other");
  const step = fc.oneof(
    fc.record({ open: url, as: tab }, { requiredKeys: ["open"] }),
    fc.record({ goto: url }),
    fc.record({ fetch: url, method: fc.constantFrom("GET", "PUT", "TRACE"), keepalive: fc.boolean() }),
    fc
      .tuple(fc.constantFrom("reload", "close", "hide", "show"), tab)
      .map((pair) => Object.fromEntries([pair])),
    fc.constantFrom("offline", "online", "quit", { wait: "1min" }, { release: "*" }),
  );
  const response = fc.constantFrom(
    {},
    { status: 204 },
    { hold: true },
    { fail: true },
    { uploadDelay: "1s" },
  );
  const chromium = await runner.patches.load("chromium");
  const agrees = async (steps, answer) => {
    const loaded = loadScenarioValue({ routes: { "*": answer }, steps: [open, ...steps] }, "a");
    const { result } = await runner.run(loaded);
    expect(cannotDiffer(result, loaded, false)).toBe(true);
    expect((await runner.run(loaded, { spec: [chromium] })).result.ok).toBe(result.ok);
  };
  await fc.assert(fc.asyncProperty(fc.array(step, { maxLength: 6 }), response, agrees), {
    seed: 1,
    numRuns: 300,
  });
});
