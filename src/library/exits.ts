import { surveyBrowsers } from "../check/exits/browsers.ts";
import { observe } from "../check/exits/observe.ts";
import { type ExitFlags, isAddress, readPlan, scenarioOfFile, scenarioOfUrl } from "../check/exits/plan.ts";
import type { ExitsResult } from "../check/exits/result.ts";
import type { ExitName, NetworkName } from "../check/exits/ways.ts";
import { formatExits } from "../report/exits.ts";
import { plainStyle } from "../report/style.ts";
import { Runner } from "../runner/runner.ts";
import { readHttpUrl } from "../runner/site/plan.ts";
import { BadInput } from "../scenario/bad-input.ts";
import type { ScenarioInput } from "../scenario/input.ts";
import { loadScenarioValue } from "../scenario/load.ts";
import type { RunOptions } from "./library.ts";
import { checkOptions, listOption, patchesOf, wrongOption } from "./options.ts";
import { siteOptionKeys, withOptionNames, withSite } from "./site.ts";

export interface ExitsOptions extends Omit<RunOptions, "trace"> {
  /** URL patterns, paths or names of events. By default, whatever looks like a report is watched. */
  watch?: string | readonly string[] | undefined;
  /** Tries only these exits. */
  exit?: ExitName | readonly ExitName[] | undefined;
  /** Leaves these exits out. */
  skip?: ExitName | readonly ExitName[] | undefined;
  /** Tries only this network. */
  network?: NetworkName | undefined;
  /** Tries only these browsers, and lets each count. By default all are tried, and only the usual one counts. */
  browser?: string | readonly string[] | undefined;
  /** How long the user stays before leaving. */
  wait?: number | string | undefined;
  /** The slow network's delay, each way. */
  latency?: number | string | undefined;
  /** The selector of the page's own link by which to leave. */
  link?: string | undefined;
}

/** An event did not arrive exactly once, or a run could not be finished. The message has the table. */
export class ExitsFailure extends Error {
  override readonly name = "ExitsFailure";
  readonly result: ExitsResult;

  constructor(result: ExitsResult) {
    super(formatExits(result, plainStyle).join("\n"));
    this.result = result;
  }
}

const ownKeys = ["watch", "exit", "skip", "network", "browser", "wait", "latency", "link"];

function flagsOf(options: ExitsOptions): ExitFlags {
  const { link, wait, latency } = options;
  if (link !== undefined && typeof link !== "string") throw wrongOption("link", "a selector", link);
  return {
    watch: listOption("watch", options.watch),
    exit: listOption("exit", options.exit),
    skip: listOption("skip", options.skip),
    network: listOption("network", options.network),
    browser: listOption("browser", options.browser),
    wait: wait?.toString(),
    latency: latency?.toString(),
    link,
  };
}

async function survey(
  target: string | ScenarioInput,
  options: ExitsOptions,
  once: boolean,
): Promise<ExitsResult> {
  const url =
    typeof target === "string" && isAddress(target) ? readHttpUrl(target, "the address") : undefined;
  const plan = readPlan({ ...flagsOf(options), once }, url !== undefined);
  const loaded = url
    ? scenarioOfUrl(url)
    : typeof target === "string"
      ? scenarioOfFile(target)
      : loadScenarioValue(target);
  const { source } = loaded;
  const { dir, har, failOnPageError = loaded.scenario.failOnPageError } = options;
  const runner = new Runner();
  const spec = await runner.patches.loadAll(patchesOf(options.spec));
  const own = { ...loaded.scenario, failOnPageError };
  const visited = dir === undefined && har === undefined ? url?.origin.serialized : undefined;
  return withSite(
    options,
    (site) =>
      surveyBrowsers(
        { scenario: site.withFolders(own), source },
        plan,
        spec.map(({ id }) => id),
        async (scenario) => {
          const derived = {
            ...source,
            stepNumber: (index: number) => index + 1,
            locateStep: () => undefined,
          };
          const ran = await runner.run(
            { scenario, source: derived },
            { spec, site: site.site, omitsRequests: true },
            ({ result, transcript }) => ({
              result,
              observation: transcript && observe(transcript, scenario),
            }),
          );
          return site.review(ran, scenario);
        },
      ),
    { visited, sharesBudget: true },
  );
}

async function run(
  caller: string,
  target: string | ScenarioInput,
  options: ExitsOptions,
  once: boolean,
): Promise<ExitsResult> {
  checkOptions(
    caller,
    options,
    [...ownKeys, "spec", "failOnPageError", ...siteOptionKeys],
    [
      ["routes", "state", "agent", "schedule", "steps"],
      "it is a key of the scenario, which you can give in place of the URL",
    ],
  );
  const result = await survey(target, options, once).catch((error: unknown) => {
    throw error instanceof BadInput ? new BadInput(withOptionNames(error.reason), error.place) : error;
  });
  return {
    ...result,
    failures: result.failures.map((failure) => ({ ...failure, message: withOptionNames(failure.message) })),
    warnings: result.warnings.map((warning) => ({ ...warning, text: withOptionNames(warning.text) })),
  };
}

/** Leaves a page in every way, as `uasim exits` does. The target is a URL, a scenario, or the path of one. */
export function runExits(target: string | ScenarioInput, options: ExitsOptions = {}): Promise<ExitsResult> {
  return run("runExits", target, options, false);
}

/** Rejects with an `ExitsFailure` unless each watched event arrives exactly once on every exit. Warnings are printed. */
export async function assertArrivesOnce(
  target: string | ScenarioInput,
  options: ExitsOptions = {},
): Promise<void> {
  const result = await run("assertArrivesOnce", target, options, true);
  if (!result.ok) throw new ExitsFailure(result);
  for (const { text, reason } of result.warnings) process.emitWarning(`${text} [${reason}]`, "UasimWarning");
}
