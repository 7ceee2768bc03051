import type { Token, TokenOf } from "../tokens.ts";

/** One way to read some tokens, and where it ends. */
export type Reading<Value> = readonly [value: Value, end: number];

/** English is ambiguous, so a parser gives every reading. Those who know what the terms mean choose among them. */
export type Parser<Value> = (tokens: readonly Token[], at: number) => readonly Reading<Value>[];

/** A rule with more readings than this at one place has none, so that no reading is ever dropped unseen. */
const MOST_READINGS = 2000;

type Values<Parsers extends readonly Parser<unknown>[]> = {
  [At in keyof Parsers]: Parsers[At] extends Parser<infer Value> ? Value : never;
};

export function map<From, const To>(parser: Parser<From>, change: (value: From) => To): Parser<To> {
  return (tokens, at) => parser(tokens, at).map(([value, end]) => [change(value), end]);
}

/** `choose` gives any number of values for each reading. */
export function flatMap<From, const To>(
  parser: Parser<From>,
  choose: (value: From) => readonly To[],
): Parser<To> {
  return (tokens, at) =>
    parser(tokens, at).flatMap(([value, end]) => choose(value).map((one): Reading<To> => [one, end]));
}

export function either<Value>(...parsers: Parser<Value>[]): Parser<Value> {
  return (tokens, at) => parsers.flatMap((parser) => parser(tokens, at));
}

export function sequence<const Parsers extends readonly Parser<unknown>[]>(
  ...parsers: Parsers
): Parser<Values<Parsers>> {
  return (tokens, at) =>
    parsers.reduce<readonly Reading<unknown[]>[]>(
      (readings, parser) =>
        readings.flatMap(([values, end]) =>
          parser(tokens, end).map(([value, next]): Reading<unknown[]> => [[...values, value], next]),
        ),
      [[[], at]],
    ) as readonly Reading<Values<Parsers>>[];
}

/** The value of the second, after the first. */
export function after<Value>(lead: Parser<unknown>, parser: Parser<Value>): Parser<Value> {
  return (tokens, at) => lead(tokens, at).flatMap(([, end]) => parser(tokens, end));
}

export function optional<Value>(parser: Parser<Value>): Parser<Value | null> {
  return (tokens, at) => [...parser(tokens, at), [null, at]];
}

/** A rule that others share or that refers to itself. It is made on first use, and runs once at each place. */
export function rule<Value>(make: () => Parser<Value>): Parser<Value> {
  const known = new WeakMap<readonly Token[], (readonly Reading<Value>[])[]>();
  let parser: Parser<Value> | undefined;
  return (tokens, at) => {
    const places = known.get(tokens) ?? [];
    known.set(tokens, places);
    const readings = places[at] ?? (parser ??= make())(tokens, at);
    return (places[at] = readings.length > MOST_READINGS ? [] : readings);
  };
}

/** Any number of them, none included. */
export function many<Value>(parser: Parser<Value>): Parser<Value[]> {
  const all: Parser<Value[]> = rule(() =>
    map(optional(sequence(parser, all)), (found) => (found ? [found[0], ...found[1]] : [])),
  );
  return all;
}

/** One or more. */
export function separated<Value>(parser: Parser<Value>, separator: Parser<unknown>): Parser<Value[]> {
  return map(sequence(parser, many(after(separator, parser))), ([first, rest]) => [first, ...rest]);
}

export function token<Kind extends Token["kind"]>(...kinds: Kind[]): Parser<TokenOf<Kind>> {
  return (tokens, at) =>
    kinds.includes(tokens[at]?.kind as Kind) ? [[tokens[at] as TokenOf<Kind>, at + 1]] : [];
}

/** A word in lower case. Specs link the words of their own grammar, such as "assert", so a link reads as the words that it shows. */
function wordsOf(one: Token | undefined): (string | undefined)[] {
  if (one?.kind === "link") return one.shown.flatMap(wordsOf);
  return [one?.kind === "word" ? one.text.toLowerCase() : undefined];
}

function phrase(text: string, mayBeLinked: boolean): Parser<string> {
  const wanted = text.split(" ").filter(Boolean);
  return (tokens, at) => {
    let end = at;
    for (let matched = 0; matched < wanted.length; end++) {
      const found = mayBeLinked || tokens[end]?.kind === "word" ? wordsOf(tokens[end]) : [undefined];
      if (found.length === 0 || !found.every((word) => word === wanted[matched++])) return [];
    }
    return [[text, end]];
  };
}

/** Any of some phrases, parted by `|`, in plain words. The empty phrase always fits. */
export function words(choices: string): Parser<string> {
  const phrases = choices.split("|").map((text) => [text.split(" ")[0], phrase(text, false)] as const);
  return (tokens, at) => {
    const [next] = wordsOf(tokens[at]);
    return phrases.flatMap(([first, parser]) => (first === next || first === "" ? parser(tokens, at) : []));
  };
}

/** The same, where some or all of the words may be a link. */
export function keywords(choices: string): Parser<string> {
  return either(...choices.split("|").map((text) => phrase(text, true)));
}

/** Every way to take one reading of each item. */
export function product<Value>([first, ...rest]: readonly (readonly Value[])[]): Value[][] {
  if (first === undefined) return [[]];
  const tails = product(rest);
  return first.length * tails.length > MOST_READINGS
    ? []
    : first.flatMap((value) => tails.map((tail) => [value, ...tail]));
}

/** A table's value for whichever of its phrases stands here. A key may list several, parted by `|`. */
export function lookUp<const Value>(table: Readonly<Record<string, Value>>): Parser<Value> {
  return either(...Object.entries(table).map(([choices, value]) => map(words(choices), () => value)));
}

/** The readings that take in all of the tokens. */
export function readWhole<Value>(parser: Parser<Value>, tokens: readonly Token[]): Value[] {
  return parser(tokens, 0).flatMap(([value, end]) => (end === tokens.length ? [value] : []));
}
