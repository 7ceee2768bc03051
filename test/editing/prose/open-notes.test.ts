import { describe, expect, it } from "vitest";
import { readPassages } from "../../../src/editing/prose/passages.ts";

describe("a note with no end tag", () => {
  it("does not swallow the Markdown steps after it", () => {
    const [passage] = readPassages(`<div algorithm>
  To <dfn>make tea</dfn>:

  1. Boil the water.

     <p class="note">Mind the steam.

  1. Pour it.
    1. Stir.
</div>`);
    expect(passage.steps.map(({ number, text }) => `${number} ${text}`)).toEqual([
      "1 Boil the water.",
      "2 Pour it.",
      "2.1 Stir.",
    ]);
  });
});
