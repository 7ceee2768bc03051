import { describe, expect, it } from "vitest";
import { assertArrivesOnce, ExitsFailure, runExits } from "../../../src/index.ts";
import { mishaps, pageOf } from "./pages.ts";

const exitsOf = (script, options) => runExits(pageOf(script), options);
const few = { exit: ["close", "crash"], network: "instant" };
const order = 'JSON.stringify({ event: "order" })';
const later = `fetchLater("/c", { method: "POST", body: ${order} })`;
const withFallback = (url) =>
  `if (window.fetchLater) ${later}; else addEventListener("pagehide", () => navigator.sendBeacon("${url}", ${order}))`;
const browsersOf = (exits) => [...new Set(exits.map(({ browser }) => browser))];

describe("with no browser named", () => {
  it("an event that only one browser's page can send is lost in the other", async () => {
    const { exits, otherBrowsers, warnings, ok } = await exitsOf(later, few);
    expect([ok, browsersOf(exits), browsersOf(otherBrowsers)]).toEqual([true, ["chromium"], ["firefox"]]);
    expect(mishaps({ exits })).toEqual({});
    const lost = "lost 0 not-sent-in-browser";
    expect(mishaps({ exits: otherBrowsers })).toEqual({ close: lost, crash: lost });
    expect(warnings.map(({ text }) => text).join()).toMatch(/in Firefox: .*fetchLater/);
  });

  it.each(["/c", "/elsewhere"])("an event that is sent by other means to %s shares its row", async (url) => {
    const { watched, otherBrowsers } = await exitsOf(withFallback(url), few);
    expect(watched).toHaveLength(1);
    expect(mishaps({ exits: otherBrowsers })).toEqual({ crash: "lost 0 no-last-event" });
  });

  it("an event of another name gets its own row and a warning, and does not make up for the lost one", async () => {
    const script = `if (window.fetchLater) ${later}; else navigator.sendBeacon("/c", '{"event":"other"}')`;
    const { watched, warnings, otherBrowsers } = await exitsOf(script, few);
    expect(mishaps({ exits: otherBrowsers }).close).toBe("lost 0 not-sent-in-browser");
    expect(watched.map(({ event }) => event)).toEqual(["order", "other"]);
    expect(warnings.map(({ text }) => text)).toContain("in Firefox the page sends other, and not order");
  });
});

it("only the browsers that are named, or else the usual one, must deliver exactly once", async () => {
  await assertArrivesOnce(pageOf(later), few);
  const failure = await assertArrivesOnce(pageOf(later), { ...few, browser: ["firefox", "chromium"] }).catch(
    (error) => error,
  );
  expect(failure).toBeInstanceOf(ExitsFailure);
  expect(failure.result.failures.map(({ exit, browser }) => `${exit} ${browser}`)).toEqual([
    "close firefox",
    "crash firefox",
  ]);
});

it.each([
  [{ spec: "living" }, "living"],
  [{ spec: "chromium" }, "chromium"],
  [{ browser: "firefox" }, "firefox"],
])("%j tries %s alone", async (options, browser) => {
  const { exits, otherBrowsers } = await exitsOf(withFallback("/c"), { ...few, ...options });
  expect([browsersOf(exits), otherBrowsers]).toEqual([[browser], []]);
});

it("refuses a browser that it does not know, and one beside a spec that names another", async () => {
  await expect(exitsOf(later, { browser: "firefix" })).rejects.toThrow(/did you mean "firefox"/);
  await expect(exitsOf(later, { browser: "firefox", spec: "living" })).rejects.toThrow(/cannot go with/);
});
