import { chromium } from "../dist/browsers/chromium/profile.js";
import { Comparer } from "../dist/compare/comparer.js";
import { generatedScenario } from "../dist/compare/generated.js";
import { RealBrowser } from "../dist/compare/real-browser.js";
import { createModel } from "../dist/model.js";
import { findBuiltInPatch } from "../dist/patches/index.js";
import { needsPages } from "../dist/session/pages.js";
import { runSteps } from "../dist/session/session.js";
import { median, printTable, whole } from "./measure.js";

const STEPS = 12;
const WARM_UP = 3000;
const ROUNDS = 5;

/** Those that agree, with the browser's times. A difference would add the time spent on waiting for it to go away. */
async function timeBrowser(scenarios, model) {
  const real = await RealBrowser.open(chromium);
  const comparer = new Comparer(real, { tries: 1, longestWait: 10_000 });
  const timed = { version: "", agreed: [], total: 0, idle: 0 };
  try {
    timed.version = await real.version();
    for (const scenario of scenarios) {
      const { verdict, browserTime, idleTime } = await comparer.compare(scenario, model);
      if (verdict !== "agrees") continue;
      timed.agreed.push(scenario);
      timed.total += browserTime;
      timed.idle += idleTime;
    }
  } finally {
    await real.close();
  }
  return timed;
}

/** By the wall clock, as the browser is timed. */
function timeModel(scenarios, model) {
  const start = performance.now();
  for (const scenario of scenarios) runSteps(scenario, model);
  return performance.now() - start;
}

/** The same generated scenarios, of those with no script, in Chromium, and in the model under the `chromium` patch. */
export async function browser({ cases = 100 }) {
  const model = createModel([findBuiltInPatch("chromium")]);
  const generate = async (seed, length) => {
    const scenarios = [];
    for (let index = 1; scenarios.length < length; index++) {
      const scenario = await generatedScenario(seed, index, STEPS, model, chromium);
      if (!needsPages(scenario)) scenarios.push(scenario);
    }
    return scenarios;
  };
  const { version, agreed, total, idle } = await timeBrowser(await generate(1, cases), model);
  timeModel(await generate(2, WARM_UP), model);
  const own = median(Array.from({ length: ROUNDS }, () => timeModel(agreed, model)));
  const each = (time) => `${(time / agreed.length).toFixed(2)} ms`;
  console.log(`\nThe model and ${version} agree on ${agreed.length} of ${cases} scenarios, which are timed.`);
  printTable(
    ["Work", "Time of one scenario", "Times the model's"],
    [
      ["The model", own],
      ["Chromium, in all", total],
      ["Chromium, in the driver's idle waits", idle],
      ["Chromium, without those waits", total - idle],
    ].map(([name, time]) => [name, each(time), whole(time / own)]),
  );
}
