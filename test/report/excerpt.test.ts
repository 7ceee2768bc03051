import { expect, it } from "vitest";
import { formatNumber } from "../../src/infra/numbers.ts";
import { excerpt, formatBadInput } from "../../src/report/excerpt.ts";
import { createStyle, plainStyle, safeJson } from "../../src/report/style.ts";

const at = (text, word) => ({
  file: "a.yaml",
  line: 12,
  column: text.indexOf(word) + 1,
  length: word.length,
  text,
});

it("shows the user's line with a caret under the fault", () => {
  expect(formatBadInput({ reason: "no", place: at("- wait: soon", "soon") }, plainStyle)).toBe(
    "a.yaml:12:9: error: no\n  12 | - wait: soon\n     |         ^^^^",
  );
});

it("keeps the caret in place after wide and escaped characters", () => {
  expect(excerpt(at("日本\x1b x", "x"), plainStyle)).toEqual([
    "12 | 日本\\u001b x",
    `   | ${" ".repeat(11)}^`,
  ]);
});

it("cuts a very long line down to the fault", () => {
  const [line] = excerpt(at(`${"a".repeat(9000)}X${"b".repeat(9000)}`, "X"), plainStyle);
  expect(line).toBe(`12 | …${"a".repeat(100)}X${"b".repeat(100)}…`);
});

it("lets no control or direction character through, in colour or in JSON", () => {
  expect(createStyle(true).red("\x1b[2J\n\u202e")).toBe("\x1b[31m\\u001b[2J\\n\\u202e\x1b[0m");
  expect(safeJson(["\x9b"])).toBe('[\n  "\\u009b"\n]');
});

it("groups the digits of whole numbers only", () => {
  expect([655360, 999, 1234.5678].map(formatNumber)).toEqual(["655,360", "999", "1,234.5678"]);
});
