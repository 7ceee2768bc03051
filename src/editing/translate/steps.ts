import { readCondition, readExpression } from "../prose/grammar/index.ts";
import type { Condition, Expression, Statement } from "../prose/grammar/syntax.ts";
import type { Step } from "../prose/steps.ts";
import { type Token, textOfTokens } from "../prose/tokens.ts";
import { isTest } from "./conditions.ts";
import { type Context, type Give, merged } from "./context.ts";
import { joinStatements, marked } from "./layout.ts";
import { isOtherwise } from "./outline.ts";
import type { Hole } from "./results.ts";
import { elseOf, governing, ifOf, substepsOf, translateStatements } from "./statements.ts";
import { attempt, chain, fail, mostTelling, Rank, truth, Untranslatable, type Value } from "./values.ts";

const codeOf = (result: string | Value): string => (typeof result === "string" ? result : result.code);

/** Translates the one reading that makes sense. Several may, if they all come to the same code. */
export function onlyReading<Reading, Result extends string | Value>(
  context: Context,
  readings: readonly Reading[],
  translate: (context: Context, reading: Reading) => Result,
): Result {
  if (readings.length === 0) fail("its wording is not one that the translator can read");
  if (readings.length === 1) return translate(context, readings[0] as Reading);
  const results = readings.map((reading) =>
    attempt(() => codeOf(translate(context.trial("choosing"), reading))),
  );
  const codes = new Set(results.filter((result) => typeof result === "string"));
  if (codes.size === 0) throw mostTelling(results as Untranslatable[]);
  if (codes.size > 1) fail("it can be read in more than one way", Rank.model);
  return translate(context, readings[results.findIndex((result) => typeof result === "string")] as Reading);
}

export function holeOf(context: Context, part: Hole["part"], { reason, need }: Untranslatable): string {
  const hole = { step: context.step, part, reason, need };
  if (context.mode !== "writing") return "hole";
  context.uses.holes.push(hole);
  if (context.frame.isOpen && context.world.waitsIn(context.passage, hole)) context.frame.isGenerator = true;
  return context.world.spellHole(hole);
}

/** Runs a translation of the step in hand. If it fails, it leaves no trace, and `otherwise` gives the code. */
function orElse(context: Context, run: () => string, otherwise: (failure: Untranslatable) => string): string {
  const { step, openIf, uses } = context;
  const [locals, known] = [[...context.locals], context.inner().known];
  const counts = Object.values(uses).map((list: unknown[]) => list.length);
  const code = attempt(run);
  if (typeof code === "string") return code;
  Object.assign(context, { step, openIf, locals, known });
  Object.values(uses).forEach((list: unknown[], index) => list.splice(counts[index] ?? 0));
  return otherwise(code);
}

const unwrapped = ([first, ...rest]: readonly Statement[]): readonly Statement[] =>
  first?.kind === "otherwise" && rest.length === 0 ? first.body : first ? [first, ...rest] : [];

/** For each reading of a step that is one "If", "Otherwise, if" or "While", its condition. */
export function conditionsOf(context: Context, step: Step): Condition[] | null {
  const tests = context.world.outline.readingsOf(step).map((reading) => {
    const [only, ...rest] = unwrapped(reading);
    return (only?.kind === "if" || only?.kind === "while") && rest.length === 0 ? only.condition : null;
  });
  return tests.length > 0 && tests.every((test) => test !== null) ? tests : null;
}

/** Whether all that a step does is to run its substeps if something holds. */
function onlyGuardsSubsteps(context: Context, step: Step): boolean {
  const readings = context.world.outline.readingsOf(step).map(unwrapped);
  const guards = ([only, ...rest]: readonly Statement[]) =>
    only?.kind === "if" && rest.length === 0 && only.body.every(({ kind }) => kind === "substeps");
  if (readings.length > 0) return readings.every(guards);
  return step.tokens.at(-1)?.kind === "steps" && /^(otherwise, )?if [^.]*, then:?$/i.test(step.text);
}

/** As much of a step as can be kept when its words do not translate. */
function withHole(context: Context, failure: Untranslatable): string {
  const { step } = context;
  const isElse = isOtherwise(step) && step.conditions.length === 0;
  if (onlyGuardsSubsteps(context, step) && !(isElse && context.openIf === null)) {
    const guarded = (outer: Context) =>
      ifOf(outer, truth(holeOf(outer, "condition", failure)), (inner) => substepsOf(inner, step.substeps));
    return isElse ? elseOf(context, true, guarded) : guarded(context);
  }
  const code = `${holeOf(context, "step", failure)};`;
  if (isElse && context.openIf !== null) return elseOf(context, false, () => code);
  context.openIf = null;
  return code;
}

/** A step's code without its number. A branch that is only a value goes to `give`. */
export function bodyOf(context: Context, step: Step, give?: Give): string {
  Object.assign(context, { step, subjects: [], owners: [], found: undefined });
  const readings = context.world.outline.readingsOf(step);
  const values = give && step.substeps.length === 0 ? readExpression(step.tokens) : [];
  const made = (value: Expression): Expression =>
    give?.fields && value.kind === "term" ? { kind: "new", link: value.link, fields: give.fields } : value;
  const run = () =>
    give && values.length > 0
      ? onlyReading(context, values, (inner, value) => give(inner, inner.value(made(value))))
      : onlyReading(context, readings, translateStatements);
  return orElse(context, run, (failure) => withHole(context, failure));
}

export function translateSteps(context: Context, steps: readonly Step[]): string {
  const outer = context.step;
  const written = steps.map((step) => marked(bodyOf(context, step), step.number));
  context.step = outer;
  return joinStatements(written);
}

const isLastResort = ({ conditions }: Step): boolean =>
  conditions.some((tokens) => /^(otherwise|anything else)\W*$/i.test(textOfTokens(tokens)));

/** The test that leads to a branch. It is null for "Otherwise". */
export function branchTest(context: Context, subject: Expression | null, branch: Step): Value | null {
  if (isLastResort(branch)) return null;
  Object.assign(context, { step: branch, subjects: [], owners: [] });
  const testOf = (tokens: readonly Token[]) =>
    subject === null
      ? onlyReading(context, readCondition(tokens), (inner, condition) => inner.test(condition))
      : onlyReading(context, readExpression(tokens), (inner, value) =>
          isTest(inner, inner.value(subject), value),
        );
  return chain("||", branch.conditions.map(testOf));
}

export function translateBranches(
  context: Context,
  subject: Expression | null,
  branches: readonly Step[],
  give?: Give,
): string {
  const { step } = context;
  const value = subject && context.value(subject);
  if (value?.code.includes("yield")) fail("it switches on something that waits", Rank.model);
  if (context.mode === "choosing") return `switch (${value?.code})\n…`;
  const outer = context.inner();
  const written = branches.map((branch) => {
    const tested = attempt(() => branchTest(outer, subject, branch));
    outer.step = branch;
    const test = tested instanceof Untranslatable ? truth(holeOf(outer, "condition", tested)) : tested;
    if (test?.code === "false") return `// ${branch.number} left out: ${test.whyFixed}`;
    const body = (inner: Context) => bodyOf(inner, branch, give);
    const guarded = (inner: Context) => (test ? ifOf(inner, test, body) : body(inner));
    return marked(outer.openIf ? elseOf(outer, test !== null, guarded) : guarded(outer), branch.number);
  });
  // A switch that names every value of its subject has no way past it.
  const isWhole = value && outer.openIf?.no?.get(value.code)?.length === 0;
  context.known = isWhole ? merged(outer.openIf?.yes ?? null, null) : outer.known;
  context.step = step;
  return joinStatements(written);
}

/** The test of a step that is one "If" or "While". */
export function guardOf(context: Context, conditions: readonly Condition[]): Value {
  return onlyReading(context, conditions, governing);
}
