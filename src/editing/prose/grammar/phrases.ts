import { allTokens, type Token } from "../tokens.ts";
import {
  after,
  either,
  flatMap,
  many,
  map,
  optional,
  type Parser,
  product,
  readWhole,
  separated,
  sequence,
  token,
  words,
} from "./combinators.ts";
import type { Argument, Condition, Expression, Link, Statement, Variable } from "./syntax.ts";

/** What is said of a subject. */
export type Predicate = (subject: Expression) => Condition;

/** The rules that refer to each other. Each part of the grammar is given them, so that its files need no circle of imports. */
export interface Grammar {
  /** The name of a field or of a term. */
  readonly name: Parser<Link>;
  /** A variable, a literal, a term or a call, with any fields of it. */
  readonly operand: Parser<Expression>;
  readonly expression: Parser<Expression>;
  /** What only the end of a "let", a "set" or a "return" may be. */
  readonly value: Parser<Expression>;
  readonly closure: Parser<Expression>;
  readonly args: Parser<Argument[]>;
  readonly predicate: Parser<Predicate>;
  /** Says which things are meant, as "whose name is …" does. */
  readonly qualifier: Parser<Predicate>;
  readonly condition: Parser<Condition>;
  /** One or more statements, up to the end of a sentence. */
  readonly sentence: Parser<Statement[]>;
}

export const article = words("a|an|the|");
export const comma = words(",|");
export const and = words(",|, and|and");
export const link: Parser<Link> = token("link");
export const variable: Parser<Variable> = token("variable");

/** A variable that is being introduced, with its type if that is given. */
export const declared: Parser<Variable> = after(
  sequence(
    article,
    optional(either<unknown>(link, words("string|boolean|integer|number|header|item"))),
    words("object|"),
  ),
  variable,
);

export const parameters: Parser<Variable[]> = map(
  optional(after(words("given|, given|optionally given|that takes|taking"), separated(declared, and))),
  (found) => found ?? [],
);

/** "A", "A or B", or "A, B, or C". */
export function series<Value>(parser: Parser<Value>, word: string): Parser<Value[]> {
  const rest = sequence(many(after(words(`,|${word}`), parser)), after(words(`${word}|, ${word}`), parser));
  return map(sequence(parser, optional(rest)), ([first, more]) =>
    more ? [first, ...more[0], more[1]] : [first],
  );
}

export const several = <Value>(parser: Parser<Value[]>): Parser<Value[]> =>
  flatMap(parser, (found) => (found.length > 1 ? [found] : []));

const ending = sequence(words(",|;|.|"), words("and|or|"));

/** Each way to read all the items of a bulleted list. */
export function readItems<Value>(parser: Parser<Value>, items: readonly (readonly Token[])[]): Value[][] {
  return product(items.map((item) => readWhole(sequence(parser, ending), item).map(([value]) => value)));
}

export const bulleted = <Value>(parser: Parser<Value>): Parser<Value[]> =>
  flatMap(after(words(":|,|"), token("list")), ({ items }) => readItems(parser, items));

export const keyword = (value: string): Expression => ({ kind: "keyword", value });
export const named = (one: Variable): Expression => ({ kind: "variable", variable: one });
export const not = (condition: Condition): Condition => ({ kind: "not", condition });

export function joined(kind: "and" | "or", conditions: readonly Condition[]): Condition {
  return conditions.length === 1 ? (conditions[0] as Condition) : { kind, conditions };
}

export type Call = Expression & { readonly kind: "call" };

export const unled = (value: Expression): Argument => ({ lead: "", value });

export function callOf(called: Link, args: readonly Argument[], subject?: Expression): Call {
  const shown = allTokens(called.shown).flatMap((one) => (one.kind === "variable" ? [named(one)] : []));
  return {
    kind: "call",
    link: called,
    args: [...(subject ? [subject] : []), ...shown].map(unled).concat(args),
  };
}

/** The name of something that the prose has plain words for, such as "followed by". No spec defines it. */
export function implied(text: string): Link {
  return { kind: "link", term: { scope: "", text, type: "words" }, shown: [], line: 0 };
}

/** A term whose link has been left out. It means what a link with no `for` would. */
export function unlinked(text: string): Link {
  return { kind: "link", term: { scope: undefined, text, type: "dfn" }, shown: [], line: 0 };
}

export const operation = (name: string, ...values: Expression[]): Call =>
  callOf(implied(name), values.map(unled));

const functionWords = new RegExp(
  `^(${[
    "an?|the|its?|this|that|which|whose|and|n?or|not?|n?either|if|then|otherwise|unless|when|but|except",
    "is|are|be|do|does|has|have|contains?|includes?|starts|ends|begins|equals?|exceeds|exists?|returns?|matches|differs",
    "given|with|within|to|from|for|on|using|in|of|into|at|as|per|against|by|plus|minus|set|new|result|following",
  ].join("|")})$`,
  "i",
);

/** All the plain words up to the next one that the grammar itself has a use for. */
export const plainName: Parser<Link> = (tokens, at) => {
  const [before, first] = [tokens[at - 1], tokens[at]];
  // A field's name is sometimes marked up as a variable.
  if (first?.kind === "variable" && before?.kind === "word" && /^('s|its)$/.test(before.text))
    return [[unlinked(first.name), at + 1]];
  const found: string[] = [];
  for (const one of tokens.slice(at)) {
    if (one.kind !== "word" || !/^\p{L}/u.test(one.text) || functionWords.test(one.text)) break;
    found.push(one.text);
  }
  return found.length > 0 && found.length < 5 ? [[unlinked(found.join(" ")), at + found.length]] : [];
};
