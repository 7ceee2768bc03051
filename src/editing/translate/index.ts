import type { Passage } from "../prose/passages.ts";
import type { Step } from "../prose/steps.ts";
import type { Additions, Hole, Site, StepOptions, Translation } from "./results.ts";

export type * from "./results.ts";

/** The revision of a spec whose prose is to be translated. */
export interface Revision {
  /** Where the spec is published, as `PinnedSpec` has it. */
  readonly url: string;
  readonly passages: readonly Passage[];
  /** The passages before the change. What they lack is new, and is translated too. */
  readonly before: readonly Passage[];
  /** An expression that stands for a hole, as a statement or as a condition. */
  readonly spellHole: (hole: Hole) => string;
}

/** Turns the prose of one revision into TypeScript over the model. It never guesses: what it is unsure of is a hole. */
export interface Translator {
  /** The site at an offset in some TypeScript, which is one or more top-level declarations. */
  siteAt(source: string, offset: number): Site;
  /** A step of one of the revision's passages, with its substeps, as statements that carry its marks. */
  translateStep(step: Step, site: Site, options?: StepOptions): Translation;
  /** Several steps of one list, in order. Each sees what those before it declare, and an "Otherwise" joins its "If". */
  translateSteps(steps: readonly Step[], site: Site, options?: StepOptions): Translation;
  /**
   * Only the test of a step that is one "If", "Otherwise, if" or "While", or of a branch of a switch, as an expression.
   * It is null for any other step.
   */
  translateCondition(step: Step, site: Site): Translation | null;
  /** The revision's new fields, constants, algorithms, enumeration values and dictionary members. Steps can use them all. */
  additions(): Additions;
}

export async function loadTranslator({ spellHole }: Revision): Promise<Translator> {
  const translateSteps = (steps: readonly Step[]): Translation => {
    const holes = steps.map(
      (step): Hole => ({ step, part: "step", reason: "no term is bound to the model" }),
    );
    const code = holes.map((hole) => `${spellHole(hole)}; // ${hole.step.number}`).join("\n");
    return { code, holes, imports: [], isElse: false, reads: [], sets: [], declares: [] };
  };
  const flags = { isGenerator: false, isNested: false, isInLoop: false };
  const adds = { constants: {}, enumerations: {}, requestOptions: {} };
  return {
    siteAt: () => ({ within: "", variables: [], reserved: [], returns: "unknown", ...flags }),
    translateStep: (step) => translateSteps([step]),
    translateSteps,
    translateCondition: () => null,
    additions: () => ({ declarations: {}, algorithms: [], imports: [], passages: [], ...adds }),
  };
}
