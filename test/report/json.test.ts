import fc from "fast-check";
import { expect, test } from "vitest";
import { jsonPieces } from "../../src/report/json.ts";
import { safeJson } from "../../src/report/style.ts";

test("JSON in pieces is the JSON that is made whole", () => {
  const values = fc.anything({
    maxDepth: 7,
    maxKeys: 3,
    stringUnit: "binary",
    withDate: true,
    withMap: true,
  });
  const property = fc.property(values, (value) => {
    expect([...jsonPieces({ value })].join("")).toBe(safeJson({ value }));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
