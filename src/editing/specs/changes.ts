import type { Passage } from "../prose/passages.ts";
import { align } from "./alignment.ts";

export interface Change {
  /** `editorial` touches only notes, examples, markup or acknowledgments. */
  readonly how: "changed" | "added" | "removed" | "editorial";
  /** As it is now, unless it was removed. */
  readonly passage: Passage;
  readonly before: Passage | undefined;
  /** The steps that went and came, after `-` and `+`. */
  readonly lines: readonly string[];
}

/** A line's depth and words, however they are spaced. */
const essence = (line: string): string => line.search(/\S/) + line.replace(/\s+/g, "");

/** The lines that are not in the longest sequence that both lists share, in order. */
function changedLines(old: readonly string[], now: readonly string[]): string[] {
  return align(old.map(essence), now.map(essence)).flatMap(([i, j]) => {
    if (i === null) return `+ ${now[j ?? -1]?.trim()}`;
    return j === null ? `- ${old[i]?.trim()}` : [];
  });
}

function compare(before: Passage, passage: Passage): Change[] {
  const isSameText = before.lines.map(essence).join() === passage.lines.map(essence).join();
  if (!isSameText && !passage.section.startsWith("acknowledg"))
    return [{ how: "changed", passage, before, lines: changedLines(before.lines, passage.lines) }];
  return before.source === passage.source ? [] : [{ how: "editorial", passage, before, lines: [] }];
}

/** Ways to tell that a passage is an earlier one, the surest first. Ids and names both change now and then. */
const likenesses: ((old: Passage, now: Passage) => boolean)[] = [
  (old, now) => old.key === now.key,
  (old, now) => old.key === old.id && now.anchors.includes(old.id),
  (old, now) => old.name === now.name && old.kind === now.kind,
  (old, now) => old.lines.length > 0 && old.lines.join() === now.lines.join(),
];

/** What differs between two revisions of a spec, in the order of the newer. */
export function changesBetween(old: readonly Passage[], now: readonly Passage[]): Change[] {
  const unmatched = new Set(old);
  const earlier = new Map<Passage, Passage>();
  for (const isLike of likenesses) {
    for (const passage of now.filter((candidate) => !earlier.has(candidate))) {
      const before = [...unmatched].find((candidate) => isLike(candidate, passage));
      if (before && unmatched.delete(before)) earlier.set(passage, before);
    }
  }
  const lone = (how: Change["how"], passage: Passage): Change[] => [
    { how, passage, before: undefined, lines: [] },
  ];
  return [
    ...now.flatMap((passage) => {
      const before = earlier.get(passage);
      return before ? compare(before, passage) : lone("added", passage);
    }),
    ...[...unmatched].flatMap((passage) => lone("removed", passage)),
  ];
}
