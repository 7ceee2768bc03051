import type { Expectation, Json, Step } from "../../../scenario/types.ts";
import type { Side } from "../side.ts";

/** One thing that can be observed, and is not the same on both sides. */
export interface Difference {
  /** The observable. Differences of one kind make one finding. */
  readonly kind: string;
  readonly what: string;
  readonly base: string;
  readonly head: string;
  /** Ways to expect what the base does, the plainest first. */
  readonly checks?: readonly Expectation[];
  /** What to add to the step itself, where that is what differs. */
  readonly stepChecks?: Partial<Step>;
}

export type Observer = (base: Side, head: Side, step: Step) => Iterable<Difference>;

export type Value = Json | undefined;

const LONGEST = 300;

export function show(value: Value): string {
  if (value === null || value === undefined) return "none";
  const text = typeof value === "string" && value !== "" ? value : JSON.stringify(value);
  return text.length > LONGEST ? `${text.slice(0, LONGEST)}… (${text.length} characters)` : text;
}

/** The keys under which two records differ, with both values. What is absent is null. */
export function* unequal<Item extends Value>(
  base: Readonly<Record<string, Item>>,
  head: Readonly<Record<string, Item>>,
): Generator<[key: string, base: NonNullable<Item> | null, head: NonNullable<Item> | null]> {
  const own = (record: typeof base, key: string) =>
    Object.hasOwn(record, key) ? (record[key] ?? null) : null;
  for (const key in base) if (own(base, key) !== own(head, key)) yield [key, own(base, key), own(head, key)];
  for (const key in head)
    if (!Object.hasOwn(base, key) && own(head, key) !== null) yield [key, null, own(head, key)];
}

export function difference(
  kind: string,
  what: string,
  base: Value,
  head: Value,
  ...checks: Expectation[]
): Difference {
  return { kind, what, base: show(base), head: show(head), checks };
}

/** The pairs of values that two maps have under one key. */
export function* paired<Item>(
  base: ReadonlyMap<string, Item>,
  head: ReadonlyMap<string, Item>,
): Generator<[string, Item, Item]> {
  for (const [key, item] of base) if (head.has(key)) yield [key, item, head.get(key) as Item];
}
