import { describe, expect, it } from "vitest";
import { Runner } from "../../../src/runner/runner.ts";
import { chromium } from "../../support/chromium.ts";
import { holds, play } from "../../support/scenario.ts";
import { scratch } from "../../support/scratch.ts";
import { uasim } from "../../support/uasim.ts";
import { cells, exitScenario, isRace, survives } from "./exits.ts";

const runner = new Runner();
const run = async (cell, route) => (await runner.run(exitScenario(cell, route), { spec: [chromium] })).result;
const sent = ({ requests }) => requests.filter(({ url }) => url.endsWith("/sent")).length;

describe("a request that a page makes as it is left, under the chromium patch", () => {
  it.each(cells)(
    "by $way in $event on $exit arrives over a slow network only if it is safe",
    async (cell) => {
      const [slow, instant] = [await run(cell, { uploadDelay: 50 }), await run(cell)];
      expect(sent(slow)).toBe(survives(cell) ? 1 : 0);
      const ordinary = (result) =>
        result.ledger.filter(({ kind }) => kind === "ordinary").map(({ why }) => why.reason);
      if (!isRace(cell)) return expect(sent(instant)).toBe(sent(slow));
      expect(ordinary(slow)).toEqual(["cut-off-by-leaving"]);
      expect(ordinary(instant)).toEqual([sent(instant) ? "instant-network" : "cut-off-by-leaving"]);
    },
  );

  it.each(["close: tab", "reload: tab", "goto: https://x.example/"])(
    "has two outcomes to explore on %s",
    async (exit) => {
      const steps = `[open: https://a.example/, eval: 'onunload = () => fetch("/sent"); 0', ${exit}]`;
      const folder = scratch({ "a.yaml": `{ spec: chromium, steps: ${steps} }` });
      const { stdout } = await uasim("explore", folder);
      expect(stdout).toContain("not: GET https://a.example/sent is completed");
    },
  );

  it("warns an expectation that counts on an instant network, and no other", async () => {
    const reasons = async (options) => {
      const steps = `eval: 'onpagehide = () => fetch("/sent", ${options}); 0'
        close: tab
        expect: { request: https://a.example/sent, count: 1 }`;
      return (await holds(steps, "", chromium)).warnings.map(({ reason }) => reason);
    };
    expect(await reasons("{}")).toEqual(["instant-network"]);
    expect(await reasons("{ keepalive: true }")).toEqual([]);
  });

  it("is in the ledger if it was started with the navigation, and not if it had arrived before", async () => {
    const steps = `fetch: /early
      eval: 'fetch("/late"); location.replace("/1")'`;
    expect((await play(steps, "", chromium)).ledger).toMatchObject([
      {
        kind: "ordinary",
        url: "https://a.example/late",
        fate: "delivered",
        why: { reason: "instant-network" },
      },
    ]);
  });

  it("is not in the ledger if the next page took its time", async () => {
    const steps = `eval: 'fetch("/late"); location.replace("/1")'
      wait: 1s`;
    expect((await play(steps, "routes: { https://a.example/1: { delay: 300ms } }", chromium)).ledger).toEqual(
      [],
    );
  });

  it("is warned of when its tab closes too early for the event to fire", async () => {
    const routes = `routes: { https://a.example/: { body: "<img src=/h><script>onpagehide = () => {}</script>" }, https://a.example/h: { hold: true } }`;
    expect((await play("close: tab", routes, chromium)).warnings).toMatchObject([
      { reason: "closed-while-loading" },
    ]);
  });

  it.each(["sendBeacon: /h", "fetchLater: /h"])("by %s outlives its page by 30 s", async (send) => {
    const steps = `${send}
      close: tab
      wait: 29999
      expect: { request: https://a.example/h, outcome: pending }
      wait: 1
      expect: { request: https://a.example/h, outcome: canceled }`;
    await holds(steps, "routes: { https://a.example/h: { hold: true } }", chromium);
  });

  it("follows no redirect once its page has gone", async () => {
    const steps = `eval: 'onpagehide = () => fetch("/r"); 0'
      reload: tab
      expect: { request: https://a.example/r, count: 1 }
      expect: { request: https://a.example/1, count: 0 }`;
    await holds(
      steps,
      "routes: { https://a.example/r: { status: 302, headers: { Location: /1 } } }",
      chromium,
    );
  });
});

describe("a cached page, under the chromium patch", () => {
  const routes = `routes:
  https://a.example/h: { hold: true }
  https://a.example/private: { headers: { Cache-Control: no-store } }`;

  it.each([
    ["stays for ten minutes", "wait: 0", 600_000],
    ["stays for three minutes if it is no-store", "goto: https://a.example/private", 180_000],
    ["stays for a minute while a request of its own is open", "sendBeacon: /h", 60_000],
    ["does not wait for a deferred fetch", "fetchLater: /h", 600_000],
  ])("%s", async (_, first, lifetime) => {
    const after = (wait) =>
      `navigate: /1\nwait: ${wait}\nback: tab\nexpect: { document: tab, source: bfcache }`;
    const { failures } = await play(
      [first, after(lifetime - 1), after(lifetime)].join("\n"),
      routes,
      chromium,
    );
    expect(failures).toMatchObject([{ step: 10, message: expect.stringContaining("was not restored") }]);
  });
});
