import { describe, expect, test } from "vitest";
import { getSimplePaths } from "xstate/graph";
import { lifeCycles } from "../../src/agent/life-cycles.ts";
import { controllerLifeCycle } from "../../src/fetch/records.ts";
import { createModel } from "../../src/model.ts";
import { loadPages, openPages } from "../../src/runner/pages.ts";
import { loadScenarioText } from "../../src/scenario/load.ts";
import { runSteps } from "../../src/session/session.ts";
import { inspect } from "../support/behaviour.ts";
import { chromium } from "../support/chromium.ts";
import { T } from "../support/sites.ts";

/** For each life cycle, a scenario that makes one record, and the steps that move it by each trigger. */
const scenarios = {
  document: {
    start: [],
    cache: ["goto: https://b.example/"],
    restore: ["back: tab"],
    evict: ["evict: tab"],
    destroy: ["reload: tab"],
  },
  "fetch controller": {
    start: ["{ bareFetch: /held, as: f }"],
    abort: ["{ control: f, operation: abort }"],
    terminate: ["{ control: f, operation: terminate }"],
  },
  "deferred fetch record": {
    start: ["{ fetchLater: /later, activateAfter: 1s, as: d }"],
    send: ["wait: 1s"],
    abort: ["abort: d"],
  },
  "prefetch record": {
    start: ["{ rules: { prefetch: [{ urls: [/held] }] }, as: r }"],
    redirect: [`release: ${T}/held`],
    complete: [`release: ${T}/*`],
    consume: ["navigate: /held"],
    expire: ["wait: 301s"],
    discard: ["remove: r"],
  },
  prerender: {
    start: ["{ rules: { prerender: [{ urls: [/held] }] }, as: r }"],
    commit: [`release: ${T}/held`],
    activate: ["navigate: /held"],
    destroy: ["remove: r"],
  },
};

/** A worker's path is set by its script, and by the one before it, so each has a scenario of its own. */
const workerPaths = {
  install: [[{ precache: ["/held"] }]],
  "install, discard": [[{ precache: ["https://b.example/"] }]],
  "install, wait": [[{ claim: true }, {}], "update: /"],
  "install, wait, discard": [[{ claim: true }, {}, { version: 3 }], "update: /", "update: /"],
  "install, wait, activate": [["onactivate = (e) => e.waitUntil(new Promise(() => {}))"]],
  "install, wait, activate, discard": [
    ["onactivate = (e) => e.waitUntil(new Promise(() => {}))"],
    "fetch: /clear",
  ],
  "install, wait, activate, serve": [[{}]],
  "install, wait, activate, serve, discard": [[{}], "unregister: /"],
};

/** The triggers along each path. A state counts anew for each way into it, so that loops are taken too. */
function pathsOf({ machine }) {
  const serializeState = ({ value }, event) => `${value} ${event?.type}`;
  return getSimplePaths(machine, { serializeState })
    .map(({ steps }) => steps.slice(1).map(({ event }) => event.type))
    .filter((triggers) => triggers.length > 0);
}

describe.each(lifeCycles)("a $name", (lifeCycle) => {
  const paths = pathsOf(lifeCycle);

  test.runIf(lifeCycle.name === "service worker").each(paths.map((triggers) => triggers.join(", ")))(
    "takes the path %s, given the right script",
    async (path) => {
      const [versions, ...steps] = workerPaths[path];
      const script = (body) => ({
        headers: { "Content-Type": "text/javascript" },
        body: typeof body === "string" ? body : { serviceWorker: body },
      });
      const routes = {
        [`${T}/sw.js`]: versions.map(script),
        [`${T}/held`]: { hold: true },
        [`${T}/clear`]: { headers: { "Clear-Site-Data": '"storage"' } },
      };
      const yaml = `{ routes: ${JSON.stringify(routes)}, steps: [open: ${T}/, register: /sw.js, ${steps.join(", ")}] }`;
      const histories = new Map();
      await loadPages();
      const [{ scenario }] = loadScenarioText(yaml, "a.yaml");
      for (const { event } of runSteps(scenario, createModel([chromium]), { pages: openPages() }).ua.log
        .entries) {
        if (event.machine === lifeCycle.name)
          histories.set(event.subject, [...(histories.get(event.subject) ?? []), event.trigger]);
      }
      expect([...histories.values()].map((triggers) => triggers.join(", "))).toContain(path);
    },
  );

  test.runIf(lifeCycle.name in scenarios).each(paths.map((triggers) => [triggers.join(", "), triggers]))(
    "takes the path %s in a real scenario",
    (_, triggers) => {
      const steps = ["start", ...triggers].flatMap((trigger) => scenarios[lifeCycle.name][trigger]);
      const redirect = triggers.includes("redirect") ? ", status: 302, headers: { Location: /held-too }" : "";
      const { events } = inspect(`routes:
  ${T}/held: { hold: true${redirect} }
  ${T}/held-too: { hold: true }
steps: [open: ${T}/, ${steps.join(", ")}]`);
      const moves = events().filter(
        ({ type, machine }) => type === "transition" && machine === lifeCycle.name,
      );
      const histories = [...new Set(moves.map(({ subject }) => subject))].map((id) =>
        moves.filter(({ subject }) => subject === id).map(({ trigger }) => trigger),
      );
      // The first document of a tab is its blank one, which the page replaces.
      expect(histories[lifeCycle.name === "document" ? 1 : 0]).toEqual(triggers);
      expect(events().filter(({ type }) => type === "spec-violation")).toEqual([]);
    },
  );

  test("has each of its transitions on one of those paths", () => {
    const taken = paths.flatMap((triggers) => {
      let state = lifeCycle.initial;
      return triggers.map(
        (trigger) => `${state} ${trigger} ${(state = lifeCycle.table.get(state).get(trigger))}`,
      );
    });
    const all = [...lifeCycle.table].flatMap(([from, row]) =>
      [...row].map(([trigger, to]) => `${from} ${trigger} ${to}`),
    );
    expect(new Set(taken)).toEqual(new Set(all));
  });
});

test("a transition that the machine lacks is logged, and changes nothing", () => {
  const { ua, events } = inspect(`steps: [open: ${T}/]`);
  const record = { id: 0, state: "aborted" };
  ua.runtime.perform(() => ua.transition(controllerLifeCycle, record, "terminate"));
  expect(record.state).toBe("aborted");
  expect(events().at(-1)).toMatchObject({
    type: "spec-violation",
    message: expect.stringContaining("aborted"),
  });
});
