/** `7`, `7-9` or `12.1-12.3, 14`. */
export const stepList = String.raw`\d+(?:\.\d+)*(?:(?:-|, )\d+(?:\.\d+)*)*`;

/** Orders step numbers as the text does: 7, 7.1, 7.2, 8. */
export function compareSteps(a: string, b: string): number {
  const [left, right] = [a.split(".").map(Number), b.split(".").map(Number)];
  const at = left.findIndex((part, index) => part !== right[index]);
  return at < 0 ? left.length - right.length : (left[at] ?? 0) - (right[at] ?? 0);
}

export function isSubstep(number: string, of: string): boolean {
  return number.startsWith(`${of}.`);
}

/** It is "" for a step at the top level. */
export function parentOf(number: string): string {
  return number.replace(/\.?\d+$/, "");
}

/** The numbers that a list has written out: the ends of its ranges. */
export function endsOf(list: string): string[] {
  return list.split(/-|, ?/);
}

/** Those of `numbers` that a list names. A range names the steps at the level of its first. */
export function namedSteps(list: string, numbers: readonly string[]): string[] {
  return list.split(/, ?/).flatMap((range) => {
    const [first = "", last = first] = range.split("-");
    if (first === last) return numbers.includes(first) ? first : [];
    const isBetween = (number: string) => compareSteps(first, number) <= 0 && compareSteps(number, last) <= 0;
    return numbers.filter(
      (number) => isBetween(number) && (parentOf(number) === parentOf(first) || number === last),
    );
  });
}

/** Those that it names, and their substeps. */
export function spannedSteps(list: string, numbers: readonly string[]): string[] {
  const named = namedSteps(list, numbers);
  return numbers.filter((number) => named.some((one) => one === number || isSubstep(number, one)));
}

/** Writes steps that are in order as a list, with a range for each run of neighbours. */
export function formatSteps(numbers: readonly string[]): string {
  const runs: string[][] = [];
  for (const number of numbers) {
    const previous = number.replace(/\d+$/, (last) => String(Number(last) - 1));
    const run = runs.at(-1);
    if (run?.at(-1) === previous) run.push(number);
    else runs.push([number]);
  }
  return runs.map((run) => (run.length > 1 ? `${run[0]}-${run.at(-1)}` : run[0])).join(", ");
}
