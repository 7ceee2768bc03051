import { setImmediate } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { inOrder } from "../../../src/cli/running/in-order.ts";

/** Work on numbers that ends when the test says so. */
function start(count, jobs) {
  const [begun, given] = [[], []];
  const work = (item) => new Promise((resolve, reject) => begun.push({ end: () => resolve(item), reject }));
  const ended = (async () => {
    for await (const item of inOrder(Array(count).keys(), jobs, work)) given.push(item);
  })().catch((error) => error);
  const end = async (index) => (begun[index].end(), setImmediate());
  return { begun, given, ended, end };
}

describe("work on several items at a time", () => {
  test("keeps each job busy, and gives the results in order", async () => {
    const { begun, given, end } = start(4, 2);
    expect(begun).toHaveLength(2);
    await end(1);
    expect([begun.length, given]).toEqual([3, []]);
    await end(0);
    expect([begun.length, given]).toEqual([4, [0, 1]]);
  });

  test("gets only so far ahead of an item that takes long", async () => {
    const { begun, end } = start(1000, 2);
    for (let index = 1; index < begun.length; index++) await end(index);
    expect(begun).toHaveLength(32);
  });

  test("throws in the failed item's turn", async () => {
    const { begun, given, ended, end } = start(2, 2);
    begun[1].reject("lost");
    await end(0);
    expect([await ended, given]).toEqual(["lost", [0]]);
  });
});
