/** How many results may wait for an earlier one, for each job. They are held in memory. */
const LEAD = 16;

/**
 * Works on up to `jobs` items at a time, and gives the results in the order of the items. What `work` throws comes out
 * in its turn too. Once the caller stops asking, no more work begins.
 */
export async function* inOrder<Item, Result>(
  items: Iterable<Item>,
  jobs: number,
  work: (item: Item) => Promise<Result>,
): AsyncGenerator<Result> {
  const upcoming = items[Symbol.iterator]();
  const begun: { result: Promise<Result>; isOver: boolean }[] = [];
  const running = new Set<Promise<unknown>>();
  for (;;) {
    while (!begun[0]?.isOver && running.size < jobs && begun.length < jobs * LEAD) {
      const next = upcoming.next();
      if (next.done) break;
      const entry = { result: work(next.value), isOver: false };
      const ended: Promise<unknown> = Promise.allSettled([entry.result]).then(() => {
        entry.isOver = true;
        running.delete(ended);
      });
      begun.push(entry);
      running.add(ended);
    }
    const [first] = begun;
    if (first === undefined) return;
    if (first.isOver) yield await (begun.shift() as typeof first).result;
    else await Promise.race(running);
  }
}
