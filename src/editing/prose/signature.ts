import type { Passage } from "./passages.ts";
import { allTokens, type Token, type TokenOf, textOfTokens } from "./tokens.ts";

export interface Parameter {
  readonly name: string;
  readonly line: number;
  /** The words that give its type, as in `null or a [=request=]`. There are none if the type is left unsaid. */
  readonly type: readonly Token[];
  readonly isOptional: boolean;
  /** It has a definition of its own, by which callers name it. */
  readonly isNamed: boolean;
  /** It stands before the algorithm's name, as in "A request |request| is <dfn>blocked</dfn> if". */
  readonly isSubject: boolean;
  /** What follows "default" in the brackets after it. */
  readonly fallback: readonly Token[] | null;
  /** Parameters that are written as one tuple, as in "a header (name, value)", share this. The others count up from 0. */
  readonly position: number;
}

/** What an algorithm's lead-in says that it takes. */
export interface Signature {
  /** The first term that the lead-in defines. */
  readonly title: TokenOf<"definition"> | undefined;
  /** Whether it is written as a function or an IDL method, with its parameters in brackets. */
  readonly isBracketed: boolean;
  readonly parameters: readonly Parameter[];
}

const isWord = (token: Token | undefined, pattern: RegExp): boolean =>
  token?.kind === "word" && pattern.test(token.text);

/** The prose before an algorithm's first step. */
export function leadInOf({ body: { tokens } }: Passage): Token[] {
  const end = tokens.findIndex((token) => token.kind === "steps" || allTokens([token]).some(holdsSteps));
  return end < 0 ? tokens : tokens.slice(0, end);
}

const holdsSteps = (token: Token): boolean => token.kind === "steps";

/** The variable that a link or a definition shows, if it shows nothing else: the name of a named parameter. */
export function labelOf(token: Token): TokenOf<"variable"> | undefined {
  const [only, ...rest] = token.kind === "link" || token.kind === "definition" ? token.shown : [];
  return only?.kind === "variable" && rest.length === 0 ? only : undefined;
}

const typeWords =
  /^(a|an|or|null|failure|object|string|boolean|integer|number|algorithm|list|set|of|-|null-or|or-null)$/i;

/** The type that ends at `end`, as "a request" does in "given a request |request|". */
export function typeBefore(tokens: readonly Token[], end: number): Token[] {
  const isPart = (token: Token | undefined) =>
    token?.kind === "link" || token?.kind === "literal" || isWord(token, typeWords);
  // A comma is a part of "null, a queue, or a global object", and no part of "given |x|, a queue".
  const isInList = (at: number) =>
    isWord(tokens[at], /^,$/) &&
    isPart(tokens[at - 1]) &&
    tokens.slice(at, end).some((token) => isWord(token, /^or$/));
  let start = end;
  while (isPart(tokens[start - 1]) || isInList(start - 1)) start--;
  while (start < end && isWord(tokens[start], /^(a|an|of|or)$/i)) start++;
  return tokens.slice(start, end);
}

function fallbackAfter(tokens: readonly Token[], at: number): Token[] | null {
  if (!isWord(tokens[at + 1], /^\($/) || !isWord(tokens[at + 2], /^default$/)) return null;
  const end = tokens.findIndex((token, index) => index > at && isWord(token, /^\)$/));
  return end < 0 ? null : tokens.slice(at + 3, end);
}

/** As in "given a request |request| and an optional boolean |recursive| (default false)". */
function inProse(lead: readonly Token[], title: Token | undefined, isBracketed: boolean): Parameter[] {
  const tokens = lead.flatMap((token) =>
    token.kind === "definition" && !labelOf(token) && allTokens(token.shown).some(isVariable)
      ? allTokens(token.shown)
      : token.kind === "list" || token.kind === "pairs"
        ? allTokens([token]).slice(1)
        : [token],
  );
  const titleAt = title ? tokens.indexOf(title) : -1;
  const found = new Map<string, Parameter>();
  // The T of Promise<T> is a part of a type.
  const inTypes = tokens.flatMap((token, at) =>
    isVariable(token) && isWord(tokens[at - 1], /^(<|type)$/) && /^[A-Z]$/.test(token.name) ? token.name : [],
  );
  let [previous, position, isInTuple, isOptional] = [-1, -1, false, false];
  for (const [at, token] of tokens.entries()) {
    if (isWord(token, isBracketed ? /^(optional|\[)$/ : /^optional(ly)?$/i)) isOptional = true;
    if (isWord(token, /^let$/i) && found.size > 0) break;
    if (isWord(token, /^\)$/)) isInTuple = false;
    const variable = isVariable(token) ? token : token.kind === "definition" ? labelOf(token) : undefined;
    if (!variable || found.has(variable.name) || inTypes.includes(variable.name)) continue;
    const opens = !isBracketed && isWord(tokens[at - 1], /^\($/);
    const isAlone = opens && isWord(tokens[at + 1], /^\)$/);
    const fallback = fallbackAfter(tokens, at);
    if (!isInTuple) position++;
    found.set(variable.name, {
      name: variable.name,
      line: variable.line,
      type: typeBefore(tokens.slice(previous + 1, isAlone ? at - 1 : at), at - previous - (isAlone ? 2 : 1)),
      isOptional: isOptional || fallback !== null,
      isNamed: variable !== token,
      isSubject: at < titleAt,
      fallback,
      position,
    });
    isInTuple ||= opens;
    previous = at;
  }
  return [...found.values()];
}

const isVariable = (token: Token): token is TokenOf<"variable"> => token.kind === "variable";

/** As in a list of "Input" and "Output", where each input is "|name|, a type, optional". */
function inInputList(lead: readonly Token[]): Parameter[] | undefined {
  const pairs = lead.flatMap((token) => (token.kind === "pairs" ? token.pairs : []));
  const input = pairs.find(({ names }) => /^inputs?:?$/i.test(textOfTokens(names[0] ?? [])))?.value;
  if (input === undefined) return undefined;
  const starts = input.flatMap((token, at) =>
    isVariable(token) &&
    isWord(input[at + 1], /^,$/) &&
    !isWord(input[at - 1], /^(for|of|with|to|from|in|on|by)$/) &&
    !input.slice(0, at).some((one) => isVariable(one) && one.name === token.name)
      ? [at]
      : [],
  );
  return starts.map((start, position) => {
    const [variable, , ...rest] = input.slice(start, starts[position + 1]) as [
      TokenOf<"variable">,
      ...Token[],
    ];
    const comma = rest.findIndex((token) => isWord(token, /^,$/));
    const type = comma < 0 ? rest : rest.slice(0, comma);
    return {
      name: variable.name,
      line: variable.line,
      type: isWord(type[0], /^an?$/i) ? type.slice(1) : type,
      isOptional: rest.some((token) => isWord(token, /^(optional|default)$/i)),
      isNamed: false,
      isSubject: false,
      fallback: null,
      position,
    };
  });
}

/** The names in `method(a, b)`, where they are not marked as variables. */
function inBrackets(title: TokenOf<"definition">): Parameter[] {
  const names = /\((.*)\)/.exec(textOfTokens(title.shown))?.[1] ?? "";
  return [...names.matchAll(/(\w+)\|?\s*(?:,|$)/g)].map(([, name = ""], position) => ({
    name,
    line: title.line,
    type: [],
    isOptional: false,
    isNamed: false,
    isSubject: false,
    fallback: null,
    position,
  }));
}

/** Every variable that the lead-in names is a parameter. Which of an IDL method's are optional, only its IDL says. */
export function readSignature(passage: Passage): Signature {
  const lead = leadInOf(passage);
  const title = lead.find((token): token is TokenOf<"definition"> => token.kind === "definition");
  const isBracketed = title !== undefined && /^(new )?\S+ ?\(.*\)$/.test(textOfTokens(title.shown));
  const isUnmarked = isBracketed && !allTokens(title.shown).some(isVariable);
  return {
    title,
    isBracketed,
    parameters: inInputList(lead) ?? (isUnmarked ? inBrackets(title) : inProse(lead, title, isBracketed)),
  };
}
