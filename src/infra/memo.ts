/** Remembers a pure function's results, and forgets them all when there are `limit` of them. */
export function memoize<Result>(limit: number, compute: (key: string) => Result): (key: string) => Result {
  const results = new Map<string, Result>();
  return (key) => {
    const known = results.get(key);
    if (known !== undefined) return known;
    const result = compute(key);
    if (results.size >= limit) results.clear();
    if (key.length <= 8192) results.set(key, result);
    return result;
  };
}
