import { getOrCreate } from "../../../infra/lists.ts";
import type { FrameState, LogLine, RequestRow, Run } from "../data.ts";

/** Matches the first item with a key on one side to the first with that key on the other, and so on. */
function pair<Item>(
  runs: readonly Run[],
  itemsOf: (run: Run) => Item[],
  keyOf: (item: Item, run: Run) => string,
): Map<Item, Item> {
  const [base, head] = runs;
  const pairs = new Map<Item, Item>();
  if (!base || !head) return pairs;
  const waiting = new Map<string, Item[]>();
  for (const item of itemsOf(base).toReversed()) getOrCreate(waiting, keyOf(item, base), () => []).push(item);
  for (const item of itemsOf(head)) {
    const other = waiting.get(keyOf(item, head))?.pop();
    if (other !== undefined) pairs.set(item, other).set(other, item);
  }
  return pairs;
}

function requestKey({ url, start }: RequestRow, run: Run): string {
  return `${run.ticks[start]?.[0]} ${url}`;
}

function requestContent(row: RequestRow, run: Run): string {
  const hops = row.hops.map(({ headers, response, ...hop }) => [hop, run.tables[headers], response?.status]);
  const arrivals = row.arrivals.map((tick) => run.ticks[tick]);
  return JSON.stringify([requestKey(row, run), row.outcome, arrivals, hops]);
}

function lineContent({ step, time, who, text }: LogLine): string {
  return `${step} ${time} ${who} ${text}`;
}

/** Records may be numbered differently on the two sides. */
export function frameContent(frame: FrameState): string {
  return JSON.stringify({ ...frame, id: 0, parent: 0, from: 0, until: 0 });
}

/** Where two runs of one scenario differ. With one run, nothing does. */
export class Comparison {
  readonly differingSteps = new Set<number>();
  readonly #counterparts: Map<RequestRow, RequestRow>;
  readonly #differing = new Set<RequestRow | LogLine | FrameState>();

  constructor(runs: readonly Run[]) {
    this.#counterparts = pair(runs, ({ requests }) => requests, requestKey);
    if (runs.length < 2) return;
    this.#findLone(runs, ({ requests }) => requests, requestContent);
    const lines = this.#findLone(runs, (run) => run.lines, lineContent);
    const frames = this.#findLone(
      runs,
      (run) => run.frames,
      (frame) => `${frame.from} ${frameContent(frame)}`,
    );
    for (const step of [...lines.map((line) => line.step), ...frames.map(({ from }) => from)])
      this.differingSteps.add(step);
    for (const run of runs) this.#markUntold(run);
    this.#markFirstReordering(runs);
    const [base = [], head = []] = runs.map(({ steps }) => steps);
    for (let index = 0; index < Math.max(base.length, head.length); index++) {
      const [old, now] = [base[index], head[index]];
      if (old?.hasFailed !== now?.hasFailed || old?.result !== now?.result)
        this.differingSteps.add(index + 1);
    }
  }

  /** For a difference that leaves no trace in the runs, such as one in a timing entry. */
  mark(step: number, request: RequestRow | undefined): void {
    this.differingSteps.add(step);
    for (const row of request ? [request, this.counterpart(request)] : []) if (row) this.#differing.add(row);
  }

  differs(item: RequestRow | LogLine): boolean {
    return this.#differing.has(item);
  }

  counterpart(request: RequestRow): RequestRow | undefined {
    return this.#counterparts.get(request);
  }

  /** Two schedules may tell the same lines in another order. */
  #markFirstReordering([base, head]: readonly Run[]): void {
    const first =
      base?.lines.findIndex((line, index) => lineContent(line) !== lineContent(head?.lines[index] ?? line)) ??
      -1;
    const steps = [base?.lines[first]?.step, head?.lines[first]?.step].filter((step) => step !== undefined);
    if (steps.length > 0) this.differingSteps.add(Math.min(...steps));
  }

  /** No line tells of a header, so a request that differs only there marks the step at which it arrives. */
  #markUntold({ requests, lines, ticks }: Run): void {
    const told = new Set(lines.filter((line) => this.differs(line)).map(({ request }) => request));
    for (const [index, request] of requests.entries()) {
      const other = this.counterpart(request);
      if (told.has(index) || !this.differs(request) || other?.outcome.label !== request.outcome.label)
        continue;
      this.differingSteps.add(ticks[request.arrivals[0] ?? request.start]?.[0] ?? 1);
    }
  }

  #findLone<Item extends RequestRow | LogLine | FrameState>(
    runs: readonly Run[],
    itemsOf: (run: Run) => Item[],
    contentOf: (item: Item, run: Run) => string,
  ): Item[] {
    const twins = pair(runs, itemsOf, contentOf);
    const lone = runs.flatMap(itemsOf).filter((item) => !twins.has(item));
    for (const item of lone) this.#differing.add(item);
    return lone;
  }
}
