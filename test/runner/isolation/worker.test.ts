import { describe, expect, test } from "vitest";
import { worker } from "./support.ts";

describe("a worker", () => {
  test("does its tasks in one other process, and outlasts bad input and signals", async () => {
    const one = worker();
    const first = await one.run("echo", [Number.NaN]);
    expect(first).toMatchObject({ value: [Number.NaN], setup: "mine" });
    expect(first.pid).not.toBe(process.pid);
    await expect(one.run("refuse")).rejects.toMatchObject({ reason: "a bad task", place: { line: 2 } });
    process.kill(first.pid, "SIGINT");
    expect((await one.run("echo")).pid).toBe(first.pid);
    await one.close();
    expect(() => process.kill(first.pid, 0)).toThrow("ESRCH");
  });

  test("that dies leaves how far it got and what it threw, and the next task has a new process", async () => {
    const one = worker();
    await expect(one.run("exit", { wait: Infinity })).rejects.toMatchObject({
      isAtStart: false,
      loss: { cause: "ended", how: "status 3", progress: { wait: Infinity } },
    });
    await expect(one.run("throw")).rejects.toMatchObject({
      loss: { thrown: expect.stringContaining("Error: boom") },
    });
  });

  test("that cannot start says whether its input was bad", async () => {
    await expect(worker({}, "bad").run("echo")).rejects.toMatchObject({ reason: "a bad setup" });
    await expect(worker({}, "fatal").run("echo")).rejects.toMatchObject({
      isAtStart: true,
      loss: { how: "status 4" },
    });
  });

  test("hears while it is busy that a task is canceled, which leaves the next task alone", async () => {
    const one = worker();
    const controller = new AbortController();
    await one.run("echo");
    const answer = one.run("untilCanceled", undefined, controller.signal);
    controller.abort();
    expect(await answer).toBe("canceled");
    expect(await one.run("isCanceled")).toBe(false);
    expect(await one.run("isCanceled", undefined, controller.signal)).toBe(true);
  });
});
