import { expect, it } from "vitest";
import { verdictOf } from "../../../src/check/review/review.ts";
import { holeCaveat, verdictSentence } from "../../../src/check/review/sentences.ts";

const passage = (...outcomes) => ({ outcome: outcomes[0], steps: outcomes.map((outcome) => ({ outcome })) });
const searched = (diff = {}, more = {}) => ({
  diff: { findings: [], neverRan: [], runs: 600, ...diff },
  faults: [],
  ...more,
});
const hole = { lines: { first: 3, last: 6 } };
const review = (more) => ({
  change: { sources: [{}], unread: [] },
  passages: [passage("translated")],
  holes: [],
  problems: [],
  searched: searched(),
  error: null,
  ...more,
});

it("there is no difference only if the whole change was run", () => {
  expect(verdictOf(review({}))).toBe("no difference");
});

it.each([
  ["a hole", { holes: [hole] }],
  ["a line that never ran", { searched: searched({ neverRan: [{ line: 9 }] }) }],
  ["a passage that is not modelled", { passages: [passage("translated"), passage("not modelled")] }],
  ["one step that is left out", { passages: [passage("translated", "left out")] }],
  ["a step that does not carry over", { passages: [passage("does not carry over")] }],
  ["a file that was not read", { change: { sources: [], unread: ["part.bs"] } }],
  ["an interrupted search", { searched: searched({}, { isInterrupted: true }) }],
  ["a patch that does not run", { searched: null, error: "it has a syntax error" }],
])("a review with %s is incomplete", (_, more) => {
  expect(verdictOf(review(more))).toBe("incomplete");
});

it("a new fault is a finding", () => {
  expect(verdictOf(review({ searched: searched({}, { faults: [{}] }) }))).toBe("different");
});

it("a finding leaves a review with a hole incomplete, and is doubted", () => {
  const result = review({ holes: [hole], searched: searched({ findings: [{}], neverRan: [{ line: 4 }] }) });
  expect(verdictSentence(result)).toBe("Incomplete: 1 hole is not filled. Found 1 difference.");
  expect(holeCaveat(result)).toHaveLength(1);
});
