import type { Scenario } from "../../scenario/types.ts";
import { towardExport } from "../../wpt/export/obstacles.ts";
import type { Hit } from "../campaign/search.ts";
import { Inquiry } from "./cause.ts";
import { idOf, partsOf } from "./ids.ts";
import {
  BaseFault,
  type Comparison,
  compareInLockstep,
  type LockstepOptions,
  type Parting,
  withoutChecks,
} from "./lockstep.ts";
import type { Models } from "./models.ts";
import { regressionTest } from "./regression.ts";
import { baseAlsoReaches } from "./schedules.ts";

/** The id of every difference that the base also reaches under another schedule, so that those hide no others. */
export const scheduleOnly = "schedule";

const FEW_SCHEDULES = 8;

const messageOf = ({ difference: { what, base, head } }: Parting): string =>
  `${what}: ${base} on the base, ${head} on the head`;

/** Turns comparisons into the hits that the shrinker and the campaign work with. */
export class Judge {
  readonly models: Models;

  constructor(models: Models) {
    this.models = models;
  }

  /** A scenario that makes the base itself throw is a matter for `fuzz`. */
  compare(scenario: Scenario, options?: LockstepOptions): Comparison {
    try {
      return compareInLockstep(scenario, this.models, options);
    } catch (error) {
      if (error instanceof BaseFault) return { partings: [], steps: 0, ran: new Set() };
      throw error;
    }
  }

  /** Null for what merely follows from an earlier difference. */
  idOf(parting: Parting): string | null {
    const { scenario, difference } = parting;
    const hasRace = scenario.schedule?.length || scenario.steps.some(({ settle }) => settle === false);
    const isSuspect = hasRace || /order|callbacks/.test(difference.kind);
    if (isSuspect && baseAlsoReaches(parting, this.models, FEW_SCHEDULES)) return scheduleOnly;
    const { key } = new Inquiry(parting, this.models);
    return key && idOf({ kind: difference.kind, ...key, circumstance: "" });
  }

  hitOf(parting: Parting, id: string): Hit {
    return { id, message: messageOf(parting), scenario: parting.scenario };
  }

  /** The first of each id. */
  hitsOf({ partings }: Pick<Comparison, "partings">): Hit[] {
    const hits = new Map<string, Hit>();
    for (const parting of partings) {
      const id = this.idOf(parting);
      if (id !== null && !hits.has(id)) hits.set(id, this.hitOf(parting, id));
    }
    return [...hits.values()];
  }

  partingOf(scenario: Scenario, id: string): Parting | undefined {
    const { kind, circumstance } = partsOf(id);
    const isLastOnly = circumstance !== "";
    return this.compare(withoutChecks(scenario), { isLastOnly }).partings.find(
      (parting) =>
        (id === scheduleOnly || kind === parting.difference.kind) &&
        (isLastOnly || this.idOf(parting) === id),
    );
  }

  reproduce(scenario: Scenario, id: string): Hit | null {
    const parting = this.partingOf(scenario, id);
    return parting ? this.hitOf(parting, id) : null;
  }

  /** The same finding, as near as it gets to one that `export` can take. */
  #plainest(hit: Hit): Hit {
    const reproduce = (candidate: Scenario) => this.reproduce(candidate, hit.id);
    const plain = towardExport(hit.scenario, (candidate) => reproduce(candidate)?.scenario ?? null);
    return (plain !== hit.scenario && reproduce(plain)) || hit;
  }

  /** Makes a regression test of a hit. `spec` names the base's patches. */
  finish(shrunk: Hit, spec: readonly string[]): Hit {
    const hit = this.#plainest(shrunk);
    const parting = this.partingOf(hit.scenario, hit.id);
    const checked = parting && regressionTest(parting, this.models);
    const { invariants: _strict, spec: _own, ...test } = checked ?? hit.scenario;
    const message =
      parting && !checked
        ? `${hit.message} (no expectation can show this, so the file has none)`
        : hit.message;
    const name = `${partsOf(hit.id).kind}: what ${this.models.changes.map(({ id }) => id).join(" and ")} changes`;
    return {
      ...hit,
      message,
      scenario: { ...test, name, description: message, ...(spec.length > 0 && { spec: [...spec] }) },
    };
  }
}
