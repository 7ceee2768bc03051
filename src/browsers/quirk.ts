import type { Change, Patch } from "../agent/patch.ts";

/** One way in which a browser departs from the living model. Its scenarios name it as `spec: BROWSER/ID`. */
export interface Quirk extends Omit<Change, "adds">, Pick<Patch, "breaks"> {
  readonly id: string;
  /** What the browser does, in a plain sentence. */
  readonly summary: string;
  /** The file in the browser's source that does it, with the symbol, or the word "observed". */
  readonly source: string;
  /** The feature that the browser does not have, if that is all that the quirk says. */
  readonly lacks?: string;
  /** The quirks that it cannot work without. They are turned on with it, and it is applied over them. */
  readonly needs?: readonly string[];
  /** The quirks that it is applied over, if they are on. */
  readonly after?: readonly string[];
}

/** The wanted quirks and all that they are linked to, each one after those that it links to. */
function closure(
  all: readonly Quirk[],
  wanted: readonly Quirk[],
  links: (quirk: Quirk) => readonly string[],
): Set<Quirk> {
  const byId = new Map(all.map((quirk) => [quirk.id, quirk]));
  const placed = new Set<Quirk>();
  const place = (quirk: Quirk, path: readonly string[]): void => {
    if (placed.has(quirk)) return;
    if (path.includes(quirk.id))
      throw new Error(`Quirks wait for each other: ${[...path, quirk.id].join(", ")}`);
    for (const id of links(quirk)) {
      const earlier = byId.get(id);
      if (earlier === undefined) throw new Error(`The quirk "${quirk.id}" names an unknown quirk, "${id}"`);
      place(earlier, [...path, quirk.id]);
    }
    placed.add(quirk);
  };
  for (const quirk of wanted) place(quirk, []);
  return placed;
}

/** The order in which quirks are applied. Only `needs` and `after` matter to it. */
export function inOrder(quirks: readonly Quirk[]): Quirk[] {
  return [...closure(quirks, quirks, ({ needs = [], after = [] }) => [...needs, ...after])];
}

/** A quirk and all that it needs, out of some that are in order. */
export function withNeeds(quirk: Quirk, ordered: readonly Quirk[]): Quirk[] {
  const needed = closure(ordered, [quirk], ({ needs = [] }) => needs);
  return ordered.filter((other) => needed.has(other));
}
