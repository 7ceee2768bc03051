import type { Patch } from "../../agent/patch.ts";
import type { Site } from "../../network/site.ts";
import type { SiteUse } from "../../network/site-log.ts";
import type { Recording } from "../../report/html/recorder.ts";
import { createStyle } from "../../report/style.ts";
import type { Visit } from "../../report/visit.ts";
import { Driver, type DriverOptions } from "../../runner/driver.ts";
import type { ScenarioResult } from "../../runner/result.ts";
import type { Witness } from "../../runner/witness.ts";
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
  recording?: Recording;
  visit?: Visit;
  siteUse?: SiteUse | undefined;
  /** Whether it sent a request to the origin of a live server. */
  reachesLive?: boolean;
  /** Whether it was refused for lack of memory. */
  isTooBig?: boolean;
}

/** A run that gives only a scenario's verdict in a browser, and asks no live server. */
export interface Trial extends Pick<DriverOptions, "untilFailure"> {
  /** The id of the browser's patch. */
  readonly browser: string;
}

interface PlayOptions extends Pick<DriverOptions, "within"> {
  trial?: Trial | undefined;
  /** Is told how many steps are done, after each. */
  onStep?: (done: number) => void;
}

async function witnessFor({ keep }: Settings, kept: Partial<Played>): Promise<Witness | undefined> {
  if (keep === "recording") {
    const { recordingWitness } = await import("../../report/html/recorder.ts");
    return recordingWitness((recording) => (kept.recording = recording));
  }
  if (keep === undefined) return undefined;
  const { visitOf } = await import("../../report/visit.ts");
  return () => ({ afterRun: (session) => (kept.visit = visitOf(session)) });
}

function withoutLive({ live, ...site }: Site): Site {
  return live ? { ...site, startTime: Date.now() } : site;
}

function counting(witness: Witness | undefined, onStep: (done: number) => void): Witness {
  return (loaded, model) => {
    const { afterStep, afterRun = () => {} } = witness?.(loaded, model) ?? {};
    return { afterRun, afterStep: (session) => (afterStep?.(session), onStep(session.steps.length)) };
  };
}

/** Runs scenarios in this process. */
export class Player {
  readonly driver: Driver;
  readonly patches: readonly Patch[];
  readonly #settings: Settings;
  #site: Site | undefined;

  private constructor(settings: Settings, driver: Driver, patches: readonly Patch[]) {
    this.#settings = settings;
    this.driver = driver;
    this.patches = patches;
  }

  /** Throws `BadInput` if the patches cannot be loaded or combined. */
  static async create(settings: Settings): Promise<Player> {
    const driver = new Driver();
    const patches = [...new Set(await driver.patches.loadAll(settings.spec))];
    driver.model(patches);
    return new Player(settings, driver, patches);
  }

  async play(loaded: LoadedScenario, { trial, onStep, within }: PlayOptions = {}): Promise<Played> {
    const { site: plan } = this.#settings;
    const { browser, untilFailure } = trial ?? {};
    const shown: Settings = browser ? {} : this.#settings;
    const kept: Partial<Played> = {};
    const witness = await witnessFor(shown, kept);
    const opened = plan && (this.#site ??= await openSite(plan));
    const site = opened && browser ? withoutLive(opened) : opened;
    const result = await this.driver.run(loaded, {
      spec: browser ? [await this.driver.patches.load(browser), ...this.patches] : this.patches,
      site,
      trace: shown.trace && createStyle(shown.trace.hasColor),
      witness: onStep ? counting(witness, onStep) : witness,
      onlyVerdict: browser !== undefined,
      untilFailure,
      omitsRequests: !shown.listsRequests && !plan?.live,
      within,
    });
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
