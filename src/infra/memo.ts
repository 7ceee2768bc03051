/** A result's size goes with its key's, so a long key counts as many: a parsed URL holds 34 bytes for each character. */
const charactersPerEntry = 64;

/** Remembers a pure function's results, and forgets them all when there are `limit` of them. */
export function memoize<Result>(limit: number, compute: (key: string) => Result): (key: string) => Result {
  const results = new Map<string, Result>();
  let entries = 0;
  return (key) => {
    const known = results.get(key);
    if (known !== undefined) return known;
    const result = compute(key);
    if (key.length > 8192) return result;
    if (entries >= limit) {
      results.clear();
      entries = 0;
    }
    entries += Math.ceil((key.length + 1) / charactersPerEntry);
    results.set(key, result);
    return result;
  };
}
