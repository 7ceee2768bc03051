// What keeps one group apart from another, and what the shrinker must keep.

import type { Difference } from "../../check/diff/observe/difference.ts";
import type { Scenario } from "../../scenario/types.ts";
import type { Part } from "./browser-model.ts";
import { isMissed, type Split, type Stance } from "./splits.ts";
import { counts, onSubject, showsUse } from "./subjects.ts";
import type { View, Walk } from "./walk.ts";

/** By browser: the ids of the parts that make it depart, and a number that is the same for those that agree. */
type Roles = Record<string, "follows" | { readonly cause: readonly string[]; readonly camp: number }>;

/** A browser that it leaves out may do anything. It is JSON, so that it can be a search's id. */
export type Pattern = string;

const idsOf = (parts: readonly Part[]): string[] => parts.map(({ id }) => id);

function campOf(difference: Difference | undefined, all: readonly (Difference | undefined)[]): number {
  return all.findIndex((other) => other?.head === difference?.head);
}

function patternOf(departing: readonly Stance[], following: readonly Stance[]): Pattern {
  const differences = departing.map(({ difference }) => difference);
  const roles: Roles = Object.fromEntries([
    ...departing.map(({ browser, cause, difference }) => [
      browser.profile.id,
      { cause: idsOf(cause), camp: campOf(difference, differences) },
    ]),
    ...following.map(({ browser }) => [browser.profile.id, "follows"]),
  ]);
  return JSON.stringify(roles);
}

/** One for the behaviour that differs, and one for each feature that is missing. */
export function patternsOf({ stances }: Split): Pattern[] {
  const having = (does: Stance["does"]) => stances.filter((stance) => stance.does === does);
  const lacking = stances.filter(isMissed);
  return [
    ...(having("departs").length > 0 ? [patternOf(having("departs"), having("follows"))] : []),
    ...lacking.map((stance) => patternOf([stance], [])),
  ];
}

/** The ids of the browsers that a pattern says something of, and of those among them that depart. */
export function browsersIn(pattern: Pattern): { all: string[]; departing: string[] } {
  const roles: Roles = JSON.parse(pattern);
  const all = Object.keys(roles);
  return { all, departing: all.filter((id) => roles[id] !== "follows") };
}

function fits(walk: Walk, roles: Roles, subject: Difference): boolean {
  const roleOf = ({ browser }: View) => roles[browser.profile.id];
  const differences = walk.views.flatMap((view) =>
    typeof roleOf(view) === "object" ? [onSubject(view.all, subject)] : [],
  );
  const looksRight = (view: View): boolean => {
    const [role, difference] = [roleOf(view), onSubject(view.all, subject)];
    if (role === "follows") return walk.follows(view, subject);
    return !role || (difference !== undefined && campOf(difference, differences) === role.camp);
  };
  const hasCause = (view: View): boolean => {
    const role = roleOf(view);
    if (typeof role !== "object") return true;
    const cause = view.browser.parts.filter(({ id }) => role.cause.includes(id));
    if (cause.some(({ lacks }) => lacks) && !showsUse(subject)) return false;
    return walk.explains(view.browser, cause, onSubject(view.all, subject) as Difference);
  };
  return walk.views.every(looksRight) && walk.views.every(hasCause);
}

/** Takes the walk to the first step that shows the pattern. `afterStep` is called before each step is looked at. */
export function findPattern(
  walk: Walk,
  pattern: Pattern,
  afterStep?: () => void,
): { scenario: Scenario; difference: Difference } | null {
  const roles: Roles = JSON.parse(pattern);
  const departing = walk.views.filter(({ browser }) => typeof roles[browser.profile.id] === "object");
  for (const _ of walk.steps()) {
    afterStep?.();
    const difference = departing
      .flatMap(({ fresh }) => fresh)
      .find((one) => counts(one) && fits(walk, roles, one));
    if (difference) return { scenario: walk.scenario, difference };
  }
  return null;
}
