import { test } from "vitest";
import { createModel } from "../../src/model.ts";
import { loadScenarioText } from "../../src/scenario/load.ts";
import { runSteps } from "../../src/session/session.ts";
import { passes } from "./scenario.ts";

/** A test that is one scenario, whose expectations must all hold. */
export function behaviour(title, yaml, ...spec) {
  test(title, async () => {
    await passes(yaml, ...spec);
  });
}

const living = createModel();

/** Runs a scenario that needs no DOM, for a test that looks inside the agent afterwards. */
export function inspect(yaml, model = living) {
  const { ua, stop } = runSteps(loadScenarioText(yaml, "a.yaml")[0].scenario, model);
  if (stop) throw stop.cause;
  const events = () => ua.log.entries.map(({ event }) => event);
  const requests = events().flatMap(({ type, request }) =>
    type === "server-received" ? request.url.href : [],
  );
  return { ua, events, requests };
}
