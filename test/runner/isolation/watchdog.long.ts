import { describe, expect, test } from "vitest";
import { worker } from "./support.ts";

describe("the watchdog", () => {
  test("ends a task that passes its timeout, but gives longer to prepare", async () => {
    const one = worker({ timeout: 500 });
    await one.run("prepare", 1000);
    await expect(one.run("sleep", Infinity)).rejects.toMatchObject({ loss: { cause: "stuck", progress: 7 } });
  });

  test("counts processor time from a page's latest task, and does not count waiting", async () => {
    const one = worker({ processorSeconds: 0.6 });
    await one.run("sleep", 800);
    await one.run("runPageTasks", 0.8);
    await expect(one.run("spin", Infinity)).rejects.toMatchObject({ loss: { cause: "stuck" } });
  });

  test.each([
    ["fillHeap", { heapMiB: 128 }],
    ["fillBuffers", { memoryGiB: 0.4 }],
  ])("tells of a worker that runs out of memory by %s", async (task, limits) => {
    await expect(worker(limits).run(task)).rejects.toMatchObject({
      isAtStart: false,
      loss: { cause: "full" },
    });
  });
});
