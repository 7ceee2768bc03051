import type { Constants } from "../../agent/constants.ts";
import { type CodeIndex, codeOf, type Declaration, withHelpers } from "../../editing/code-index.ts";
import { patchSources } from "../../editing/patch-sources.ts";
import type { Model } from "../../model.ts";
import { type Feed, feedOf } from "./feed.ts";
import type { Models } from "./models.ts";
import { type Token, tokensOf, tokensOfFunction } from "./tokens.ts";

/** What the patches' text suggests that a search should try. */
export interface Clues {
  /** The algorithms that were ejected and left as they were. */
  readonly unedited: ReadonlySet<string>;
  /** Literals from the code. Those that only one side has are listed more often. */
  readonly words: readonly string[];
  readonly numbers: readonly number[];
  readonly feed: Feed;
}

const FAVOUR = 8;

/** The strings and numbers in some code, and the words in its regular expressions and longer strings. */
function literalsIn(tokens: readonly Token[]): Set<string | number> {
  const found = new Set<string | number>();
  for (const { value, phrase = "" } of tokens) {
    if (typeof value === "number" || /^[ -~]{1,80}$/.test(value ?? "")) found.add(value ?? "");
    const words = phrase.replace(/\\([/.])/g, "$1").replace(/\\./g, " ");
    for (const [word] of words.matchAll(/[\w*][\w/+.-]*/g))
      found.add(/^\d+$/.test(word) ? Number(word) : word);
  }
  return found;
}

/** An algorithm and each of its private helpers. */
function livingCode(index: CodeIndex, name: string): Token[][] {
  const key = index.algorithms[name]?.key;
  return withHelpers(index.declarations, key ? [key] : []).map((part) =>
    tokensOf(codeOf(index.declarations[part] as Declaration)),
  );
}

/** A file's text has its private helpers too. Of a built-in patch there are only the functions. */
function patchCode({ head, changes }: Models): Token[] {
  return head.layers
    .filter(({ patch }) => changes.includes(patch))
    .flatMap(({ patch, algorithms }) => {
      const files = [...(patchSources.get(patch)?.values() ?? [])];
      return files.length > 0
        ? files.flatMap(({ text }) => tokensOf(text))
        : Object.values(algorithms).flatMap(tokensOfFunction);
    });
}

/** What is touched and edited. If nothing is edited, all that is touched. */
export function editedOf({ edits, touched }: Models): readonly string[] {
  return edits.names.length > 0 ? edits.names : [...touched];
}

export function cluesOf(models: Models, index: CodeIndex): Clues {
  const edited = editedOf(models);
  const valuesOf = (name: string, { constants }: Model): Token[] =>
    Object.hasOwn(constants, name) ? tokensOf(`(${JSON.stringify(constants[name as keyof Constants])})`) : [];
  const literalsOf = (code: readonly Token[], side: Model) =>
    literalsIn([...code, ...edited.flatMap((name) => valuesOf(name, side))]);
  const codeOfAll = (names: Iterable<string>) => [...names].flatMap((name) => livingCode(index, name).flat());
  const old = literalsOf(codeOfAll(models.touched), models.base);
  const now = literalsOf(patchCode(models), models.head);
  const newWords = [...now].filter((literal) => typeof literal === "string" && !old.has(literal)) as string[];
  const feed = feedOf(models, index, newWords);
  const oneSided = [
    ...[...old, ...now].filter((literal) => old.has(literal) !== now.has(literal)),
    ...feed.words,
  ];
  const withLimits = codeOfAll(edited).flatMap((token, at, code) =>
    code[at - 2]?.text === "constants" ? valuesOf(token.text, models.base) : token,
  );
  const nearby = [...literalsIn(withLimits)];
  const all = [
    ...nearby,
    ...Array.from(
      { length: FAVOUR + Math.floor(nearby.length / (oneSided.length || 1)) },
      () => oneSided,
    ).flat(),
  ];
  return {
    unedited: new Set([...models.touched].filter((name) => !edited.includes(name))),
    words: all.filter((literal) => typeof literal === "string"),
    numbers: all.filter((literal) => typeof literal === "number"),
    feed,
  };
}
