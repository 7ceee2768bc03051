import type { Outline } from "./pinned.ts";
import { stepChangesBetween } from "./step-changes.ts";
import { algorithmOf, numbersOf } from "./step-map.ts";
import { readStepMarks } from "./step-marks.ts";
import { compareSteps, formatSteps, namedSteps } from "./step-numbers.ts";

/** No algorithm has this step, so the test of the marks fails until someone has dealt with the code that carries it. */
const REMOVED = "0";

/** One spec at its old pin and at its new one. */
export interface PinMove {
  readonly url: string;
  readonly old: readonly Outline[];
  readonly now: readonly Outline[];
}

/** A source file with its marks and its parts' ranges in the numbers of the new pin. */
export function renumber(source: string, { url, old, now }: PinMove): string {
  const lines = source.split("\n");
  for (const code of readStepMarks("", source)) {
    const [before, after] = [algorithmOf(code, url, old), algorithmOf(code, url, now)];
    if (before === undefined || after === undefined) continue;
    const { numbers } = stepChangesBetween(before.steps, after.steps);
    const rewrite = (line: number, lead: string, steps: string, isRange: boolean): void => {
      const named = namedSteps(steps, numbersOf(before));
      const moved = named.flatMap((number) => numbers.get(number) ?? []).sort(compareSteps);
      if (moved.join() === named.join()) return;
      // A part takes in the steps that are new among its own. A statement does not.
      const kept =
        isRange && !steps.includes(",") ? namedSteps(`${moved[0]}-${moved.at(-1)}`, numbersOf(after)) : moved;
      const isWhole = isRange ? moved.length > 0 : moved.length === named.length;
      const list = [...(isWhole ? [] : [REMOVED]), ...(moved.length > 0 ? [formatSteps(kept)] : [])].join(
        ", ",
      );
      lines[line - 1] = (lines[line - 1] ?? "").replace(lead + steps, lead + list);
    };
    if (code.range) rewrite(code.range.line, '"', code.range.steps, true);
    for (const { line, steps } of code.marks) if (steps !== "") rewrite(line, "// ", steps, false);
  }
  return lines.join("\n");
}

/** What the numbers cannot mend: a line for each algorithm whose steps say something else. */
export function describeMove({ old, now }: PinMove): string[] {
  return now.flatMap(({ key, steps }) => {
    const before = old.find((passage) => passage.key === key)?.steps ?? [];
    const { reworded, added, removed } = stepChangesBetween(before, steps);
    const parts = Object.entries({ reworded, added, "removed (old numbers)": removed })
      .filter(([, numbers]) => numbers.length > 0)
      .map(([how, numbers]) => `${how} ${formatSteps(numbers)}`);
    return parts.length > 0 ? `${key}: ${parts.join("; ")}` : [];
  });
}
