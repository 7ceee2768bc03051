import { expect, test } from "vitest";
import {
  builtInInvariants,
  defineInvariant,
  InvariantError,
  InvariantSet,
} from "../../src/invariants/index.ts";
import { createModel } from "../../src/model.ts";
import minimalChargedTwice from "../../src/patches/errata/minimal-quota-charged-twice.ts";
import { invariantsFor, runInModel } from "../../src/runner/run.ts";
import { loadScenarioText } from "../../src/scenario/load.ts";

const living = createModel();
const scenarioOf = (steps, head = "") =>
  loadScenarioText(`steps: [open: https://a.example/, ${steps}]\n${head}`, "a.yaml")[0].scenario;
const check = (steps, invariant) =>
  runInModel(scenarioOf(steps), living, { invariants: new InvariantSet([invariant]) }).violations;

const failsOnFetch = defineInvariant({
  id: "no-fetch",
  summary: "",
  on: { "fetch-started": ({ source, url }, check) => source === "fetch" && check.fail(url.path) },
});

test("only the first breach of an invariant is kept, with its entry", () => {
  expect(check("wait: 5, fetch: /one, fetch: /two", failsOnFetch)).toMatchObject([
    { id: "no-fetch", message: "/one", entry: { step: 3, time: 5, event: { type: "fetch-started" } } },
  ]);
});

test("each run has its own state", () => {
  const counts = defineInvariant({
    id: "counts",
    summary: "",
    state: () => ({ steps: 0 }),
    on: { step: (_, check) => ++check.state.steps > 2 && check.fail("a third step") },
  });
  const set = new InvariantSet([counts]);
  for (const _ of [1, 2])
    expect(runInModel(scenarioOf("wait: 1"), living, { invariants: set }).violations).toEqual([]);
  expect(runInModel(scenarioOf("wait: 1, wait: 1"), living, { invariants: set }).violations).toHaveLength(1);
});

test("a step that does not settle is no settled point, and nor is anything after the browser quits", () => {
  const steps = new Set();
  const watcher = defineInvariant({
    id: "watcher",
    summary: "",
    settled: ({ entry }) => steps.add(entry.step),
  });
  check("{ fetch: /, settle: false }, wait: 1, quit: true", watcher);
  expect([...steps]).toEqual([1, 3]);
});

test("an invariant that throws is named", () => {
  const broken = defineInvariant({ id: "broken", summary: "", settled: ({ books }) => books.no.such });
  expect(() => check("wait: 1", broken)).toThrow(InvariantError);
  expect(() => check("wait: 1", broken)).toThrow('"broken" threw TypeError');
});

test("a patch's invariant with a built-in's id replaces it", () => {
  const own = { ...failsOnFetch, id: "tab-quota" };
  const { invariants } = invariantsFor(createModel([{ id: "p", summary: "", invariants: [own] }]));
  expect(invariants).toHaveLength(builtInInvariants.length);
  expect(invariants).toContain(own);
});

test("a large tab is audited at the end, however recently it last was", () => {
  const model = createModel([minimalChargedTwice]);
  const steps = "{ repeat: 400, steps: [{ fetchLater: /, activateAfter: 0 }] }, iframe: https://x.example/";
  const { violations } = runInModel(scenarioOf(steps), model, { invariants: invariantsFor(model) });
  expect(violations.map(({ id }) => id)).toContain("quota-not-lost");
});

test.each([
  [
    "a sandboxed popup refuses a prefetched page that has an opener policy",
    `routes:
      https://a.example/: { headers: { Content-Security-Policy: sandbox allow-scripts allow-popups allow-same-origin } }
      https://a.example/next: { headers: { Cross-Origin-Opener-Policy: same-origin } }`,
    "rules: { prefetch: [{ urls: [/next] }] }, popup: /next",
  ],
  [
    "a preflight is retried after its document has gone",
    "routes: { OPTIONS https://x.example/: { status: 421, hold: true } }",
    "{ fetch: https://x.example/, method: PUT }, close: tab, release: https://x.example/",
  ],
  [
    "a redirect's body breaks off",
    `routes:
      https://a.example/old: { status: 302, headers: { Location: /new }, failAfter: 0 }
      https://a.example/new: { uploadDelay: 1 }`,
    "navigate: /old",
  ],
  [
    "a stale response at the end of a redirect is revalidated",
    `routes:
      https://a.example/old: { status: 302, headers: { Location: https://x.example/ } }
      https://x.example/: { headers: { Cache-Control: "max-age=0, stale-while-revalidate=60" } }`,
    "load: /old, load: /old",
  ],
])("nothing is broken when %s", (_, routes, steps) => {
  const { session, violations } = runInModel(scenarioOf(steps, routes), living, {
    invariants: invariantsFor(living),
  });
  expect(session.stop).toBeNull();
  expect(violations).toEqual([]);
});
