import type { Patch } from "../../agent/patch.ts";
import type { Site } from "../../network/site.ts";
import type { SiteUse } from "../../network/site-log.ts";
import type { Timeline } from "../../report/html/run.ts";
import { createStyle } from "../../report/style.ts";
import { withTrace } from "../../report/trace.ts";
import type { Visit } from "../../report/visit.ts";
import type { ScenarioResult } from "../../runner/result.ts";
import { Runner, type RunnerOptions } from "../../runner/runner.ts";
import type { LoadedScenario } from "../../scenario/load.ts";
import { openSite, type SitePlan } from "../site-options.ts";
import { reviewPlayed } from "../site-review.ts";

/** How a command wants its scenarios run. It is plain data, so that another process can be given it. */
export interface Settings {
  /** Ids and paths of patches. */
  readonly spec?: readonly string[] | undefined;
  readonly site?: SitePlan | undefined;
  readonly trace?: { readonly hasColor: boolean } | undefined;
  /** What to note besides the result. */
  readonly keep?: "recording" | "visit" | undefined;
  /** Whether results need their `requests`. */
  readonly listsRequests?: boolean | undefined;
}

export interface Played {
  result: ScenarioResult;
  recording?: Timeline | undefined;
  visit?: Visit;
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

interface PlayOptions extends Pick<RunnerOptions, "within"> {
  trial?: Trial | undefined;
  /** Is told how many steps are done, after each. */
  onStep?: (done: number) => void;
}

function withoutLive({ live, ...site }: Site): Site {
  return live ? { ...site, startTime: Date.now() } : site;
}

/** Runs scenarios in this process. */
export class Player {
  readonly runner: Runner;
  readonly patches: readonly Patch[];
  readonly #settings: Settings;
  #site: Site | undefined;

  private constructor(settings: Settings, runner: Runner, patches: readonly Patch[]) {
    this.#settings = settings;
    this.runner = runner;
    this.patches = patches;
  }

  /** Throws `BadInput` if the patches cannot be loaded or combined. */
  static async create(settings: Settings): Promise<Player> {
    const runner = new Runner();
    const patches = [...new Set(await runner.patches.loadAll(settings.spec))];
    runner.model(patches);
    return new Player(settings, runner, patches);
  }

  async play(loaded: LoadedScenario, { trial, onStep, within }: PlayOptions = {}): Promise<Played> {
    const { site: plan } = this.#settings;
    const { browser, untilFailure } = trial ?? {};
    const shown: Settings = browser ? {} : this.#settings;
    const kept: Partial<Played> = {};
    const opened = plan && (this.#site ??= await openSite(plan));
    const site = opened && browser ? withoutLive(opened) : opened;
    const finished = await this.runner.run(loaded, {
      spec: browser ? [await this.runner.patches.load(browser), ...this.patches] : this.patches,
      site,
      takesSnapshots: shown.keep === "recording",
      onStep,
      onlyVerdict: browser !== undefined,
      untilFailure,
      omitsRequests: !shown.listsRequests && !plan?.live,
      within,
    });
    const result = shown.trace
      ? withTrace(finished, loaded.source, createStyle(shown.trace.hasColor))
      : finished.result;
    if (finished.snapshots)
      kept.recording = (await import("../../report/html/run.ts")).timelineOf(finished, loaded);
    if (shown.keep === "visit" && finished.transcript)
      kept.visit = (await import("../../report/visit.ts")).visitOf(finished.transcript);
    const origins = plan?.live?.origins ?? [];
    const reachesLive = origins.some((origin) =>
      result.requests.some(({ url }) => url.startsWith(`${origin}/`)),
    );
    if (!(trial && result.ok)) return reviewPlayed({ ...kept, reachesLive, result }, loaded.scenario, site);
    // Nothing is shown of a trial that passes, so there is nothing to mask.
    site?.log?.splice(0);
    return { reachesLive, result: { ...result, requests: [] } };
  }

  async close(): Promise<void> {
    await this.#site?.live?.close();
  }
}
