import { expect, it } from "vitest";
import { directionSentence, jsonOfLeanings } from "../../../src/check/review/direction.ts";

const leanings = (...rows) =>
  rows.map((row, at) => ({
    id: `difference-${at}`,
    file: null,
    browsers: row
      .split(" ")
      .map((direction, index) => ({ browser: "ab"[index], name: "AB"[index], direction })),
  }));

it.each([
  [["toward toward"], "toward", "The change moves the spec toward A and B."],
  [["away away", "away neither"], "away", "The change moves the spec away from A and B."],
  [["toward away"], "mixed", "The change moves the spec toward A, and away from B."],
  [
    ["toward lacks", "away lacks"],
    "mixed",
    "The change moves the spec partly toward and partly away from A. It cannot be compared with B.",
  ],
  [["neither neither"], "neither", "The change moves the spec no nearer to A and B."],
  [["unknown lacks"], "unknown", "It cannot be compared with A and B."],
])("differences that lean %j make a change that is %s", (rows, direction, sentence) => {
  expect(jsonOfLeanings(leanings(...rows)).direction).toBe(direction);
  expect(directionSentence(leanings(...rows))).toEqual([sentence]);
});

it("a change with no difference has no direction", () => {
  expect([jsonOfLeanings([]), directionSentence([])]).toEqual([null, []]);
});
