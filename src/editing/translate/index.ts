import { getOrCreate } from "../../infra/lists.ts";
import { livingAlgorithms } from "../../model.ts";
import { type CodeIndex, codeOf, type Declaration, loadCodeIndex } from "../code-index.ts";
import type { Expression } from "../prose/grammar/syntax.ts";
import type { Passage } from "../prose/passages.ts";
import type { Step } from "../prose/steps.ts";
import { findAdditions } from "./additions.ts";
import { assignment, returnOf } from "./assignments.ts";
import { parts } from "./bindings/places.ts";
import { translateCondition } from "./conditions.ts";
import { Context, type Frame, type Give, type Rules, type World } from "./context.ts";
import { translateExpression } from "./expressions.ts";
import { marked } from "./layout.ts";
import { loadModelIndex } from "./model-index.ts";
import { freeNames, importsOf } from "./names.ts";
import { isOtherwise, Outline } from "./outline.ts";
import type { Additions, Hole, Site, StepOptions, Translation, VariableUse } from "./results.ts";
import { SiteReader } from "./site.ts";
import { translateStatements } from "./statements.ts";
import {
  bodyOf,
  branchTest,
  conditionsOf,
  guardOf,
  holeOf,
  translateBranches,
  translateSteps,
} from "./steps.ts";
import { spell, Types } from "./types.ts";
import { attempt, fail, Rank, Untranslatable } from "./values.ts";
import { Vocabulary } from "./vocabulary.ts";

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
  /** Whether the editor has filled a hole with code that waits. A new algorithm with such code is a generator. */
  readonly waitsIn?: (passage: Passage, hole: Hole) => boolean;
}

/** Turns the prose of one revision into TypeScript over the model. It never guesses: what it is unsure of is a hole. */
export interface Translator {
  /** The site at an offset in some TypeScript, which is one or more top-level declarations. */
  siteAt(source: string, offset: number): Site;
  /**
   * A step of one of the revision's passages, with its substeps, as statements that carry its marks. For a branch of a
   * switch they are what the branch does, without its test.
   */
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

const rules: Rules = {
  value: translateExpression,
  test: translateCondition,
  statements: translateStatements,
  steps: translateSteps,
  branches: translateBranches,
};

function namesInCode(
  { algorithms, declarations }: CodeIndex,
  url: string,
  { anchors }: Passage,
): Set<string> {
  const entries = Object.entries(algorithms).filter(([name]) =>
    anchors.some((anchor) => livingAlgorithms[name]?.spec === `${url}#${anchor}`),
  );
  return freeNames(entries.map(([, { key }]) => codeOf(declarations[key] as Declaration)).join("\n"));
}

function contextAt(world: World, step: Step, site: Site, options: StepOptions = {}): Context {
  const part = parts[site.within] ?? {};
  const isInner = part.isInner ?? world.outline.isInInnerSteps(step);
  const isWhole = Object.hasOwn(livingAlgorithms, site.within) && !livingAlgorithms[site.within]?.steps;
  const exits = (site.isNested ? isInner : isWhole && !isInner)
    ? "all"
    : site.isNested
      ? "none"
      : (part.exits ?? "none");
  const frame: Frame = {
    exits,
    returns: world.types.parse(site.returns),
    isGenerator: site.isGenerator,
    isOpen: false,
  };
  const context = new Context(world, site, part, step, frame);
  context.options = options;
  // The caller has the `if` that a first "Otherwise" joins.
  if (isOtherwise(step)) context.openIf = { yes: new Map(), no: context.known };
  return context;
}

function translationOf(context: Context, code: string): Translation {
  const { uses, site, world } = context;
  const once = (all: readonly VariableUse[]) => [...new Map(all.map((use) => [use.name, use])).values()];
  const declares = context.locals
    .slice(site.variables.length)
    .map(({ name, spec = name, type, isConstant }) => ({ name, spec, type: spell(type), isConstant }));
  return {
    code,
    imports: importsOf(world.index, code, context.locals),
    holes: uses.holes,
    isElse: /^else\b/.test(code),
    reads: once(uses.reads),
    sets: once(uses.sets),
    declares,
  };
}

/** What the switch that a branch belongs to tests, and what it does with a branch's value. */
function switchOf({ outline }: World, branch: Step): { subject: Expression | null; give?: Give } {
  const found = new Map<string, { subject: Expression | null; give?: Give }>();
  for (const reading of outline.readingsOf(outline.parentOf(branch) ?? branch)) {
    let last = reading.at(-1);
    while (last && "body" in last) last = last.body.at(-1);
    const value = last && "value" in last ? last.value : null;
    const [target] = last?.kind === "set" ? last.targets : [];
    // Our code for a switch that gives a value either sets the variable, or is a part that returns the value.
    const isAssigned =
      target && value?.kind === "match" && value.branches.every(({ substeps }) => substeps.length === 0);
    const assign: Give = (context, given) => assignment(context, context.value(target as Expression), given);
    if (last?.kind === "switch") found.set(JSON.stringify(last.subject), { subject: last.subject });
    else if (value?.kind === "match")
      found.set(JSON.stringify(value.subject), {
        subject: value.subject,
        give: isAssigned ? Object.assign(assign, { fields: value.fields }) : returnOf,
      });
  }
  const [only, ...others] = found.values();
  return only && others.length === 0
    ? only
    : fail("the switch that it is a branch of cannot be read", Rank.term);
}

function translateOne(context: Context, step: Step): string {
  const found = step.conditions.length > 0 ? attempt(() => switchOf(context.world, step)) : undefined;
  return marked(
    bodyOf(context, step, found instanceof Untranslatable ? undefined : found?.give),
    step.number,
  );
}

function translateTest(context: Context, step: Step): Translation | null {
  const conditions = conditionsOf(context, step);
  if (step.conditions.length === 0 && conditions === null) return null;
  const test = attempt(() =>
    step.conditions.length > 0
      ? branchTest(context, switchOf(context.world, step).subject, step)
      : guardOf(context, conditions ?? []),
  );
  if (test === null) return null;
  return translationOf(
    context,
    test instanceof Untranslatable ? holeOf(context, "condition", test) : test.code,
  );
}

export async function loadTranslator({
  url,
  passages,
  before,
  spellHole,
  waitsIn = () => false,
}: Revision): Promise<Translator> {
  const [index, code] = [await loadModelIndex(), await loadCodeIndex()];
  const types = new Types(index);
  const names = new Map<Passage, Set<string>>();
  const world: World = {
    index,
    types,
    vocabulary: new Vocabulary(index, types, url, passages),
    outline: new Outline(passages, before),
    rules,
    url,
    spellHole,
    waitsIn,
    namesIn: (passage) => getOrCreate(names, passage, () => namesInCode(code, url, passage)),
  };
  const additions = findAdditions(world, passages, before);
  const translateStep: Translator["translateStep"] = (step, site, options) => {
    const context = contextAt(world, step, site, options);
    return translationOf(context, translateOne(context, step));
  };
  return {
    siteAt: (source, offset) => new SiteReader(index, types, source).siteAt(offset),
    translateStep,
    translateSteps(steps, site, options) {
      const [first] = steps;
      if (first === undefined) throw new Error("There are no steps to translate");
      if (steps.length === 1) return translateStep(first, site, options);
      const context = contextAt(world, first, site, options);
      if (first.conditions.length === 0) return translationOf(context, translateSteps(context, steps));
      const found = attempt(() => switchOf(world, first));
      if (found instanceof Untranslatable)
        return translationOf(context, `${holeOf(context, "step", found)};`);
      return translationOf(context, translateBranches(context, found.subject, steps, found.give));
    },
    translateCondition: (step, site) => translateTest(contextAt(world, step, site), step),
    additions,
  };
}
