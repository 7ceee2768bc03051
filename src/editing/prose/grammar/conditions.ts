import { type Token, textOfTokens } from "../tokens.ts";
import {
  after,
  either,
  flatMap,
  many,
  map,
  optional,
  type Parser,
  readWhole,
  rule,
  separated,
  sequence,
  token,
  words,
} from "./combinators.ts";
import { callOf, type Grammar, keyword, link } from "./phrases.ts";
import type { Condition, Expression } from "./syntax.ts";

/** What is said of a subject. */
type Predicate = (subject: Expression) => Condition;

const not = (condition: Condition): Condition => ({ kind: "not", condition });
const unless =
  (isNegated: unknown, predicate: Predicate): Predicate =>
  (subject) =>
    isNegated ? not(predicate(subject)) : predicate(subject);
const is =
  (value: Expression): Predicate =>
  (subject) => ({ kind: "is", subject, value });

function joined(kind: "and" | "or", conditions: readonly Condition[]): Condition {
  return conditions.length === 1 ? (conditions[0] as Condition) : { kind, conditions };
}

/** "A", "A or B", or "A, B, or C". */
function alternatives<Value>(parser: Parser<Value>, word = "or"): Parser<Value[]> {
  const rest = sequence(many(after(words(`,|${word}`), parser)), after(words(`${word}|, ${word}`), parser));
  return map(sequence(parser, optional(rest)), ([first, more]) =>
    more ? [first, ...more[0], more[1]] : [first],
  );
}

const comparisons = {
  "greater than": ">",
  "more than": ">",
  "less than": "<",
  "greater than or equal to": ">=",
  "equal or greater than": ">=",
  "equal to or greater than": ">=",
  "less than or equal to": "<=",
  "equal or less than": "<=",
  "equal to or less than": "<=",
} as const;

function predicateOf({ expression, args }: Grammar): Parser<Predicate> {
  const anyOf =
    (values: readonly Expression[]): Predicate =>
    (subject) =>
      joined(
        "or",
        values.map((value) => is(value)(subject)),
      );
  const values = map(after(words("either|one of|equal to|"), alternatives(expression)), anyOf);
  const complement = either<Predicate>(
    values,
    map(after(words("neither"), alternatives(expression, "nor")), (found) => unless(true, anyOf(found))),
    map(words("non-null"), () => unless(true, is(keyword("null")))),
    map(words("set|unset"), (word) => is(keyword(String(word === "set")))),
    map(words("empty|non-empty"), (word) =>
      unless(word !== "empty", (subject) => ({ kind: "empty", subject })),
    ),
    map(words("given"), () => (subject) => ({ kind: "exists", subject })),
    map(after(words("in"), expression), (list) => (item) => ({ kind: "contains", subject: list, item })),
    map(sequence(words(Object.keys(comparisons).join("|")), expression), ([word, right]) => (left) => ({
      kind: "compare",
      operator: comparisons[word as keyof typeof comparisons],
      left,
      right,
    })),
  );
  const negation = words("does not|do not|");
  return either<Predicate>(
    map(sequence(words("is|are"), words("not|"), complement), ([, no, predicate]) => unless(no, predicate)),
    map(sequence(negation, words("returns|return|equals|equal"), values), ([no, , predicate]) =>
      unless(no, predicate),
    ),
    map(sequence(negation, words("contains|contain"), expression), ([no, , item]) =>
      unless(no, (subject) => ({ kind: "contains", subject, item })),
    ),
    map(sequence(negation, words("exists|exist")), ([no]) =>
      unless(no, (subject) => ({ kind: "exists", subject })),
    ),
    map(sequence(negation, link, optional(args)), ([no, verb, rest]) =>
      unless(Boolean(no) !== /\bnot\b/.test(textOfTokens(verb.shown)), (subject) => ({
        kind: "holds",
        call: callOf(verb, rest ?? [], subject),
      })),
    ),
  );
}

/** Every way to take one reading of each item. */
function product<Value>([first, ...rest]: readonly (readonly Value[])[]): Value[][] {
  if (first === undefined) return [[]];
  const tails = product(rest);
  return first.flatMap((value) => tails.map((tail) => [value, ...tail]));
}

/** Conditions, or things of which one predicate is said, as a bulleted list. */
function listOf(grammar: Grammar, predicate: Parser<Predicate>): Parser<Condition> {
  const ending = sequence(words(",|;|.|"), words("and|or|"));
  const itemsAs = <Value>(parser: Parser<Value>, items: readonly Token[][]) =>
    product(items.map((item) => readWhole(sequence(parser, ending), item).map(([value]) => value)));
  const lead = sequence(
    words("all|both|any|one|at least one|none"),
    words("of the following|of these"),
    words("conditions|"),
  );
  const list = after(words(":|,|"), token("list"));
  const gather = (how: string, conditions: readonly Condition[]): Condition =>
    how === "none"
      ? not(joined("or", conditions))
      : joined(how === "all" || how === "both" ? "and" : "or", conditions);
  const lastWord = (items: readonly Token[][]) => /\b(and|or)$/.exec(textOfTokens(items.at(-2) ?? []))?.[1];
  return either(
    flatMap(
      sequence(lead, words("are true|is true|are met|is met|hold|holds"), list),
      ([[how], , { items }]) =>
        itemsAs(grammar.condition, items).map((conditions) => gather(how, conditions)),
    ),
    flatMap(sequence(lead, predicate, list), ([[how], said, { items }]) =>
      itemsAs(grammar.expression, items).map((subjects) => gather(how, subjects.map(said))),
    ),
    flatMap(list, ({ items }) =>
      lastWord(items)
        ? itemsAs(grammar.condition, items).map((conditions) =>
            gather(lastWord(items) === "and" ? "all" : "any", conditions),
          )
        : [],
    ),
  );
}

/** A comma binds more loosely than its absence. "And" and "or" at one level, with no "either", have no reading. */
export function conditionOf(grammar: Grammar): Parser<Condition> {
  const predicate = rule(() => predicateOf(grammar));
  const subjects = after(words("either|"), alternatives(grammar.expression));
  const simple: Parser<Condition> = rule(() =>
    either(
      map(sequence(subjects, predicate), ([found, said]) => joined("or", found.map(said))),
      listOf(grammar, predicate),
      flatMap(after(words("either"), alternatives(simple)), (found) =>
        found.length > 1 ? [joined("or", found)] : [],
      ),
    ),
  );
  const chain = (part: Parser<Condition>, kind: "and" | "or", between: string, last: string) =>
    map(sequence(separated(part, words(between)), after(words(last), part)), ([first, final]) =>
      joined(kind, [...first, final]),
    );
  const tight = rule(() =>
    either(simple, chain(simple, "and", "and", "and"), chain(simple, "or", "or", "or")),
  );
  return either(tight, chain(tight, "and", ",|, and", ", and"), chain(tight, "or", ",|, or", ", or"));
}
