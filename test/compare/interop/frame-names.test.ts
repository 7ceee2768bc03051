import { expect, it } from "vitest";
import { withFrameNames } from "../../../src/compare/interop/frame-names.ts";
import { createModel } from "../../../src/model.ts";
import { runInModel } from "../../../src/runner/run.ts";
import { scenarioOf } from "./fixtures.ts";

it("frames and popups are given the names that the model would give them", () => {
  const scenario = scenarioOf(`steps:
    - open: https://a.example/
    - { iframe: /own, as: own }
    - iframe: /first
    - { iframe: /second, in: tab }
    - popup: /third
    - expect: { document: frame2, url: https://a.example/second }
    - expect: { document: popup1, url: https://a.example/third }`);
  const named = withFrameNames(scenario);
  expect(named.steps.flatMap((step) => step.as ?? [])).toEqual(["own", "frame1", "frame2", "popup1"]);
  for (const one of [scenario, named])
    expect(runInModel(one, createModel()).session).toMatchObject({ failures: [], stop: null });
});
