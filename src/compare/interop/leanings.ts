import type { BrowserProfile } from "../../browsers/profile.ts";
import { withoutChecks } from "../../check/diff/lockstep.ts";
import type { Sides } from "../../check/diff/models.ts";
import type { Difference } from "../../check/diff/observe/difference.ts";
import type { DiffFinding } from "../../check/diff/report.ts";
import { caseLimits } from "../../check/generate/index.ts";
import type { BrowserLeaning, Leaning } from "../../check/review/direction.ts";
import { BrowserModel } from "./browser-model.ts";
import { Causes, type Stance } from "./splits.ts";
import { Walk } from "./walk.ts";

function leaningOf(
  { browser, does, difference, cause, feature }: Stance,
  change: Difference,
): BrowserLeaning {
  const { id, name } = browser.profile;
  const departs = difference?.head === change.head ? "toward" : "neither";
  return {
    browser: id,
    name,
    direction: ({ follows: "away", departs, lacks: "lacks", apart: "unknown" } as const)[does],
    value: difference?.head ?? (does === "follows" ? change.base : null),
    lacks: feature,
    causes:
      does === "follows" ? [] : cause.map((part) => (part.quirk ? `${id}/${part.id}` : `setting ${part.id}`)),
  };
}

function unknownIn({ id, name }: BrowserProfile): BrowserLeaning {
  return { browser: id, name, direction: "unknown", value: null, lacks: null, causes: [] };
}

/** What each browser does in the scenario of each difference. The scenarios' pages must have been loaded. */
export function leaningsOn(
  findings: readonly (DiffFinding & { readonly models: Sides })[],
  profiles: readonly BrowserProfile[],
): Leaning[] {
  // What the old text does too, under another schedule, is no move at all.
  const moves = findings.filter(({ explanation }) => explanation && !explanation.isScheduleOnly);
  const browsers = moves.length > 0 ? profiles.map((profile) => new BrowserModel(profile)) : [];
  return moves.map(({ id, file, scenario, explanation, models }) => {
    const walk = new Walk(withoutChecks(scenario), models.base, browsers, caseLimits);
    const causes = walk.views.map((view) => new Causes(walk, view));
    for (const done of walk.steps()) {
      for (const one of causes) one.update();
      if (done === explanation?.step) break;
    }
    const head = walk.play(models.head);
    const change = walk.differencesOf(head).find(({ what }) => what === explanation?.differences[0]?.what);
    if (!change) return { id, file, browsers: profiles.map(unknownIn) };
    return { id, file, browsers: causes.map((one) => leaningOf(one.stanceOn(change, head), change)) };
  });
}
