import { parseExpression } from "@babel/parser";
import { expect, it } from "vitest";
import { createModel, livingAlgorithms } from "../src/model.ts";

it("no algorithm has more parameters than the agent's methods pass on", () => {
  const counts = Object.values(livingAlgorithms).map((run) => parseExpression(String(run)).params);
  expect(Math.max(...counts.map(({ length }) => length))).toBeLessThanOrEqual(8);
  expect(counts.flat().filter(({ type }) => type === "RestElement")).toEqual([]);
});

it("an agent has every algorithm as a method, however many there are", () => {
  const numbers = Array.from({ length: 2000 }, (_, number) => number);
  const algorithms = Object.fromEntries(numbers.map((number) => [`added${number}`, (ua) => ua.now + number]));
  const ua = createModel([{ id: "many", summary: "", adds: { algorithms } }]).createAgent({ network: null });
  expect(numbers.map((number) => ua[`added${number}`]())).toEqual(numbers);
  expect(Object.keys(livingAlgorithms).filter((name) => typeof ua[name] !== "function")).toEqual([]);
});
