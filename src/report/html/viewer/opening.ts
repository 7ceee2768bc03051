// Where a problem leads, and where a scenario opens.
import type { CaseView, ProblemView, RequestRow, Run } from "../data.ts";
import type { Comparison } from "./comparison.ts";

export interface Spot {
  /** From 1, or 0 for none. */
  step: number;
  request: RequestRow | undefined;
}

/** The request that a failed step is about. Of two sides, the second is the one in question. */
export function subjectAt(runs: readonly Run[], step: number): RequestRow | undefined {
  return runs
    .map(({ steps, requests }) => requests[steps[step - 1]?.request ?? -1])
    .findLast((request) => request !== undefined);
}

/** Of the requests whose URL a problem gives, the latest that had begun, and above all one that the step tells of. */
function namedIn({ text, notes }: ProblemView, { requests, lines, ticks }: Run, step: number) {
  // "URL in NAME" is a document, and not the request that loaded it.
  const words = [text, ...notes.map((note) => note.text)]
    .join(" ")
    .replace(/\S+ in (?!the |a )/g, "")
    .split(/\s+/);
  const urls = new Set(words.flatMap((word) => [word, word.replace(/^[("]+|[)",:;.]+$/g, "")]));
  const named = requests.filter(
    ({ url, hops, start }) =>
      (ticks[start]?.[0] ?? 0) <= step && (urls.has(url) || hops.some((hop) => urls.has(hop.url))),
  );
  const told = new Set(lines.flatMap((line) => (line.step === step && requests[line.request ?? -1]) || []));
  const own = named.filter(({ kind }) => kind !== "navigation");
  const isTold = (request: RequestRow) => told.has(request);
  return own.findLast(isTold) ?? named.findLast(isTold) ?? own.at(-1);
}

function firstFailedStep(runs: readonly Run[]): number {
  const steps = runs.map((run) => run.steps.findIndex(({ hasFailed }) => hasFailed) + 1).filter(Boolean);
  return steps.length > 0 ? Math.min(...steps) : 0;
}

export function stepOfProblem({ position, step }: ProblemView): number {
  return position ?? step ?? 0;
}

/** The finding of a diff ends in a check that fails on the head, and that check knows its request. */
export function spotOf({ runs, problems, partsAt }: CaseView, problem: ProblemView): Spot {
  const step = stepOfProblem(problem);
  const judged = partsAt === undefined ? step : firstFailedStep(runs);
  const isFailedStep =
    problems.includes(problem) &&
    problem.invariant === undefined &&
    runs.some(({ steps }) => steps[judged - 1]?.hasFailed);
  const request = isFailedStep
    ? subjectAt(runs, judged)
    : runs.map((run) => namedIn(problem, run, step)).findLast(Boolean);
  return { step, request };
}

function mostTelling(runs: readonly Run[], comparison: Comparison): RequestRow | undefined {
  const all = runs.flatMap(({ requests }) => requests);
  return (
    all.find((request) => comparison.differs(request)) ??
    all.find(({ outcome }) => outcome.tone === "bad") ??
    all.find(({ outcome }) => outcome.label === "unused") ??
    all.find(({ outlives }) => outlives) ??
    all.findLast(({ kind }) => kind !== "navigation") ??
    all.at(-1)
  );
}

/** A failure opens on its own request or on none, since another's reason would be taken for its cause. */
export function openingOf(item: CaseView, comparison: Comparison): Spot {
  const { runs, problems } = item;
  const [first] = problems;
  if (first?.step !== undefined) return spotOf(item, first);
  if (first) {
    // Bad input has no step of its own, and is the result of the one at which the run stopped.
    const step =
      1 + (runs.at(-1)?.steps.findIndex(({ result }) => result && first.text.endsWith(result)) ?? -1);
    const run = runs.at(-1);
    return { step, request: subjectAt(runs, step) ?? (run && namedIn(first, run, step)) };
  }
  const [doubt] = item.browsers;
  if (doubt?.position !== undefined) return spotOf(item, doubt);
  const step = [...comparison.differingSteps].reduce((least, one) => Math.min(least, one), Infinity);
  return { step: Number.isFinite(step) ? step : 0, request: mostTelling(runs, comparison) };
}
