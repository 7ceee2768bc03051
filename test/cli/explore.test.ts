import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { scratch } from "../support/scratch.ts";
import { uasim } from "../support/uasim.ts";

const race = `steps:
  - open: https://a.example/
  - { fetch: /x, settle: false }
  - close: tab
`;
const neverSent = `${race}  - expect: { request: https://a.example/x, count: 0 }\n`;

describe("uasim explore", () => {
  it("lists the outcomes with their schedules, and says that the search was complete", async () => {
    const folder = scratch({ "race.yaml": race });
    const { status, stdout } = await uasim("explore", folder, "--out", join(folder, "out"));
    expect(stdout).toContain(
      "Outcome 2, with 2 departures\n    GET https://a.example/x is canceled\n    schedule:",
    );
    expect(stdout).toMatch(/Complete: 3 outcomes from \d+ schedules/);
    expect([status, existsSync(join(folder, "out"))]).toEqual([0, false]);
  });

  it("says when it was not", async () => {
    const { stdout } = await uasim("explore", scratch({ "race.yaml": race }), "--departures", "1");
    expect(stdout).toMatch(/Not complete: 1 outcome .* --departures stopped it/);
  });

  it("writes a step that fails under some schedule as a file that fails under run", async () => {
    const folder = scratch({
      "in/race.yaml": `spec: ./same.ts\n${neverSent}`,
      "in/same.ts": 'export default { id: "same", summary: "Changes nothing" };',
    });
    const file = join(folder, "in/race.yaml");
    const { status, stdout } = await uasim("explore", file, "--out", join(folder, "out/deep"), "--json");
    const { findings, complete, ok } = JSON.parse(stdout);
    expect([status, ok, complete]).toEqual([1, false, true]);
    expect(findings).toMatchObject([
      { id: "step-4", steps: 4, file: join(folder, "out/deep/race-step-4.yaml") },
    ]);
    expect([(await uasim("run", file)).status, (await uasim("run", findings[0].file)).status]).toEqual([
      0, 1,
    ]);
  });

  it("finds the orders in which a page's own tasks can run", async () => {
    const folder = scratch({
      "page.yaml": `steps:
        - open: https://a.example/
        - eval: |
            setTimeout(() => console.log("timer"));
            onmessage = () => console.log("message");
            postMessage(1);`,
    });
    const { scenarios } = JSON.parse((await uasim("explore", folder, "--json")).stdout);
    expect(scenarios[0].outcomes.flatMap(({ distinctions }) => distinctions).sort()).toEqual([
      'the console shows "message", "timer"',
      'the console shows "timer", "message"',
    ]);
  });

  it("reports a bad file, and still explores the others", async () => {
    const folder = scratch({ "a.yaml": "steps: [close: nothing]", "b.yaml": race });
    const { status, stdout, stderr } = await uasim("explore", folder);
    expect([status, stdout.includes("Complete: 3 outcomes")]).toEqual([2, true]);
    expect(stderr).toContain('no tab or frame is named "nothing"');
  });
});
