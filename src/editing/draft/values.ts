import type { Node } from "@babel/types";
import type { Passage } from "../prose/passages.ts";
import type { Step } from "../prose/steps.ts";
import { allTokens, textOfTokens } from "../prose/tokens.ts";
import { textOf } from "../translate/syntax-trees.ts";
import { fitted, isWithin, nodesIn, parseCode, type Range, type Replacement, rangeOf } from "./syntax.ts";

type Value = string | number;

/** An edit that changes nothing but the strings and numbers of some prose. */
export interface ValueChange {
  readonly old: readonly Value[];
  readonly now: readonly Value[];
}

interface Reading {
  readonly values: Value[];
  /** The other words, without the commas and conjunctions of lists. */
  readonly frame: string;
}

function readValues({ conditions, tokens }: Step): Reading {
  const values: Value[] = [];
  const words = allTokens([...conditions.flat(), ...tokens]).map((token, at, all) => {
    const text = token.kind === "list" || token.kind === "pairs" ? "" : textOfTokens([token]);
    const scale = /^kibibytes?$/.test(textOfTokens(all.slice(at + 1, at + 2))) ? 1024 : 1;
    if (token.kind === "literal") values.push(token.value);
    else if (token.kind === "word" && /^\d+$/.test(text)) values.push(Number(text) * scale);
    else return token.kind === "link" ? `${token.term.scope}/${token.term.text}` : text;
    return "#";
  });
  return {
    values,
    frame: words
      .filter(Boolean)
      .join(" ")
      .replace(/#(( [,;]| or)* #)*/g, "#"),
  };
}

/** The numbers in the first column of a table. */
function readColumn({ source }: Passage): Reading {
  const rows = [...source.matchAll(/<tr[^>]*><td[^>]*>(\d+)/g)];
  return { values: rows.map(([, number]) => Number(number)), frame: source.slice(0, rows[0]?.index) };
}

function changeBetween(old: Reading, now: Reading): ValueChange | undefined {
  return old.frame === now.frame && old.values.length > 0 && old.values.join() !== now.values.join()
    ? { old: old.values, now: now.values }
    : undefined;
}

export function valueChangeOf(old: Step, now: Step): ValueChange | undefined {
  return changeBetween(readValues(old), readValues(now));
}

export function valueChangeOfPassage(old: Passage, now: Passage): ValueChange | undefined {
  return changeBetween(readColumn(old), readColumn(now)) ?? valueChangeOf(old.body, now.body);
}

/** The one value that has become another, if that is all. */
export function onlySwap({ old, now }: ValueChange): readonly [Value, Value] | undefined {
  const places = old.flatMap((value, index) => (value === now[index] ? [] : index));
  const [from, to] = [old[places[0] ?? -1], now[places[0] ?? -1]];
  const isOnly =
    old.length === now.length &&
    places.length === 1 &&
    old.indexOf(from ?? "") === old.lastIndexOf(from ?? "");
  return isOnly && from !== undefined && to !== undefined && typeof from === typeof to
    ? [from, to]
    : undefined;
}

/** Values that our code lists, and the way to write it with others. */
interface Listing extends Range {
  readonly values: readonly Value[];
  readonly write: (values: readonly Value[]) => string;
}

const literalOf = (node: Node | null): Value | undefined =>
  node?.type === "StringLiteral" || node?.type === "NumericLiteral" ? node.value : undefined;

const operandsOf = (node: Node): Node[] =>
  node.type === "LogicalExpression" && node.operator === "||"
    ? [...operandsOf(node.left), node.right]
    : [node];

function listingOf(text: string, node: Node): Listing | undefined {
  const spelt = (value: Value) => JSON.stringify(value);
  if (node.type === "RegExpLiteral") {
    const values = /^\^\(([\w|-]+)\)\$$/.exec(node.pattern)?.[1]?.split("|");
    const escaped = (value: Value) => String(value).replace(/[^\w-]/g, "\\$&");
    return (
      values && {
        ...rangeOf(node),
        values,
        write: (now) => `/^(${now.map(escaped).join("|")})$/${node.flags}`,
      }
    );
  }
  if (node.type === "ArrayExpression") {
    const values = node.elements.map(literalOf);
    const lines = (now: readonly Value[]) =>
      `${now.map(spelt).join(", ")},`.match(/\S.{0,100},(?= |$)|\S+/g) ?? [];
    const write = (now: readonly Value[]) =>
      lines(now).length > 1 ? `[\n  ${lines(now).join("\n  ")}\n]` : `[${now.map(spelt).join(", ")}]`;
    return values.every((value) => value !== undefined) ? { ...rangeOf(node), values, write } : undefined;
  }
  const tests = operandsOf(node).map((one) =>
    one.type === "BinaryExpression" && one.operator === "===" ? one : undefined,
  );
  const [subject, ...others] = new Set(tests.map((test) => test && textOf(text, test.left)));
  const values = tests.map((test) => literalOf(test?.right ?? null));
  if (subject === undefined || others.length > 0 || !values.every((value) => value !== undefined))
    return undefined;
  const isAlone =
    /(return|if \() ?$/.test(text.slice(0, node.start ?? 0)) && /^[;)]/.test(text.slice(node.end ?? 0));
  const write = (now: readonly Value[]) =>
    now.map((value) => `${subject} === ${spelt(value)}`).join(" || ") || "false";
  return { ...rangeOf(node), values, write: (now) => (isAlone ? write(now) : `(${write(now)})`) };
}

/** Some of our code, in which values are looked for. */
export interface Haystack {
  readonly text: string;
  readonly range?: Range;
}

const folded = (value: Value): Value => (typeof value === "string" ? value.toLowerCase() : value);

/**
 * Makes the same change in our code, if just one place there has those values. A lone value is looked for only if the
 * code `isExact`ly that of the prose.
 */
export function editValues<Place extends Haystack>(
  places: readonly Place[],
  change: ValueChange,
  isExact = true,
): [Place, Replacement] | undefined {
  const [old, now] = [change.old.map(folded), change.now.map(folded)];
  const nodes = places.flatMap((place) =>
    parseCode(place.text)
      .statements.flatMap((statement) => nodesIn(statement))
      .filter((node) => !place.range || isWithin(rangeOf(node), place.range))
      .map((node) => ({ place, node })),
  );
  // Our code has header names in lower case.
  const cased = (ours: readonly Value[], value: Value) =>
    ours.every((one) => one === folded(one)) && change.old.some((one) => one !== folded(one))
      ? folded(value)
      : value;
  const listings = nodes.flatMap(({ place, node }) => {
    const listing = listingOf(place.text, node);
    const shared = listing?.values.filter((value) => old.includes(folded(value))).length ?? 0;
    // The pin's list may have a few more or fewer than an older branch's.
    return listing && shared >= 0.85 * Math.max(listing.values.length, new Set(old).size)
      ? { place, listing }
      : [];
  });
  const [only, ...others] = listings.filter(
    ({ place, listing }) =>
      !listings.some(
        (other) => other.place === place && other.listing !== listing && isWithin(listing, other.listing),
      ),
  );
  if (only && others.length === 0) {
    const { values, write } = only.listing;
    const kept = values.filter((value) => now.includes(folded(value)) || !old.includes(folded(value)));
    const added = change.now.filter((value) => ![...old, ...values.map(folded)].includes(folded(value)));
    // A list that keeps the case of its values must follow a change of case too.
    const isRecased = change.now.some((value) => old.includes(folded(value)) && !change.old.includes(value));
    return isRecased
      ? undefined
      : [
          only.place,
          fitted(
            only.place.text,
            only.listing,
            write([...kept, ...added.map((value) => cased(values, value))]),
          ),
        ];
  }
  const [from, to] = (isExact && onlySwap(change)) || [];
  const [found, ...more] = nodes.filter(
    ({ node }) => from !== undefined && folded(literalOf(node) ?? Number.NaN) === folded(from),
  );
  if (!found || more.length > 0 || to === undefined) return undefined;
  return [
    found.place,
    { ...rangeOf(found.node), text: JSON.stringify(literalOf(found.node) === from ? to : folded(to)) },
  ];
}
