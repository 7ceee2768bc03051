import type { IfStatement, Node } from "@babel/types";
import type { Step } from "../prose/steps.ts";
import { textOfTokens } from "../prose/tokens.ts";
import { textOf } from "../translate/syntax-trees.ts";
import type { Routine } from "./algorithm-code.ts";
import { asOperand } from "./holes.ts";
import { findRegion, hasCode } from "./locate.ts";
import { isOtherwise, type PlannedStep } from "./plan.ts";
import { attempt, type Job, Rewriter } from "./rewrite.ts";
import { excerpt, hanging, indentAt, leaves, rangeOf } from "./syntax.ts";
import { type Unit, unitsIn } from "./units.ts";

/** What an "If" does when its condition holds. */
export function actionOf(step: Step | undefined): string | undefined {
  if (step === undefined || step.conditions.length > 0 || !/^(otherwise,? )?(if|while)\b/i.test(step.text))
    return undefined;
  // The items of a list of conditions may be sentences.
  const words = textOfTokens(step.tokens.filter(({ kind }) => kind !== "list"));
  if (
    step.tokens.at(-1)?.kind === "steps" &&
    !/\bthen:? \w|\. [A-Z]/.test(words.replace(/ then run these (sub)?steps:$/, ""))
  )
    return "";
  const [, action, ...others] = step.text.split(/,? then /);
  return others.length === 0 && !/\botherwise\b/i.test(action ?? "") && step.substeps.length === 0
    ? action
    : undefined;
}

/** Writes a step's condition in place of the test of one of our statements. It says whether it could. */
export function replaceTest(
  job: Job,
  routine: Routine,
  test: Node,
  step: PlannedStep,
  options: { isNegated?: boolean; mayBeHole?: boolean },
): boolean {
  const { code, writer } = job;
  const { text } = routine;
  const [open, close] = [
    text.slice(0, test.start ?? 0).search(/\([\s(]*$/) + 1,
    (test.end ?? 0) + text.slice(test.end ?? 0).indexOf(")"),
  ];
  const site = writer.translator.siteAt(text, open);
  const translation = writer.translator.translateCondition(step.now as Step, site);
  if (translation === null) return false;
  new Rewriter(job, { steps: [step], causes: [step], forced: [] }, routine, []).vet(step, translation, site);
  const [hole] = translation.holes;
  if (hole && !options.mayBeHole) return false;
  const indent = indentAt(text, open);
  const ours = excerpt(text, rangeOf(test));
  const request = hole && writer.requestFor(code.plan.passage, hole, options.isNegated ? `!(${ours})` : ours);
  const condition = request
    ? asOperand(writer.book.write(request), indent)
    : hanging(writer.withHoles(code.plan.passage, translation.code), indent);
  code.edit(routine, { start: open, end: close, text: options.isNegated ? `!(${condition})` : condition });
  return true;
}

const ifOf = ({ statements: [first, ...rest] }: Unit): IfStatement | undefined =>
  first?.type === "IfStatement" && rest.length === 0 ? first : undefined;

/** Our `if` may hold only the substeps that give a variable its value, when the others do nothing without that. */
function guardOfValue({ code }: Job, step: PlannedStep): { routine: Routine; test: Node } | undefined {
  const units = code.routines.flatMap(({ body }) => unitsIn(body));
  const [unit, ...others] = units.filter(({ marks }) => marks.includes(step));
  const statement = unit && others.length === 0 ? ifOf(unit) : undefined;
  if (!unit || !statement || statement.alternate) return undefined;
  const routine = code.routineOf(unit.list);
  const body = textOf(routine.text, statement.consequent);
  const outside = step.children.filter(
    (child) => child.change !== "added" && !code.stepsIn(unit).includes(child),
  );
  const needsBody = ({ old, now }: PlannedStep) =>
    [old, now].every((prose) => {
      const [, name] = /^If (\w+) is non-null, then:$/.exec(prose?.text ?? "") ?? [];
      return name !== undefined && body.includes(`${name} = `);
    });
  return outside.length > 0 && outside.every(needsBody) ? { routine, test: statement.test } : undefined;
}

/** Where only the condition of a step has changed, changes only our test, if that is the whole of the condition. */
export function swapCondition(job: Job, step: PlannedStep): boolean {
  const { code } = job;
  const action = actionOf(step.now);
  const kindOf = (prose: Step | undefined) => [isOtherwise(prose), /^while/i.test(prose?.text ?? "")].join();
  if (action === undefined || action !== actionOf(step.old) || kindOf(step.old) !== kindOf(step.now))
    return false;
  const guard = guardOfValue(job, step);
  if (guard) return replaceTest(job, guard.routine, guard.test, step, { mayBeHole: true });
  const units = (attempt(() => findRegion(code, [step])) ?? []).filter(hasCode);
  const [first] = units;
  if (first === undefined) return false;
  const routine = code.routineOf(first.list);
  const isBelow = (unit: Unit) => code.stepsIn(unit).some((one) => one.isUnder(step));
  const statement = ifOf(first);
  if (!statement || first.marks.some((one) => one !== step)) return false;
  if (step.children.length === 0)
    return (
      units.length === 1 &&
      first.calls.length === 0 &&
      step.mark?.kind !== "erratum" &&
      replaceTest(job, routine, statement.test, step, {})
    );
  const [body, ...others] = first.lists.filter((list) => list.units.some(isBelow));
  const isRetested = body?.units.some((unit) =>
    code.reach(unit).some((one) => one !== unit && one.marks.includes(step)),
  );
  if (units.length === 1 && body?.node === statement.consequent && others.length === 0 && !isRetested)
    return replaceTest(job, routine, statement.test, step, { mayBeHole: true });
  // Our code leaves if the condition fails, and has the substeps after that.
  const guards = step.children.length > 0 && !isBelow(first) ? first.statements : [];
  const isGuard =
    guards.length > 0 &&
    leaves(statement.consequent) &&
    !statement.alternate &&
    units.slice(1).every(isBelow);
  return (
    isGuard &&
    textOf(routine.text, statement.consequent).startsWith("return") &&
    replaceTest(job, routine, statement.test, step, { isNegated: true, mayBeHole: true })
  );
}
