// A browser checks for a new service worker a moment after a navigation. Steps take real time, so that moment passes
// before the scenario's clock says so. The server keeps the check's request waiting until it does.
import type { Prediction, RunConditions } from "../browsers/observation.ts";
import type { Scenario } from "../scenario/types.ts";

/** The verbs after which a check may be due: they make a worker's client, or end a prefetch. */
const LEADS_TO_CHECK = /^(open|goto|navigate|iframe|popup|back|forward|reload|click|rules|remove|worker)$/;
/** A step that starts a job, or a script that may, as JSON. */
const STARTS_JOB = /"verb":"(register|update|unregister)"|\.(register|update|unregister)\(/;

/** No page has asked for such a check, so the script is its own referrer. A browser that sends none just validates it. */
export function isUpdateCheck(url: string, header: (name: string) => string | null | undefined): boolean {
  const referrer = header("referer");
  return (
    header("service-worker") === "script" &&
    (referrer ? referrer === url : header("cache-control") === "max-age=0")
  );
}

/** The indexes of the steps in which the model makes one. */
export function stepsWithUpdateChecks(predictions: readonly Prediction[]): number[] {
  return predictions.flatMap(({ requests }, index) => {
    const added = requests.slice(predictions[index - 1]?.requests.length);
    return added.some(({ url, headers }) => isUpdateCheck(url, (name) => headers[name])) ? index : [];
  });
}

export class UpdateChecks {
  readonly #scenario: Scenario;
  readonly #times: readonly number[];
  readonly #predicted: readonly number[];
  readonly #delay: number;

  constructor(scenario: Scenario, { times, updateChecks = [] }: RunConditions, delay: number) {
    this.#predicted = updateChecks;
    this.#scenario = scenario;
    this.#times = times;
    this.#delay = delay;
  }

  /** With no referrer to tell by, a check that comes during such a step is taken for the page's own. */
  mayBeAskedFor(index: number): boolean {
    return STARTS_JOB.test(JSON.stringify(this.#scenario.steps[index] ?? null));
  }

  /** Each navigation that the worker gets puts the check off. Not every one does, so the model may have it sooner. */
  #dueAsOf(index: number): number {
    const last = this.#scenario.steps.findLastIndex(
      ({ verb }, at) => at <= index && LEADS_TO_CHECK.test(verb),
    );
    const next = this.#predicted.find((step) => step >= index) ?? -1;
    return Math.min((this.#times[last] ?? 0) + this.#delay, this.#times[next] ?? Number.POSITIVE_INFINITY);
  }

  #stepThatReaches(time: number): number {
    return this.#times.findIndex((after) => after >= time);
  }

  mayFallIn(index: number): boolean {
    if (this.#predicted.includes(index)) return true;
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
    return STARTS_JOB.test(JSON.stringify([scenario.routes, between])) ? 0 : due;
  }
}
