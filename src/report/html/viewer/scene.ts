import type { CaseView, ProblemView, RequestRow, Run } from "../data.ts";
import type { AxisKind } from "./axis.ts";
import { Comparison } from "./comparison.ts";
import { openingOf, spotOf, stepOfProblem, subjectAt } from "./opening.ts";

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
  readonly #item: CaseView;
  /** The steps at which an invariant broke, which the runs do not know of. */
  readonly #blamed: ReadonlySet<number>;

  constructor(item: CaseView) {
    const { runs, problems, partsAt } = item;
    this.#item = item;
    this.runs = runs;
    this.comparison = new Comparison(runs);
    this.steps = runs.map(({ steps }) => steps).toSorted((a, b) => b.length - a.length)[0] ?? [];
    this.#blamed = new Set(problems.filter(({ invariant }) => invariant).map(stepOfProblem));
    const opening = openingOf(item, this.comparison);
    const { request } = opening;
    if (partsAt !== undefined) this.comparison.mark(partsAt, request);
    const step = Math.min(opening.step, this.steps.length) || (request && this.stepOf(request)) || 1;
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

  /** `step 3`, or in a `repeat`, `step 3, round 2`. */
  nameOf(step: number): string {
    const round = this.steps[step - 1]?.round;
    return `step ${this.numberOf(step)}${round === undefined ? "" : `, round ${round}`}`;
  }

  hasFailed(step: number): boolean {
    return this.#blamed.has(step) || this.runs.some(({ steps }) => steps[step - 1]?.hasFailed);
  }

  /** A step that failed brings its own request with it, or none. */
  pickStep(step: number): void {
    const problem = this.#item.problems.find((one) => stepOfProblem(one) === step);
    if (problem) return this.goToProblem(problem);
    if (this.hasFailed(step)) this.choose({ request: subjectAt(this.runs, step) });
    this.goToStep(step);
  }

  goToProblem(problem: ProblemView): void {
    const { step, request } = spotOf(this.#item, problem);
    this.choose({ request });
    this.goToStep(step);
  }
}
