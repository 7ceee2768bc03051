import { gunzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import { chromium as profile } from "../../src/browsers/chromium/profile.ts";
import { predict } from "../../src/compare/predict.ts";
import { RealBrowser } from "../../src/compare/real-browser.ts";
import { ServedWeb } from "../../src/compare/server/web.ts";
import { createModel } from "../../src/model.ts";
import { loadPages } from "../../src/runner/pages.ts";
import { loadScenarioValue } from "../../src/scenario/load.ts";
import { chromium } from "../support/chromium.ts";
import { buildSite, SHOP } from "./sites.ts";

const ELSEWHERE = "https://elsewhere.example/";

const EXITS = {
  close: [{ close: "tab" }],
  navigate: [{ goto: ELSEWHERE }],
  Back: [{ goto: ELSEWHERE }, { wait: 500 }, { back: "tab" }],
};

function textOf(body) {
  const bytes = Buffer.from(body ?? []);
  return (bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzipSync(bytes) : bytes).toString();
}

function inModel(scenario) {
  const { session, predictions } = predict(scenario, createModel([chromium]));
  expect(session.stop).toBeNull();
  expect(session.failures).toEqual([]);
  const thrown = session.ua.log.entries.filter(({ event }) => event.type === "uncaught-error");
  expect(thrown.map(({ event }) => event.text)).toEqual([]);
  return {
    times: predictions.map(({ time }) => time),
    requests: session.traffic.served.map(({ request }) => ({ ...request, url: request.url.href })),
  };
}

async function inBrowser(browser, scenario, times) {
  const receive = vi.spyOn(ServedWeb.prototype, "receive");
  const run = await browser.begin(scenario, { times, slowness: 3, longestWait: 30_000 });
  try {
    for (const index of scenario.steps.keys()) {
      await run.perform(index);
      await run.observe();
    }
    return receive.mock.calls.map(([request, scheme]) => ({
      ...request,
      url: `${scheme}://${request.headers.get("host")}${request.target}`,
    }));
  } finally {
    receive.mockRestore();
    await run.end();
  }
}

/** One line for each event that a server got, or else for the request. Queries hold times and random ids, so they are left out. */
function linesOf(requests, eventsIn) {
  const lines = requests.flatMap(({ method, url: href, body }) => {
    const url = new URL(href);
    if (!url.host.endsWith(".example") || url.pathname === "/favicon.ico") return [];
    const line = `${method} ${url.host}${url.pathname}`;
    return method === "POST" ? eventsIn(textOf(body), url).map((event) => `${line} ${event}`) : [line];
  });
  return lines.sort();
}

/**
 * Opens the build of `sites/NAME`, takes `steps`, and leaves in each way, in uasim and in Chromium. Both sides' servers must
 * get the same. `eventsIn` names the events in a POST's body. `sends` are the ends of lines that every exit must have, so
 * that a library which does nothing on either side cannot pass.
 */
export function agreesOnExits(
  name,
  { routes = {}, steps = [], eventsIn = (body) => [body], sends, linger = 1000 },
) {
  describe(`the servers of the ${name} site get what they get from Chromium`, () => {
    let [browser, dir] = [];
    beforeAll(async () => {
      [dir, browser] = await Promise.all([buildSite(name), RealBrowser.open(profile), loadPages()]);
    });
    afterAll(() => browser?.close());

    it.each(Object.keys(EXITS))("on %s", async (exit) => {
      const { scenario } = loadScenarioValue({
        routes: { [`${SHOP}/*`]: { dir }, [ELSEWHERE]: { body: "<!doctype html><p>Elsewhere" }, ...routes },
        steps: [{ open: `${SHOP}/` }, { wait: 1000 }, ...steps, ...EXITS[exit], { wait: linger }],
      });
      const { requests, times } = inModel(scenario);
      const lines = linesOf(requests, eventsIn);
      expect(lines).toEqual(linesOf(await inBrowser(browser, scenario, times), eventsIn));
      expect(sends.filter((end) => !lines.some((line) => line.endsWith(end)))).toEqual([]);
    });
  });
}
