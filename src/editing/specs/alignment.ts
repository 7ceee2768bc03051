/** An index in each of two lists, or null on the side that lacks the item. */
export type Pair = readonly [before: number | null, after: number | null];

/** Lines two lists up along the longest sequence that they share. */
export function align(a: readonly string[], b: readonly string[]): Pair[] {
  const shared = Array.from({ length: a.length + 1 }, () => new Uint32Array(b.length + 1));
  const at = (i: number, j: number): number => shared[i]?.[j] ?? 0;
  for (let i = a.length - 1; i >= 0; i--) {
    for (let j = b.length - 1; j >= 0; j--)
      (shared[i] as Uint32Array)[j] =
        a[i] === b[j] ? at(i + 1, j + 1) + 1 : Math.max(at(i + 1, j), at(i, j + 1));
  }
  const pairs: Pair[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length; ) {
    if (a[i] === b[j]) pairs.push([i++, j++]);
    else if (i < a.length && at(i + 1, j) >= at(i, j + 1)) pairs.push([i++, null]);
    else pairs.push([null, j++]);
  }
  return pairs;
}
