import { describe, expect, it } from "vitest";
import { lintSource } from "../../../src/editing/lint/index.ts";
import { specWith } from "./made-up.ts";

const old = specWith("1. Append |parcel| to |van|.");
const newSteps = (source: string) => lintSource("post.bs", source, old).map(({ step }) => step);

describe("against an earlier revision", () => {
  it("an old problem is not new when it has moved, been reworded or changed its algorithm's name", () => {
    expect(lintSource("post.bs", old)).toHaveLength(1);
    expect(newSteps(`\n\n${specWith("1. Ring the bell.\n1. Append |parcel| to |van|.")}`)).toEqual([]);
    expect(newSteps(specWith("1. Prepend |parcel| to |van|."))).toEqual([]);
    expect(newSteps(old.replace("<dfn>send", "<dfn>ship"))).toEqual([]);
  });

  it("a further use of the same missing variable is new", () => {
    expect(newSteps(specWith("1. If |van| is null, then return.\n1. Append |parcel| to |van|."))).toEqual([
      "1",
    ]);
  });

  it("a step that has not changed has a new problem once its Let is gone", () => {
    const withLet = specWith("1. Let |van| be a new list.\n1. Append |parcel| to |van|.");
    expect(lintSource("post.bs", old, withLet)).toMatchObject([{ rule: "undefined-variable" }]);
  });
});

describe("odd markup", () => {
  it("hides no later section when an element is left open", () => {
    const source = `<ins>Of <<length>>.\n\n<h2>Sending</h2>\n\n${old}`;
    expect(lintSource("post.bs", source)).toMatchObject([{ algorithm: "send", step: "1" }]);
  });
});
