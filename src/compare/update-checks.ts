// A browser checks for a new service worker a moment after a navigation. Steps take real time, so that moment passes
// before the scenario's clock says so. The server keeps the check's request waiting until it does.
import type { WireRequest } from "../agent/network.ts";
import type { Scenario } from "../scenario/types.ts";
import { needsPages } from "../session/pages.ts";

/** The verbs after which a worker may have been asked for a document, or for another worker's script. */
const MAKES_CLIENT = /^(open|goto|navigate|iframe|popup|back|forward|reload|click|rules|worker)$/;
const STARTS_JOB = /^(register|update|unregister)$/;

/** No page has asked for such a check, so the script is its own referrer. */
export function isUpdateCheck({ url, headers }: WireRequest): boolean {
  return headers.has("service-worker") && headers.get("referer") === url.href;
}

export class UpdateChecks {
  readonly #scenario: Scenario;
  readonly #times: readonly number[];
  readonly #delay: number;

  /** `times` has the scenario's clock after each step. */
  constructor(scenario: Scenario, times: readonly number[], delay: number) {
    this.#scenario = scenario;
    this.#times = times;
    this.#delay = delay;
  }

  /** Each navigation puts the check off. */
  #dueAsOf(index: number): number {
    const last = this.#scenario.steps.findLastIndex(({ verb }, at) => at <= index && MAKES_CLIENT.test(verb));
    return (this.#times[last] ?? 0) + this.#delay;
  }

  #stepThatReaches(time: number): number {
    return this.#times.findIndex((after) => after >= time);
  }

  mayFallIn(index: number): boolean {
    const hasWorker = this.#scenario.steps.slice(0, index).some(({ verb }) => verb === "register");
    return hasWorker && this.#stepThatReaches(this.#dueAsOf(index)) === index;
  }

  /** When the server is to get a check that comes during a step: at infinity if the scenario ends first. */
  arrival(index: number): number {
    const scenario = this.#scenario;
    // A worker's own call of `update()` looks the same.
    if (this.#delay === 0 || JSON.stringify(scenario.routes).includes("registration.update(")) return 0;
    const due = this.#dueAsOf(index);
    const end = this.#stepThatReaches(due);
    if (end < 0) return Number.POSITIVE_INFINITY;
    // A check that waits holds up the jobs that are behind it.
    const between = scenario.steps.slice(index, end);
    return needsPages(scenario) || between.some(({ verb }) => STARTS_JOB.test(verb)) ? 0 : due;
  }
}
