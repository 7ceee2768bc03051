import { describe, expect, it } from "vitest";
import { randomScheduler } from "../../src/agent/scheduler.ts";
import { createModel } from "../../src/model.ts";
import { loadScenarioText } from "../../src/scenario/load.ts";
import { needsPages } from "../../src/session/pages.ts";
import { runSteps } from "../../src/session/session.ts";
import { holds, play } from "../support/scenario.ts";

const load = (text) => loadScenarioText(text)[0].scenario;

describe("a step", () => {
  it("acts in the tab that was opened last, never in a popup", () =>
    holds(`open: https://b.example/, as: second
      popup: https://c.example/, as: pop
      fetch: /mine
      fetch: /theirs, in: pop
      expect: { order: [https://b.example/mine, https://c.example/theirs] }`));

  it("hands bad values to the API", () =>
    holds(`fetch: /, mode: odd, as: odd
      expect: { fetch: odd, state: rejected, error: TypeError }
      fetchLater: /, activateAfter: -1, throws: RangeError
      fetchLater: /, activateAfter: soon, throws: TypeError
      navigate: "http://[", throws: SyntaxError
      sendBeacon: "ftp://a.example/", throws: TypeError`));

  it("races with the next when it does not settle", () =>
    holds(`fetch: /x, as: x, settle: false
      abort: x
      expect: { request: https://a.example/x, count: 0 }`));

  it("can act in a worker, by either name", () =>
    holds(`worker: /w.js, as: w
      name: other, of: worker, url: https://a.example/w.js
      fetch: /x, in: other, as: x
      expect: { request: https://a.example/x, headers: { referer: https://a.example/w.js } }
      expect: { timing: https://a.example/x, in: w, count: 1, initiatorType: fetch, opaque: false, duration: 0 }`));

  it("can name a popup that a link opened", () =>
    holds(`link: https://b.example/, target: _blank, class: [big, red]
      click: a.red
      name: pop, of: popup
      expect: { document: pop, url: "https://b.example", origin: https://b.example }
      expect: { request: https://b.example/, headers: { sec-fetch-user: "?1" } }`));

  it("can load for any destination", () =>
    holds(`load: /f.woff2, destination: font, as: font
      expect: { load: font, state: loaded }
      expect: { request: https://a.example/f.woff2, headers: { sec-fetch-dest: font, sec-fetch-mode: cors } }`));

  it("can give rules as raw text", () => holds('rules: "{"\nexpect: { prefetch: /x, reason: set-bad-json }'));

  it("can hide a tab, crash it and bring it back", () =>
    holds(`hide: tab
      expect: { document: tab, visibility: hidden }
      discard: tab
      reload: tab
      expect: { request: https://a.example/, count: 2 }`));

  it("can follow a navigation's redirects by hand", () =>
    holds(
      `bareFetch: /x, as: x, mode: navigate, destination: document, redirect: manual
      expect: { request: https://a.example/y, count: 0 }
      control: x, operation: nextManualRedirect
      expect: { fetch: x, state: fulfilled, url: https://a.example/y }`,
      "routes: { https://a.example/x: { status: 302, headers: { Location: /y } } }",
    ));

  it.each([
    ["back: tab", '"tab" has no entry to go back to'],
    ["click: .buy", 'nothing in https://a.example/ matches ".buy"'],
    ["fetchLater: /, throws: TypeError", "expected fetchLater to throw TypeError, but it did not throw"],
    ["fetchLater: /, activateAfter: -1", "fetchLater threw RangeError"],
    ["fetchLater: /, activateAfter: -1, throws: TypeError", "to throw TypeError, but it threw RangeError"],
    [
      "sendBeacon: /, body: { bytes: 70000 }, returns: true",
      "to return true, but it returned false; refused:",
    ],
    [
      "bareFetch: /, as: x\ncontrol: x, operation: nextManualRedirect",
      "the specification does not allow this",
    ],
  ])("fails, and the scenario goes on: %s", async (steps, message) => {
    const { failures, requests } = await play(`${steps}\nfetch: /after`);
    expect(failures).toMatchObject([{ message: expect.stringContaining(message) }]);
    expect(requests.at(-1).url).toBe("https://a.example/after");
  });

  it.each([
    [
      "iframe: /f, as: frame\nfetch: /, in: frmae",
      '4:19: no tab or frame or worker is named "frmae"; did you mean "frame"?',
    ],
    ["abort: tab", '3:12: "tab" names a tab or frame, not a fetch or fetchLater'],
    ["fetch: /, as: x\nreload: tab\nabort: x", '5:12: nothing is named "x" any more: its document has gone'],
    ["close: tab\nexpect: { document: tab }", '4:25: nothing is named "tab" any more: that tab has closed'],
    ["close: tab\nfetch: /", "4:3: the tab that was opened last has closed"],
    ["iframe: /f, as: f\nclose: f", '4:12: "f" is a frame, and this needs a tab'],
    ["open: https://b.example/, as: tab", '3:35: a tab or frame is already named "tab"'],
    ["navigate: /, by: parent", "3:22: a tab has no parent"],
    ["crash: tab\nfetch: /", "4:3: that tab has lost its document"],
    ["quit: true\nfetch: /", "4:3: the browser has quit"],
    ["click: 'a['", '3:12: "a[" is not a valid selector'],
    ["load: /, destination: fnot", '3:27: "fnot" is not a value of "destination"; did you mean "font"?'],
    [
      "expect: { blocked: '*', reason: mixed-contnet, count: 0 }",
      '3:37: "mixed-contnet" is not a reason code; did you mean',
    ],
  ])("is bad input, and ends the scenario: %j", async (steps, message) => {
    const { error, requests } = await play(`${steps}\nopen: https://after.example/, as: after`);
    expect(error.message).toContain(`a.yaml:${message}`);
    expect(requests.map(({ url }) => url)).not.toContain("https://after.example/");
  });
});

it("refuses a starting cookie that no browser would keep", async () => {
  const { error } = await play(
    "wait: 0",
    "state: { cookies: [{ url: https://a.example/, set: __Host-a=1 }] }",
  );
  expect(error.message).toContain("a.yaml:4:52: a browser would not keep this");
});

it("takes a broken invariant for a warning, or with invariants: true for a failure", async () => {
  const invariant = {
    id: "never-hidden",
    summary: "",
    on: { "visibility-changed": (_, check) => check.fail("it hid") },
  };
  const patch = { id: "strict", summary: "", invariants: [invariant] };
  expect(await play("hide: tab", "", patch)).toMatchObject({
    ok: true,
    warnings: [{ step: 2, reason: "never-hidden" }],
  });
  expect(await play("hide: tab", "invariants: true", patch)).toMatchObject({
    ok: false,
    warnings: [],
    failures: [{ step: 2, line: 3, message: "the invariant never-hidden is broken; it hid" }],
  });
});

describe("the synchronous core", () => {
  const model = createModel();
  const race = load(
    "steps: [{ open: https://a.example/ }, { fetch: /1, settle: false }, { fetch: /2, settle: false }, { close: tab }]",
  );
  const urls = ({ traffic }) => traffic.served.map(({ request }) => request.url.href).join();

  it("gives other outcomes under other schedulers, and replays each from its schedule", () => {
    const runs = Array.from({ length: 40 }, (_, seed) =>
      runSteps(race, model, { scheduler: randomScheduler(seed) }),
    );
    expect(new Set(runs.map(urls)).size).toBeGreaterThan(1);
    for (const run of runs)
      expect(urls(runSteps({ ...race, schedule: run.ua.runtime.departures }, model))).toBe(urls(run));
  });

  it("can pass over bad steps", () => {
    const seen = [];
    const scenario = load("steps: [{ close: tab }, { open: https://a.example/ }]");
    const session = runSteps(scenario, model, {
      skipBadSteps: true,
      afterStep: (_, { verb }) => seen.push(verb),
    });
    expect([session.skipped, session.stop, seen]).toEqual([[0], null, ["open"]]);
  });

  it("stops a scenario that never settles", () => {
    const scenario = load(
      "routes: { '*': { headers: { Refresh: 0 } } }\nsteps: [{ open: https://a.example/ }]",
    );
    expect(runSteps(scenario, model, { limits: { navigations: 20 } }).stop.cause.message).toContain(
      "more than 20 navigations",
    );
  });
});

it.each([
  ["steps: [{ eval: '1' }]", true],
  ["steps: [{ iframe: 'data:text/html,hi' }]", true],
  ["routes: { '*': { body: <img src=a> } }\nsteps: []", true],
  ["routes: { '*': { body: go() } }\nsteps: [{ load: /a.js, element: script }]", true],
  ["routes: { '*': { body: hello } }\nsteps: [{ fetch: 'data:,a' }, { link: /a }, { click: a }]", false],
])("%j needs pages: %s", (text, needs) => expect(needsPages(load(text))).toBe(needs));
