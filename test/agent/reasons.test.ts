import { expect, test } from "vitest";
import { reasons, reasonsByTopic } from "../../src/agent/reasons.ts";
import { fetchCases } from "../fetch/reason-cases.ts";
import { navigationCases } from "../navigables/reason-cases.ts";
import { pageCases } from "../page/reason-cases.ts";
import { speculationCases } from "../speculation/reason-cases.ts";
import { storageCases } from "../storage/reason-cases.ts";
import { inspect } from "../support/behaviour.ts";
import { run } from "../support/scenario.ts";
import { T } from "../support/sites.ts";

const cases = { ...fetchCases, ...navigationCases, ...storageCases, ...speculationCases };

// A case has steps to take in a tab that is open at T, and may go on to call the model itself.
test.each(Object.entries(cases))(
  "%s is given when it should be",
  (code, { steps = "", routes = "", head = "", act, model }) => {
    const { ua, events } = inspect(
      `{ ${head} routes: { ${routes} }, steps: [open: ${T}/, ${steps}] }`,
      model,
    );
    const document = ua.tabs[0]?.navigable.activeDocument;
    act?.(ua, document.environment, document);
    ua.runtime.settle();
    expect(events().flatMap(({ reason, error }) => reason ?? error ?? [])).toContain(code);
  },
);

test.each(Object.entries(pageCases))("%s is given to a page when it should be", async (code, script) => {
  const routes = { [`${T}/held`]: { hold: true } };
  const { trace } = await run(
    JSON.stringify({ routes, steps: [{ open: `${T}/` }, { eval: `${script}; 0` }] }),
  );
  expect(trace.join("\n")).toContain(`[${code}]`);
});

/** These need a HAR file, and are given in test/network/har. */
const recordingCodes = ["body-not-recorded"];

test("every reason code has a case, and belongs to one topic", () => {
  expect([...Object.keys(cases), ...Object.keys(pageCases), ...recordingCodes].sort()).toEqual(
    Object.keys(reasons).sort(),
  );
  expect(Object.values(reasonsByTopic).flatMap(Object.keys)).toHaveLength(Object.keys(reasons).length);
});
