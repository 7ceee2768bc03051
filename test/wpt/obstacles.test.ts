import { expect, test } from "vitest";
import { obstaclesIn, towardExport } from "../../src/wpt/export/obstacles.ts";

const url = "https://a.example/";
const open = { verb: "open", url };
const awkward = {
  routes: [{ url, responses: [{ uploadDelay: 5 }] }],
  steps: [open, { verb: "bareFetch", url, method: "POST", callbacks: [] }],
};

test("each part that a test cannot have is an obstacle", () => {
  expect([{ steps: [open] }, { steps: [{ ...open, settle: false }] }, awkward].map(obstaclesIn)).toEqual([
    0, 1, 2,
  ]);
});

test("obstacles are swapped for what a test can have", () => {
  expect(towardExport(awkward, (candidate) => candidate)).toEqual({
    routes: [{ url, responses: [{ delay: 5 }] }],
    steps: [open, { verb: "fetch", url, method: "POST" }],
  });
});

test("an obstacle stays if the finding needs it", () => {
  const plain = towardExport(awkward, (candidate) =>
    candidate.steps[1].verb === "bareFetch" ? candidate : null,
  );
  expect([plain.steps, obstaclesIn(plain)]).toEqual([awkward.steps, 1]);
});
