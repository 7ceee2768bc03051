import { callsOf, resultOf } from "./calls.ts";
import {
  after,
  either,
  flatMap,
  keywords,
  lookUp,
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
import { listsOf } from "./lists.ts";
import { literal, ordinal, quoted } from "./literals.ts";
import {
  and,
  article,
  callOf,
  comma,
  type Grammar,
  implied,
  keyword,
  link,
  named,
  operation,
  readItems,
  unled,
  variable,
} from "./phrases.ts";
import type { Expression, Link } from "./syntax.ts";
import { theResult } from "./the-result.ts";

type Field = readonly [Link, Expression];

export const flagState: Parser<Expression> = lookUp({ set: keyword("true"), unset: keyword("false") });

function recordOf({ expression, operand, value, name, condition }: Grammar): Parser<Expression> {
  const chosen = map(
    sequence(expression, words("if"), condition, words("and|, and"), expression, words("otherwise")),
    ([yes, , one, , no]): Expression => ({ kind: "conditional", condition: one, yes, no }),
  );
  const given = either(expression, flagState, chosen);
  const field = map(
    sequence(words("whose|its|"), separated(name, words("and")), words("is|are|is set to|set to"), given),
    ([, links, , to]) => links.map((one): Field => [one, to]),
  );
  const listed = map(after(sequence(comma, words("whose|with")), separated(field, and)), (found) =>
    found.flat(),
  );
  const lead = sequence(
    comma,
    words("with the following properties|initialized as follows|with"),
    words(":|"),
  );
  const tabled = flatMap(after(lead, token("pairs")), ({ pairs }) =>
    product(
      pairs.map(({ names, value: tokens }) =>
        readItems(either(value, flagState), [tokens]).flatMap(([to]) =>
          product(names.map((one) => readWhole(name, one))).map((links) =>
            links.map((one): Field => [one, to as Expression]),
          ),
        ),
      ),
    ).map((found) => found.flat()),
  );
  const realm = flatMap(after(words("with|in"), operand), (one): Field[] => {
    const last = one.kind === "variable" ? one.variable.name : "link" in one ? one.link.term.text : "";
    return /realm$/i.test(last) ? [[implied("realm"), one]] : [];
  });
  return flatMap(
    sequence(
      article,
      keywords("new|empty|new empty|"),
      name,
      words("object|"),
      optional(realm),
      optional(either(listed, tabled)),
    ),
    ([, how, type, , where, fields]) =>
      how || fields
        ? [{ kind: "new", link: type, fields: [...(where ? [where] : []), ...(fields ?? [])] }]
        : [],
  );
}

const header = keywords("header");

/** A header that is spoken of by its name stands for that name. */
export const headerName = (operand: Parser<Expression>): Parser<Expression> =>
  either(
    map(sequence(words("a|an|the|any"), quoted, header), ([, name]) => name),
    after(sequence(words("a|an|the|any"), header, words("named|called")), operand),
  );

/** What the prose has plain words for. */
function operationsOf({ operand, name }: Grammar): Parser<Expression> {
  const pair = sequence(operand, words("and"), operand);
  return either<Expression>(
    map(after(words("a copy of|a clone of"), operand), (one) => operation("copy", one)),
    map(
      sequence(words("a copy of"), operand, comma, words("except for its|except its"), separated(name, and)),
      ([, original, , , except]) => ({ kind: "copy", original, except }),
    ),
    map(
      sequence(
        resultOf,
        keywords("sorting"),
        operand,
        keywords("in ascending order"),
        optional(after(words("with"), link)),
      ),
      ([, , list, , order]) => operation(order ? `sort by ${order.term.text}` : "sort", list),
    ),
    map(
      either(
        after(words("the sum of"), pair),
        after(words("the result of adding"), sequence(operand, words("to"), operand)),
      ),
      ([left, , right]) => ({
        kind: "arithmetic",
        operator: "+",
        left,
        right,
      }),
    ),
    map(
      sequence(
        lookUp({
          "the minimum of|the smaller of|the lesser of": "minimum",
          "the maximum of|the larger of|the greater of": "maximum",
          "the concatenation of": "followed by",
        }),
        pair,
      ),
      ([name, [left, , right]]) => operation(name, left, right),
    ),
    map(
      sequence(words("the value of"), headerName(operand), words("in|of|from"), operand),
      ([, name, , list]) => operation("header list/get", name, list),
    ),
    map(
      sequence(
        keywords("a position variable for"),
        operand,
        words(", initially pointing at the"),
        either<Expression[]>(
          map(words("start"), () => []),
          map(sequence(ordinal, keywords("code point")), ([place]) => [place]),
        ),
        words("of"),
        variable,
      ),
      ([, text, , place]) => operation("position variable", text, ...place),
    ),
  );
}

export function operandOf(grammar: Grammar): Parser<Expression> {
  const { name } = grammar;
  const items = (open: string, close: string) =>
    map(sequence(words(open), separated(grammar.expression, words(",")), words(close)), ([, found]) => found);
  const self = map(words("this"), (): Expression => ({ kind: "term", link: implied("this") }));
  const such = map(
    keywords("the first such header"),
    (): Expression => ({ kind: "term", link: implied("the first such") }),
  );
  const owner = either<Expression>(
    map(after(words("the|"), variable), named),
    map(after(article, link), (one) => ({ kind: "term", link: one })),
    self,
    such,
    map(after(words("its"), name), (one) => ({ kind: "field", owner: { kind: "pronoun" }, link: one })),
  );
  const suffix = either<(inner: Expression) => Expression>(
    map(sequence(words("'s|'|'s associated"), name, words("attribute|")), ([, one]) => (inner) => ({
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
      field.kind === "field" ? [callOf(field.link, values.map(unled), field.owner)] : [],
  );
  return either<Expression>(
    path,
    method,
    map(sequence(words("the"), name, words("of"), such), ([, one, , inner]) => ({
      kind: "field",
      owner: inner,
      link: one,
    })),
    map(words("its value"), () => ({ kind: "pronoun" })),
    literal,
    self,
    map(words("it"), () => ({ kind: "pronoun" })),
    (tokens, at) =>
      words("the result of")(tokens, at).length > 0 ? [] : lookUp({ "the result": theResult })(tokens, at),
    map(words("the current time"), () => operation("unsafe shared current time")),
    map(items("(", ")"), (found) =>
      found.length === 1 ? (found[0] as Expression) : { kind: "tuple", items: found },
    ),
    map(sequence(quoted, words("/"), grammar.operand), ([first, , second]) => ({
      kind: "tuple",
      items: [first, second],
    })),
    map(items("«", "»"), (found) => ({ kind: "list", items: found })),
    headerName(grammar.operand),
    recordOf(grammar),
    callsOf(grammar),
    listsOf(grammar),
    operationsOf(grammar),
  );
}

/** The comma that closes an aside, as in "if url, serialized, is …". */
const commaBeforeVerb: Parser<string> = (tokens, at) =>
  words(", is|, starts with|, ends with|, contains|, does")(tokens, at).length > 0 ? [[",", at + 1]] : [];

/** An operand with what is then done to it, as in "bytes as a body" or "url, serialized and isomorphic encoded". */
export function expressionOf({ operand, args }: Grammar): Parser<Expression> {
  const sign = lookUp({ "+|plus": "+", "-|−|minus": "-" });
  const term = map(separated(operand, words("×|*|times|multiplied by")), (factors) =>
    factors.reduce((left, right) => ({ kind: "arithmetic", operator: "*", left, right })),
  );
  const sum = map(sequence(term, many(sequence(sign, term))), ([first, rest]) =>
    rest.reduce(
      (left, [operator, right]): Expression => ({ kind: "arithmetic", operator, left, right }),
      first,
    ),
  );
  const decimal = map(
    words("interpreted as decimal number|interpreted as a decimal number|interpreted as an integer"),
    () => implied("decimal number"),
  );
  const applied = flatMap(
    sequence(
      operand,
      words(",|when|"),
      separated(either(link, decimal), words("and")),
      optional(commaBeforeVerb),
    ),
    ([subject, , links]) =>
      /^(variable|field|index|text)$/.test(subject.kind) &&
      !(subject.kind === "text" && links[0]?.term.text !== "as a body")
        ? [links.reduce((inner: Expression, one) => callOf(one, [], inner), subject)]
        : [],
  );
  // In "url, serialized with exclude fragment set to true", the link has arguments of its own.
  const qualified = flatMap(sequence(operand, words(","), link, args), ([subject, , one, rest]) =>
    rest.every(({ name }) => name) ? [callOf(one, rest, subject)] : [],
  );
  const passive = map(after(resultOf, sequence(operand, comma, link, args)), ([subject, , one, rest]) =>
    callOf(one, rest, subject),
  );
  const piece = either(sum, applied);
  const pieces = map(separated(piece, words("followed by|, followed by")), (found) =>
    found.reduce((left, right) => operation("followed by", left, right)),
  );
  return either(pieces, qualified, passive);
}

export function valueOf({ expression, condition, sentence, closure, value }: Grammar): Parser<Expression> {
  const matching = sequence(
    words("the result of|the result of running the steps corresponding to|"),
    words("the first matching statement"),
    words(", if any|"),
  );
  const pause = words(";|,|, and|and|.|, or|");
  const otherwise = either(
    after(sequence(pause, words("otherwise"), comma, words("to|")), value),
    map(sequence(pause, expression, words("otherwise")), ([, one]) => one),
  );
  return either<Expression>(
    expression,
    closure,
    // The model takes no freedom that it need not.
    map(sequence(expression, keywords("or an implementation-defined value")), ([one]) => one),
    map(
      sequence(
        sequence(words("the following"), link, words("with")),
        expression,
        words("as its"),
        link,
        words(", depending on"),
        expression,
        words(":"),
        token("steps"),
      ),
      ([, given, , field, , subject, , { steps: branches }]) => ({
        kind: "match",
        subject,
        branches,
        fields: [[field, given]],
      }),
    ),
    map(after(words("whether"), condition), (one) => ({ kind: "whether", condition: one })),
    map(sequence(expression, comma, words("if"), condition, otherwise), ([yes, , , one, no]) => ({
      kind: "conditional",
      condition: one,
      yes,
      no,
    })),
    after(
      sequence(words("a|an"), link, optional(after(words("of"), link)), words(", initially")),
      expression,
    ),
    map(after(sequence(resultOf, words("these steps :|the following steps :")), sentence), (body) => ({
      kind: "result",
      body,
    })),
    map(
      sequence(matching, optional(after(words(", switching on"), expression)), words(":"), token("steps")),
      ([, subject, , { steps: branches }]) => ({ kind: "match", subject, branches }),
    ),
  );
}
