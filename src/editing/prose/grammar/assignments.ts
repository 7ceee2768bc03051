import {
  after,
  either,
  flatMap,
  keywords,
  lookUp,
  map,
  optional,
  type Parser,
  separated,
  sequence,
  words,
} from "./combinators.ts";
import { flagState } from "./expressions.ts";
import { outcome } from "./literals.ts";
import { and, comma, type Grammar, keyword, link, parameters, variable } from "./phrases.ts";
import type { Expression, Statement } from "./syntax.ts";

/** "Let", "set", "return" and their kin. */
export function assignmentsOf(grammar: Grammar): Parser<Statement[]> {
  const { operand, expression, sentence } = grammar;
  const value = either(grammar.value, flagState);
  const toDo = map(
    after(words("to"), sentence),
    (body): Expression => ({ kind: "closure", parameters: [], body }),
  );
  const members = map(
    sequence(words("(|«"), separated(variable, words(",")), words(")|»")),
    ([, found]) => found,
  );
  // Some specs define a variable as a term, and link to it.
  const isPlace = (one: Expression) =>
    one.kind === "term"
      ? /^[a-z]+[A-Z]\w*$/.test(one.link.term.text)
      : /^(variable|field|index|pronoun)$/.test(one.kind);
  const place = flatMap(operand, (one) => (isPlace(one) ? [one] : []));
  // In "set request's mode and destination to", the second field has the owner of the first.
  const siblings = flatMap(sequence(place, and, separated(link, and)), ([first, , links]) =>
    first.kind === "field" ? [[first, ...links.map((one) => ({ ...first, link: one }))]] : [],
  );
  const assignment = map(
    sequence(
      either<readonly Expression[]>(separated(place, and), siblings),
      words("to|be|set to|equal to"),
      value,
    ),
    ([targets, , to]): Statement => ({ kind: "set", targets, value: to }),
  );
  const change = (word: string, left: Expression, right: Expression): Statement => ({
    kind: "set",
    targets: [left],
    value: { kind: "arithmetic", operator: word.startsWith("in") ? "+" : "-", left, right },
  });
  return either<Statement[]>(
    flatMap(
      sequence(
        words("let|let the"),
        separated(variable, and),
        parameters,
        comma,
        words("be"),
        either(value, toDo),
      ),
      ([, variables, given, , , to]) => {
        if (given.length === 0) return [[{ kind: "let", variables, value: to }]];
        return to.kind === "closure"
          ? [[{ kind: "let", variables, value: { ...to, parameters: given } }]]
          : [];
      },
    ),
    // The "be" is sometimes left out.
    flatMap(sequence(words("let"), variable, grammar.value), ([, one, to]) =>
      to.kind === "call" && to.args[0]?.lead !== "" ? [[{ kind: "let", variables: [one], value: to }]] : [],
    ),
    flatMap(sequence(words("let"), members, words("be"), place), ([, variables, , owner]) => [
      variables.map(
        (one, at): Statement => ({
          kind: "let",
          variables: [one],
          value: { kind: "index", owner, index: { kind: "number", value: at } },
        }),
      ),
    ]),
    after(keywords("set"), separated(assignment, and)),
    flatMap(sequence(words("set|unset|clear"), place), ([word, flag]) =>
      flag.kind !== "index"
        ? [[{ kind: "set", targets: [flag], value: keyword(String(word === "set")) }]]
        : [],
    ),
    map(
      sequence(
        words("increase|increment|decrease|decrement"),
        place,
        optional(after(words("by"), expression)),
      ),
      ([word, target, by]) => [change(word, target, by ?? { kind: "number", value: 1 })],
    ),
    flatMap(
      sequence(lookUp({ add: "increase", subtract: "decrease" }), expression, words("to|from"), place),
      ([word, by, lead, target]) =>
        (word === "increase") === (lead === "to") ? [[change(word, target, by)]] : [],
    ),
    map(sequence(words("multiply"), place, words("by"), expression), ([, left, , right]) => [
      { kind: "set", targets: [left], value: { kind: "arithmetic", operator: "*", left, right } },
    ]),
    map(after(words("return|returns"), optional(either(grammar.value, outcome))), (to) => [
      { kind: "return", value: to },
    ]),
  );
}
