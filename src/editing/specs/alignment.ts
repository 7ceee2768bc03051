/** An index in each of two lists, or null on the side that lacks the item. */
export type Pair = readonly [before: number | null, after: number | null];

/** Lines two lists up so that the pairs are as alike as they can be in all. Items whose likeness is 0 are never paired. */
export function align<Item>(
  a: readonly Item[],
  b: readonly Item[],
  likeness: (a: Item, b: Item) => number = (one, other) => Number(one === other),
): Pair[] {
  const best = Array.from({ length: a.length + 1 }, () => new Float64Array(b.length + 1));
  const at = (i: number, j: number): number => best[i]?.[j] ?? 0;
  function paired(i: number, j: number): number {
    const gain = i < a.length && j < b.length ? likeness(a[i] as Item, b[j] as Item) : 0;
    return gain > 0 ? gain + at(i + 1, j + 1) : -1;
  }
  for (let i = a.length - 1; i >= 0; i--) {
    for (let j = b.length - 1; j >= 0; j--)
      (best[i] as Float64Array)[j] = Math.max(paired(i, j), at(i + 1, j), at(i, j + 1));
  }
  const pairs: Pair[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length; ) {
    if (paired(i, j) === at(i, j)) pairs.push([i++, j++]);
    else if (i < a.length && at(i + 1, j) >= at(i, j + 1)) pairs.push([i++, null]);
    else pairs.push([null, j++]);
  }
  return pairs;
}
