import { describe, expect, it } from "vitest";
import { lint } from "./made-up.ts";

describe("a call", () => {
  it("may not leave an argument out", () => {
    expect(lint("1. Run [=weigh=] given |parcel|.")).toEqual([
      '1 argument-count: "weigh" is given 1 argument, but takes 2 or 3: parcel, receipt, optional exact',
    ]);
  });

  it("may not have one too many", () => {
    expect(lint("1. Run [=weigh=] given |parcel|, null, true, and false.")).toEqual([
      expect.stringContaining("is given 4 arguments"),
    ]);
  });

  it("is counted in brackets too", () => {
    expect(lint("1. Perform [$Frank$](« |parcel|, 1 »).\n1. Perform [$Frank$](|parcel|, 1).")).toEqual([
      '1 argument-count: "Frank" is given 1 argument, but takes 2 or 3: parcel, price, optional date',
    ]);
  });

  it.each([
    "Run [=weigh=] given |parcel| and null.",
    "Run [=weigh=] given |parcel|, null, and true.",
    "Run [=weigh=] given |parcel| and whatever comes to hand.",
    "Run [=an algorithm of another spec=] given |parcel|.",
  ])("is left alone in: %s", (step) => expect(lint(`1. ${step}`)).toEqual([]));
});

describe("a field", () => {
  it("is reported if the record has its own of that name", () => {
    expect(lint("1. Return |parcel|'s [=receipt/weight=].")).toEqual([
      '1 wrong-record: this "weight" is a field of receipt, not of parcel; did you mean "parcel/weight"?',
    ]);
  });

  it("is followed through a Let and through other fields", () => {
    expect(
      lint(`
      1. Let |slip| be |parcel|'s [=parcel/receipt=].
      1. Set |slip|'s [=parcel/speed=] to |parcel|'s [=parcel/receipt=]'s [=parcel/weight=].`),
    ).toEqual([
      '2 wrong-record: this "speed" is a field of parcel, not of receipt',
      expect.stringContaining('did you mean "receipt/weight"?'),
    ]);
  });

  it("may be that of a kind of the record", () => {
    expect(lint("1. Return |parcel|'s [=letter/stamp=].")).toEqual([]);
  });

  it("may be that of a record which the steps test for", () => {
    expect(lint("1. If |parcel| is a [=/receipt=], then return |parcel|'s [=receipt/weight=].")).toEqual([]);
  });
});

describe("a string", () => {
  it.each([
    `If |parcel|'s [=parcel/speed=] is "slow" or "expres", then return.`,
    `Set |parcel|'s [=parcel/speed=] to "<code>expres</code>".`,
    `Replace |parcel| with a new [=parcel=] whose [=parcel/speed=] is "expres".`,
    `Switch on |parcel|'s [=parcel/speed=]: <dl class=switch><dt>"expres"<dd>Return.</dl>`,
  ])("must be in its enumeration in: %s", (step) => {
    expect(lint(`1. ${step}`)).toEqual([
      '1 unknown-value: "expres" is not a value of speed; did you mean "express"?',
    ]);
  });

  it("must be one that a parameter allows", () => {
    expect(lint('1. Set |parcel| to the result of running [=route=] given "land".')).toEqual([
      '1 unknown-value: "land" is not a value of way, which has "air", "sea"',
    ]);
  });

  it("is checked where the other choice is a record, and not where it is any string", () => {
    expect(
      lint(`1. If |parcel|'s [=parcel/sender=] is "me" or |parcel|'s [=parcel/label=] is "me", then return.`),
    ).toEqual(['1 unknown-value: "me" is not a value of sender, which has "unknown"']);
  });
});

describe("a step", () => {
  it("cannot be reached after a return", () => {
    expect(lint("1. Return |parcel|.\n1. Ring the bell.\n1. Leave.")).toEqual([
      "2 unreachable-step: step 2 cannot be reached: nothing goes on past step 1",
    ]);
  });

  it("cannot be reached after alternatives that all leave", () => {
    expect(
      lint(`
      1. If |parcel| is null, then return.
      1. Otherwise, if |parcel| is true, then return false.
      1. Otherwise:
          1. Return true.
      1. Ring the bell.`),
    ).toEqual([expect.stringContaining("step 4 cannot be reached")]);
  });

  it.each([
    "If |parcel| is null, then return.",
    "Return |parcel|, if |parcel| is true.",
    "Return |parcel|, and run the remaining steps [=in parallel=].",
    "[=If aborted=], then return |parcel|.",
    "If |parcel| is null, then return.\n1. Otherwise, if |parcel| is true, then return.",
  ])("can be reached after: %s", (step) => expect(lint(`1. ${step}\n1. Ring the bell.`)).toEqual([]));
});
