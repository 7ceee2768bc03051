// What led to a difference is found by experiment: the head runs again with one edit taken back.
import type { Model } from "../../model.ts";
import type { Step } from "../../scenario/types.ts";
import { type EditedLine, wholeOf } from "./edits/index.ts";
import type { Identity } from "./ids.ts";
import { named, type Parting } from "./lockstep.ts";
import type { Models } from "./models.ts";
import type { Difference } from "./observe/difference.ts";
import { observe } from "./observe/index.ts";
import { gistOf, type Reason } from "./reasons.ts";
import { playSide, type Side } from "./side.ts";

export interface Cause {
  /** The edited branches without which there is no such difference, or else the edited steps that ran. */
  readonly edits: readonly EditedLine[];
  readonly reason: Reason | null;
  /** What the difference has been shown to withstand, such as the clearing of the site's data. */
  readonly circumstance: string | null;
}

/** How many conditions are denied, or algorithms and constants restored, to find a cause. */
const MOST_TRIALS = 12;

const isSameThing = (a: Difference, b: Difference): boolean => a.kind === b.kind && a.what === b.what;

export class Inquiry {
  readonly #parting: Parting;
  readonly #models: Models;
  readonly #steps: readonly Step[];
  #base: Side | undefined;

  constructor(parting: Parting, models: Models) {
    this.#parting = parting;
    this.#models = models;
    this.#steps = parting.scenario.steps.map(named);
  }

  /**
   * The last branch that the difference needs, or else the algorithm or constant, and the reason that goes with it.
   * Null if it merely follows from an earlier difference.
   */
  get key(): Pick<Identity, "edit" | "reason"> | null {
    const { reason, firstRan } = this.#parting;
    const { all } = this.#models.edits;
    const isNew = (edit: number) => firstRan?.includes(edit) ?? true;
    const branch = this.#heldConditions().find((edit) => isNew(edit) && this.#needs(edit));
    const isEntered = (name: string) =>
      firstRan === null ||
      this.#parting.ran.every((edit) => isNew(edit) || !all[edit]?.holders.includes(name));
    const edit = branch ?? this.#neededName(isEntered);
    if (edit === undefined && firstRan) return null;
    return { edit: String(edit ?? ""), reason: reason && all.length > 0 ? gistOf(reason) : "" };
  }

  get cause(): Omit<Cause, "circumstance"> {
    const { ran, ranInStep, reason } = this.#parting;
    const { all, names } = this.#models.edits;
    const needed = this.#heldConditions().filter((edit) => this.#needs(edit));
    const name = needed.length > 0 ? undefined : this.#neededName();
    const steps = ran.filter((at) => {
      const { place, within, holders = [] } = all[at] ?? {};
      return place === within && (name === undefined || holders.includes(name));
    });
    const latest = steps.filter((at) => ranInStep.has(at));
    const others = needed.length > 0 ? [] : latest.length > 0 ? latest : steps;
    const edits = [...needed, ...others].sort((a, b) => a - b).flatMap((at) => all[at]?.shown ?? []);
    const whole = name ?? (names.length === 1 ? names[0] : undefined);
    return { edits: edits.length === 0 && whole ? [wholeOf(whole)] : edits, reason };
  }

  #heldConditions(): number[] {
    const { all } = this.#models.edits;
    return this.#parting.ran
      .filter((at) => all[at]?.shown.branch === "true" && !all[at].isCompound)
      .slice(0, MOST_TRIALS);
  }

  #needs(edit: number): boolean {
    return this.#models.edits.denying(edit, () => this.#isMendedIn(this.#models.head));
  }

  #neededName(isSuspect: (name: string) => boolean = () => true): string | undefined {
    const { names } = this.#models.edits;
    if (names.length < 2 || names.length > MOST_TRIALS) return undefined;
    return names.filter(isSuspect).find((name) => {
      const model = this.#models.headWithout(name);
      return model !== null && this.#isMendedIn(model);
    });
  }

  /** Whether the difference is gone, and no other has come. */
  #isMendedIn(model: Model): boolean {
    const { scenario, difference, all, firstRan } = this.#parting;
    const { base, limits } = this.#models;
    const played = { ...scenario, steps: [...this.#steps] };
    try {
      this.#base ??= playSide(played, base, { limits });
      // A condition that is denied may be all that ends a loop.
      const events = 4 * this.#base.session.ua.log.entries.length + 200;
      const head = playSide(played, model, { limits: { ...limits, events } });
      const left = observe(this.#base, head, this.#steps.at(-1) as Step);
      // Sides that went their own ways earlier may differ whatever the edit does, but then not in the same way.
      const isLeft = (old: Difference) => left.some((one) => isSameThing(one, old) && one.head === old.head);
      if (firstRan) return !head.stop && !all.every(isLeft);
      return left.every((one) => !isSameThing(one, difference) && all.some((old) => isSameThing(one, old)));
    } catch {
      // The patch was not written to run so, and the trial shows nothing.
      return false;
    }
  }
}
