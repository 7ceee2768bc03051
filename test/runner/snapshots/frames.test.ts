import { describe, expect, it } from "vitest";
import { createModel } from "../../../src/model.ts";
import { builtInPatches } from "../../../src/patches/index.ts";
import { framesAt } from "../../../src/report/html/viewer/frames.ts";
import { runSteps } from "../../../src/session/session.ts";
import { open } from "../../report/html/open.ts";
import { closingTab, record, side } from "../../report/html/record.ts";
import { failedCase } from "../../report/sample-cases.ts";

const after = (run, step, name) => framesAt(run, step).find(([frame]) => frame.name === name)?.[0];
const patchNamed = (name) => builtInPatches.find(({ id }) => id === name);

const busyTab = `
steps:
  - open: https://a.example/
  - { iframe: https://a.example/same, as: same }
  - { iframe: https://b.example/, as: granted, allow: deferred-fetch }
  - { iframe: https://c.example/, as: minimal }
  - { iframe: https://d.example/, as: nested, in: granted }
  - { fetchLater: /top, method: POST, body: { bytes: 10KiB }, activateAfter: 1s }
  - { fetchLater: https://e.example/, in: same, method: POST, body: { bytes: 20KiB }, as: later }
  - { fetchLater: /granted, in: granted, method: POST, body: { bytes: 30KiB } }
  - { fetchLater: /minimal, in: minimal, method: POST, body: { bytes: 1KiB } }
  - abort: later
  - wait: 2s
  - remove: granted`;

describe("a run's frames", () => {
  it("have the quota that each holds after each step", async () => {
    const run = await record(closingTab);
    const length =
      24 * 1024 + "https://video.example/watchedabout:clientContent-Typetext/plain;charset=UTF-8".length;
    expect(after(run, 1, "tab")).toMatchObject({ free: 524_288, pool: { size: 524_288, lent: 0 } });
    expect(after(run, 2, "tab")).toMatchObject({ free: 458_752, pool: { size: 524_288, lent: 65_536 } });
    expect(after(run, 3, "player")).toMatchObject({
      free: 65_536 - length,
      pool: { size: 65_536 },
      held: [["https://video.example", length, 65_536 - length]],
    });
    expect(after(run, 5, "tab").keepalive).toEqual({ size: 65_536, used: 20_480 });
    expect(after(run, 6, "tab")).toBeUndefined();
  });

  // Firefox has no deferred fetches, and so no quotas.
  const withQuotas = builtInPatches.filter(({ id }) => id !== "firefox");

  it.each([["the living model", []], ...withQuotas.map((patch) => [patch.id, [patch]])])(
    "agree with `expect: quota` under %s",
    async (_, patches) => {
      const run = await record(busyTab, patches);
      const { scenario } = side(busyTab);
      const check = (that) => ({ verb: "expect", that: { subject: "quota", ...that } });
      const steps = scenario.steps.flatMap((step, index) => [
        step,
        ...framesAt(run, index + 1).flatMap(([{ name, free, pool, held }]) => {
          if (pool?.size !== undefined) expect(free).toBeLessThanOrEqual(Math.max(0, pool.size - pool.lent));
          if (pool?.of !== undefined) expect(free).toBe(after(run, index + 1, pool.of).free);
          return [
            check({ in: name, bytes: free }),
            ...held.map(([origin, , bytes]) => check({ in: name, origin, bytes })),
          ];
        }),
      ]);
      const { failures, stop } = runSteps({ steps }, createModel(patches));
      expect(steps.length).toBeGreaterThan(60);
      expect([stop, failures.filter(({ index }) => steps[index].verb === "expect")]).toEqual([null, []]);
    },
  );

  it.each([
    ["deferred-draft-640k", "630 KiB free"],
    ["deferred-draft-per-group", "64 KiB free"],
  ])("show no pools under %s, which has none", async (id, free) => {
    const { texts } = await open(
      [{ ...failedCase, runs: [await record(busyTab, [patchNamed(id)])] }],
      "#step=6",
    );
    expect(texts(".frame .quota")).toEqual(Array(5).fill(`fetchLater${free}`));
    expect(texts(".holding")).toEqual(["10 KiB held for a.example, which has 54 KiB left"]);
  });

  it("count keepalive bytes as the patch does", async () => {
    const yaml = `
routes: { https://a.example/old: { status: 303, headers: { Location: /new } }, https://a.example/new: { hold: true } }
steps: [open: https://a.example/, { sendBeacon: /old, body: { bytes: 100 } }]`;
    const used = async (patches) => after(await record(yaml, patches), 2, "tab").keepalive.used;
    expect([await used([]), await used([patchNamed("chromium")])]).toEqual([0, 100]);
  });

  it("follow a patch's limits", async () => {
    const run = await record(closingTab, [
      { id: "small", summary: "", constants: { deferredFetchNormalQuota: 30_000 } },
    ]);
    expect([after(run, 2, "player").pool.size, after(run, 2, "tab").pool.lent]).toEqual([30_000, 30_000]);
  });

  it("name the origins that hold the most, and sum the others", async () => {
    const calls = Array.from({ length: 9 }, (_, index) => ({
      fetchLater: `https://to${index}.example/`,
      method: "POST",
      body: { bytes: 1000 * (index + 1) },
    }));
    const run = await record(JSON.stringify({ steps: [{ open: "https://a.example/" }, ...calls] }));
    const { held, pool, free } = after(run, 10, "tab");
    expect([held.length, held[0][0], held[5][0]]).toEqual([6, "https://to8.example", "4 other origins"]);
    expect(held.reduce((sum, [, bytes]) => sum + bytes, 0)).toBe(pool.size - free);
  });

  it("are kept once for all the steps in which they do not change", async () => {
    const run = await record("steps: [{ open: https://a.example/ }, { repeat: 50, steps: [{ fetch: /x }] }]");
    expect([run.steps.length, run.frames.length]).toEqual([51, 1]);
  });
});
