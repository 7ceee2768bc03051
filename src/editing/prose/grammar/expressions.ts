import {
  after,
  either,
  flatMap,
  keywords,
  many,
  map,
  optional,
  type Parser,
  rule,
  separated,
  sequence,
  token,
  words,
} from "./combinators.ts";
import { and, article, callOf, comma, type Grammar, keyword, link, parameters, variable } from "./phrases.ts";
import type { Argument, Expression, Link } from "./syntax.ts";

const leads = "given|with|to|from|for|on|using|in|of|into|at|as|per|against";
const resultOf = sequence(words("the result of"), words("running|invoking|calling|performing|executing|"));

const number = flatMap(sequence(token("word"), words("kibibytes|")), ([{ text }, unit]): Expression[] =>
  /^(\d[\d.]*|0x\w+)$/.test(text) ? [{ kind: "number", value: Number(text) * (unit ? 1024 : 1) }] : [],
);

const literal = either<Expression>(
  number,
  map(after(words("the string|"), token("literal")), ({ type, value }) => ({ kind: "text", type, value })),
  map(keywords("null|true|false|undefined|failure|success|allowed|blocked"), keyword),
  map(words("the empty string"), () => ({ kind: "text", type: "string", value: "" })),
  map(keywords("the empty byte sequence|an empty byte sequence"), () => ({
    kind: "text",
    type: "bytes",
    value: "",
  })),
  map(words("an empty list|a new list|a new empty list|« »"), () => ({ kind: "list", items: [] })),
);

export function argumentsOf({ expression }: Grammar): Parser<Argument[]> {
  const led = (lead: Parser<string>) =>
    map(sequence(lead, expression), ([word, value]) => ({ lead: word, value }));
  const lead = after(comma, words(leads));
  return map(
    sequence(
      led(either(lead, words(""))),
      many(
        led(
          either(
            lead,
            map(and, () => ""),
          ),
        ),
      ),
    ),
    ([first, rest]) => [first, ...rest],
  );
}

function recordOf({ expression }: Grammar): Parser<Expression> {
  const field = map(
    sequence(
      words("whose|its|"),
      separated(link, words("and")),
      words("is|are|is set to|set to"),
      expression,
    ),
    ([, links, , value]) => links.map((one) => [one, value] as const),
  );
  const listed = after(sequence(comma, words("whose|with")), separated(field, and));
  return flatMap(
    sequence(article, words("new|empty|new empty|"), link, words("object|"), optional(listed)),
    ([, how, type, , fields]) =>
      how || fields ? [{ kind: "new", link: type, fields: fields?.flat() ?? [] }] : [],
  );
}

function callsOf(grammar: Grammar): Parser<Expression> {
  const called = map(sequence(article, link, words("steps|algorithm|object|")), ([, one]) => one);
  const isLed = (args: readonly Argument[] | null) => args === null || args[0]?.lead !== "";
  const standing = (one: Link, args: readonly Argument[] | null): Expression => {
    const call = callOf(one, args ?? []);
    return call.args.length === 0 ? { kind: "term", link: one } : call;
  };
  return either(
    flatMap(sequence(called, optional(grammar.args)), ([one, args]) =>
      isLed(args) ? [standing(one, args)] : [],
    ),
    map(after(resultOf, sequence(called, optional(grammar.args))), ([one, args]) => callOf(one, args ?? [])),
  );
}

export function operandOf(grammar: Grammar): Parser<Expression> {
  const items = (open: string, close: string) =>
    map(sequence(words(open), separated(grammar.expression, words(",")), words(close)), ([, found]) => found);
  const owner = either<Expression>(
    map(variable, (one) => ({ kind: "variable", variable: one })),
    map(after(article, link), (one) => ({ kind: "term", link: one })),
    map(after(words("its"), link), (one) => ({ kind: "field", owner: { kind: "pronoun" }, link: one })),
  );
  const suffix = either<(inner: Expression) => Expression>(
    map(after(words("'s|'|'s associated"), link), (one) => (inner) => ({
      kind: "field",
      owner: inner,
      link: one,
    })),
    map(items("[", "]"), ([index]) => (inner) => ({
      kind: "index",
      owner: inner,
      index: index as Expression,
    })),
  );
  const path = flatMap(sequence(owner, many(suffix)), ([first, suffixes]) =>
    first.kind === "term" && suffixes.length === 0
      ? []
      : [suffixes.reduce((inner, wrap) => wrap(inner), first)],
  );
  const method = flatMap(
    sequence(path, words("given"), separated(grammar.expression, and)),
    ([field, , values]) =>
      field.kind === "field"
        ? [
            callOf(
              field.link,
              values.map((value) => ({ lead: "", value })),
              field.owner,
            ),
          ]
        : [],
  );
  return either<Expression>(
    path,
    method,
    literal,
    map(words("it"), () => ({ kind: "pronoun" })),
    map(items("(", ")"), (found) =>
      found.length === 1 ? (found[0] as Expression) : { kind: "tuple", items: found },
    ),
    map(items("«", "»"), (found) => ({ kind: "list", items: found })),
    recordOf(grammar),
    callsOf(grammar),
  );
}

/** An operand with what is then done to it, as in "bytes as a body" or "url, serialized and isomorphic encoded". */
export function expressionOf({ operand, args }: Grammar): Parser<Expression> {
  const operator = map(words("+|plus|-|−|minus|×"), (word) =>
    /\+|plus/.test(word) ? "+" : word === "×" ? "*" : "-",
  );
  const sum = map(sequence(operand, many(sequence(operator, operand))), ([first, rest]) =>
    rest.reduce(
      (left, [sign, right]): Expression => ({ kind: "arithmetic", operator: sign, left, right }),
      first,
    ),
  );
  const applied = flatMap(sequence(operand, comma, separated(link, words("and"))), ([subject, , links]) =>
    subject.kind === "variable" || subject.kind === "field"
      ? [links.reduce((inner: Expression, one) => callOf(one, [], inner), subject)]
      : [],
  );
  const passive = map(after(resultOf, sequence(operand, link, args)), ([subject, one, rest]) =>
    callOf(one, rest, subject),
  );
  return either(sum, applied, passive);
}

/** What only the end of a "let", a "set" or a "return" may be. */
export function valueOf({ expression, condition, sentence }: Grammar): Parser<Expression> {
  const steps = keywords(
    "these steps|the following steps|this step|the following step|an algorithm that runs these steps|an algorithm that runs the following steps|an algorithm that runs the following step|an algorithm which|an algorithm that",
  );
  const matching = sequence(
    words("the result of|the result of running the steps corresponding to|"),
    words("the first matching statement"),
    words(", if any|"),
  );
  const otherwise = sequence(words(";|,|, and|."), words("otherwise"), comma, words("to|"));
  const value: Parser<Expression> = rule(() =>
    either<Expression>(
      expression,
      map(after(words("whether"), condition), (one) => ({ kind: "whether", condition: one })),
      map(sequence(expression, comma, words("if"), condition, otherwise, value), ([yes, , , one, , no]) => ({
        kind: "conditional",
        condition: one,
        yes,
        no,
      })),
      map(sequence(steps, parameters, words(":|,|"), sentence), ([, given, , body]) => ({
        kind: "closure",
        parameters: given,
        body,
      })),
      map(
        sequence(matching, optional(after(words(", switching on"), expression)), words(":"), token("steps")),
        ([, subject, , { steps: branches }]) => ({ kind: "match", subject, branches }),
      ),
    ),
  );
  return value;
}
