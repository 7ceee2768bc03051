import { describe, expect, it } from "vitest";
import { firefox } from "../../../src/browsers/firefox/profile.ts";
import { patchOfProfile } from "../../../src/browsers/profile.ts";
import { builtInInvariants } from "../../../src/invariants/built-in.ts";
import { Runner } from "../../../src/runner/runner.ts";
import { messages, withoutBrowser } from "../chromium/scenarios.ts";
import { quirkScenarios } from "./scenarios.ts";

const invariantIds = builtInInvariants.map(({ id }) => id);
const runner = new Runner();
const patches = [firefox, { ...firefox, quirks: firefox.quirks.toReversed() }].map(patchOfProfile);

describe("a quirk's scenario passes with that quirk alone and with all in either order, and fails in the living model", () => {
  it.each(quirkScenarios)("%s", async (_, loaded) => {
    const plain = withoutBrowser(loaded);
    expect(messages((await runner.run(loaded)).result)).toEqual([]);
    for (const patch of patches) {
      const { result } = await runner.run(plain, { spec: [patch] });
      expect(messages(result)).toEqual([]);
      expect(result.warnings.filter(({ reason }) => invariantIds.includes(reason))).toEqual([]);
    }
    expect((await runner.run(plain)).result.failures).not.toEqual([]);
  });
});
