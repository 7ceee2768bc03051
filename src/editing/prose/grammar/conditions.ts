import { type Token, textOfTokens } from "../tokens.ts";
import {
  after,
  either,
  flatMap,
  lookUp,
  map,
  type Parser,
  rule,
  separated,
  sequence,
  token,
  words,
} from "./combinators.ts";
import { headerName } from "./expressions.ts";
import { isAny, itemsOf, quantifiedOf } from "./lists.ts";
import {
  bulleted,
  callOf,
  type Grammar,
  implied,
  joined,
  keyword,
  link,
  not,
  readItems,
  series,
  several,
  unled,
} from "./phrases.ts";
import { existenceOf, unless } from "./predicates.ts";
import type { Condition } from "./syntax.ts";

/** Conditions, or things of which one predicate is said, as a bulleted list. */
function listOf({ condition, expression, predicate }: Grammar): Parser<Condition> {
  const how = words("all|both|each|any|one|either|at least one|one or more|none|neither");
  const lead = map(
    sequence(how, words("of the following|of these|of"), words("conditions|statements|")),
    ([word]) => word,
  );
  const areTrue = words("are true|is true|are met|is met|hold|holds|apply|applies");
  const gather = (word: string, conditions: readonly Condition[]): Condition =>
    word.startsWith("n")
      ? not(joined("or", conditions))
      : joined(/^(all|both|each)$/.test(word) ? "and" : "or", conditions);
  const lastWord = (items: readonly Token[][]) => /\b(and|or)$/.exec(textOfTokens(items.at(-2) ?? []))?.[1];
  return either(
    map(sequence(lead, areTrue, bulleted(condition)), ([word, , found]) => gather(word, found)),
    map(sequence(lead, bulleted(condition), areTrue), ([word, found]) => gather(word, found)),
    map(sequence(lead, predicate, bulleted(expression)), ([word, said, found]) =>
      gather(word, found.map(said)),
    ),
    flatMap(after(words(":|,|"), token("list")), ({ items }) =>
      lastWord(items)
        ? readItems(condition, items).map((found) => gather(lastWord(items) === "and" ? "all" : "any", found))
        : [],
    ),
  );
}

function clauseOf(grammar: Grammar): Parser<Condition> {
  const { expression, predicate } = grammar;
  const plural: typeof predicate = (tokens, at) =>
    words("are|do|have|contain|exist")(tokens, at).length > 0 ? predicate(tokens, at) : [];
  const all = several(series(expression, "and"));
  return either<Condition>(
    map(
      sequence(
        either(series(expression, "or"), after(words("either"), several(series(expression, "or")))),
        predicate,
      ),
      ([found, said]) => joined("or", found.map(said)),
    ),
    map(sequence(after(words("neither"), series(expression, "nor")), predicate), ([found, said]) =>
      not(joined("or", found.map(said))),
    ),
    map(sequence(after(words("both|"), all), plural), ([found, said]) => joined("and", found.map(said))),
    // "A and B are same origin" is said of the two together.
    map(sequence(expression, words("and"), expression, words("are|are not"), link), ([a, , b, verb, one]) => {
      const found: Condition = { kind: "holds", call: callOf(one, [unled(b)], a) };
      return verb === "are" ? found : not(found);
    }),
    map(sequence(quantifiedOf(grammar), predicate), ([some, said]) => some(said)),
    map(
      sequence(
        expression,
        words("and"),
        expression,
        lookUp({
          "are the same|are equal|are identical": true,
          "are not the same|are not equal|are different|differ": false,
        }),
      ),
      ([subject, , value, isSame]) =>
        unless(!isSame, (one) => ({ kind: "is", subject: one, value }))(subject),
    ),
    map(
      sequence(
        words("there is"),
        words("no|"),
        either(headerName(grammar.operand), after(words("header named"), grammar.operand)),
        words("in"),
        expression,
      ),
      ([, no, item, , list]) => unless(no, (subject) => ({ kind: "contains", subject, item }))(list),
    ),
    map(existenceOf(grammar), (found) => found()),
    map(
      sequence(words("there is|there are|there exists"), words("a|an|at least one|any|no"), itemsOf(grammar)),
      ([, how, items]) => (how === "no" ? not(isAny(items)) : isAny(items)),
    ),
    // In "conflicting credentials exist for response", the link is the whole clause.
    flatMap(sequence(link, grammar.args), ([one, given]): Condition[] =>
      / exists?$/.test(one.term.text) ? [{ kind: "holds", call: callOf(one, given) }] : [],
    ),
    map(sequence(words("that|this|parsing"), words("failed|fails"), words("for some reason|")), () => ({
      kind: "is",
      subject: { kind: "term", link: implied("the last result") },
      value: keyword("failure"),
    })),
    map(words("true"), () => ({ kind: "is", subject: keyword("true"), value: keyword("true") })),
    listOf(grammar),
  );
}

/** A comma binds more loosely than its absence. "And" and "or" at one level, with no "either", have no reading. */
export function conditionOf(grammar: Grammar): Parser<Condition> {
  const simple: Parser<Condition> = rule(() =>
    either(
      clauseOf(grammar),
      map(after(words("either"), several(series(simple, "or"))), (found) => joined("or", found)),
      map(sequence(words("("), grammar.condition, words(")")), ([, found]) => found),
    ),
  );
  const chain = (part: Parser<Condition>, kind: "and" | "or", between: string, last: string) =>
    map(sequence(separated(part, words(between)), after(words(last), part)), ([first, final]) =>
      joined(kind, [...first, final]),
    );
  // In "A and x is failure or its essence is …", the last clause leans on the one before it.
  const leaning: Parser<Condition> = (tokens, at) =>
    words("it|its")(tokens, at).length > 0 ? simple(tokens, at) : [];
  const pair = map(sequence(simple, words("or"), leaning), ([first, , second]) =>
    joined("or", [first, second]),
  );
  const tight = rule(() =>
    either(
      simple,
      chain(simple, "and", "and|but", "and|but"),
      chain(simple, "or", "or", "or"),
      flatMap(sequence(separated(simple, words("and")), words("and"), pair), ([first, , last]) =>
        last.kind === "or" && JSON.stringify(last.conditions[0]).includes('"pronoun"')
          ? []
          : [joined("and", [...first, last])],
      ),
    ),
  );
  return either(
    tight,
    chain(tight, "and", ",|;|, and", ", and|; and|, but|, and if"),
    chain(tight, "or", ",|;|, or", ", or|; or|, or if"),
  );
}
