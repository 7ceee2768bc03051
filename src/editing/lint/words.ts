import { closest } from "../../scenario/suggest.ts";
import type { Step } from "../prose/steps.ts";
import { type Token, textOfTokens } from "../prose/tokens.ts";

/** A token as a pattern can match it: a word in lower case, `$` for a variable, `[text]` for a link, `"` for a literal. */
function shapeOfToken(token: Token): string {
  if (token.kind === "word") return token.text.toLowerCase();
  if (token.kind === "variable") return "$";
  if (token.kind === "literal") return '"';
  if (token.kind !== "link" && token.kind !== "definition") return "↓";
  const shown = textOfTokens(token.shown).toLowerCase();
  // Specs link the words of their own grammar.
  return /^(for each|for every|while|assert|continue|break|throws?|in parallel)$/.test(shown)
    ? shown
    : `[${shown.replace(/[\s[\]$]+/g, "_")}]`;
}

const shapes = new WeakMap<Token, string>();

export function shapeOf(tokens: readonly Token[]): string {
  return tokens
    .map((token) => shapes.get(token) ?? shapes.set(token, shapeOfToken(token)).get(token))
    .join(" ");
}

export const isWord = (token: Token | undefined, ...texts: string[]): boolean =>
  token?.kind === "word" && texts.includes(token.text.toLowerCase());

/** Some tokens, and each item, name and value of the lists among them. */
export function runsOf(tokens: readonly Token[]): (readonly Token[])[] {
  const inner = tokens.flatMap((token) => {
    if (token.kind === "list") return token.items;
    return token.kind === "pairs" ? token.pairs.flatMap(({ names, value }) => [...names, value]) : [];
  });
  return [tokens, ...inner.flatMap(runsOf)];
}

export const runsOfStep = (step: Step): (readonly Token[])[] =>
  [...step.conditions, step.tokens].flatMap(runsOf);

export function didYouMean(word: string, known: Iterable<string>): string {
  const likely = word.length < 3 ? undefined : closest(word, known);
  return likely === undefined ? "" : `; did you mean "${likely}"?`;
}
