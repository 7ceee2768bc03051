import { describe, expect, it } from "vitest";
import { tokensOf, tokensOfFunction } from "../../../src/check/diff/tokens.ts";

const literals = (tokens) => tokens.flatMap(({ value, phrase }) => value ?? phrase ?? []);

describe("the literals in a patch", () => {
  it("are read as the language reads them", () => {
    const code = String.raw`const a: number = 64 * 0x400 / b / 1e3; // "not this"
      const c = 'it\'s', d = /x-["]y/.test("//z");`;
    expect(literals(tokensOf(code))).toEqual([64, 1024, 1000, "it's", 'x-["]y', "//z"]);
  });

  it("leave out imports and labels, on however many lines they stand", () => {
    const code = `import { definePatch } from "uasim"
      export default definePatch({ id: "a", summary:
        "b", ejectedFrom: { fetch: "0123abcd" }, constants: { redirectLimit: 5 } })`;
    expect(literals(tokensOf(code))).toEqual([5]);
  });

  it("are found in every kind of function", () => {
    const kinds = {
      arrow: () => 1,
      *method() {
        yield 2;
      },
      plain: Object(function () {
        return 3;
      }),
    };
    expect(literals(Object.values(kinds).flatMap(tokensOfFunction))).toEqual([1, 2, 3]);
  });
});
