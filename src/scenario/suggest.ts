/** Edits between two words, where swapping neighbours counts as one. */
function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  const at = (i: number, j: number) => rows[i]?.[j] ?? Infinity;
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    rows.push(row);
    for (let j = 1; j <= b.length; j++) {
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? at(i - 2, j - 2) + 1 : Infinity;
      const replaced = at(i - 1, j - 1) + (a[i - 1] === b[j - 1] ? 0 : 1);
      row.push(Math.min(at(i - 1, j) + 1, at(i, j - 1) + 1, replaced, swapped));
    }
  }
  return at(a.length, b.length);
}

const fold = (word: string): string => word.toLowerCase().replace(/[-_ ]/g, "");

/** The known word that `word` is most likely a slip for. */
export function closest(word: string, known: Iterable<string>): string | undefined {
  const typed = fold(word);
  let best: string | undefined;
  let least = Math.min(3, Math.max(1, Math.floor(typed.length / 3))) + 1;
  for (const candidate of known) {
    if (typed.length > 200 || Math.abs(fold(candidate).length - typed.length) >= least) continue;
    const edits = distance(typed, fold(candidate));
    if (edits < least) [best, least] = [candidate, edits];
  }
  return best;
}

/** The end of a message about an unknown word: the likely one, or else some of those that exist. */
export function suggest(word: string, known: Iterable<string>): string {
  const all = [...known];
  const likely = closest(word, all);
  if (likely !== undefined) return `; did you mean "${likely}"?`;
  if (all.length === 0) return "";
  return `; the choices are ${all.slice(0, 40).join(", ")}${all.length > 40 ? " and more" : ""}`;
}

/** Whether one word is so like another that it may be a slip for it. Numbers and very short words never are. */
export function isSlip(a: string, b: string): boolean {
  const [shorter, longer] = [Math.min(a.length, b.length), Math.max(a.length, b.length)];
  const most = shorter >= 9 ? 2 : 1;
  if (a === b || longer < 3 || longer > 100 || longer - shorter > most) return false;
  if (a.replace(/\D/g, "") !== b.replace(/\D/g, "")) return false;
  const isShuffle = () => a.split("").sort().join() === b.split("").sort().join();
  return (longer > 3 || shorter < longer || isShuffle()) && distance(a, b) <= most;
}
