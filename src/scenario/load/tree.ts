import {
  type Alias,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  type ParsedNode,
  type Scalar,
  type YAMLMap,
} from "yaml";
import { BadInput, type Place, quote } from "../bad-input.ts";
import { limits } from "../limits.ts";
import { suggest } from "../suggest.ts";
import type { SourceText } from "./source-text.ts";

export type Path = readonly PropertyKey[];

/** Plain values, and a way back from any of them to the place where it was written. */
export interface Tree {
  value: unknown;
  locate(path: Path, part?: "key" | "value"): Place | undefined;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Whether a value is a map as a file has them, of any realm, and not an instance of a class. */
export function isPlainMap(value: unknown): value is Record<string, unknown> {
  return isRecord(value) && !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype);
}

/** Counts what aliases and `repeat` multiply. */
export class Budget {
  #values = 0;
  #characters = 0;

  spend(value: unknown, place: () => Place | undefined): void {
    if (typeof value === "string") this.#characters += value.length;
    if (++this.#values <= limits.values && this.#characters <= limits.characters) return;
    const limit =
      this.#values > limits.values ? `${limits.values} values` : `${limits.characters} characters`;
    throw new BadInput(`with its aliases and repeats written out, a file may have ${limit} at most`, place());
  }
}

interface Pair {
  key: ParsedNode;
  value: ParsedNode | null;
}

/** Where a key and its value begin and end. The nodes themselves are too large to keep through a run. */
type Entry = readonly [keyStart: number, keyEnd: number, start: number, end: number];

/** A value that is left out is shown at its key. */
function entryOf({ key, value }: Pair): Entry {
  const { range } = value && value.range[0] < value.range[1] ? value : key;
  return [key.range[0], key.range[1], range[0], range[1]];
}

/** How a number or boolean is read: `1.10` as a header's value must stay `1.10`, but is 1.1 in JSON. */
type Reading = "plain" | "text" | "json" | "body";

const textKeys = new Set([
  "headers",
  "when",
  "earlyHints",
  "local",
  "session",
  "values",
  "value",
  "name",
  "as",
  "in",
  "eval",
]);

function readingOf(key: string, outer: Reading): Reading {
  if (outer === "body") return key === "json" ? "json" : "text";
  if (outer !== "plain") return outer;
  if (key === "rules" || key === "returns" || key === "records") return "json";
  if (key === "body") return "body";
  return textKeys.has(key) ? "text" : "plain";
}

/** Turns YAML nodes into plain values, following aliases and merge keys. */
class TreeBuilder {
  readonly entries = new Map<unknown, Map<PropertyKey, Entry>>();
  readonly #anchors = new Map<string, ParsedNode>();
  readonly #targets = new Map<Alias, ParsedNode>();
  readonly #seen = new Set<ParsedNode>();
  readonly #open = new Set<ParsedNode>();
  readonly #source: SourceText;
  readonly #budget: Budget;

  constructor(source: SourceText, budget: Budget) {
    this.#source = source;
    this.#budget = budget;
  }

  place({ range }: ParsedNode): Place {
    return this.#source.place(range[0], range[1]);
  }

  build(node: ParsedNode | null, reading: Reading): unknown {
    if (node === null) return null;
    if (isAlias(node)) return this.build(this.#follow(node), reading);
    if (node.anchor && !this.#seen.has(node)) {
      this.#anchors.set(node.anchor, node);
      this.#seen.add(node);
    }
    this.#budget.spend(isScalar(node) && node.value, () => this.place(node));
    if (isScalar(node)) return scalarValue(node, reading);
    if (this.#open.size >= limits.nesting)
      this.#refuse(`values may nest ${limits.nesting} deep at most`, node);
    this.#open.add(node);
    const value = isSeq(node) ? this.#list(node.items as ParsedNode[], reading) : this.#map(node, reading);
    this.#open.delete(node);
    return value;
  }

  #refuse(reason: string, node: ParsedNode): never {
    throw new BadInput(reason, this.place(node));
  }

  #follow(alias: Alias.Parsed): ParsedNode {
    const target = this.#targets.get(alias) ?? this.#anchors.get(alias.source);
    if (!target) {
      const hint = suggest(alias.source, this.#anchors.keys()) || "; text that starts with * needs quotes";
      this.#refuse(`no anchor above is named ${quote(alias.source)}${hint}`, alias);
    }
    if (this.#open.has(target)) this.#refuse("this alias lies inside the value that it stands for", alias);
    this.#targets.set(alias, target);
    return target;
  }

  #list(items: ParsedNode[], reading: Reading): unknown[] {
    const list = items.map((item) => this.build(item, reading));
    this.entries.set(list, new Map(items.map((item, index) => [index, entryOf({ key: item, value: item })])));
    return list;
  }

  #map(node: YAMLMap.Parsed, reading: Reading): Record<string, unknown> {
    const map: Record<string, unknown> = {};
    const own = new Map<PropertyKey, Entry>();
    const merged = new Map<PropertyKey, Entry>();
    for (const pair of node.items) {
      if (isScalar(pair.key) && pair.key.type === "PLAIN" && pair.key.source === "<<") {
        this.#merge(pair, reading, map, merged);
        continue;
      }
      const key = this.#key(pair.key, own);
      if (node.flow && pair.value === null) {
        this.#refuse(
          `${quote(key)} has no value; inside { } a comma ends a value, so quote text that has one`,
          pair.key,
        );
      }
      own.set(key, entryOf(pair));
      map[key] = this.build(pair.value, readingOf(key, reading));
    }
    this.entries.set(map, merged.size === 0 ? own : new Map([...merged, ...own]));
    return map;
  }

  #key(node: ParsedNode, earlier: Map<PropertyKey, Entry>): string {
    if (isMap(node) || isSeq(node))
      this.#refuse("a key must be text; quote it if it starts with { or [", node);
    const key = String(this.build(node, "text"));
    if (key === "__proto__") this.#refuse('"__proto__" cannot be a key', node);
    const first = earlier.get(key);
    if (first)
      this.#refuse(
        `duplicate key ${quote(key)}; it is also on line ${this.#source.place(first[0]).line}`,
        node,
      );
    return key;
  }

  #merge(
    pair: Pair,
    reading: Reading,
    into: Record<string, unknown>,
    entries: Map<PropertyKey, Entry>,
  ): void {
    for (const from of [this.build(pair.value, reading)].flat()) {
      if (!isRecord(from)) this.#refuse("<< takes a map, or a list of maps", pair.key);
      for (const [key, entry] of this.entries.get(from) ?? []) {
        if (Object.hasOwn(into, key)) continue;
        into[key as string] = from[key as string];
        entries.set(key, entry);
      }
    }
  }
}

function scalarValue({ value, source }: Scalar.Parsed, reading: Reading): unknown {
  const isSpelledOtherwise =
    (typeof value === "number" || typeof value === "boolean") && String(value) !== source;
  return (reading === "text" || reading === "body") && isSpelledOtherwise ? source : value;
}

function treeOf(value: unknown, whole: Entry, entries: TreeBuilder["entries"], source: SourceText): Tree {
  return {
    value,
    locate(path, part = "value") {
      let entry = whole;
      let current = value;
      for (const key of path) {
        const inner = entries.get(current)?.get(key);
        if (!inner) break;
        entry = inner;
        current = (current as Record<PropertyKey, unknown>)[key];
      }
      return part === "key" ? source.place(entry[0], entry[1]) : source.place(entry[2], entry[3]);
    },
  };
}

export function buildTree(root: ParsedNode, source: SourceText, budget: Budget): Tree {
  const builder = new TreeBuilder(source, budget);
  return treeOf(builder.build(root, "plain"), entryOf({ key: root, value: root }), builder.entries, source);
}
