import type { Outline, PinnedSpec } from "./pinned.ts";
import type { MarkedCode, StepMark } from "./step-marks.ts";
import { compareSteps, endsOf, namedSteps, spannedSteps } from "./step-numbers.ts";

/** What the code does about one step of a spec. */
export interface StepHome {
  readonly mark: StepMark;
  readonly code: MarkedCode;
}

/** One algorithm of a spec, and the code that follows it. */
export interface AlgorithmMap {
  readonly outline: Outline;
  readonly code: readonly MarkedCode[];
  /** By step number. A step that nothing marks is missing. */
  readonly homes: ReadonlyMap<string, StepHome>;
}

/** The algorithm that some code links to: by its own anchor, or as the only one of its section, or by its title there. */
export function algorithmOf<Kind extends Outline>(
  { link, title }: Pick<MarkedCode, "link" | "title">,
  url: string,
  passages: readonly Kind[],
): Kind | undefined {
  if (!link.startsWith(`${url}#`)) return undefined;
  const anchor = link.slice(url.length + 1);
  const algorithms = passages.filter(({ kind }) => kind === "algorithm");
  if (title) return algorithms.find(({ key }) => key === `${anchor} ${title}`);
  const [only, ...others] = algorithms.filter(({ section }) => section === anchor);
  return (
    algorithms.find(({ anchors }) => anchors.includes(anchor)) ?? (others.length === 0 ? only : undefined)
  );
}

export function numbersOf({ steps }: Outline): string[] {
  return steps.map(({ number }) => number);
}

/** A step that is left out takes its substeps with it. Otherwise each substep needs a mark of its own. */
function stepsOfMark({ steps, kind }: StepMark, numbers: readonly string[]): readonly string[] {
  if (steps === "") return numbers;
  return kind === "left out" ? spannedSteps(steps, numbers) : namedSteps(steps, numbers);
}

function rangeOf({ range }: MarkedCode, numbers: readonly string[]): readonly string[] {
  return range ? spannedSteps(range.steps, numbers) : numbers;
}

/** A step belongs to the smallest part whose range holds it. A mark for it elsewhere is only that part's call. */
function homesOf(outline: Outline, code: readonly MarkedCode[]): Map<string, StepHome> {
  const numbers = numbersOf(outline);
  const ranged = code.map((one) => ({
    range: rangeOf(one, numbers),
    marks: one.marks.map((mark) => ({ home: { mark, code: one }, steps: stepsOfMark(mark, numbers) })),
  }));
  const homes = new Map<string, StepHome>();
  for (const number of numbers) {
    const holders = ranged.filter(({ range }) => range.includes(number));
    const least = Math.min(...holders.map(({ range }) => range.length));
    const marked = holders
      .filter(({ range }) => range.length === least)
      .flatMap(({ marks }) => marks.flatMap(({ home, steps }) => (steps.includes(number) ? home : [])));
    const home = marked.find(({ mark }) => mark.kind !== "implemented") ?? marked[0];
    if (home) homes.set(number, home);
  }
  return homes;
}

/** Joins the algorithms of a spec to the marks in the source. */
export function mapSteps(
  { url }: Pick<PinnedSpec, "url">,
  passages: readonly Outline[],
  marked: readonly MarkedCode[],
): AlgorithmMap[] {
  const linked = marked.map((code) => ({ code, outline: algorithmOf(code, url, passages) }));
  return passages
    .filter(({ kind }) => kind === "algorithm")
    .map((outline) => {
      const code = linked.filter((one) => one.outline === outline).map((one) => one.code);
      let homes: AlgorithmMap["homes"] | undefined;
      return {
        outline,
        code,
        get homes() {
          return (homes ??= homesOf(outline, code));
        },
      };
    });
}

function faultsOfCode(code: MarkedCode, numbers: readonly string[]): string[] {
  const faults: string[] = [];
  const range = rangeOf(code, numbers);
  const report = (line: number, text: string) => faults.push(`${code.file}:${line}: ${text}`);
  for (const { steps, line } of [...(code.range ? [code.range] : []), ...code.marks]) {
    for (const number of steps ? endsOf(steps) : []) {
      if (!numbers.includes(number)) report(line, `there is no step ${number}`);
      else if (!range.includes(number))
        report(line, `step ${number} is outside the range that the part declares`);
    }
  }
  let latest = "0";
  for (const { steps, kind, remark, line } of code.marks) {
    const [first = ""] = endsOf(steps);
    if (kind !== "implemented" && remark === "") report(line, `step ${steps} needs its reason`);
    if (compareSteps(first, latest) < 0 && remark === "")
      report(line, `step ${first} comes after step ${latest}, and nothing says why`);
    if (remark === "") latest = first;
  }
  return faults;
}

/** Where the code and the algorithm disagree. */
export function faultsOf({ outline, code, homes }: AlgorithmMap): string[] {
  const numbers = numbersOf(outline);
  const missing = numbers.filter((number) => !homes.has(number));
  const whole = code.filter(({ entry, range }) => entry && !range).map(({ entry }) => entry);
  const faults = [
    ...(code.length === 0 ? ["nothing links to it, or says that it is left out"] : []),
    ...(code.length > 0 && missing.length > 0 ? [`nothing marks step ${missing.join(", ")}`] : []),
    ...(whole.length > 1 && numbers.length > 0
      ? [`of ${whole.join(", ")}, all but one must declare their steps`]
      : []),
    ...code.flatMap((one) => faultsOfCode(one, numbers)),
  ];
  return faults.map((fault) => `${outline.key}: ${fault}`);
}
