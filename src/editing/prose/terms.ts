import { getOrCreate } from "../../infra/lists.ts";
import type { Passage } from "./passages.ts";
import type { TermName } from "./tokens.ts";

/** A `<dfn>`. */
export interface Definition {
  readonly id: string;
  /** What it is `for`. A definition with no scope has "". */
  readonly scopes: readonly string[];
  /** The texts that link to it, the main one first. */
  readonly texts: readonly string[];
  readonly type: string;
}

/** Endings that Bikeshed lets a link add or change, each with what it stands for. https://speced.github.io/bikeshed/#dfn-autolinks */
const endings: readonly [RegExp, string][] = [
  [/ie[sd]$/, "y"],
  [/(es|s|'s|'|ed|d|ing)$/, ""],
  [/s$/, ""],
  [/(ed|ing)$/, ""],
  [/ing$/, "e"],
  [/(.)\1(ed|ing)$/, "$1"],
  [/$/, "s"],
];

const stemsOf = (text: string): string[] => endings.map(([ending, stem]) => text.replace(ending, stem));

/** A link's text in lower case, and then the other forms that it may stand for, with its last or its first word inflected. */
export function formsOf(text: string): string[] {
  const plain = text.toLowerCase().replaceAll("’", "'");
  const [first = "", ...rest] = plain.split(" ");
  return [...new Set([plain, ...stemsOf(plain), ...stemsOf(first).map((stem) => [stem, ...rest].join(" "))])];
}

/** The definitions of one spec, which its links are resolved against. */
export class Terms {
  readonly #byText = new Map<string, { definition: Definition; passage: Passage }[]>();

  constructor(passages: readonly Passage[]) {
    for (const passage of passages) {
      for (const definition of passage.definitions)
        for (const text of new Set(definition.texts.map((one) => one.toLowerCase().replaceAll("’", "'"))))
          getOrCreate(this.#byText, text, () => []).push({ definition, passage });
    }
  }

  /** What a link leads to, if this spec defines exactly one thing that it could mean. */
  find({ scope, text, type }: TermName): { definition: Definition; passage: Passage } | undefined {
    for (const form of formsOf(text)) {
      const named = (this.#byText.get(form) ?? []).filter(({ definition }) => definition.type === type);
      const scoped = named.filter(({ definition }) => definition.scopes.includes(scope ?? ""));
      const [only, ...others] = scope === undefined && scoped.length === 0 ? named : scoped;
      if (only) return others.length === 0 ? only : undefined;
    }
    return undefined;
  }

  /** The names that a link may go by, as `scope/text` in lower case. One that this spec defines has just its main name. */
  namesOf(term: TermName): string[] {
    const { scopes, texts } = this.find(term)?.definition ?? {};
    const scope = term.scope ?? scopes?.[0] ?? "";
    return (texts ? texts.slice(0, 1) : formsOf(term.text)).map((text) => `${scope}/${text}`.toLowerCase());
  }
}
