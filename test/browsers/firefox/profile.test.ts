import { expect, it } from "vitest";
import { firefox as profile } from "../../../src/browsers/firefox/profile.ts";
import { flawInBreaks } from "../../../src/runner/patches/invariants.ts";
import { firefox } from "../../support/firefox.ts";
import { holds } from "../../support/scenario.ts";
import { quirkScenarios } from "./scenarios.ts";

it("each quirk has a name of its own, a sentence, a source and a scenario", () => {
  expect(new Set(profile.quirks.map(({ id }) => id)).size).toBe(profile.quirks.length);
  const named = new Set(quirkScenarios.flatMap(([, { scenario }]) => scenario.spec));
  const isWhole = ({ id, summary, source }) =>
    named.has(`firefox/${id}`) && summary.endsWith(".") && /^(observed|[\w/-]+(\.\w+)+: .+)$/.test(source);
  expect(profile.quirks.filter((quirk) => !isWhole(quirk))).toEqual([]);
  expect(flawInBreaks(firefox)).toBeNull();
});

it.each([
  ["fetchLater: /1, throws: ReferenceError", ""],
  ["rules: { prefetch: [{ urls: [/1] }] }", ""],
  ["navigate: /1", "routes: { https://a.example/1: { headers: { Speculation-Rules: '\"/rules\"' } } }"],
])("a step that uses what Firefox lacks is warned of: %s", async (steps, routes) => {
  const { warnings } = await holds(steps, routes, firefox);
  expect(warnings.map(({ reason }) => reason)).toContain("browser-lacks");
});
