import { readFileSync } from "node:fs";
import { createJiti } from "jiti";
import { describe, expect, it } from "vitest";
import * as uasim from "../src/index.ts";

const { assertScenario, BadInput, definePatch, openBrowser, runScenario, ScenarioFailure } = uasim;
const open = { open: "https://a.example/" };

it("exports only what the manual promises", () => {
  expect(Object.keys(uasim).sort()).toEqual([
    "BadInput",
    "ScenarioFailure",
    "assertScenario",
    "defineInvariant",
    "definePatch",
    "openBrowser",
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

const examples = (page, language) =>
  Array.from(
    readFileSync(`docs/${page}.md`, "utf8").matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "gs")),
    ([, code]) => code,
  );

describe("the manual's example", () => {
  const jiti = createJiti(import.meta.url, {
    virtualModules: { uasim, vitest: { expect, it } },
    fsCache: false,
    moduleCache: false,
  });
  for (const code of examples("library", "ts"))
    jiti.evalModule(code, { filename: `${import.meta.dirname}/example.ts` });

  it.each(examples("scenarios", "yaml"))("scenario %# passes", async (text) => {
    const { parse } = await import("yaml");
    expect(await runScenario(parse(text))).toMatchObject({ ok: true });
  });
});
