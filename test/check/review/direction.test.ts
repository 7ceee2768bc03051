import { expect, it } from "vitest";
import { directionSentence, jsonOfLeanings } from "../../../src/check/review/direction.ts";
import { jsonOf } from "../../../src/check/review/json.ts";
import { formatAsMarkdown } from "../../../src/check/review/markdown.ts";
import { formatForTerminal } from "../../../src/check/review/terminal.ts";
import { plainStyle } from "../../../src/report/style.ts";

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

it("the account, the comment and the JSON all give the direction", () => {
  const [leaning] = leanings("toward away");
  const browsers = leaning.browsers.map((one, at) => ({ ...one, causes: at === 0 ? ["a/*quirk*"] : [] }));
  const diff = { findings: [], neverRan: [], warnings: [], runs: 1, seed: 1 };
  const review = {
    change: { sources: [], unread: [], base: { commit: "abc", line: "main", commits: 0 }, to: null },
    ...{ passages: [], holes: [], problems: [], notes: [], error: null },
    searched: { diff, faults: [], fuzzed: 0, leanings: [{ ...leaning, browsers }] },
  };
  const sentence = "The change moves the spec toward A, and away from B.";
  expect(formatForTerminal(review, plainStyle)).toEqual(
    expect.arrayContaining([sentence, "    A: toward: it does what the new text says (a/*quirk*)"]),
  );
  expect(formatAsMarkdown(review)).toEqual(
    expect.arrayContaining([
      sentence,
      "| Difference | A | B |",
      "| difference-0 | toward: it does what the new text says (a/\\*quirk\\*) | away: it does what the old text says |",
    ]),
  );
  expect(jsonOf(review).browsers).toMatchObject({ summary: sentence, byBrowser: { a: "toward", b: "away" } });
});
