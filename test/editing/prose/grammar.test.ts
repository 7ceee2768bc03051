import { describe, expect, it } from "vitest";
import { readStatements } from "../../../src/editing/prose/grammar/index.ts";
import { readPassages } from "../../../src/editing/prose/passages.ts";
import { spec } from "../../support/checkout.ts";

/** A reading as nested brackets, with a token as its name. */
function shape(node) {
  if (Array.isArray(node)) return node.map(shape).join(" ");
  if (node === null || typeof node !== "object") return String(node);
  if ("line" in node) return node.name ?? node.term.text;
  const { kind, lead: _, type: __, ...parts } = node;
  const inner = shape(Object.values(parts));
  return kind === undefined || /^(variable|keyword|text|number|term)$/.test(kind)
    ? inner
    : `(${kind} ${inner})`;
}

const readings = (step) =>
  readStatements(
    readPassages(spec("tea", `<div algorithm>\nTo <dfn>brew</dfn>:\n\n1. ${step}\n</div>`)).at(-1).steps[0],
  ).map(shape);

describe("the grammar", () => {
  it.each([
    ["Let |a| be |b|'s [=pot/lid=]'s [=lid/size=].", "(let a (field (field b lid) size))"],
    ["Set |a| to 1 and |b| to null.", "(set a 1) (set b null)"],
    ["Increase |a| by 2.", "(set a (arithmetic + a 2))"],
    ['If |a| is not "x" or "y", then return.', "(if (not (or (is a x) (is a y))) (return null))"],
    [
      "If |a| is set, |b| is null, and |c| is 1 or |d| is 2, [=continue=].",
      "(if (and (is a true) (is b null) (or (is c 1) (is d 2))) (continue ))",
    ],
    [
      "If |a| [=list/contains|does not contain=] |b|, [=list/append=] |b| to |a|.",
      "(if (not (holds (call contains a b))) (call (call append b a)))",
    ],
    ["Return the result of [=stirring=] |a| with |b|.", "(return (call stirring a b))"],
    [
      "Let |a| be true if |b| is greater than 3; otherwise false.",
      "(let a (conditional (compare > b 3) true false))",
    ],
    ["If |a| exists and is non-null, then return.", "(if (and (exists a) (not (is a null))) (return null))"],
    [
      "If |a| is in the range 2 to 5, inclusive, break.",
      "(if (and (compare >= a 2) (compare <= a 5)) (break ))",
    ],
    ["Unless |a| is 3 or more, break.", "(if (not (compare >= a 3)) (break ))"],
    [
      "If neither |a| nor |b| is 1 (i.e., both are cold), break.",
      "(if (not (or (is a 1) (is b 1))) (break ))",
    ],
    ["If |a| does not contain `x` or `y`, break.", "(if (not (or (contains a x) (contains a y))) (break ))"],
    ["Let |a| be 0x2C 0x41 (A).", "(let a ,A)"],
    ["Let |a| be 2 kibibytes plus 1,000.", "(let a (arithmetic + 2048 1000))"],
    ["Let (|a|, |b|) be |c|.", "(let a (index c 0)) (let b (index c 1))"],
    ["[=Pour=] |a| with [=pour/heat=] set to 3.", "(call (call Pour a heat 3))"],
    ["[=Warm=] |a|, and return the result.", "(return (call Warm a))"],
    ["Set |a|'s lid size to 1.", "(set (field a lid size) 1)"],
    [
      "For each |a| of |b| whose [=pot/lid=] is null, break.",
      "(for each a b (if (is (field a lid) null) (break )))",
    ],
    [
      "If one of the following is true, then break:\n    * |a| is 1\n    * |b| is 2",
      "(if (or (is a 1) (is b 2)) (break ))",
    ],
    ["If |a| isn't 1, break, otherwise continue.", "(if (not (is a 1)) (break )) (otherwise (continue ))"],
    ["If |a| contains 1 but not 2, break.", "(if (and (contains a 1) (not (contains a 2))) (break ))"],
  ])("reads: %s", (step, expected) => expect(readings(step)).toEqual([expected]));

  it("gives every reading where an argument could belong to either of two calls", () => {
    expect(readings("[=Pour=] the [=tea=] of |a| and |b|.")).toEqual(
      expect.arrayContaining(["(call (call Pour (call tea a b)))", "(call (call Pour (call tea a) b))"]),
    );
  });

  it.each([
    "If |a| is 1 and |b| is 2 or |c| is 3, then return.",
    "Let |a| be something nice.",
    "When |a| is 1, return.",
    "If |a| is 1 while |b| is 2, set |c| to 3.",
    "If |a| is between 1 and 3, then return.",
    "The user agent may set |a| to 1.",
  ])("has no reading of: %s", (step) => expect(readings(step)).toEqual([]));
});
