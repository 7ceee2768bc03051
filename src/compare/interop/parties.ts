import type { Limits } from "../../agent/settings.ts";
import type { BrowserProfile } from "../../browsers/profile.ts";
import { withoutChecks } from "../../check/diff/lockstep.ts";
import type { Difference } from "../../check/diff/observe/difference.ts";
import { regressionTest } from "../../check/diff/regression.ts";
import { baseAlsoReaches } from "../../check/diff/schedules.ts";
import { createModel } from "../../model.ts";
import type { Scenario } from "../../scenario/types.ts";
import { needsPages } from "../../session/pages.ts";
import { BrowserModel } from "./browser-model.ts";
import { type BrowserPart, type Group, standingOf } from "./group.ts";
import { browsersIn, findPattern, type Pattern, patternsOf } from "./pattern.ts";
import { algorithmsBehind } from "./spec-steps.ts";
import { Causes, type SplitOptions, type Stance, splitsOf } from "./splits.ts";
import { onSubject } from "./subjects.ts";
import { Walk } from "./walk.ts";

/** The specs and the browsers that are held against each other. A scenario's pages must have been loaded. */
export class Parties {
  readonly specs = createModel();
  readonly browsers: readonly BrowserModel[];
  /** Lower bounds than usual, for generated scenarios. */
  limits: Partial<Limits> | undefined;

  constructor(profiles: readonly BrowserProfile[]) {
    this.browsers = profiles.map((profile) => new BrowserModel(profile));
  }

  /** Each pattern that a scenario shows, with the scenario as far as that. `stop` says why the specs did not get to its end. */
  patternsIn(
    scenario: Scenario,
    options?: SplitOptions,
  ): { found: Map<Pattern, Scenario>; stop: string | undefined } {
    const [found, walk] = [new Map<Pattern, Scenario>(), this.#walk(scenario)];
    for (const split of splitsOf(walk, options))
      for (const pattern of patternsOf(split)) if (!found.has(pattern)) found.set(pattern, split.scenario);
    return { found, stop: walk.specs.stop?.message };
  }

  /** The scenario as far as it takes to show a pattern, or null if it does not. */
  reproduce(scenario: Scenario, pattern: Pattern): Scenario | null {
    const { all } = browsersIn(pattern);
    const browsers = this.browsers.filter(({ profile }) => all.includes(profile.id));
    return findPattern(this.#walk(scenario, browsers), pattern)?.scenario ?? null;
  }

  /** Looks afresh at all the browsers, since a shrunk scenario may let one be compared that had gone apart. */
  groupOf(given: Scenario, pattern: Pattern): Group | null {
    const walk = this.#walk(given);
    const causes = walk.views.map((view) => new Causes(walk, view));
    const found = findPattern(walk, pattern, () => causes.map((one) => one.update()));
    if (found === null) return null;
    const { scenario, difference } = found;
    const stances = causes.map((one) => one.stanceOn(difference));
    const browsers = stances.map((stance) => this.#partOf(walk, stance, difference));
    const { departing } = browsersIn(pattern);
    const culprits = stances.filter(({ browser }) => departing.includes(browser.profile.id));
    const isMissing = culprits.every(({ does }) => does === "lacks");
    const isOrderOnly =
      !isMissing &&
      stances.every((stance) => stance.does !== "departs" || this.#isOrderOnly(scenario, stance));
    const [{ browser, difference: own = difference }] = culprits as [Stance];
    const models = { base: this.specs, head: browser.whole, limits: this.limits };
    return {
      ...(isMissing ? { kind: "missing feature", alone: null } : standingOf(browsers, isOrderOnly)),
      observable: difference.what,
      specs: difference.base,
      browsers,
      isOrderOnly,
      scenario: regressionTest({ scenario, difference: own, all: [] }, models) ?? scenario,
    };
  }

  #walk(scenario: Scenario, browsers = this.browsers): Walk {
    return new Walk(withoutChecks(scenario), this.specs, browsers, this.limits);
  }

  #isOrderOnly(scenario: Scenario, { browser, cause }: Stance): boolean {
    const models = { base: this.specs, head: browser.only(cause), limits: this.limits };
    return baseAlsoReaches({ scenario }, models, needsPages(scenario) ? 4 : 8, needsPages(scenario) ? 0 : 20);
  }

  #partOf(
    walk: Walk,
    { browser, does, difference, cause, feature }: Stance,
    subject: Difference,
  ): BrowserPart {
    const departure = does === "departs" ? difference : undefined;
    return {
      browser: browser.profile.id,
      name: browser.profile.name,
      does,
      value: difference?.head ?? (does === "follows" ? subject.base : null),
      lacks: feature,
      quirks: cause.flatMap(({ quirk }) =>
        quirk ? { id: quirk.id, summary: quirk.summary, source: quirk.source } : [],
      ),
      settings: cause.flatMap(({ id, quirk }) => (quirk ? [] : id)),
      algorithms: departure ? algorithmsBehind(walk, browser, cause, departure) : [],
      constants: departure ? cause.flatMap(({ constants = {} }) => Object.keys(constants)) : [],
      witness: departure ? this.#witness(walk.scenario, browser, departure) : null,
    };
  }

  /** A regression test with the sides changed over. */
  #witness(scenario: Scenario, { whole }: BrowserModel, subject: Difference): Scenario | null {
    const { specs, limits } = this;
    const walk = new Walk(scenario, whole, [], limits);
    if (Array.from(walk.steps()).length < scenario.steps.length) return null;
    const difference = onSubject(walk.differencesOf(walk.play(specs)), subject);
    const models = { base: whole, head: specs, limits };
    return difference ? regressionTest({ scenario: walk.scenario, difference, all: [] }, models) : null;
  }
}
