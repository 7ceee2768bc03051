import { textOfTokens } from "../tokens.ts";
import {
  after,
  either,
  flatMap,
  keywords,
  lookUp,
  map,
  optional,
  type Parser,
  rule,
  separated,
  sequence,
  words,
} from "./combinators.ts";
import { flagState } from "./expressions.ts";
import { isAny, narrowed, noun, quantifiedOf } from "./lists.ts";
import { outcome } from "./literals.ts";
import {
  bulleted,
  callOf,
  comma,
  type Grammar,
  implied,
  joined,
  keyword,
  link,
  not,
  operation,
  type Predicate,
  series,
  several,
  unled,
  unlinked,
} from "./phrases.ts";
import type { Condition, Expression, Link } from "./syntax.ts";

export const unless =
  (isNegated: unknown, predicate: Predicate): Predicate =>
  (subject) =>
    isNegated ? not(predicate(subject)) : predicate(subject);

const is =
  (value: Expression): Predicate =>
  (subject) => ({ kind: "is", subject, value });

const together =
  (kind: "and" | "or") =>
  (predicates: readonly Predicate[]): Predicate =>
  (subject) =>
    joined(
      kind,
      predicates.map((said) => said(subject)),
    );

type Relation = (subject: Expression, object: Expression) => Condition;

const contains: Relation = (subject, item) => ({ kind: "contains", subject, item });
const compares =
  (operator: "<" | "<=" | ">" | ">="): Relation =>
  (left, right) => ({ kind: "compare", operator, left, right });
const relates =
  (verb: Link): Relation =>
  (subject, object) => ({ kind: "holds", call: callOf(verb, [unled(object)], subject) });
const equals: Relation = (subject, value) => is(value)(subject);
const differs: Relation = (subject, value) => not(equals(subject, value));
const lengthOf = (owner: Expression): Expression => ({ kind: "field", owner, link: unlinked("length") });

/** The relations that follow "is". */
const adjectives = lookUp({
  "greater than|more than|larger than|higher than|above|over": compares(">"),
  "less than|fewer than|smaller than|lower than|below|under": compares("<"),
  "greater than or equal to|equal or greater than|equal to or greater than|at least": compares(">="),
  "less than or equal to|equal or less than|equal to or less than|at most|no more than": compares("<="),
  "equal to|the same as|identical to": equals,
  "same origin with|same-origin with|same origin as|same-origin as": relates(implied("same origin")),
  "same site with|same-site with|same site as|same-site as": relates(implied("same site")),
  "different from|different to|other than": differs,
  "cross-origin with|cross-origin to|cross origin with": (a, b) => not(relates(implied("same origin"))(a, b)),
  "cross-site with|cross-site to": (a, b) => not(relates(implied("same site"))(a, b)),
  "longer than": (text, count) => compares(">")(lengthOf(text), count),
  "shorter than": (text, count) => compares("<")(lengthOf(text), count),
  "past the end of": relates(implied("past the end")),
  "in|contained in": (item, list) => contains(list, item),
} satisfies Record<string, Relation>);

const verbs = lookUp({
  "returns|return|equals|equal": equals,
  "contains|contain|includes|include|has|have": contains,
  "starts with|start with|begins with|begin with": relates(implied("string/starts with")),
  "ends with|end with": relates(implied("string/ends with")),
  "differs from|differ from": differs,
  "exceeds|exceed|>": compares(">"),
  "<": compares("<"),
  "≥|> =": compares(">="),
  "≤|< =": compares("<="),
} satisfies Record<string, Relation>);

/** The other side of a relation, which may be several things: "A or B", "both A and B", or "any item in list". */
function objectsOf(grammar: Grammar): Parser<(said: Predicate) => Condition> {
  const { expression } = grammar;
  const each =
    (kind: "and" | "or", isNegated = false) =>
    (values: readonly Expression[]) =>
    (said: Predicate) =>
      (isNegated ? not : (same: Condition) => same)(joined(kind, values.map(said)));
  const listed = (word: string) =>
    after(
      words("the following|these|"),
      either(
        bulleted(expression),
        after(
          words(":|"),
          either(several(series(expression, word)), several(separated(expression, words(",")))),
        ),
      ),
    );
  return either(
    map(after(words("either|"), series(expression, "or")), each("or")),
    map(after(words("one of|any of|at least one of"), either(listed("or"), listed("and"))), each("or")),
    map(after(words("none of"), either(listed("or"), listed("and"))), each("or", true)),
    map(after(words("neither"), series(expression, "nor")), each("or", true)),
    map(after(words("both|all of"), listed("and")), each("and")),
    quantifiedOf(grammar),
  );
}

function singleOf(grammar: Grammar): Parser<Predicate> {
  const { expression, operand, args, qualifier } = grammar;
  const objects = rule(() => objectsOf(grammar));
  const related = (relation: Parser<Relation>): Parser<Predicate> =>
    map(
      sequence(relation, objects),
      ([holds, all]) =>
        (subject) =>
          all((object) => holds(subject, object)),
    );
  const bounds = either(
    after(
      words("in the range|in the range of|in the inclusive range"),
      sequence(operand, words("to"), operand, words(", inclusive|inclusive|( inclusive )|")),
    ),
    after(
      words("between"),
      sequence(operand, words("and"), operand, words(", inclusive|inclusive|( inclusive )")),
    ),
  );
  const range = map(
    bounds,
    ([low, , high]): Predicate =>
      (subject) =>
        low.kind === "text"
          ? { kind: "holds", call: operation("in the range", subject, low, high) }
          : joined("and", [compares(">=")(subject, low), compares("<=")(subject, high)]),
  );
  const caseless = either(
    link,
    map(words("byte-case-insensitive|case-insensitive|ascii case-insensitive"), () =>
      implied("byte-case-insensitive"),
    ),
  );
  const match = map(sequence(words("a|an"), caseless, words("match for|match to")), ([, how]) =>
    relates(how),
  );
  const isEmpty: Predicate = (subject) => ({ kind: "empty", subject });
  const exists: Predicate = (subject) => ({ kind: "exists", subject });
  const type = (name: string) => is({ kind: "term", link: implied(name) });
  const described = map(sequence(words("a|an"), link, words("object|"), qualifier), ([, kind, , said]) =>
    together("and")([is({ kind: "term", link: kind }), said]),
  );
  const complement = either<Predicate>(
    related(
      either(
        map(words(""), () => equals),
        adjectives,
        match,
      ),
    ),
    range,
    map(sequence(words("an integer|a number"), related(adjectives)), ([, said]) =>
      together("and")([type("number"), said]),
    ),
    map(either(flagState, outcome), is),
    described,
    map(sequence(expression, words("or"), described), ([value, , said]) => together("or")([is(value), said])),
    // "Is null or greater than 5".
    flatMap(sequence(expression, words("or"), related(adjectives)), ([value, , said]) =>
      value.kind === "keyword" ? [together("or")([is(value), said])] : [],
    ),
    // "Is allowed to use the feature", where the link ends with its verb.
    flatMap(sequence(link, args), ([one, given]) =>
      / to \w+$/.test(one.term.text) && given[0]?.lead === "" ? [is(callOf(one, given))] : [],
    ),
    map(
      sequence(expression, words("or"), lookUp({ "more|greater|higher": ">=", "less|fewer|lower": "<=" })),
      ([bound, , operator]) =>
        (subject) =>
          compares(operator)(subject, bound),
    ),
    map(sequence(words("non-null or"), expression), ([, other]) =>
      unless(true, together("or")([is(keyword("null")), is(other)])),
    ),
    lookUp<Predicate>({
      "non-null": unless(true, is(keyword("null"))),
      "non-zero|nonzero": unless(true, is({ kind: "number", value: 0 })),
      empty: isEmpty,
      "non-empty|nonempty": unless(true, isEmpty),
      "given|present": exists,
      "omitted|absent": unless(true, exists),
      "a string|strings": type("string"),
      "a number|numbers": type("number"),
    }),
  );
  const negation = lookUp({ "does not|do not": true, "does|": false });
  const isNegated = (no: boolean, verb: Link) => no !== /\bnot\b/.test(textOfTokens(verb.shown));
  const holder = either(
    words("contains|contain|has|have"),
    flatMap(link, ({ shown }) => (/^contains?$/.test(textOfTokens(shown)) ? [""] : [])),
  );
  const verb = either(link, map(words("includes credentials|include credentials"), unlinked));
  return either<Predicate>(
    map(sequence(words("is|are"), words("not|no longer|"), complement), ([, no, said]) => unless(no, said)),
    map(words("was given|was not given"), (word) => unless(word.includes("not"), exists)),
    map(sequence(words("is not"), several(series(expression, "nor"))), ([, values]) =>
      unless(true, together("or")(values.map(is))),
    ),
    map(
      sequence(holder, operand, words("and|but not|and not"), operand),
      ([, first, word, second]) =>
        (list) =>
          joined("and", [
            contains(list, first),
            unless(word !== "and", (same) => contains(same, second))(list),
          ]),
    ),
    map(sequence(negation, related(verbs)), ([no, said]) => unless(no, said)),
    map(
      sequence(negation, words("has|have"), words("a|an"), words("non-null|null"), grammar.name),
      ([no, , , how, field]) =>
        unless(no !== (how === "non-null"), (owner) =>
          equals({ kind: "field", owner, link: field }, keyword("null")),
        ),
    ),
    map(
      sequence(negation, words("matches the|match the"), link, words("token production|production")),
      ([no, , production]) => unless(no, is({ kind: "term", link: production })),
    ),
    map(sequence(negation, words("exists|exist")), ([no]) => unless(no, exists)),
    map(sequence(negation, verb, optional(args)), ([no, one, rest]) =>
      unless(isNegated(no, one), (subject) => ({ kind: "holds", call: callOf(one, rest ?? [], subject) })),
    ),
    map(sequence(negation, link, objects), ([no, one, all]) =>
      unless(isNegated(no, one), (subject) => all((object) => relates(one)(subject, object))),
    ),
    map(
      sequence(negation, holder, words("a|an|any|no"), noun, optional(qualifier)),
      ([no, , how, item, said]) =>
        unless(no !== (how === "no"), (list) => isAny(narrowed({ ...item, list }, said))),
    ),
    map(
      sequence(negation, holder, adjectives, operand, keywords("items|item|headers|header|urls|url")),
      ([no, , holds, count]) => unless(no, (list) => holds(operation("list/size", list), count)),
    ),
  );
}

/** Several things may be said of one subject, as in "exists and is non-null". */
export function predicateOf(grammar: Grammar): Parser<Predicate> {
  const single = rule(() => singleOf(grammar));
  return either(
    single,
    map(several(series(single, "and")), together("and")),
    map(several(series(single, "or")), together("or")),
  );
}

/** "There is no cache entry match for method", where a term says what is looked for. */
export function existenceOf({ args }: Grammar): Parser<(subject?: Expression) => Condition> {
  return map(
    sequence(words("there is|there 's|there exists"), words("a|an|no"), link, args),
    ([, how, one, given]) =>
      (subject) => {
        const found: Condition = { kind: "holds", call: callOf(one, given, subject) };
        return how === "no" ? not(found) : found;
      },
  );
}

export function qualifierOf(grammar: Grammar): Parser<Predicate> {
  const { name, predicate, condition } = grammar;
  const field = map(
    sequence(words("whose|"), separated(name, words("'s")), predicate),
    ([, path, said]): Predicate =>
      (first) =>
        said(path.reduce((owner, one): Expression => ({ kind: "field", owner, link: one }), first)),
  );
  return after(
    comma,
    either<Predicate>(
      map(after(words("whose"), series(field, "and")), together("and")),
      after(words("that|which"), predicate),
      after(words("for which"), existenceOf(grammar)),
      map(after(words("for which|such that|where"), condition), (found) => () => found),
    ),
  );
}
