import { expect, it } from "vitest";
import { parts } from "../../../src/editing/translate/bindings/places.ts";
import { loadModelIndex } from "../../../src/editing/translate/model-index.ts";
import { freeNames } from "../../../src/editing/translate/names.ts";

const index = await loadModelIndex();

it("the table's keys are in lower case, as the names of links are", () => {
  expect(Object.keys(index.templates).filter((key) => key !== key.toLowerCase())).toEqual([]);
});

it("the table calls only what a patch can import", () => {
  const code = Object.values(index.templates).flatMap((templates) =>
    templates.map(({ parts: pieces }) =>
      pieces.map((piece) => (typeof piece === "string" ? piece : "0")).join(""),
    ),
  );
  const called = [...freeNames(code.join("\n"))].filter((name) => Object.hasOwn(index.functions, name));
  expect(called.length).toBeGreaterThan(20);
  expect(called.filter((name) => !Object.hasOwn(index.exports, name))).toEqual([]);
});

it("the functions that the table describes exist", () => {
  expect(Object.keys(parts).filter((name) => !Object.hasOwn(index.functions, name))).toEqual([]);
});
