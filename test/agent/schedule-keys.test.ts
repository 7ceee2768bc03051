import { expect, test } from "vitest";
import { ScheduleKeys } from "../../src/agent/schedule-keys.ts";

test("occurrences are counted for each actor and kind, and afresh in each step", () => {
  const keys = new ScheduleKeys();
  expect([keys.next("a", "x"), keys.next("a", "y"), keys.next("b", "x"), keys.next("a", "x")]).toEqual([
    "0|a|x|1",
    "0|a|y|1",
    "0|b|x|1",
    "0|a|x|2",
  ]);
  keys.beginStep(3);
  expect(keys.next("a", "x")).toBe("3|a|x|1");
});
