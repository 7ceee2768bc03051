import { readFileSync } from "node:fs";
import { createJiti } from "jiti";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import * as uasim from "../src/index.ts";
import "../src/vitest-entry.ts";

const { assertScenario, BadInput, definePatch, openBrowser, runScenario, ScenarioFailure } = uasim;
const open = { open: "https://a.example/" };

it("exports only what the manual promises", () => {
  expect(Object.keys(uasim).sort()).toEqual([
    "BadInput",
    "ExitsFailure",
    "ScenarioFailure",
    "assertArrivesOnce",
    "assertScenario",
    "defineInvariant",
    "definePatch",
    "matchers",
    "openBrowser",
    "runExits",
    "runScenario",
    "runScenarioFile",
  ]);
});

it("rejects with the report when a step fails, and with BadInput when one is bad", async () => {
  await expect(assertScenario({ steps: [open, { expect: { quota: 1 } }] })).rejects.toThrow(
    "step 2: quota: expected 1, but found 524288",
  );
  await expect(runScenario({ steps: [open, { close: "nobody" }] })).rejects.toBeInstanceOf(BadInput);
  await expect(runScenario({ steps: [{ wiat: 1 }] })).rejects.toThrow('steps.0.wiat: unknown verb "wiat"');
});

it("runs a file, and takes a patch as an object", async () => {
  const spec = [definePatch({ id: "roomy", summary: "", constants: { keepaliveQuota: 1e6 } })];
  await assertScenario("scenarios/beacons/keepalive-budget.yaml");
  await expect(assertScenario("scenarios/beacons/keepalive-budget.yaml", { spec })).rejects.toThrow(
    "keepalive-budget.yaml:",
  );
});

it("drives a browser that goes on after a failed or bad step", async () => {
  const browser = await openBrowser({ state: { cookies: [{ url: "https://a.example/", set: "a=1" }] } });
  browser.step(open, { fetchLater: "/x" }, { wait: "2s" });
  expect(() => browser.expect({ request: "https://a.example/x" })).toThrow(ScenarioFailure);
  expect(() => browser.step({ abort: "x" })).toThrow(BadInput);
  expect(() => browser.step({ eval: "1" })).toThrow("dom: true");
  browser.step({ close: "tab" });
  expect([browser.now, browser.requests[1].headers.cookie, browser.ledger[0].fate]).toEqual([
    2000,
    "a=1",
    "delivered",
  ]);
  expect(browser.trace()).toContain("2,000 ms  server     gets GET https://a.example/x");
});

it.each([
  [() => openBrowser({}, { spec: "chromium" }), "takes all its options in one object"],
  [() => assertScenario({ steps: [] }), "has no steps"],
  [
    () => assertScenario("a.yaml", { specs: [] }),
    'assertScenario has no option "specs"; did you mean "spec"?',
  ],
  [() => runScenario({ steps: [] }, { routes: {} }), "it is a key of the scenario"],
  [() => runScenario({ steps: [] }, "chromium"), 'as a plain object, but found "chromium"'],
  [() => runScenario({ steps: [] }, { spec: [{ default: {} }] }), 'an object with no "id"'],
  [() => openBrowser({ steps: [open] }), 'openBrowser has no option "steps"'],
  [() => openBrowser({ invariants: true }), 'openBrowser has no option "invariants"'],
  [() => openBrowser({ dom: "false" }), '"dom" is true or false'],
])("refuses an option that it would drop (%#)", async (call, message) => {
  await expect(call()).rejects.toMatchObject({ name: "BadInput", message: expect.stringContaining(message) });
});

it("takes one patch without a list", async () =>
  expect((await runScenario({ steps: [] }, { spec: "chromium" })).spec).toEqual(["chromium"]));

describe("a doubt", () => {
  const release = { release: "https://a.example/x" };
  const emitted = () => {
    const spy = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
    onTestFinished(() => spy.mockRestore());
    return () => spy.mock.calls.map(([text]) => text);
  };

  it("is in a result, and is printed where there is no result", async () => {
    const texts = emitted();
    expect((await runScenario({ steps: [open, release] })).warnings).toMatchObject([
      { step: 2, reason: "nothing-released" },
    ]);
    await assertScenario({ name: "mine", steps: [open, release] });
    expect(texts()).toEqual([expect.stringContaining("mine: step 2: nothing is held")]);
  });

  it("is kept by a browser, and printed once", async () => {
    const texts = emitted();
    const browser = await openBrowser();
    browser.step(open, release);
    expect([browser.warnings.length, texts().length]).toEqual([1, 1]);
    browser.step({ fetch: "/x" });
    browser.close();
    expect(texts()).toHaveLength(1);
  });
});

it("has a browser refuse an ambiguous expectation, a second one, and steps after it has closed", async () => {
  const browser = await openBrowser();
  browser.step(open, { sendBeacon: "https://b.example/x" });
  expect(() => browser.expect({ request: "https://b.example", count: 0 })).toThrow("is ambiguous");
  expect(() => browser.expect({ request: "*" }, { quota: 1 })).toThrow("one expectation at a time");
  browser.expect({ request: "https://b.example/x" });
  browser.close();
  expect(() => browser.step({ wait: 1 })).toThrow("has been closed");
});

const examples = (page, language) =>
  Array.from(
    readFileSync(`docs/${page}.md`, "utf8").matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "gs")),
    ([, code]) => code,
  );

describe("the manual's example", () => {
  const jiti = createJiti(import.meta.url, {
    virtualModules: { uasim, "uasim/vitest": {}, vitest: { expect, it } },
    fsCache: false,
    moduleCache: false,
  });
  for (const code of ["library", "handlers"].flatMap((page) => examples(page, "ts")))
    jiti.evalModule(code, { filename: `${import.meta.dirname}/example.ts` });

  it.each(examples("scenarios", "yaml"))("scenario %# passes", async (text) => {
    const { parse } = await import("yaml");
    expect(await runScenario(parse(text))).toMatchObject({ ok: true });
  });
});
