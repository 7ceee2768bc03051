import type { CaseView, RequestRow, Run } from "../data.ts";
import type { AxisKind } from "./axis.ts";
import { Comparison } from "./comparison.ts";

/** What the reader has chosen in one scenario. */
export interface Choice {
  step: number;
  request: RequestRow | undefined;
  axis: AxisKind;
  zoom: number;
  /** Which of the two was chosen last. The waterfall zooms in on that. */
  focus: "step" | "request";
  filter: string;
}

/** One scenario on the screen: its runs, what is chosen, and the parts that follow the choice. */
export class Scene {
  readonly runs: readonly Run[];
  readonly comparison: Comparison;
  /** The steps of the run that went furthest. */
  readonly steps: Run["steps"];
  readonly choice: Choice;
  readonly #watchers: { keys: readonly (keyof Choice)[]; update: () => void }[] = [];

  constructor({ runs, problems }: CaseView) {
    this.runs = runs;
    this.comparison = new Comparison(runs);
    this.steps = runs.map(({ steps }) => steps).toSorted((a, b) => b.length - a.length)[0] ?? [];
    const request = this.#mostTelling();
    const blamed = problems.find(({ step }) => step !== undefined)?.step;
    const parting = this.steps.findIndex((_, index) => this.comparison.differingSteps.has(index + 1)) + 1;
    const step = parting || (blamed && this.stepNumbered(blamed)) || (request && this.stepOf(request)) || 1;
    this.choice = { step, request, axis: "events", zoom: 1, focus: "step", filter: "" };
  }

  /** Calls `update` at `start`, and whenever one of these parts of the choice changes. */
  watch(keys: readonly (keyof Choice)[], update: () => void): void {
    this.#watchers.push({ keys, update });
  }

  /** Call it once the parts are in the document, and so have their sizes. */
  start(): void {
    for (const { update } of this.#watchers) update();
  }

  choose(changes: Partial<Choice>): void {
    const before = { ...this.choice };
    Object.assign(this.choice, changes);
    for (const { keys, update } of this.#watchers)
      if (keys.some((key) => before[key] !== this.choice[key])) update();
  }

  goToStep(step: number): void {
    this.choose({ step: Math.max(1, Math.min(this.steps.length, step)), focus: "step" });
  }

  goToRequest(request: RequestRow | undefined): void {
    this.choose({ request, focus: "request" });
  }

  /** The chosen request as this run has it. */
  requestIn(run: Run): RequestRow | undefined {
    const { request } = this.choice;
    return request && (run.requests.includes(request) ? request : this.comparison.counterpart(request));
  }

  stepOf(request: RequestRow): number {
    return this.runs.find(({ requests }) => requests.includes(request))?.ticks[request.start]?.[0] ?? 1;
  }

  /** The number that the file gives to a step. */
  numberOf(step: number): number {
    return this.steps[step - 1]?.number ?? step;
  }

  /** Of a `repeat`'s rounds, the first that failed. 0 if the run never got there. */
  stepNumbered(wanted: number): number {
    const failed = this.steps.findIndex(({ number, hasFailed }) => number === wanted && hasFailed);
    return 1 + (failed >= 0 ? failed : this.steps.findIndex(({ number }) => number === wanted));
  }

  #mostTelling(): RequestRow | undefined {
    const all = this.runs.flatMap(({ requests }) => requests);
    return (
      all.find((request) => this.comparison.differs(request)) ??
      all.find(({ outcome }) => outcome.tone === "bad") ??
      all.find(({ outcome }) => outcome.label === "unused") ??
      all.find(({ outlives }) => outlives) ??
      all.findLast(({ kind }) => kind !== "navigation") ??
      all.at(-1)
    );
  }
}
