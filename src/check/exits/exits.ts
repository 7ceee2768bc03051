// Takes a page to one point, leaves it in every way, and judges what its servers got.
import { formatNumber } from "../../infra/numbers.ts";
import type { Note } from "../../log/notes.ts";
import { MASK } from "../../network/secrets/mask.ts";
import type { ScenarioResult, Warning } from "../../runner/result.ts";
import { BadInput, quote } from "../../scenario/bad-input.ts";
import type { LoadedScenario } from "../../scenario/load.ts";
import type { Scenario } from "../../scenario/types.ts";
import { routeKey } from "../../scenario/url-pattern.ts";
import { pageReached } from "./arrival.ts";
import { type Controls, Habits } from "./habits.ts";
import { Judge } from "./judge.ts";
import type { Observation } from "./observe.ts";
import type { Plan } from "./plan.ts";
import type { ExitResult, ExitsFailure, ExitsResult, Watched } from "./result.ts";
import { describeRow, type Row, rowsOf, sendingsOf } from "./rows.ts";
import { endpointOf, type Outcome, outcomeOf, plainExits, type Sending } from "./sendings.ts";
import {
  arrivalOf,
  controlTrip,
  exitTrip,
  LONGEST_HOLD,
  type Point,
  resumeTrip,
  type Slowness,
  STAND_IN,
  type Trip,
} from "./trips.ts";
import { warningsOfRows, warningsOfRuns, warningsOfStandIns } from "./warnings.ts";
import { unmatched, watcherOf } from "./watch.ts";
import type { ExitName, NetworkName } from "./ways.ts";

/** A run whose process was lost has no observation. */
export interface Ran {
  readonly result: ScenarioResult;
  readonly observation?: Observation | undefined;
}

export type Cell = Pick<ExitResult, "exit" | "network">;

/** Runs a scenario against the user's site. It is told which cell of the table that is for, if any. */
export type RunScenario = (scenario: Scenario, cell?: Cell) => Promise<Ran>;

/** What one browser does. */
export interface Surveyed extends Omit<ExitsResult, "ok" | "otherBrowsers"> {
  /** Whether a run ended so that none could follow. */
  readonly isCutShort: boolean;
}

export interface Subject {
  /** The id of the browser's patch, or `living`. */
  readonly browser: string;
  /** Whether another browser has shown that there is something to watch. */
  readonly mayBeSilent: boolean;
}

/** No run can follow, so the table has only what came before. */
class Stopped extends Error {}

/** The key of a `network` step that slows a sending. If that has the page's path, its query's first name spares the page. */
function keyToSlow({ attempt, endpoint }: Sending, page: string): string {
  const name = endpoint === endpointOf(page) ? /\?\w+/.exec(attempt.url)?.[0] : undefined;
  const url = endpoint.replaceAll(MASK, "*");
  return routeKey({ method: attempt.method, url: name ? `${url}${name}*` : url });
}

class Survey {
  readonly #loaded: LoadedScenario;
  readonly #plan: Plan;
  readonly #subject: Subject;
  readonly #run: RunScenario;
  readonly #failures: ExitsFailure[] = [];
  readonly #runWarnings: Warning[] = [];
  readonly #warnings: Note[] = [];
  readonly #outcomes: Record<NetworkName, Outcome[]> = { instant: [], slow: [] };
  #controls: Controls | undefined;
  #isWatched: (sending: Sending) => boolean = () => false;

  constructor(loaded: LoadedScenario, plan: Plan, subject: Subject, run: RunScenario) {
    this.#subject = subject;
    this.#loaded = loaded;
    this.#plan = plan;
    this.#run = run;
  }

  async result(): Promise<Surveyed> {
    let isCutShort = false;
    try {
      await this.#runAll();
    } catch (error) {
      if (!(error instanceof Stopped)) throw error;
      isCutShort = true;
    }
    const { watched, exits, standIns } = this.#judge();
    const warnings = [...this.#warnings, ...warningsOfRuns(this.#runWarnings)];
    return { watched, exits, standIns, failures: this.#failures, warnings, isCutShort };
  }

  async #runAll(): Promise<void> {
    const { exits, networks, link, latency } = this.#plan;
    const { point, stay } = await this.#arriveInTime();
    const linked = link === undefined ? undefined : await this.#control(controlTrip(point, "link"));
    // The plain exits show what the page has to send, so they run even if they are not asked for.
    for (const exit of plainExits) await this.#leave(point, exit);
    const hasIdleTimer = this.#runWarnings.some(({ reason }) => reason === "timer-never-ran");
    const resume = hasIdleTimer ? await this.#control(resumeTrip(point)) : undefined;
    const controls = { stay, link: linked, resume };
    this.#watch(controls);
    for (const exit of exits) if (!plainExits.includes(exit)) await this.#leave(point, exit);
    const rows = this.#watch(controls);
    if (!this.#subject.mayBeSilent) this.#refuseSilence(rows, stay);
    if (!networks.includes("slow")) return;
    const keys = [...new Set(sendingsOf(rows).map((sending) => keyToSlow(sending, point.url)))];
    // What a quit leaves in storage shows only after a close.
    const needed = new Set<ExitName>(exits.includes("quit") ? ["close", ...exits] : exits);
    for (const exit of needed) await this.#leave(point, exit, { latency, keys });
  }

  /** Runs the user's own scenario, with its expectations, to learn where it ends, and then lets the user stay. */
  async #arrive(wait: number): Promise<{ point: Point; stay: Outcome }> {
    const scenario = arrivalOf(this.#loaded.scenario, wait);
    const ran = await this.#run(scenario);
    const page = pageReached(this.#loaded, ran);
    if ("failures" in page) {
      this.#failures.push(...page.failures.map((message) => ({ message })));
      throw new Stopped();
    }
    const point = { ...page, scenario, link: this.#plan.link };
    return { point, stay: await this.#control(controlTrip(point, "reload")) };
  }

  /** A library that starts late has nothing to lose at first. Unless the moment was chosen, the user waits for it. */
  async #arriveInTime(): Promise<{ point: Point; stay: Outcome }> {
    const { wait, mayWaitLonger, patterns } = this.#plan;
    const first = await this.#arrive(wait);
    const { stay } = first;
    const habits = rowsOf([stay], watcherOf(patterns, [stay])).map((row) => new Habits(row, { stay }));
    const soonest = Math.min(...habits.flatMap(({ firstMadeAfter }) => firstMadeAfter ?? []));
    if (!mayWaitLonger || habits.some(({ due }) => due.length > 0) || soonest > LONGEST_HOLD) return first;
    const longer = 2 * wait + Math.ceil(soonest);
    const text = `the page makes its first event late, so the user stays for ${formatNumber(longer)} ms; --wait chooses another moment`;
    this.#warnings.push({ text, reason: "stayed-longer" });
    return this.#arrive(longer);
  }

  async #control(trip: Trip): Promise<Outcome> {
    const observation = await this.#observe(trip);
    if (!observation) throw new Stopped();
    return outcomeOf(null, trip, observation);
  }

  async #leave(point: Point, exit: ExitName, slowness?: Slowness): Promise<void> {
    const network = slowness ? "slow" : "instant";
    const trip = exitTrip(point, exit, slowness);
    const observation = await this.#observe(trip, { exit, network });
    if (!observation) return;
    this.#outcomes[network].push(outcomeOf(exit, trip, observation));
    const hasLeft = observation.tab?.pages.some(({ step }) => trip.stages[step - 1] === "leave");
    if (exit === "link" && !slowness && !hasLeft && this.#plan.link !== undefined)
      this.#warnings.push({
        text: `a click on ${quote(this.#plan.link)} loads no other page, so the link exit leaves the page only when its tab closes`,
        reason: "link-stays",
      });
  }

  /** Nothing, if a step failed. */
  async #observe({ scenario }: Trip, cell?: Cell): Promise<Observation | undefined> {
    const { result, observation } = await this.#run(scenario, cell);
    const message = result.error?.reason ?? result.failures[0]?.message;
    this.#runWarnings.push(...result.warnings);
    const failed = scenario.steps[(result.error?.step ?? result.failures[0]?.step ?? 0) - 1];
    if (!cell && failed?.verb === "click" && failed.selector === this.#plan.link && !observation?.hitLimit)
      throw new BadInput(`--link: ${message}`);
    if (message === undefined) return observation;
    this.#failures.push({
      ...cell,
      message: `The run ${cell ? "" : `of ${scenario.name} `}stopped: ${message}`,
    });
    if (!observation || observation.hitLimit) throw new Stopped();
    return undefined;
  }

  #all({ stay, link, resume }: Controls): Outcome[] {
    return [stay, ...this.#outcomes.instant, ...this.#outcomes.slow, link, resume].filter(
      (one) => one !== undefined,
    );
  }

  #watch(controls: Controls): Row[] {
    this.#controls = controls;
    this.#isWatched = watcherOf(this.#plan.patterns, this.#all(controls));
    return rowsOf(this.#all(controls), this.#isWatched);
  }

  #refuseSilence(rows: readonly Row[], stay: Outcome): void {
    const sendings = sendingsOf(rows);
    const idle = this.#plan.patterns.find((pattern) => !sendings.some((sending) => pattern.matches(sending)));
    const causes = [
      ...warningsOfStandIns(stay, this.#isWatched),
      ...warningsOfRows(rows, stay, this.#isWatched),
      ...warningsOfRuns(this.#runWarnings),
    ];
    const refusal = (reason: string) =>
      new BadInput([reason, ...causes.slice(0, 3).map(({ text }) => text)].join("; "));
    if (idle) throw refusal(unmatched(idle, [stay, ...this.#outcomes.instant]).reason);
    if (rows.length === 0)
      throw refusal(
        "the page sends no report, whether the user stays or leaves; name a request with --watch, or write a scenario that makes it send one",
      );
  }

  #judge(): Pick<ExitsResult, "watched" | "exits" | "standIns"> {
    if (!this.#controls) return { watched: [], exits: [], standIns: [] };
    const controls = this.#controls;
    const rows = this.#watch(controls);
    this.#warnings.push(
      ...warningsOfStandIns(controls.stay, this.#isWatched),
      ...warningsOfRows(rows, controls.stay, this.#isWatched),
    );
    const watched = rows.map(describeRow);
    const judges = rows.map((row) => new Judge(row, controls, this.#outcomes.instant));
    const exits = this.#plan.exits.flatMap((exit) =>
      this.#plan.networks.flatMap((network): ExitResult[] => {
        const outcome = this.#outcomes[network].find((one) => one.exit === exit);
        const closing = this.#outcomes[network].find((one) => one.exit === "close");
        if (!outcome) return [];
        const requests = judges.flatMap((judge, row) => {
          const verdict = judge.verdict(outcome, closing);
          return verdict ? [{ row, ...(watched[row] as Watched), ...verdict }] : [];
        });
        return [{ exit, network, browser: this.#subject.browser, requests }];
      }),
    );
    const unasked = sendingsOf(rows).filter(({ attempt }) => attempt.route === STAND_IN);
    return {
      watched,
      exits,
      standIns: [...new Set(unasked.map(({ endpoint }) => new URL(endpoint).origin))],
    };
  }
}

/** Throws `BadInput` if the scenario leaves no page to leave, or if there is nothing to watch. */
export function surveyExits(
  loaded: LoadedScenario,
  plan: Plan,
  subject: Subject,
  run: RunScenario,
): Promise<Surveyed> {
  return new Survey(loaded, plan, subject, run).result();
}
