import { parseExpression } from "@babel/parser";
import { expect, it } from "vitest";
import { livingAlgorithms } from "../src/model.ts";

it("no algorithm has more parameters than the agent's methods pass on", () => {
  const counts = Object.values(livingAlgorithms).map((run) => parseExpression(String(run)).params);
  expect(Math.max(...counts.map(({ length }) => length))).toBeLessThanOrEqual(8);
  expect(counts.flat().filter(({ type }) => type === "RestElement")).toEqual([]);
});
