import { expect, it } from "vitest";
import { carryEdits, relocated } from "../../../src/check/review/edits.ts";

const text = (letters) => letters.split("").join("\n");
const merge = (...three) => carryEdits(...three.map(text))?.replaceAll("\n", "") ?? null;

it.each([
  ["an edit is kept when the draft is the same", "abc", "aXc", "abc", "aXc"],
  ["an edit is kept when the draft changes elsewhere", "abcd", "Xabcd", "abYd", "XabYd"],
  ["a change that both have is made once, as a filled hole is", "abcd", "aXcdE", "aXcd", "aXcdE"],
  ["changes to neighbouring lines are both made", "abcd", "aXcd", "abYd", "aXYd"],
  ["a deletion is kept", "abcd", "acd", "abcdY", "acdY"],
  ["two changes to one line conflict", "abc", "aXc", "aYc", null],
  ["an edit within what the draft drops conflicts", "abcd", "abXcd", "ad", null],
  ["two insertions at one place conflict", "ab", "aXb", "aYb", null],
])("%s", (_, old, edited, fresh, merged) => {
  expect(merge(old, edited, fresh)).toBe(merged);
});

it("steps and holes follow their lines into an edited copy", () => {
  const [step, hole] = [{ lines: { first: 2, last: 3 } }, { lines: { first: 5, last: 5 } }];
  const draft = { text: text("abcde"), steps: [step], holes: [hole], passages: [{ steps: [step] }] };
  const moved = relocated(draft, text("XabYZde"));
  expect(moved.passages[0].steps[0].lines).toEqual({ first: 3, last: 5 });
  expect(moved.holes[0].lines).toEqual({ first: 7, last: 7 });
});
