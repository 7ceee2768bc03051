import { describe, expect, it } from "vitest";
import { chromium as profile } from "../../../src/browsers/chromium/profile.ts";
import { Exploration } from "../../../src/check/explore/explore.ts";
import { compositionWarnings } from "../../../src/editing/warnings.ts";
import { createModel } from "../../../src/model.ts";
import { loadPages } from "../../../src/runner/pages.ts";
import { flawInBreaks } from "../../../src/runner/patches/invariants.ts";
import { Runner } from "../../../src/runner/runner.ts";
import { loadScenarioText } from "../../../src/scenario/load.ts";
import { chromium } from "../../support/chromium.ts";
import { holds } from "../../support/scenario.ts";
import { messages, quirkScenarios, withoutBrowser } from "./scenarios.ts";

const runner = new Runner();

describe("a quirk's scenario passes with that quirk alone and with all, and fails in the living model", () => {
  it.each(quirkScenarios)("%s", async (_, loaded) => {
    const plain = withoutBrowser(loaded);
    expect(messages((await runner.run(loaded)).result)).toEqual([]);
    expect(messages((await runner.run(plain, { spec: [chromium] })).result)).toEqual([]);
    expect((await runner.run(plain)).result.failures).not.toEqual([]);
  });
});

describe("the quirks", () => {
  it("each have a name of their own, a sentence and a source", () => {
    expect(new Set(profile.quirks.map(({ id }) => id)).size).toBe(profile.quirks.length);
    const isWhole = ({ id, summary, source }) =>
      /^[a-z\d-]+$/.test(id) && summary.endsWith(".") && /^(observed|[\w/-]+\.\w+(: .+)?)$/.test(source);
    expect(profile.quirks.filter((quirk) => !isWhole(quirk))).toEqual([]);
  });

  it("each have a scenario, but for those that race in a real browser", () => {
    const named = new Set(quirkScenarios.flatMap(([, { scenario }]) => scenario.spec ?? []));
    expect(profile.quirks.map(({ id }) => id).filter((id) => !named.has(`chromium/${id}`))).toEqual([
      "request-outruns-cookie",
      "add-all-aborts-late",
    ]);
  });
});

describe("the chromium patch", () => {
  it("is said to hide an earlier patch whose algorithm it does not call, and only then", async () => {
    const earlier = (name) => ({ id: "mine", summary: "", algorithms: () => ({ [name]: () => null }) });
    const warnings = (name) => compositionWarnings(createModel([earlier(name), chromium]));
    expect(await warnings("isStillBeingSpeculated")).toEqual([
      'the patch "chromium" hides what "mine" does to isStillBeingSpeculated',
    ]);
    expect(await warnings("locationUrl")).toEqual([]);
  });

  it("is warned of an invariant only if it does not own up to breaking it", async () => {
    const steps = "load: /i, crossOrigin: anonymous";
    const reasons = async (patch) => (await holds(steps, "", patch)).warnings.map(({ reason }) => reason);
    expect(await reasons({ ...chromium, breaks: {} })).toEqual(["origin-truthful"]);
    expect(await reasons(chromium)).toEqual([]);
    expect(flawInBreaks(chromium)).toBeNull();
  });

  it("lets the rest of a batch reach the server though one of its URLs is blocked", async () => {
    await loadPages();
    const [loaded] = loadScenarioText(
      `steps:
  - open: https://a.example/
  - eval: caches.open("v1").then((cache) => cache.addAll(["http://a.example/", "/rest"])).catch(() => {})
  - expect: { request: https://a.example/rest, outcome: completed }`,
      "batch.yaml",
    );
    expect(messages((await runner.run(loaded, { spec: [chromium] })).result)).toEqual([]);
    expect((await runner.run(loaded)).result.failures).not.toEqual([]);
  });

  it("does not blame the keepalive quota for a beacon that is mixed content", async () => {
    const { ledger, warnings } = await holds(
      "sendBeacon: http://a.example/, body: hi, returns: false",
      "",
      chromium,
    );
    expect(JSON.stringify(ledger)).toContain("mixed-content");
    expect(warnings.map(({ reason }) => reason)).not.toContain("keepalive-admitted");
  });

  it("does not have its late revalidation taken for a copy of another fetch", async () => {
    const steps = `load: https://a.example/
      fetch: https://b.example/, mode: no-cors
      fetch: https://b.example/
      wait: 1`;
    const routes = `routes:
  https://a.example/: [{ headers: { Cache-Control: stale-while-revalidate=60 } }, { delay: 1 }]
  https://b.example/: { headers: { Cache-Control: max-age=3600 } }`;
    const { warnings } = await holds(steps, routes, chromium);
    expect(warnings.map(({ reason }) => reason)).not.toContain("responses-are-tainted");
  });

  it("lets a request outrun a later cookie under another schedule", async () => {
    await loadPages();
    const [loaded] = loadScenarioText(`steps:
      - open: https://a.example/
      - eval: fetch("/s"); document.cookie = "a=1"; 0
      - expect: { request: https://a.example/s, headers: { cookie: a=1 } }`);
    const exploration = new Exploration(loaded, createModel([chromium]), {
      runs: 200,
      departures: 1,
    });
    for (const _ of exploration.run());
    expect(exploration.outcomes).toHaveLength(2);
  });

  it("refuses another origin's worker at once in a prerendered page", async () => {
    const steps = `rules: { prerender: [{ urls: [/p] }] }
      name: page, of: prerender
      worker: https://x.example/w.js, in: page, throws: SecurityError
      navigate: /p
      expect: { document: tab, source: prerender }`;
    await holds(steps, "", chromium);
  });

  it("caches a page whose link to another site was prefetched, and led back to its own URL", async () => {
    const steps = `rules: { prefetch: [{ urls: [https://b.example/r] }] }
      navigate: https://b.example/r
      back: tab
      expect: { document: tab, source: bfcache }`;
    await holds(
      steps,
      "routes: { https://b.example/r: { status: 307, headers: { Location: https://a.example/ } } }",
      chromium,
    );
  });

  it("starts an immediate prefetch past its limit", async () => {
    const urls = Array.from({ length: 60 }, (_, index) => `/p/${index}`).join(", ");
    await holds(
      `rules: { prefetch: [{ urls: [${urls}] }] }\nexpect: { request: https://a.example/p/*, count: 51 }`,
      "",
      chromium,
    );
  });

  it("lets a GET go once it has waited 20 s for another's response", async () => {
    const steps = `fetch: /h
      fetch: /h
      wait: 19999
      expect: { request: https://a.example/h, count: 1 }
      wait: 1
      expect: { request: https://a.example/h, count: 2 }`;
    await holds(steps, "routes: { https://a.example/h: { hold: true } }", chromium);
  });
});
