import { readStepMarks, type StepMark } from "../specs/step-marks.ts";
import { formatSteps, namedSteps } from "../specs/step-numbers.ts";
import type { Plan, PlannedStep } from "./plan.ts";

// While code is edited, a mark lists its steps' ids, as in `// §3,4: a remark`. No number would suit both revisions.
const workingMark = /\/\/ §([\d,]+)( left out| erratum| removed)?(.*?(?=\/\*\d+>|$))/m;

export interface WorkingMark {
  readonly steps: readonly PlannedStep[];
  /** Whether the statement that it stands by carries the steps out. */
  readonly hasCode: boolean;
}

export function markOf(steps: readonly PlannedStep[], rest = ""): string {
  return `// §${steps.map(({ id }) => id).join()}${rest}`;
}

export function readMark(plan: Plan, comment: string): WorkingMark | undefined {
  const [, ids, kind] = workingMark.exec(comment) ?? [];
  const steps = ids?.split(",").map((id) => plan.nodes[Number(id)] as PlannedStep);
  return steps && { steps, hasCode: kind === undefined || kind === " erratum" };
}

/** Rewrites marks, which are in the pin's numbers or in the newer text's. */
export function toWorkingMarks(
  plan: Plan,
  text: string,
  marks: readonly StepMark[],
  numberOf: (node: PlannedStep) => string | undefined,
): string {
  const lines = text.split("\n");
  const nodes = new Map(plan.root.subtree.map((node) => [numberOf(node) ?? "", node]));
  const numbers = [...nodes.keys()].filter(Boolean);
  for (const { line, steps } of marks) {
    const named = namedSteps(steps, numbers).map((number) => nodes.get(number) as PlannedStep);
    if (named.length > 0) lines[line - 1] = (lines[line - 1] ?? "").replace(`// ${steps}`, markOf(named));
  }
  return lines.join("\n");
}

/** For code that the translator has written. */
export function adoptMarks(plan: Plan, code: string): string {
  const marks = code.split("\n").flatMap((text, index) => {
    const [mark] = readStepMarks("", `// https://a#b\n ${text}`)[0]?.marks ?? [];
    return mark ? { ...mark, line: index + 1 } : [];
  });
  return toWorkingMarks(plan, code, marks, ({ now }) => now?.number);
}

export function withoutMarks(code: string): string {
  return code.replace(new RegExp(`^ *${workingMark.source}\n?| *${workingMark.source}`, "gm"), "");
}

/** Gives the marks the numbers of the newer text. */
export function toFinalMarks(plan: Plan, text: string): string {
  return text.replace(new RegExp(workingMark, "gm"), (comment, _ids, kind = "", rest) => {
    const { steps } = readMark(plan, comment) as WorkingMark;
    const numbers = steps.flatMap(({ now }) => now?.number ?? []);
    if (numbers.length > 0) return `// ${formatSteps(numbers)}${kind}${rest}`;
    const gone = steps.filter(({ change }) => change === "removed");
    const moved = gone.flatMap(({ twin }) => twin?.now?.number ?? []);
    const former = formatSteps(gone.map(({ old, pinned }) => old?.number ?? pinned ?? ""));
    if (gone.length === 0)
      return `// Step ${formatSteps(steps.map(({ pinned }) => pinned ?? ""))} of the pinned text, which the branch lacks${kind && `,${kind}`}${rest}`;
    return `// The former step ${former} ${moved.length > 0 ? `is now step ${formatSteps(moved)}` : "is removed"}.`;
  });
}
