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
import type { Unit } from "./units.ts";

const conditionsOf = (step: Step | undefined): string => step?.conditions.map(textOfTokens).join("\n") ?? "";

/** The `case` lines of a branch whose conditions are all strings. */
function labelsOf({ conditions }: Step): string | undefined {
  const labels = conditions.map(([only, ...rest]) => {
    if (only?.kind === "literal" && rest.length === 0) return `case ${JSON.stringify(only.value)}:`;
    return /^otherwise$/i.test(textOfTokens(only ? [only, ...rest] : [])) ? "default:" : undefined;
  });
  return labels.every(Boolean) ? labels.join("\n") : undefined;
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

function bodyOf(job: Job, step: PlannedStep, { list, start }: Unit): { code: string; isFinal: boolean } {
  const routine = job.code.routineOf(list);
  const [open, close] = list.node.type === "SwitchStatement" ? ["case 0: {", "}"] : ["{", "}"];
  const rewriter = new Rewriter(job, { steps: [step], causes: [step], forced: step.children }, routine, []);
  const code = rewriter.write([step], routine.text.slice(0, start) + open, close + routine.text.slice(start));
  const [steps] = parseCode(`function* steps() { for (;;) {\n${code}\n} }`).statements;
  const loop = steps?.type === "FunctionDeclaration" ? steps.body.body[0] : undefined;
  return { code, isFinal: loop?.type === "ForStatement" && leaves(loop.body) };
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
  if (unit === undefined) return false;
  const routine = code.routineOf(unit.list);
  const put = (range: Range, text: string): true => {
    code.edit(routine, fitted(routine.text, range, text));
    return true;
  };
  const shared = unit.marks.filter((one) => step.isUnder(one));
  const lead = shared.length > 0 && step.change !== "added" ? `${markOf(shared)}\n` : "";
  if (step.change === "removed") return put(unit, lead + markOf([step], " removed"));
  const [now, isCase] = [step.now as Step, unit.list.node.type === "SwitchStatement"];
  const labels = isCase ? labelsOf(now) : undefined;
  if (isCase && labels === undefined) return false;
  if (
    step.change === "reworded" &&
    textOfTokens(now.tokens) === textOfTokens(step.old?.tokens ?? []) &&
    conditionsOf(now) !== conditionsOf(step.old)
  ) {
    const [first, last] = [unit.statements[0], unit.statements.at(-1) as SwitchCase];
    if (first?.type === "IfStatement")
      return replaceTest(job, routine, first.test, step, { mayBeHole: true });
    const end = routine.text.indexOf(":", last.test?.end ?? last.start ?? 0) + 1;
    return put({ start: first?.start ?? 0, end }, `${markOf([step])}\n${labels}`);
  }
  const body = bodyOf(job, step, unit);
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
