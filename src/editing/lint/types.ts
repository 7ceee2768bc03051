import type { Token, TokenOf } from "../prose/tokens.ts";
import { isWord, shapeOf } from "./words.ts";

/** What a field or a variable holds, apart from null: what a term stands for, or one of some strings. */
export type Type = { readonly link: TokenOf<"link"> } | { readonly values: readonly string[] };

const nothing = String.raw`(?:null|failure|\[failure\])`;
const oneTerm = new RegExp(
  String.raw`^(?:${nothing} (?:, )?(?:or )?)*(?:an? )?(?:new )?\[\S*\](?: object)?(?: or ${nothing})?$`,
);
const choice = `(?:"|null|the empty string)`;
const choices = new RegExp(
  `^(?:either |one of (?:the following )?(?:: )?)?${choice}(?: (?:, or|,|or) ${choice})+$`,
);

const stringsIn = (tokens: readonly Token[]): string[] =>
  tokens.flatMap((token) => {
    if (isWord(token, "empty")) return "";
    return token.kind === "literal" && token.type === "string" ? token.value : [];
  });

/** The type that some words give, if they give just one and say nothing else. */
export function readType(tokens: readonly Token[]): Type | undefined {
  const shape = shapeOf(tokens);
  if (oneTerm.test(shape)) {
    const link = tokens.findLast(
      (token): token is TokenOf<"link"> => token.kind === "link" && token.term.text !== "failure",
    );
    return link && { link };
  }
  const last = tokens.at(-1);
  if (/^one of (the following|these)( \w+)?( :)? ↓$/.test(shape)) {
    const items =
      last?.kind === "list"
        ? last.items
        : last?.kind === "pairs"
          ? last.pairs.flatMap(({ names }) => names)
          : [];
    const isClosed =
      items.length > 1 && items.every((item) => new RegExp(`^${choice}( [,.(]|$)`).test(shapeOf(item)));
    return isClosed
      ? { values: items.flatMap((item) => stringsIn(item.slice(0, 3)).slice(0, 1)) }
      : undefined;
  }
  const values = stringsIn(tokens);
  const areStrings = tokens.every((token) => token.kind !== "literal" || token.type === "string");
  return choices.test(shape) && areStrings && values.filter(Boolean).length > 1 ? { values } : undefined;
}

/** The type in what follows a definition: "(a request)", ", which is null or a body.", or the entry of a list of fields. */
export function readDescription(tokens: readonly Token[]): Type | undefined {
  const start = tokens.findIndex((token) => !isWord(token, "(", ",", "which", "that", "is"));
  const rest = tokens.slice(start, start + 200);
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
