import { readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { createModel } from "../../../src/model.ts";
import { describeRun } from "../../../src/report/html/run.ts";
import { Snapshots } from "../../../src/runner/snapshots/snapshots.ts";
import { loadScenarioFile } from "../../../src/scenario/load.ts";
import { needsPages } from "../../../src/session/pages.ts";
import { runSteps } from "../../../src/session/session.ts";
import { chromium } from "../../support/chromium.ts";
import { closingTab, dropsDeferred, record, side } from "./record.ts";

const rowFor = (run, ending) => run.requests.find(({ url }) => url.endsWith(ending));
const phasesOf = (row) => row.phases.map(([phase]) => phase);
const summary = (run) =>
  run.requests.map(({ group, kind, outcome, outlives }) => [
    run.groups[group].name,
    kind,
    outcome.label,
    outlives,
  ]);

describe("a run's waterfall", () => {
  it("lists each request under its document, and says which outlive it", async () => {
    expect(summary(await record(closingTab))).toEqual([
      ["tab", "navigation", "200", false],
      ["player", "navigation", "200", false],
      ["player", "deferred", "delivered", true],
      ["tab", "fetch", "terminated", false],
      ["tab", "beacon", "delivered", true],
    ]);
  });

  it("has a lane for a registration, and under it one for each run of its service worker", async () => {
    const run = await record(`
routes: { https://shop.example/sw.js: { body: { serviceWorker: { fetch: pass-through, claim: true } } } }
steps: [{ open: https://shop.example/ }, { register: /sw.js }, { wait: 1m }, { fetch: /cart }]
`);
    expect(run.groups.map(({ name, depth, end }) => [name, depth, end !== null])).toEqual([
      ["tab", 0, false],
      ["registration", 0, false],
      ["sw1", 1, true],
      ["sw1", 1, false],
    ]);
    expect(summary(run).map(([name]) => name)).toEqual(["tab", "registration", "tab", "sw1"]);
  });

  it("has one row for a deferred fetch, from its call to its answer", async () => {
    const run = await record(closingTab);
    const row = rowFor(run, "/watched");
    expect(phasesOf(row)).toEqual(["deferred", "browser", "sending", "waiting", "receiving"]);
    expect([run.ticks[row.start], run.ticks[row.end]]).toEqual([
      [3, 0],
      [6, 0],
    ]);
    expect(run.ticks[rowFor(run, "/click").arrivals[0]]).toEqual([7, 400]);
  });

  it("does not say that a deferred fetch outlives its document if it is never sent", async () => {
    expect(rowFor(await record(closingTab, [dropsDeferred]), "/watched").outlives).toBe(false);
  });

  it("keeps the headers of a preflight and of each hop of a redirect", async () => {
    const run = await record(`
routes:
  https://a.example/old: { status: 307, headers: { Location: https://b.example/new } }
  https://b.example/new: { headers: { Access-Control-Allow-Origin: "*", Access-Control-Allow-Methods: PUT } }
steps: [{ open: https://a.example/ }, { fetch: /old, method: PUT, body: héllo }]`);
    const { hops } = rowFor(run, "/old");
    expect(hops.map(({ method, url, response, body }) => [method, url, response.status, body])).toEqual([
      ["PUT", "https://a.example/old", 307, "héllo"],
      ["OPTIONS", "https://b.example/new", 200, undefined],
      ["PUT", "https://b.example/new", 200, "héllo"],
    ]);
    expect(run.tables[hops[1].headers]).toContainEqual(["Access-Control-Request-Method", "PUT"]);
    expect(run.tables[hops[0].response.headers]).toContainEqual(["Location", "https://b.example/new"]);
  });

  it("gives a reason and a spec link for what is blocked or refused", async () => {
    const run = await record(`
steps:
  - open: https://a.example/
  - fetch: http://b.example/
  - { sendBeacon: /big, body: { bytes: 65KiB }, returns: false }`);
    expect(run.requests.slice(1).map(({ outcome }) => outcome)).toMatchObject([
      { label: "blocked", why: { reason: "mixed-content", spec: expect.stringMatching(/^https:/) } },
      { label: "refused", why: { reason: "keepalive-cap", spec: expect.stringMatching(/^https:/) } },
    ]);
  });

  it("ends a withdrawn deferred fetch where it is aborted, and all else where the browser quits", async () => {
    const run = await record(`
steps:
  - open: https://a.example/
  - { fetchLater: /one, as: one }
  - fetchLater: /two
  - abort: one
  - quit
  - wait: 1s`);
    expect(run.requests.slice(1).map(({ outcome, end }) => [outcome.label, run.ticks[end][0]])).toEqual([
      ["withdrawn", 4],
      ["lost", 5],
    ]);
    expect(run.ticks[run.groups[0].end][0]).toBe(5);
  });

  it("shows a document's stay in the back/forward cache, and an answer from the HTTP cache", async () => {
    const run = await record(`
routes: { https://a.example/data: { headers: { Cache-Control: max-age=60 } } }
steps: [{ open: https://a.example/ }, { fetch: /data }, { navigate: /next }, { back: tab }, { fetch: /data }]`);
    expect(run.groups[0].life.map(([state, tick]) => [state, run.ticks[tick][0]])).toEqual([
      ["active", 1],
      ["cached", 3],
      ["active", 4],
    ]);
    expect(run.requests.at(-1)).toMatchObject({ group: 0, outcome: { label: "200 cache" } });
  });

  it("lists a prefetch under the document that asked, and a navigation that made no document apart", async () => {
    const run = await record(`
routes: { https://a.example/empty: { status: 204 } }
steps:
  - open: https://a.example/
  - rules: { prefetch: [{ urls: [/next] }] }
  - navigate: /empty`);
    expect(run.requests.slice(1).map(({ kind, group }) => [kind, run.groups[group].url])).toEqual([
      ["prefetch", "https://a.example/"],
      ["navigation", "navigations that made no document"],
    ]);
  });

  it.each([
    ["prefetch", "{ wait: 1s }", { label: "200" }],
    ["prefetch", "{ navigate: /next }", { label: "used" }],
    ["prefetch", "{ wait: 6min }, { navigate: /next }", { label: "unused", why: { reason: "expired" } }],
    ["prerender", "{ wait: 1s }", { label: "200" }],
    [
      "prerender",
      "{ navigate: /next }",
      { label: "used", why: { text: expect.stringContaining("prerender") } },
    ],
    ["prerender", "{ remove: r }", { label: "unused", why: { spec: expect.stringMatching(/^https:/) } }],
  ])("says what became of a %s after %s", async (kind, steps, outcome) => {
    const rules = `{ rules: { ${kind}: [{ urls: [/next] }] }, as: r }`;
    const run = await record(`steps: [{ open: https://a.example/ }, ${rules}, ${steps}]`);
    expect(run.requests[1].outcome).toMatchObject(outcome);
  });

  it("gives a worker a group of its own, under its owner", async () => {
    const run = await record(`
routes:
  https://a.example/: { body: "<script>new Worker('/w.js')</script>" }
  https://a.example/w.js: { headers: { Content-Type: text/javascript }, body: "fetch('/from-worker')" }
steps: [{ open: https://a.example/ }]`);
    expect(run.groups[rowFor(run, "/from-worker").group]).toMatchObject({
      url: "https://a.example/w.js",
      depth: 1,
    });
  });

  it("tells with each request why it lacks what it lacks, however many are alike", async () => {
    const run = await record(
      "steps: [open: https://a.example/page, load: https://b.example/1, load: https://b.example/2]",
    );
    const explained = run.lines.filter(({ text }) => text.includes("Referer"));
    expect(explained.map(({ request }) => run.requests[request].url)).toEqual([
      "https://b.example/1",
      "https://b.example/2",
    ]);
  });

  it("says of a preload that nothing has taken it", async () => {
    const body = "<link rel=preload as=image href=/1><link rel=preload as=image href=/2><img src=/1>";
    const run = await record(
      `routes: { https://a.example/: { body: "${body}" } }\nsteps: [open: https://a.example/]`,
    );
    expect(run.requests.slice(1, 3).map(({ outcome }) => outcome)).toMatchObject([
      { label: "200" },
      { label: "unused", why: { reason: "preload-unclaimed" } },
    ]);
  });

  it("says where it stops if a run is too long", () => {
    const { scenario, model } = side(closingTab);
    const session = runSteps(scenario, model);
    const events = session.ua.log.entries.findIndex(({ step }) => step === 3);
    const run = describeRun(
      { label: "", transcript: session.transcript, snapshots: new Snapshots() },
      events,
    );
    expect([run.cutAt, run.requests.length]).toEqual([3, 2]);
  });
});

describe("taking snapshots", () => {
  it("leaves the log of every example as it would have been", () => {
    const files = readdirSync("scenarios", { recursive: true }).filter((name) => name.endsWith(".yaml"));
    const scenarios = files
      .flatMap((name) => loadScenarioFile(`scenarios/${name}`))
      .map(({ scenario }) => scenario);
    expect(scenarios.length).toBeGreaterThan(20);
    for (const model of [createModel([]), createModel([chromium])]) {
      for (const scenario of scenarios.filter((item) => !needsPages(item))) {
        const snapshots = new Snapshots();
        const watched = runSteps(scenario, model, { afterStep: (session) => snapshots.afterStep(session) });
        expect(watched.ua.log.entries).toEqual(runSteps(scenario, model).ua.log.entries);
      }
    }
  });

  it("gives the run so far when the model throws", async () => {
    const broken = {
      id: "broken",
      summary: "",
      algorithms: () => ({ processDeferredFetch: () => JSON.parse("") }),
    };
    const run = await record(closingTab, [broken]);
    expect([run.steps.length, run.requests.length]).toEqual([6, 5]);
  });
});
