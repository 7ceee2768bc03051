import type { Patch } from "../../agent/patch.ts";
import type { Observation } from "../../check/exits/observe.ts";
import type { Site } from "../../network/site.ts";
import type { SiteUse } from "../../network/site-log.ts";
import type { Timeline } from "../../report/html/run.ts";
import { createStyle } from "../../report/style.ts";
import { withTrace } from "../../report/trace.ts";
import type { Visit } from "../../report/visit.ts";
import type { Service } from "../../runner/isolation/serve.ts";
import type { ScenarioResult } from "../../runner/result.ts";
import { type FinishedRun, Runner, type RunnerOptions } from "../../runner/runner.ts";
import { openSite, type SitePlan } from "../../runner/site/plan.ts";
import { reviewSiteUse } from "../../runner/site/review.ts";
import { type LoadedScenario, loadWritten, type Written } from "../../scenario/load.ts";

/** How a command wants its scenarios run. It is plain data, so that a worker can be given it. */
export interface RunPlan {
  /** Ids and paths of patches. */
  readonly spec?: readonly string[] | undefined;
  readonly site?: SitePlan | undefined;
  readonly trace?: { readonly hasColor: boolean } | undefined;
  /** What to make of a run besides its result. */
  readonly keep?: "timeline" | "visit" | undefined;
  /** How many scenarios run at a time. */
  readonly jobs?: number | undefined;
  /** Whether to note each request as `exits` judges it. */
  readonly observes?: boolean | undefined;
  /** Whether results need their `requests`. */
  readonly listsRequests?: boolean | undefined;
}

/** What a command shows of one run, as plain data with its secrets masked. */
export interface RunOutput {
  result: ScenarioResult;
  timeline?: Timeline | undefined;
  visit?: Visit | undefined;
  observation?: Observation | undefined;
  siteUse?: SiteUse | undefined;
  /** Whether it sent a request to the origin of a live server. */
  reachesLive?: boolean;
  /** Whether it was refused for lack of memory. */
  isTooBig?: boolean;
}

/** A run that gives only a scenario's verdict in a browser, and asks no live server. */
export interface Trial extends Pick<RunnerOptions, "untilFailure"> {
  /** The id of the browser's patch. */
  readonly browser: string;
}

async function presenterFor(
  { trace, keep, observes }: RunPlan,
  loaded: LoadedScenario,
): Promise<(run: FinishedRun) => RunOutput> {
  const html = keep === "timeline" ? await import("../../report/html/run.ts") : undefined;
  const visits = keep === "visit" ? await import("../../report/visit.ts") : undefined;
  const exits = observes ? await import("../../check/exits/observe.ts") : undefined;
  return (run) => ({
    result: trace ? withTrace(run, loaded.source, createStyle(trace.hasColor)) : run.result,
    timeline: html?.timelineOf(run, loaded),
    visit: run.transcript && visits?.visitOf(run.transcript),
    observation: run.transcript && exits?.observe(run.transcript, loaded.scenario),
  });
}

function withoutLive({ live, ...site }: Site): Site {
  return live ? { ...site, startTime: Date.now() } : site;
}

/** Runs scenarios as a plan says. The command has one, and so has each of its workers. */
export class ScenarioService {
  readonly runner: Runner;
  readonly patches: readonly Patch[];
  readonly #plan: RunPlan;
  #site: Site | undefined;

  private constructor(plan: RunPlan, runner: Runner, patches: readonly Patch[]) {
    this.#plan = plan;
    this.runner = runner;
    this.patches = patches;
  }

  /** Throws `BadInput` if the patches cannot be loaded or combined. */
  static async create(plan: RunPlan): Promise<ScenarioService> {
    const runner = new Runner();
    const patches = await runner.patches.loadAll(plan.spec);
    runner.model(patches);
    return new ScenarioService(plan, runner, patches);
  }

  async run(
    loaded: LoadedScenario,
    trial: Trial | undefined,
    hooks: Pick<RunnerOptions, "onStep" | "within"> = {},
  ): Promise<RunOutput> {
    const { site: sitePlan } = this.#plan;
    const shown: RunPlan = trial ? {} : this.#plan;
    const opened = sitePlan && (this.#site ??= await openSite(sitePlan));
    const site = opened && trial ? withoutLive(opened) : opened;
    const options: RunnerOptions = {
      spec: trial ? [await this.runner.patches.load(trial.browser), ...this.patches] : this.patches,
      site,
      takesSnapshots: shown.keep === "timeline",
      onlyVerdict: trial !== undefined,
      untilFailure: trial?.untilFailure,
      omitsRequests: !shown.listsRequests && !sitePlan?.live,
      ...hooks,
    };
    const output = await this.runner.run(loaded, options, await presenterFor(shown, loaded));
    const { result } = output;
    const reachesLive = (sitePlan?.live?.origins ?? []).some((origin) =>
      result.requests.some(({ url }) => url.startsWith(`${origin}/`)),
    );
    if (!(trial && result.ok)) return reviewSiteUse({ ...output, reachesLive }, loaded.scenario, site);
    // Nothing is shown of a trial that passes, so there is nothing to mask.
    site?.log?.splice(0);
    return { reachesLive, result: { ...result, requests: [] } };
  }

  async close(): Promise<void> {
    await this.#site?.live?.close();
  }
}

export interface ScenarioTasks {
  /** Runs a scenario of a file, or with no file, of the last. Its progress is the number of steps that are done. */
  run(order: { written: Written | undefined; index: number; trial: Trial | undefined }): Promise<RunOutput>;
}

/** The service as a worker offers it. */
export const scenarioService: Service<RunPlan, ScenarioTasks> = async (plan, control) => {
  const service = await ScenarioService.create(plan);
  let scenarios: LoadedScenario[] = [];
  return {
    run({ written, index, trial }) {
      if (written) scenarios = loadWritten(written);
      return service.run(scenarios[index] as LoadedScenario, trial, {
        onStep: (done) => control.report(done),
      });
    },
  };
};
