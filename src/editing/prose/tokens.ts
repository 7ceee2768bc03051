import type { Step } from "./steps.ts";

/** What a link points at, or a definition offers, as the source has it. */
export interface TermName {
  /** Its `for`. It is "" for `for=/`, and undefined if none is written. */
  readonly scope: string | undefined;
  readonly text: string;
  /** `dfn`, `idl`, `abstract-op`, `http-header`, or `href` for a link that gives its own address. */
  readonly type: string;
}

/** A run of prose is a list of these. `line` counts from 1 in the source file. */
export type Token = { readonly line: number } /** A word, a number, a mark of punctuation, or `'s`. */ & (
  | { readonly kind: "word"; readonly text: string }
  | { readonly kind: "variable"; readonly name: string; readonly isIgnored: boolean }
  /** `"cors"` is a string, `` `GET` `` in Fetch's style is bytes, and other text in code style is code. */
  | { readonly kind: "literal"; readonly type: "string" | "bytes" | "code"; readonly value: string }
  /** `shown` is what the reader sees of it, which may hold variables. */
  | { readonly kind: "link" | "definition"; readonly term: TermName; readonly shown: readonly Token[] }
  /** A bulleted list. */
  | { readonly kind: "list"; readonly items: Token[][] }
  /** A list of names and values that is not a switch with numbered branches. */
  | { readonly kind: "pairs"; readonly pairs: { readonly names: Token[][]; readonly value: Token[] }[] }
  /** Where substeps, or the branches of a switch, stand in their step. */
  | { readonly kind: "steps"; readonly steps: Step[] }
);

export type TokenOf<Kind extends Token["kind"]> = Token & { readonly kind: Kind };

function partsOf(token: Token): readonly Token[] {
  if (token.kind === "list") return token.items.flat();
  if (token.kind === "pairs") return token.pairs.flatMap(({ names, value }) => [...names.flat(), ...value]);
  return token.kind === "link" || token.kind === "definition" ? token.shown : [];
}

/** Each token, followed by those in it. Substeps are not entered. */
export function allTokens(tokens: readonly Token[]): Token[] {
  return tokens.flatMap((token) => [token, ...allTokens(partsOf(token))]);
}

const quotes = { string: '"', bytes: "`", code: "" };

function spell(token: Token): string {
  if (token.kind === "word") return token.text;
  if (token.kind === "variable") return token.name;
  if (token.kind === "literal") return quotes[token.type] + token.value + quotes[token.type];
  if (token.kind === "list") return token.items.map(textOfTokens).join("; ");
  if (token.kind === "pairs")
    return token.pairs
      .map(({ names, value }) => `${names.map(textOfTokens).join(", ")}: ${textOfTokens(value)}`)
      .join("; ");
  return textOfTokens(partsOf(token));
}

/** What a reader sees, on one line and without substeps. */
export function textOfTokens(tokens: readonly Token[]): string {
  const words = tokens.map(spell).filter(Boolean);
  const isJoined = (word: string, at: number) =>
    at === 0 || /^([.,:;?)\]]|'s)$/.test(word) || /[([]$/.test(words[at - 1] ?? "");
  return words.map((word, at) => (isJoined(word, at) ? word : ` ${word}`)).join("");
}
