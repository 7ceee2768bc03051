import { randomScheduler } from "../../agent/scheduler.ts";
import type { Limits } from "../../agent/settings.ts";
import type { Model } from "../../model.ts";
import type { Scenario, Step } from "../../scenario/types.ts";
import type { Pages } from "../../session/pages.ts";
import { Session } from "../../session/session.ts";
import { applyStartingState } from "../../session/starting-state.ts";
import { Draw } from "./draw.ts";
import { drawMix, type Mix, type MixOptions } from "./mix.ts";
import { fetchMoves } from "./moves/fetching.ts";
import { frameMoves } from "./moves/frames.ts";
import { loginMoves } from "./moves/logins.ts";
import { quotaMoves } from "./moves/quotas.ts";
import { actOnLeaving, runScript } from "./moves/scripts.ts";
import { serviceWorkerMoves } from "./moves/service-workers.ts";
import { speculationMoves } from "./moves/speculation.ts";
import { open, tabMoves } from "./moves/tabs.ts";
import { worldMoves } from "./moves/world.ts";
import type { Random } from "./random.ts";
import { type Move, RunningBrowser } from "./running-browser.ts";
import { Servers } from "./servers.ts";
import { drawSetting } from "./setting.ts";

const moves = [
  ...tabMoves,
  ...frameMoves,
  ...fetchMoves,
  ...quotaMoves,
  ...speculationMoves,
  ...serviceWorkerMoves,
  ...worldMoves,
  ...loginMoves,
];

/** What a case falls back on when none of its own moves fits. */
const fallbacks = moves.filter(({ feature }) => ["fetch", "navigate", "iframe"].includes(feature));

/** Far above what a generated scenario needs, and low enough that one that never settles ends quickly. */
export const caseLimits: Partial<Limits> = { tasks: 50_000, events: 100_000, navigations: 2000 };

export interface GenerateOptions extends MixOptions {
  /** How many steps to take. A move that is under way is finished. The default is 20. */
  readonly steps?: number | undefined;
  /** With these, most steps are scripts. The caller closes them. */
  readonly pages?: Pages | undefined;
  /** With `pages`, its only scripts are listeners for life-cycle events, whose steps never wait. */
  readonly onlyLifeCycle?: boolean | undefined;
  /** Called whenever the scenario has grown, before the model sees the new part. */
  readonly onGrowth?: ((scenario: Scenario) => void) | undefined;
}

/** The step that was just carried out, with the `throws` that it turned out to have. */
export function withThrows(step: Step, { completion }: Session): Step {
  const { throws, ...rest }: Step & { throws?: string } = step;
  const threw = completion.threw ?? undefined;
  if (threw === throws) return step;
  return (threw === undefined ? rest : { ...rest, throws: threw }) as Step;
}

/**
 * One generated case. Each step is chosen by looking at a running browser, and is carried out at once. So every
 * step fits, sizes can aim at the room that is really left, and generating a scenario is also running it.
 */
export class GeneratedCase {
  readonly mix: Mix;
  readonly session: Session;
  readonly #draw: Draw;
  readonly #servers: Servers;
  readonly #setting: Pick<Scenario, "agent" | "state">;
  readonly #options: GenerateOptions;
  readonly #steps: Step[] = [];

  constructor(random: Random, model: Model, options: GenerateOptions = {}) {
    this.mix = drawMix(random, options);
    this.#options = options;
    this.#draw = new Draw(random, this.mix);
    this.#servers = new Servers(this.#draw, options.onGrowth && (() => options.onGrowth?.(this.scenario)));
    this.#setting = drawSetting(this.#draw);
    const scheduler = this.mix.has("schedules") ? randomScheduler(random.between(0, 0x7fffffff)) : undefined;
    this.session = new Session(this.#setting, model, {
      routes: this.#servers,
      pages: options.pages,
      scheduler,
      limits: caseLimits,
    });
  }

  /** All that has happened so far, as plain data that replays it. */
  get scenario(): Scenario {
    const { departures } = this.session.ua.runtime;
    const scenario: Scenario = { ...this.#setting, routes: this.#servers.routes, steps: [...this.#steps] };
    return departures.length > 0 ? { ...scenario, schedule: [...departures] } : scenario;
  }

  /** Plays it to the end. `settled` is called whenever the agent has settled. Whatever the model throws comes through. */
  play(settled?: (isLast: boolean) => void): this {
    const { session } = this;
    const draw = this.#draw;
    const browser = new RunningBrowser(session, this.#servers, draw, (step) => this.#act(step, settled));
    const pool = this.#movePool();
    const spare = fallbacks.filter(({ feature }) => !this.#options.without?.includes(feature));
    if (this.#setting.state) applyStartingState(session.ua, this.#setting.state);
    const { steps: length = 20, pages, onlyLifeCycle } = this.#options;
    for (let idle = 0; this.#steps.length < length && !session.hasQuit; ) {
      const before = this.#steps.length;
      if (idle > 12 || session.ua.tabs.length === 0) open(browser, draw);
      else if (pages && draw.random.chance(onlyLifeCycle ? 0.4 : 0.15)) actOnLeaving(browser, draw);
      else if (pages && !onlyLifeCycle && draw.random.chance(0.65)) runScript(browser, draw);
      else draw.random.any(idle > 6 ? spare : pool)?.play(browser, draw);
      idle = this.#steps.length === before ? idle + 1 : 0;
    }
    session.ua.runtime.settle();
    settled?.(true);
    return this;
  }

  /** Each of the mix's moves, as many times as its weight in this case. */
  #movePool(): Move[] {
    const pool: Move[] = [];
    for (const move of moves) {
      if (!this.mix.has(move.feature)) continue;
      for (let left = move.weight * this.#draw.random.lean([1, 2, 3]); left > 0; left--) pool.push(move);
    }
    return pool;
  }

  #act(step: Step, settled: ((isLast: boolean) => void) | undefined): void {
    if (this.#draw.uses("races", 0.4)) step.settle = false;
    const index = this.#steps.push(step) - 1;
    this.#options.onGrowth?.(this.scenario);
    if (this.session.perform(step)) this.#steps[index] = withThrows(step, this.session);
    if (step.settle !== false) settled?.(false);
  }
}
