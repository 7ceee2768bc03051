import type { TermName, Token } from "../prose/tokens.ts";
import { isWord, shapeOf } from "./words.ts";

/** What a field or a variable may hold, apart from null and failure: some strings, and what some terms stand for. */
export interface Type {
  readonly strings: readonly string[];
  readonly terms: readonly TermName[];
}

const choice = String.raw`(?:"|null|failure|the empty string|(?:an? )?(?:new )?\[\S*\](?: object)?)`;
const choices = new RegExp(
  `^(?:either |one of (?:the following )?(?:: )?)?${choice}(?: (?:, or|,|or) ${choice})*$`,
);
const described = new RegExp(`^${choice}(?= [,.(]|$)`);

function typeOf(tokens: readonly Token[]): Type | undefined {
  if (
    tokens.some(
      (token) => token.kind === "definition" || (token.kind === "literal" && token.type !== "string"),
    )
  )
    return undefined;
  return {
    strings: tokens.flatMap((token) =>
      token.kind === "literal" ? token.value : isWord(token, "empty") ? "" : [],
    ),
    terms: tokens.flatMap((token) =>
      token.kind === "link" && token.term.text !== "failure" ? token.term : [],
    ),
  };
}

/** The type that some words give, if they list its choices and say nothing else. */
export function readType(tokens: readonly Token[]): Type | undefined {
  const [shape, last] = [shapeOf(tokens), tokens.at(-1)];
  // A term may be defined where it is first used, as in "its guard, which is a <dfn>headers guard</dfn>".
  if (last?.kind === "definition" && /^an? \S+$/.test(shape)) return { strings: [], terms: [last.term] };
  if (choices.test(shape)) return typeOf(tokens);
  if (!/^one of (the following|these)( \w+)?( :)? ↓$/.test(shape)) return undefined;
  const items =
    last?.kind === "list"
      ? last.items
      : last?.kind === "pairs"
        ? last.pairs.flatMap(({ names }) => names)
        : [];
  const heads = items.map((item) => item.slice(0, described.exec(shapeOf(item))?.[0].split(" ").length ?? 0));
  return heads.length > 1 && heads.every((head) => head.length > 0) ? typeOf(heads.flat()) : undefined;
}

/** The type in what follows a definition: "(a request)", ", which is null or a body.", or the entry of a list of fields. */
export function readDescription(tokens: readonly Token[]): Type | undefined {
  const rest = tokens.slice(tokens.findIndex((token) => !isWord(token, "(", ",", "which", "that", "is")));
  const end = rest.findIndex(
    (token, at) =>
      isWord(token, ".", ")", "(", "initially") ||
      (isWord(token, ",") && isWord(rest[at + 1], "initially", "which")) ||
      rest[at - 1]?.kind === "list" ||
      rest[at - 1]?.kind === "pairs",
  );
  // The list goes on after the bracket in `"a", "b" (the default), or "c"`.
  const goesOn = isWord(rest[end], "(") && rest[end - 1]?.kind === "literal";
  return goesOn ? undefined : readType(end < 0 ? rest : rest.slice(0, end));
}

/** The one term that a type is, if it is nothing else. */
export const termOf = (type: Type | undefined): TermName | undefined =>
  type?.strings.length === 0 && type.terms.length === 1 ? type.terms[0] : undefined;
