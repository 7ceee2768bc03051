import type { Patch } from "../../agent/patch.ts";
import type { Site } from "../../network/site.ts";
import type { Recording } from "../../report/html/recorder.ts";
import { createStyle } from "../../report/style.ts";
import type { Visit } from "../../report/visit.ts";
import { Driver } from "../../scenario/driver.ts";
import type { LoadedScenario } from "../../scenario/load.ts";
import type { ScenarioResult } from "../../scenario/result.ts";
import type { Witness } from "../../scenario/witness.ts";
import { openSite, type SitePlan } from "../site-options.ts";

/** How a command wants its scenarios run. It is plain data, so that another process can be given it. */
export interface Settings {
  /** Ids and paths of patches. */
  readonly spec?: readonly string[] | undefined;
  readonly site?: SitePlan | undefined;
  readonly trace?: { readonly hasColor: boolean } | undefined;
  /** What to note besides the result. */
  readonly keep?: "recording" | "visit" | undefined;
}

export interface Played {
  result: ScenarioResult;
  recording?: Recording;
  visit?: Visit;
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

  /** `onStep` is told how many steps are done, after each. */
  async play(loaded: LoadedScenario, onStep?: (done: number) => void): Promise<Played> {
    const { site, trace } = this.#settings;
    const kept: Partial<Played> = {};
    const witness = await witnessFor(this.#settings, kept);
    const result = await this.driver.run(loaded, {
      spec: this.patches,
      site: site && (this.#site ??= await openSite(site)),
      trace: trace && createStyle(trace.hasColor),
      witness: onStep ? counting(witness, onStep) : witness,
    });
    return { ...kept, result };
  }

  async close(): Promise<void> {
    await this.#site?.live?.close();
  }
}
