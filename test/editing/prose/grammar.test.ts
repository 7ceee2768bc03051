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
  ])("reads: %s", (step, expected) => expect(readings(step)).toEqual([expected]));

  it("gives every reading where an argument could belong to either of two calls", () => {
    expect(readings("[=Pour=] the [=tea=] of |a| and |b|.")).toEqual(
      expect.arrayContaining(["(call (call Pour (call tea a b)))", "(call (call Pour (call tea a) b))"]),
    );
  });

  it.each(["If |a| is 1 and |b| is 2 or |c| is 3, then return.", "Let |a| be something nice."])(
    "has no reading of: %s",
    (step) => expect(readings(step)).toEqual([]),
  );
});
