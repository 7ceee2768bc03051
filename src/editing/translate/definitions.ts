import { readExpression } from "../prose/grammar/index.ts";
import type { Passage } from "../prose/passages.ts";
import type { Definition } from "../prose/terms.ts";
import { type Token, textOfTokens } from "../prose/tokens.ts";
import { Context, type Local, type World } from "./context.ts";
import { onlyReading } from "./steps.ts";
import { booleanType, listOf, type Type, union } from "./types.ts";
import { attempt, Untranslatable, type Value, valueOf } from "./values.ts";

export const wordOf = (token: Token | undefined): string =>
  token?.kind === "word" ? token.text.toLowerCase() : "";

/** The tokens in a row, with lists opened up and a full stop after each of their items. */
function flattened(tokens: readonly Token[]): Token[] {
  return tokens.flatMap((token): Token[] => {
    const stop: Token = { kind: "word", text: ".", line: token.line };
    if (token.kind === "list") return token.items.flatMap((item) => [...flattened(item), stop]);
    if (token.kind !== "pairs") return [token];
    return token.pairs.flatMap(({ names, value }) => [...flattened([...names.flat(), ...value]), stop]);
  });
}

/** What a passage says before one of its definitions, and from there to the next. */
export function wordsAround({ body }: Passage, { texts }: Definition): { before: Token[]; after: Token[] } {
  const tokens = flattened(body.tokens);
  const start = tokens.findIndex((token) => token.kind === "definition" && texts.includes(token.term.text));
  if (start < 0) return { before: [], after: [] };
  const end = tokens.findIndex((token, at) => at > start && token.kind === "definition");
  return { before: tokens.slice(0, start), after: tokens.slice(start + 1, end < 0 ? undefined : end) };
}

export function upTo(tokens: readonly Token[], stop: RegExp): Token[] {
  const end = tokens.findIndex((token) => stop.test(wordOf(token)));
  return tokens.slice(0, end < 0 ? undefined : end);
}

const wordTypes: readonly [RegExp, Type][] = [
  [/^(booleans?|true|false)$/, booleanType],
  [/^(integers?|numbers?)$/, ["number"]],
  [/^strings?$/, ["string"]],
  [/^null$/, ["null"]],
  [/^failure$/, ['"failure"']],
  [/^algorithm$/, ["() => void"]],
];

/** The type that some words describe, such as "null or a request". It is undefined if they link to something unknown. */
export function describedType(world: World, tokens: readonly Token[]): Type | undefined {
  const listAt = tokens.findIndex((token) => /^(list|(ordered )?set)$/.test(textOfTokens([token])));
  if (listAt >= 0) {
    const [before, item] = [
      describedType(world, tokens.slice(0, listAt)),
      describedType(world, tokens.slice(listAt + 1)),
    ];
    return before && item?.length ? union(before, listOf(item)) : undefined;
  }
  const types = tokens.map((token, at): Type | undefined => {
    if (token.kind === "link") return world.vocabulary.typeOf(token);
    if (token.kind === "literal") return token.type === "bytes" ? ["string"] : [JSON.stringify(token.value)];
    if (wordOf(token) === "string" && wordOf(tokens[at - 1]) === "empty") return ['""'];
    return wordTypes.find(([word]) => word.test(wordOf(token)))?.[1] ?? [];
  });
  return types.every((type) => type !== undefined) ? union(...types) : undefined;
}

/** For code that stands in a function of its own. */
export function contextFor(
  world: World,
  passage: Passage,
  within: string,
  locals: readonly Local[],
): Context {
  const flags = { isGenerator: false, isNested: false, isInLoop: false };
  const site = { within, variables: [], reserved: [], known: {}, returns: "unknown", ...flags };
  const context = new Context(world, site, {}, passage.body, {
    exits: "all",
    returns: [],
    isGenerator: false,
    isOpen: true,
  });
  context.locals.push(...locals);
  return context;
}

/** The value that some words give, if they need no variable. */
export function statedValue(world: World, passage: Passage, tokens: readonly Token[]): Value | undefined {
  const text = textOfTokens(tokens);
  if (/^(un)?set$/.test(text)) return valueOf(String(text === "set"), booleanType);
  if (text === "empty") return valueOf("[]", ["Array<never>"]);
  const context = contextFor(world, passage, "", []);
  const value = attempt(() => onlyReading(context, readExpression(tokens), (inner, one) => inner.value(one)));
  return value instanceof Untranslatable ? undefined : value;
}
