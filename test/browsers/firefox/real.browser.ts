import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { firefox as profile } from "../../../src/browsers/firefox/profile.ts";
import { Comparer } from "../../../src/compare/comparer.ts";
import { RealBrowser } from "../../../src/compare/real-browser.ts";
import { createModel } from "../../../src/model.ts";
import { loadScenarioFile, loadScenarioText } from "../../../src/scenario/load.ts";
import { firefox } from "../../support/firefox.ts";
import { scratch } from "../../support/scratch.ts";
import { uasim } from "../../support/uasim.ts";
import { cells, exitScenario } from "../chromium/exits.ts";
import { withoutBrowser } from "../chromium/scenarios.ts";
import { quirkScenarios } from "./scenarios.ts";

const browser = await RealBrowser.open(profile);
const comparer = new Comparer(browser, { tries: 3, longestWait: 10_000 });
const model = createModel([firefox]);
const agrees = { verdict: "agrees", differences: [], gaps: [] };

afterAll(() => browser.close());

describe("Firefox carries out steps as the profile says", () => {
  const all = loadScenarioFile(join(import.meta.dirname, "steps.yaml"));
  it.each(all.map(({ scenario }) => [scenario.name, scenario]))("%s", async (_, scenario) => {
    expect(await comparer.compare(scenario, model)).toMatchObject(agrees);
  });
});

it("what Firefox lacks differs from the specs, and what it cannot be told to do is not observable", async () => {
  const verdictOf = async (step) => {
    const [{ scenario }] = loadScenarioText(`steps: [open: https://a.example/, ${step}]`);
    return (await comparer.compare(scenario, createModel(), 1)).verdict;
  };
  expect([await verdictOf("fetchLater: /x"), await verdictOf("discard: tab")]).toEqual([
    "differs",
    "not observable",
  ]);
});

it("a step that names what only Chromium keeps is not observable, and one that names nothing is bad input", async () => {
  const leaving = (name) => `routes: { https://a.example/h: { hold: true } }
steps: [open: https://a.example/, { fetch: /h, as: slow }, navigate: /1, back: tab, abort: ${name}]`;
  const folder = scratch({ "a.yaml": leaving("slow"), "b.yaml": leaving("slwo") });
  const { stdout } = await uasim("compare", "--browser", "firefox", "--spec", "firefox", "--json", folder);
  expect(JSON.parse(stdout).scenarios.map(({ verdict }) => verdict)).toEqual(["not observable", "bad input"]);
});

/** One of each topic, none of which has a race or a wait. */
const SAMPLE = [
  "no-speculation-rules",
  "third-party-cookies-partitioned",
  "lax-referrer-policies-ignored",
  "beacons-have-no-budget",
  "bfcache-refuses-only-no-store",
  "cache-apart-without-credentials",
  "cookies-cleared-by-host",
  "failed-interception-goes-to-network",
  "error-messages",
].map((id) => `firefox/${id}`);

describe("in a real Firefox, as under the patch", () => {
  const isWanted = ([, { scenario }]) => process.env.UASIM_ALL_QUIRKS || SAMPLE.includes(scenario.spec[0]);
  it.each(quirkScenarios.filter(isWanted))("%s", async (_, loaded) => {
    expect(await comparer.compare(withoutBrowser(loaded).scenario, model)).toMatchObject(agrees);
  });
});

describe("a real Firefox sends what the patch does", () => {
  const isWanted = ({ way, event }) =>
    process.env.UASIM_ALL_EXITS || (way === "beacon" && event === "pagehide");
  it.each(cells.filter(isWanted))("by $way in $event on $exit", async (cell) => {
    expect(await comparer.compare(exitScenario(cell).scenario, model)).toMatchObject(agrees);
  });
});
