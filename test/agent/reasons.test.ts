import { expect, test } from "vitest";
import { reasons, reasonsByTopic } from "../../src/agent/reasons.ts";
import { fetchCases } from "../fetch/reason-cases.ts";
import { streamCases } from "../fetch/streams/reason-cases.ts";
import { navigationCases } from "../navigables/reason-cases.ts";
import { chromiumPageCases, pageCases } from "../page/reason-cases.ts";
import { serviceWorkerCases } from "../service-workers/reason-cases.ts";
import { speculationCases } from "../speculation/reason-cases.ts";
import { storageCases } from "../storage/reason-cases.ts";
import { inspect } from "../support/behaviour.ts";
import { run } from "../support/scenario.ts";
import { T } from "../support/sites.ts";

const cases = { ...fetchCases, ...streamCases, ...navigationCases, ...storageCases, ...speculationCases };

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

test.each([
  ...Object.entries(pageCases).map((entry) => [...entry, "living"]),
  ...Object.entries(chromiumPageCases).map((entry) => [...entry, "chromium"]),
])("%s is given to a page when it should be", async (code, script, spec) => {
  const routes = {
    [`${T}/held`]: { hold: true },
    [`${T}/gone`]: { status: 404 },
    [`${T}/posts`]: {
      body: `<script>setTimeout(() => new BroadcastChannel("a").postMessage(1), 10)</script>`,
    },
  };
  const steps = [{ open: `${T}/` }, { eval: `${script}; 0` }, { wait: 100 }];
  const { trace } = await run(JSON.stringify({ routes, steps }), spec);
  expect(trace.join("\n")).toContain(`[${code}]`);
});

/** This needs a real server, and is given in test/network/live-streams.long.ts. */
const liveCodes = ["long-poll"];
/** These need a HAR file, and are given in test/network/har. */
const recordingCodes = ["body-not-recorded"];
/** This needs a step after the script, and is given in test/browsers/chromium/exits.long.ts. */
const closingCodes = ["closed-while-loading"];

test("every reason code has a case, and belongs to one topic", () => {
  expect(
    [
      ...Object.keys(cases),
      ...Object.keys({ ...pageCases, ...chromiumPageCases }),
      ...liveCodes,
      ...Object.keys(serviceWorkerCases),
      ...recordingCodes,
      ...closingCodes,
    ].sort(),
  ).toEqual(Object.keys(reasons).sort());
  expect(Object.values(reasonsByTopic).flatMap(Object.keys)).toHaveLength(Object.keys(reasons).length);
});
