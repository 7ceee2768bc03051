import type { Node, SwitchCase } from "@babel/types";
import type { Step } from "../prose/steps.ts";
import { textOfTokens } from "../prose/tokens.ts";
import { replaceTest } from "./heads.ts";
import { findRegion, hasCode } from "./locate.ts";
import { markOf } from "./marks.ts";
import { Obstacle } from "./obstacle.ts";
import type { PlannedStep } from "./plan.ts";
import { attempt, type Job, Rewriter } from "./rewrite.ts";
import {
  block,
  excerpt,
  fitted,
  hanging,
  leaves,
  nodesIn,
  parseCode,
  type Range,
  rangeOf,
} from "./syntax.ts";
import type { List, Unit } from "./units.ts";

const conditionsOf = (step: Step | undefined): string => step?.conditions.map(textOfTokens).join("\n") ?? "";

/** A branch's test as a switch has it: what is switched on, and the values that lead to the branch. */
function casesOf(
  { code, writer }: Job,
  step: Step,
  list: List,
): { subject: string; values: string[] } | undefined {
  const site = writer.translator.siteAt(code.routineOf(list).text, list.node.start ?? 0);
  const test = writer.translator.translateCondition(step, site);
  const cases = test?.code.split(" || ").map((one): [subject: string, values: string[]] => {
    const [, listed, tested] = /^isOneOf\(\[(.*)\], (.*)\)$/.exec(one) ?? [];
    const [, subject = "", value = ""] = /^(.*) === ("[^"]*"|null|\d+)$/.exec(one) ?? [];
    return listed && tested ? [tested, listed.split(", ")] : [subject, [value]];
  });
  const [subject, ...others] = new Set(cases?.map(([one]) => one));
  return cases && subject && others.length === 0
    ? { subject, values: cases.flatMap(([, values]) => values) }
    : undefined;
}

const isLastResort = (step: Step | undefined): boolean => /^otherwise$/i.test(conditionsOf(step));

/** The `case` lines of a branch. */
function labelsOf(job: Job, step: Step, list: List): string | undefined {
  if (isLastResort(step)) return "default:";
  const written = step.conditions.map(([only, ...rest]) =>
    only?.kind === "literal" && rest.length === 0 ? JSON.stringify(only.value) : undefined,
  );
  const values = casesOf(job, step, list)?.values ?? written;
  return values.every(Boolean) ? values.map((value) => `case ${value}:`).join("\n") : undefined;
}

/** Where a step does nothing but switch, changes only what our `switch` tests. It says whether it could. */
export function swapSubject(job: Job, step: PlannedStep): boolean {
  const { code } = job;
  const isSwitch = (prose: Step | undefined) => /^switch on [^,]*:$/i.test(prose?.text ?? "");
  if (!isSwitch(step.old) || !isSwitch(step.now)) return false;
  const [unit, ...others] = attempt(() => findRegion(code, [step]))?.filter(hasCode) ?? [];
  const list = unit?.lists[0];
  if (list?.node.type !== "SwitchStatement" || others.length > 0) return false;
  const tested = step.children.flatMap(({ now, whyLeftOut }) =>
    now && !whyLeftOut && !isLastResort(now) ? now : [],
  );
  const [subject, ...rivals] = new Set(tested.map((branch) => casesOf(job, branch, list)?.subject));
  if (subject === undefined || rivals.length > 0) return false;
  code.edit(code.routineOf(list), { ...rangeOf(list.node.discriminant), text: subject });
  return true;
}

/** Our one statement for a branch: its cases, or an `if` that ends by returning. */
function unitOf({ code }: Job, step: PlannedStep | undefined): Unit | undefined {
  const units = (step && attempt(() => findRegion(code, [step]))?.filter(hasCode)) ?? [];
  const [unit] = units;
  const owner = unit?.list.owner;
  if (unit?.list.node.type === "SwitchStatement") return units.length === 1 ? unit : undefined;
  if (owner?.list.node.type === "SwitchStatement") return owner;
  const [first] = unit?.statements ?? [];
  return units.length === 1 &&
    first?.type === "IfStatement" &&
    !first.alternate &&
    !unit?.isElse &&
    leaves(first.consequent)
    ? unit
    : undefined;
}

function bodyOf(
  job: Job,
  step: PlannedStep,
  { list, start }: Unit,
  labels = "",
): { code: string; isFinal: boolean } {
  const routine = job.code.routineOf(list);
  const [open, close] = [`${labels} {`, "}"];
  const rewriter = new Rewriter(job, { steps: [step], causes: [step], forced: step.children }, routine, []);
  const code = rewriter.write([step], routine.text.slice(0, start) + open, close + routine.text.slice(start));
  const [steps] = parseCode(`function* steps() { for (;;) {\n${code}\n} }`).statements;
  const loop = steps?.type === "FunctionDeclaration" ? steps.body.body[0] : undefined;
  return { code, isFinal: loop?.type === "ForStatement" && leaves(loop.body) };
}

/** Our code for an "Otherwise" may simply follow that of the branches before it, each of which returns. */
function editLastResort(job: Job, step: PlannedStep): boolean {
  const units = attempt(() => findRegion(job.code, [step])) ?? [];
  const [first, last] = [units[0], units.at(-1)];
  if (
    !first ||
    !last?.statements.some(leaves) ||
    first.isElse ||
    !isLastResort(step.old) ||
    !isLastResort(step.now)
  )
    return false;
  const routine = job.code.routineOf(first.list);
  const { code, isFinal } = bodyOf(job, step, first);
  if (isFinal) job.code.edit(routine, fitted(routine.text, { start: first.start, end: last.end }, code));
  return isFinal;
}

/** Edits one branch of a switch, and leaves our code for the others alone. It says whether it could. */
export function editBranch(job: Job, step: PlannedStep): boolean {
  const { code } = job;
  const at = step.siblings.indexOf(step);
  const present = (others: readonly PlannedStep[]) =>
    others.find(({ change, whyLeftOut }) => change !== "removed" && !whyLeftOut && change !== "added");
  const next = step.change === "added" ? unitOf(job, present(step.siblings.slice(at))) : undefined;
  const previous =
    step.change === "added" && !next ? unitOf(job, present(step.siblings.slice(0, at).reverse())) : undefined;
  const unit = next ?? previous ?? unitOf(job, step);
  if (unit === undefined) return step.change === "reworded" && editLastResort(job, step);
  const routine = code.routineOf(unit.list);
  const put = (range: Range, text: string): true => {
    code.edit(routine, fitted(routine.text, range, text));
    return true;
  };
  const shared = unit.marks.filter((one) => step.isUnder(one));
  const lead = shared.length > 0 && step.change !== "added" ? `${markOf(shared)}\n` : "";
  if (step.change === "removed") return put(unit, lead + markOf([step], " removed"));
  const [now, isCase] = [step.now as Step, unit.list.node.type === "SwitchStatement"];
  const labels = isCase ? labelsOf(job, now, unit.list) : undefined;
  if (isCase && labels === undefined) return false;
  if (
    step.change === "reworded" &&
    textOfTokens(now.tokens) === textOfTokens(step.old?.tokens ?? []) &&
    (conditionsOf(now) !== conditionsOf(step.old) || textOfTokens(now.tokens) === "")
  ) {
    const [first, last] = [unit.statements[0], unit.statements.at(-1) as SwitchCase];
    if (first?.type === "IfStatement")
      return replaceTest(job, routine, first.test, step, { mayBeHole: true });
    const end = routine.text.indexOf(":", last.test?.end ?? last.start ?? 0) + 1;
    return put({ start: first?.start ?? 0, end }, `${markOf([step])}\n${labels}`);
  }
  const body = bodyOf(job, step, unit, labels);
  if (!isCase && !body.isFinal) return false;
  const lines = body.code + (body.isFinal ? "" : "\nbreak;");
  const own = isCase
    ? `${labels}${/^(const|let) /m.test(lines) ? ` ${block(lines)}` : hanging(`\n${lines}`, "  ")}`
    : `if ($test$) ${block(lines)}`;
  const written = `${lead}${markOf([step])}\n${own}`;
  const ours = excerpt(routine.text, unit);
  put(unit, next ? `${written}\n${ours}` : previous ? `${ours}\n${written}` : written);
  const edited = code.routine(routine.name);
  const test = nodesIn(edited.node).find((node) => node.type === "Identifier" && node.name === "$test$");
  if (test === undefined) return true;
  code.edit(edited, { ...rangeOf(test), text: "false" });
  const guarded = code.routine(routine.name);
  const place = nodesIn(guarded.node).findLast(({ start }) => start === test.start) as Node;
  if (replaceTest(job, guarded, place, step, { mayBeHole: true })) return true;
  throw new Obstacle("its condition has no test of its own", { join: [step.parent as PlannedStep] });
}
