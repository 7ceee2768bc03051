import type { Limits } from "../../agent/settings.ts";
import { isSame, named, settledSteps } from "../../check/diff/lockstep.ts";
import type { Difference } from "../../check/diff/observe/difference.ts";
import { isDecisive, observe } from "../../check/diff/observe/index.ts";
import { Side } from "../../check/diff/side.ts";
import { withThrows } from "../../check/generate/generated-case.ts";
import { getOrCreate } from "../../infra/lists.ts";
import type { Model } from "../../model.ts";
import type { Scenario, Step } from "../../scenario/types.ts";
import type { BrowserModel, Part } from "./browser-model.ts";
import { leastThatSuffice } from "./least.ts";
import { onSubject } from "./subjects.ts";

/** What one step left in one browser, held against the specs. */
export interface View {
  readonly browser: BrowserModel;
  readonly side: Side;
  /** All that differs, the likeliest cause first. */
  all: readonly Difference[];
  /** Those that the step before did not have. */
  fresh: readonly Difference[];
  /** Whether it has gone its own way, as with a request that the specs do not make. */
  isApart: boolean;
}

/** One scenario, taken step by step through the specs and some browsers. */
export class Walk {
  readonly specs: Side;
  readonly views: readonly View[];
  readonly #scenario: Scenario;
  readonly #limits: Partial<Limits> | undefined;
  readonly #performed: Step[] = [];
  readonly #done: Step[] = [];
  readonly #observed = new Map<Side, WeakMap<Side, Difference[]>>();
  /** Runs under some parts of a profile, which are asked about again and again. */
  readonly #kept = new Map<string, { side: Side; steps: number }>();

  /** The scenario has no checks, and its pages have been loaded. */
  constructor(scenario: Scenario, specs: Model, browsers: readonly BrowserModel[], limits?: Partial<Limits>) {
    this.#scenario = scenario;
    this.#limits = limits;
    const start = (model: Model) => new Side(scenario, model, { limits });
    this.specs = start(specs);
    this.views = browsers.map((browser) => ({
      browser,
      side: start(browser.whole),
      all: [],
      fresh: [],
      isApart: false,
    }));
  }

  /** The scenario up to and with the latest step. It passes under the specs. */
  get scenario(): Scenario {
    return { ...this.#scenario, steps: [...this.#done] };
  }

  /** Yields the number of steps that are done, after each, for as long as the specs can carry them out. */
  *steps(): Generator<number> {
    for (const [index, step] of settledSteps(this.#scenario).entries()) {
      const performed = named(step, index);
      this.specs.perform(performed);
      if (this.specs.stop) return;
      this.#performed.push(performed);
      this.#observed.clear();
      this.#done.push(
        this.specs.hasFailed ? { verb: "wait", duration: 0 } : withThrows(step, this.specs.session),
      );
      for (const view of this.views) {
        const hadStopped = view.side.stop !== null;
        view.side.perform(performed);
        const all = hadStopped ? [] : this.differencesOf(view.side);
        view.fresh = all.filter((now) => !view.all.some((old) => isSame(now, old)));
        view.all = all;
        view.isApart ||= all.some(isDecisive);
      }
      yield index + 1;
    }
  }

  /** What differs in a side that has done the steps so far. */
  differencesOf(side: Side, base = this.specs): Difference[] {
    const bySide = getOrCreate(this.#observed, base, () => new WeakMap<Side, Difference[]>());
    if (!bySide.has(side)) bySide.set(side, observe(base, side, this.#performed.at(-1) as Step));
    return bySide.get(side) as Difference[];
  }

  /**
   * Whether a browser does as the specs do in something that another side differs in. One that has gone its own way
   * may not have the thing at all, so it must be seen to differ from that side just as the specs do.
   */
  follows(view: View, subject: Difference, other = this.#sideWith(subject)): boolean {
    if (onSubject(view.all, subject) || view.side.stop) return false;
    return !view.isApart || onSubject(this.differencesOf(other, view.side), subject)?.base === subject.base;
  }

  #sideWith(subject: Difference): Side {
    return (this.views.find(({ all }) => onSubject(all, subject)) as View).side;
  }

  /** Another model's run of the steps so far. */
  play(model: Model): Side {
    // It starts from the whole scenario, whose later steps may need pages.
    const side = new Side(this.#scenario, model, { limits: this.#limits });
    for (const step of this.#performed) side.perform(step);
    return side;
  }

  /** Whether a model has this very difference after the latest step. */
  shows(model: Model, difference: Difference): boolean {
    return this.#has(() => this.play(model), difference);
  }

  /** The same for some parts of a profile, whose run is kept for the next time. */
  explains(browser: BrowserModel, cause: readonly Part[], difference: Difference): boolean {
    const key = [browser.profile.id, ...cause.map(({ id }) => id)].join();
    const catchUp = (): Side => {
      const kept = getOrCreate(this.#kept, key, () => ({
        side: this.play(browser.only(cause)),
        steps: this.#performed.length,
      }));
      while (kept.steps < this.#performed.length) kept.side.perform(this.#performed[kept.steps++] as Step);
      return kept.side;
    };
    return this.#has(catchUp, difference);
  }

  /** The fewest parts of the browser's profile that bring about one of its differences. */
  causeOf(browser: BrowserModel, difference: Difference): Part[] {
    return leastThatSuffice(
      browser.parts,
      (some) => some.length > 0 && this.shows(browser.only(some), difference),
    );
  }

  #has(run: () => Side, difference: Difference): boolean {
    try {
      return onSubject(this.differencesOf(run()), difference)?.head === difference.head;
    } catch {
      // These parts were not written to run without the others, and the trial shows nothing.
      return false;
    }
  }
}
