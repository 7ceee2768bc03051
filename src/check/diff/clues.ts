import type { Constants } from "../../agent/constants.ts";
import { type CodeIndex, codeOf, type Declaration, withHelpers } from "../../editing/code-index.ts";
import { patchSources } from "../../editing/patch-sources.ts";
import type { Models } from "./models.ts";

/** What the patches' text suggests that a search should try. */
export interface Clues {
  /** The algorithms that were ejected and left as they were. */
  readonly unedited: ReadonlySet<string>;
  /** Literals from the code. Those that only one side has are listed more often. */
  readonly words: readonly string[];
  readonly numbers: readonly number[];
}

const FAVOUR = 8;

const tokens =
  /\/\*[^]*?\*\/|\/\/.*|"((?:[^"\\\n]|\\.)*)"|'((?:[^'\\\n]|\\.)*)'|`([^`]*)`|\/((?:[^/\\\n ]|\\.)+)\/[a-z]*[.,;)]|\b(\d[\d_]*)\b/g;

/** The strings and numbers in some code, and the words in its regular expressions and longer strings. */
function literalsIn(code: string): Set<string | number> {
  const found = new Set<string | number>();
  for (const [, double, single, template, pattern, digits] of code.matchAll(tokens)) {
    const text = (double ?? single)?.replace(/\\(["'\\])/g, "$1");
    if (digits !== undefined) found.add(Number(digits.replaceAll("_", "")));
    if (text !== undefined && /^[ -~]{1,80}$/.test(text)) found.add(text);
    const phrase = (text ?? template ?? pattern ?? "")
      .replace(/\\([/.])/g, "$1")
      .replace(/\$\{.*?\}|\\./g, " ");
    for (const [word] of phrase.matchAll(/[\w*][\w/+.-]*/g))
      found.add(/^\d+$/.test(word) ? Number(word) : word);
  }
  return found;
}

function livingCode(index: CodeIndex, name: string): string[] {
  const key = index.algorithms[name]?.key;
  return withHelpers(index.declarations, key ? [key] : []).map((part) =>
    codeOf(index.declarations[part] as Declaration),
  );
}

/** A file's text has its private helpers too. Of a built-in patch there are only the functions. */
function patchCode({ head, changes }: Models): string {
  const texts = head.layers
    .filter(({ patch }) => changes.includes(patch))
    .flatMap(({ patch, algorithms }) => {
      const files = [...(patchSources.get(patch)?.values() ?? [])];
      return files.length > 0 ? files.map(({ text }) => text) : Object.values(algorithms).map(String);
    });
  return texts.join("\n").replace(/^import [^;]*;|^ *(id|summary): ["'`].*|ejectedFrom: \{[^}]*\}/gm, "");
}

/** What is touched, less the algorithms that were ejected and left as they were. If that is all of them, all. */
export function editedOf(models: Models, index: CodeIndex): string[] {
  const bare = (code: string) => code.replace(/,(?=\s*[)\]}])|\s+/g, "");
  const text = bare(patchCode(models));
  const isEjected = (name: string) => models.changes.some(({ ejectedFrom = {} }) => name in ejectedFrom);
  // A helper may have been given a number, to keep it apart from another of its name.
  const unnumbered = (code: string) => code.replace(/(?<=[a-z])\d(?=\W)/gi, "");
  const plainText = unnumbered(text);
  const edited = [...models.touched].filter(
    (name) =>
      !isEjected(name) || livingCode(index, name).some((code) => !plainText.includes(unnumbered(bare(code)))),
  );
  return edited.length > 0 ? edited : [...models.touched];
}

export function cluesOf(models: Models, index: CodeIndex): Clues {
  const edited = editedOf(models, index);
  const constants = edited.filter((name) => name in models.head.constants) as (keyof Constants)[];
  const literalsOf = (code: string, side: Readonly<Constants>) =>
    literalsIn(`${code}\n${constants.map((name) => JSON.stringify(side[name])).join("\n")}`);
  const codeOfAll = (names: Iterable<string>) =>
    [...names].flatMap((name) => livingCode(index, name)).join("\n");
  const old = literalsOf(codeOfAll(models.touched), models.base.constants);
  const now = literalsOf(patchCode(models), models.head.constants);
  const oneSided = [...old, ...now].filter((literal) => old.has(literal) !== now.has(literal));
  const withLimits = codeOfAll(edited).replace(
    /constants\.(\w+)/g,
    (_, name: keyof Constants) => ` ${JSON.stringify(models.base.constants[name])} `,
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
  };
}
