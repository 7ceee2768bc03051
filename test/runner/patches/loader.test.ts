import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { openBrowser, runScenario } from "../../../src/index.ts";
import { scratch } from "../../support/scratch.ts";
import { uasim } from "../../support/uasim.ts";

const steps = [{ open: "https://a.example/" }, { fetchLater: "http://log.example/", throws: "TypeError" }];

describe("living and the browsers", () => {
  test.each([
    [["living"], [], []],
    [["chromium"], ["living"], []],
    [["chromium", "timing-on-abort"], ["living"], ["timing-on-abort"]],
    [["living", "timing-on-abort"], ["chromium"], ["chromium", "timing-on-abort"]],
    [["timing-on-abort"], ["chromium"], ["timing-on-abort", "chromium"]],
    [["chromium"], ["timing-on-abort"], ["chromium", "timing-on-abort"]],
    [["chromium"], ["living", "chromium"], ["chromium"]],
  ])("a scenario's %j and then %j apply %j", async (own, spec, applied) => {
    const result = await runScenario({ spec: own, steps }, { spec });
    expect([result.spec, result.ok]).toEqual([applied, !applied.includes("chromium")]);
  });

  test("openBrowser takes living", async () => {
    const browser = await openBrowser({ spec: ["chromium", "living"] });
    expect(() => browser.step(...steps)).not.toThrow();
  });

  test("--spec living takes the place of a file's browser in run, explore and export", async () => {
    const folder = scratch({ "a.json": JSON.stringify({ spec: "chromium", steps }) });
    const [file, out] = [join(folder, "a.json"), ["--out", join(folder, "out")]];
    for (const line of [["run"], ["explore", ...out]]) {
      expect((await uasim(...line, file)).status).toBe(1);
      expect((await uasim(...line, file, "--spec", "living")).status).toBe(0);
    }
    await uasim("export", "--wpt", file, "--spec", "living", ...out);
    expect(readFileSync(join(folder, "out/a.https.window.js"), "utf8")).toContain("TypeError");
  });

  test("a misspelling of living gets a hint", async () => {
    await expect(runScenario({ spec: "livng", steps })).rejects.toThrow('did you mean "living"?');
  });
});

test("an algorithm that gives a promise without being async is refused", async () => {
  const algorithms = () => ({ blockBadPort: () => Promise.resolve(null) });
  await expect(runScenario({ steps }, { spec: [{ id: "mine", summary: "", algorithms }] })).rejects.toThrow(
    'the patch "mine" makes "blockBadPort" async',
  );
});

test("a file that exports an empty list of invariants is refused", async () => {
  const spec = [join(scratch({ "i.ts": "export default [];" }), "i.ts")];
  await expect(runScenario({ steps }, { spec })).rejects.toThrow("it checks nothing");
});
