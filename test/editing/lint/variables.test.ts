import { describe, expect, it } from "vitest";
import { lint } from "./made-up.ts";

describe("lint reports a variable", () => {
  it("that is misspelt, once, with the name that was meant", () => {
    expect(
      lint(`
      1. If |parcel| is null, then return.
      1. If |parcle| is empty, then return.
      1. Return |parcle|.`),
    ).toEqual([
      '2 undefined-variable: "parcle" is not defined (here and in 1 later step); did you mean "parcel"?',
    ]);
  });

  it("that is set with no Let", () => {
    expect(lint("1. Set |copy| to |parcel|.\n1. Return |copy|.")).toEqual([
      '1 undefined-variable: "copy" is not defined; use "Let" to define it',
    ]);
  });

  it("that is used after its block", () => {
    expect(
      lint(`
      1. If |parcel| is empty:
          1. Let |fee| be 0.
      1. Return |fee|.`),
    ).toEqual(['2 out-of-scope: "fee" is out of scope: step 1.1 defines it only for its own list of steps']);
  });

  it("that is used after its loop", () => {
    expect(lint("1. For each |item| of |parcel|, count |item|.\n1. Return |item|.")).toEqual([
      '2 out-of-scope: "item" is out of scope: step 1 defines it only for itself',
    ]);
  });

  it("that steps for later use before its Let", () => {
    expect(
      lint(`
      1. Let |finish| be the following steps:
          1. Append |parcel| to |bag|.
      1. Let |bag| be a new list.
      1. Return |finish|.`),
    ).toEqual(['1.1 used-before-let: "bag" is used before its "Let", in step 2']);
  });

  it("that a switch tests before a branch defines it", () => {
    expect(
      lint(`<ol><li><p>Run the first that matches: <dl class=switch>
        <dt><var>fee</var> is 0 <dd>Return.
        <dt>Otherwise <dd><ol><li>Let <var>fee</var> be <var>parcel</var>. <li>Return <var>fee</var>.</ol></dl></ol>`),
    ).toEqual(['1.1 used-before-let: "fee" is used before its "Let", in step 1.2.1']);
  });

  it("that is defined twice", () => {
    expect(lint("1. Let |fee| be 1.\n1. Let |fee| be 2.\n1. Let |parcel| be |fee|.")).toEqual([
      '2 defined-twice: "fee" is already defined, in step 1; use "Set" to change it',
      '3 defined-twice: "parcel" is already a parameter; use "Set" to change it',
    ]);
  });

  it("that is never used", () => {
    expect(lint("1. Let |fee| be 1.")).toEqual([
      ' unused-variable: "parcel" is never used',
      '1 unused-variable: "fee" is never used',
    ]);
  });

  it("that is misspelt in a note", () => {
    expect(lint("1. Return |parcel|.\n\n    Note: Here |parcell| is open.")).toEqual([
      '1 undefined-variable: "parcell" is not defined; did you mean "parcel"?',
    ]);
  });
});

describe("lint says nothing of", () => {
  it.each([
    [
      "a Let in each alternative",
      "1. If |parcel| is null:\n    1. Let |fee| be 0.\n1. Otherwise:\n    1. Let |fee| be 1.\n1. Return |fee|.",
    ],
    [
      "two Lets under conditions",
      "1. If |parcel| is null, let |fee| be 0.\n1. Otherwise, let |fee| be 1.\n1. Return |fee|.",
    ],
    [
      "a use under the same condition",
      "1. If |parcel| is heavy:\n    1. Let |fee| be 1.\n1. If |parcel| is heavy, then pay |fee|.",
    ],
    [
      "a parameter of inner steps",
      "1. Give |parcel| the following steps given a string |word|:\n    1. Return |word|.",
    ],
    ["a parameter that comes last", "1. Return an action that marks |parcel| with |ink|, given |ink|."],
    ["an exception that is caught", "1. Open |parcel|. If that throws an exception |e|, then return |e|."],
    [
      "a name that unknown words give",
      "1. Open |parcel|, and think of what falls out of |loot|.\n1. Return |loot|.",
    ],
    [
      "the two sides of a sort",
      "1. Sort |parcel|, with |a|'s name before |b|'s name if |a| is lighter than |b|.",
    ],
    ["another algorithm's parameter", "1. Ship |parcel| with |insured| set to true."],
    ["a variable that is marked to be ignored", "1. Let <var ignore>fee</var> be |parcel|."],
    ["a variable that only a note uses", "1. Let |fee| be |parcel|.\n\n    Note: Nobody pays |fee|."],
    [
      "steps that need each other",
      "1. Let |ping| be these steps:\n    1. Run |pong|.\n1. Let |pong| be these steps:\n    1. Run |ping| given |parcel|.",
    ],
  ])("%s", (_, steps) => expect(lint(steps)).toEqual([]));

  it.each([
    ["steps for another spec's algorithm", "Insert these steps after step 3 of [=deliver=], given |van|:"],
    ["steps that another spec calls", "A [=parcel=] |van| has these [=unloading steps=]:"],
    [
      "a method's arguments in code style",
      "The <dfn method><code>load(|van|, |parcel|)</code></dfn> method steps are:",
    ],
    [
      "a list of inputs",
      "<dfn>Load</dfn>\n\n: Input\n:: |van|, a van\n:: |parcel|, a [=parcel=]\n: Output\n:: none",
    ],
  ])("the variables of %s", (_, lead) => expect(lint("1. Append |parcel| to |van|.", lead)).toEqual([]));
});
