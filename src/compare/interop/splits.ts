// Finds the points of a scenario at which the specs and the browsers do not all do the same.

import type { Difference } from "../../check/diff/observe/difference.ts";
import { isDecisive } from "../../check/diff/observe/index.ts";
import type { Side } from "../../check/diff/side.ts";
import type { Scenario } from "../../scenario/types.ts";
import type { BrowserModel, Part } from "./browser-model.ts";
import { counts, onSubject, showsUse } from "./subjects.ts";
import type { View, Walk } from "./walk.ts";

/** What one browser does about one observable. */
export interface Stance {
  readonly browser: BrowserModel;
  /** It is `apart` if it has gone its own way in something else, and so cannot be compared in this. */
  readonly does: "follows" | "departs" | "lacks" | "apart";
  readonly difference: Difference | undefined;
  /** Why it departs, or went its own way. */
  readonly cause: readonly Part[];
  /** The feature that it lacks. */
  readonly feature: string | null;
}

/** An observable in which some browser differs from the specs. */
export interface Split {
  /** It ends with the step that shows it. */
  readonly scenario: Scenario;
  readonly difference: Difference;
  readonly stances: readonly Stance[];
}

/** Whether the scenario wants a feature that the browser lacks. */
export const isMissed = ({ does, difference }: Stance): boolean =>
  does === "lacks" && difference !== undefined && showsUse(difference);

const lackIn = (cause: readonly Part[]): string | undefined => cause.find(({ lacks }) => lacks)?.lacks;

/** The feature that a browser was asked for, and said that it lacks. */
function featureMissed({ side }: View): string | null {
  for (const { event } of side.session.ua.log.entries)
    if (event.type === "warning" && event.reason === "browser-lacks") return event.detail;
  return null;
}

function firstOfEachKind(differences: readonly Difference[]): Difference[] {
  return differences.filter(({ kind }, at) => differences.findIndex((one) => one.kind === kind) === at);
}

/** The causes that earlier scenarios had, by browser and kind of difference, the latest first. Most come again. */
export type Hints = Map<string, Part[][]>;

const MOST_HINTS = 4;

export interface SplitOptions {
  readonly hints?: Hints;
  /** Looks at one difference of each kind, and leaves a browser be once it has gone its own way. The rest is seldom new. */
  readonly isHasty?: boolean;
}

/** The causes of what differs in one browser in the course of one walk. */
export class Causes {
  readonly #view: View;
  readonly #walk: Walk;
  readonly #hints: Hints;
  readonly #isHasty: boolean;
  readonly #known: Part[][] = [];
  /** Those that have made it go its own way. */
  readonly #partings: Part[][] = [];

  constructor(walk: Walk, view: View, { hints = new Map(), isHasty = false }: SplitOptions = {}) {
    this.#walk = walk;
    this.#view = view;
    this.#hints = hints;
    this.#isHasty = isHasty;
  }

  get isDone(): boolean {
    return this.#isHasty && this.#partings.length > 0;
  }

  /** Call it after each step. It gives the new differences that are worth a look. */
  update(): Difference[] {
    if (this.isDone) return [];
    const all = this.#view.fresh.filter(counts);
    const fresh = this.#isHasty ? firstOfEachKind(all).slice(0, this.#view.isApart ? 1 : undefined) : all;
    this.#partings.push(...fresh.filter(isDecisive).map((difference) => this.#of(difference)));
    return fresh;
  }

  /** `other` is the side that differs in the subject, if that is none of the walk's browsers. */
  stanceOn(subject: Difference, other?: Side): Stance {
    const { browser, all } = this.#view;
    const difference = onSubject(all, subject);
    const follows = this.#walk.follows(this.#view, subject, other);
    const parting = this.#partings.find(lackIn) ?? this.#partings.at(-1) ?? [];
    const cause = difference ? this.#of(difference) : follows ? [] : parting;
    // A browser that has no such feature does nothing with it, and may do as the specs do by mere chance.
    const missed = difference ? null : featureMissed(this.#view);
    const feature = lackIn(cause) ?? missed;
    const does = feature !== null ? "lacks" : difference ? "departs" : follows ? "follows" : "apart";
    return { browser, does, difference, cause: does === "lacks" && !lackIn(cause) ? [] : cause, feature };
  }

  #of(difference: Difference): Part[] {
    const { browser } = this.#view;
    const key = `${browser.profile.id} ${difference.kind}`;
    const hints = this.#hints.get(key) ?? [];
    const cause =
      [...this.#known, ...hints].find((one) => this.#walk.explains(browser, one, difference)) ??
      this.#walk.causeOf(browser, difference);
    if (!this.#known.includes(cause)) this.#known.push(cause);
    // Of several parts, fewer might do in another scenario.
    if (cause.length === 1) this.#hints.set(key, [...new Set([cause, ...hints])].slice(0, MOST_HINTS));
    return cause;
  }
}

/** Yields each split while the walk stands at its step. One whose causes have all shown already is a mere consequence. */
export function* splitsOf(walk: Walk, options?: SplitOptions): Generator<Split> {
  const causes = walk.views.map((view) => new Causes(walk, view, options));
  const told = new Set<Part>();
  for (const _ of walk.steps()) {
    const fresh = causes.flatMap((one) => one.update());
    for (const difference of fresh.toSorted((a, b) => Number(isDecisive(b)) - Number(isDecisive(a)))) {
      const stances = causes.map((one) => one.stanceOn(difference));
      const parts = stances.flatMap((stance) =>
        stance.does === "departs" || isMissed(stance) ? stance.cause : [],
      );
      if (parts.every((part) => told.has(part))) continue;
      for (const part of parts) told.add(part);
      yield { scenario: walk.scenario, difference, stances };
    }
    if (causes.every(({ isDone }) => isDone)) return;
  }
}
