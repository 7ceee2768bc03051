import type { Passage } from "../prose/passages.ts";
import { leadInOf, type Signature } from "../prose/signature.ts";
import { allTokens, type Token, textOfTokens } from "../prose/tokens.ts";
import { isWord } from "./words.ts";

const patching =
  /\b(modif(y|ied|ications?)|amend(ed)?|(monkey-?)?patch(ed)?|updated? .*(steps?|algorithm)|(replace|insert|add|append|prepend|change|extend|remove)\w* .*\b(sub)?steps?\b(?!\W*$)|(after|before) (the )?step|step \d)/i;

const wordsOf = (tokens: readonly Token[]): string =>
  textOfTokens(tokens.filter(({ kind }) => kind === "word")).slice(-1000);

const hasVariable = (tokens: readonly Token[]): boolean =>
  allTokens(tokens).some(({ kind }) => kind === "variable");

function sentencesOf(tokens: readonly Token[]): Token[][] {
  const sentences: Token[][] = [[]];
  for (const [at, token] of tokens.entries()) {
    sentences.at(-1)?.push(token);
    if (isWord(token, ".") && at < tokens.length - 1) sentences.push([]);
  }
  return sentences;
}

/** The sentence that defines an algorithm and says what it takes. A definition that only happens to come before some steps has none. */
export function openingOf(passage: Passage, { title, isBracketed }: Signature): Token[] | undefined {
  const sentence = title && sentencesOf(leadInOf(passage)).find((tokens) => tokens.includes(title));
  const opens = /^(To|When) |\b(steps?|algorithm|given|takes|follows|following|Input)\b/i;
  const words = allTokens(sentence ?? []);
  return sentence && (isBracketed || opens.test(wordsOf(words))) ? sentence : undefined;
}

/**
 * Whether a passage is one algorithm, with all of its variables in sight. Steps that are to be put into another spec's
 * algorithm are not, and nor are several algorithms that the markup does not keep apart.
 */
export function isWhole(passage: Passage, signature: Signature): boolean {
  const { steps, source, body } = passage;
  const lead = leadInOf(passage);
  const hasInnerHeading = /.<h[1-6]/.test(source);
  const isExcerpt = steps.some(({ text }) => /^(…|\.\.\.|>)|(…|\.\.\.)$/.test(text));
  if (steps.length === 0 || hasInnerHeading || isExcerpt) return false;
  const opening = openingOf(passage, signature);
  if (isWord(opening?.[0], "to")) return true;
  const lists = allTokens(body.tokens).filter(({ kind }) => kind === "steps");
  const definesMore = allTokens(body.tokens.slice(lead.length)).some(({ kind }) => kind === "definition");
  if (patching.test(wordsOf(lead)) || (lists.length > 1 && (definesMore || !opening))) return false;
  // Steps that another spec calls, such as "the unloading cleanup steps", are given what that spec says.
  const hook = lead.findLastIndex((token) => token.kind === "link" && token.term.text.endsWith("steps"));
  const isGivenMore = lead
    .slice(hook)
    .some((token, at) => token.kind === "variable" && !isWord(lead[hook + at + 1], "'s"));
  if (hook >= Math.max(0, lead.length - 8) && !isGivenMore) return false;
  const closing = sentencesOf(lead).slice(-3).flat();
  return opening !== undefined || hasVariable(closing) || /\bsteps are\b/.test(wordsOf(closing));
}
