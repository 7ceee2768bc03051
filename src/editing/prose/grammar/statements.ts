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
import { valueOf } from "./expressions.ts";
import {
  and,
  article,
  callOf,
  comma,
  declared,
  type Grammar,
  keyword,
  link,
  parameters,
  variable,
} from "./phrases.ts";
import type { Expression, Statement } from "./syntax.ts";

const run = words("run|invoke|call|perform|execute");
const theseSteps = words(
  "run these steps|run the following steps|run these substeps|run the following substeps|",
);

function assignmentsOf(grammar: Grammar): Parser<Statement[]> {
  const { operand, expression } = grammar;
  const value = rule(() => valueOf(grammar));
  const place = flatMap(operand, (one) => (/^(variable|field|index|pronoun)$/.test(one.kind) ? [one] : []));
  const assignment = map(
    sequence(separated(place, and), words("to"), value),
    ([targets, , to]): Statement => ({ kind: "set", targets, value: to }),
  );
  const change = (word: string, left: Expression, right: Expression): Statement => ({
    kind: "set",
    targets: [left],
    value: { kind: "arithmetic", operator: word.startsWith("in") ? "+" : "-", left, right },
  });
  return either<Statement[]>(
    flatMap(
      sequence(words("let"), separated(variable, and), parameters, comma, words("be"), value),
      ([, variables, given, , , to]) => {
        if (given.length === 0) return [[{ kind: "let", variables, value: to }]];
        return to.kind === "closure"
          ? [[{ kind: "let", variables, value: { ...to, parameters: given } }]]
          : [];
      },
    ),
    after(keywords("set"), separated(assignment, and)),
    flatMap(sequence(words("set|unset"), place), ([word, flag]) =>
      flag.kind === "field" || flag.kind === "variable"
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
    map(after(words("return"), optional(value)), (to) => [{ kind: "return", value: to }]),
  );
}

/** Statements that hold no others. */
function simpleOf(grammar: Grammar): Parser<Statement[]> {
  const { operand, expression, condition, args } = grammar;
  const jumps = {
    continue: "continue",
    break: "break",
    "abort these steps": "abort",
    "do nothing": "nothing",
  } as const;
  const exception = map(
    sequence(article, token("literal"), link),
    ([, { value }]): Expression => ({ kind: "text", type: "string", value }),
  );
  const one = either<Statement>(
    map(keywords(Object.keys(jumps).join("|")), (word) => ({ kind: jumps[word as keyof typeof jumps] })),
    map(keywords("run the remaining steps in parallel"), () => ({ kind: "rest in parallel" })),
    map(after(keywords("assert :|assert that"), condition), (found) => ({
      kind: "assert",
      condition: found,
    })),
    map(after(words("wait until"), condition), (found) => ({ kind: "wait", condition: found })),
    map(after(keywords("throw"), either(exception, expression)), (value) => ({ kind: "throw", value })),
    flatMap(
      sequence(optional(sequence(run, article)), link, words("steps|algorithm|"), optional(args)),
      ([, called, , given]) =>
        /^(continue|break|throw|assert)$/i.test(called.term.text)
          ? []
          : [{ kind: "call", call: callOf(called, given ?? []) }],
    ),
    flatMap(sequence(run, operand, optional(args)), ([, steps, given]) =>
      steps.kind === "variable" || steps.kind === "field" ? [{ kind: "run", steps, args: given ?? [] }] : [],
    ),
    map(token("steps"), ({ steps }) => ({ kind: "substeps", steps })),
  );
  return either(
    assignmentsOf(grammar),
    map(one, (found): Statement[] => [found]),
  );
}

/** Statements that govern the rest of their sentence. */
function compoundOf({ expression, condition, sentence }: Grammar): Parser<Statement> {
  const body = after(sequence(comma, words("then|"), theseSteps, words(":|")), sentence);
  const variables = either(
    separated(declared, words("→")),
    map(sequence(words("("), separated(variable, words(",")), words(")")), ([, found]) => found),
  );
  const inParallel = keywords("in parallel|run these steps in parallel|run the following steps in parallel");
  return either<Statement>(
    map(sequence(keywords("if|while"), condition, body), ([word, found, inner]) => ({
      kind: word as "if" | "while",
      condition: found,
      body: inner,
    })),
    map(after(words("otherwise|else"), body), (inner) => ({ kind: "otherwise", body: inner })),
    map(after(inParallel, body), (inner) => ({ kind: "in parallel", body: inner })),
    map(
      sequence(keywords("for each"), variables, words("of|in"), expression, body),
      ([, found, , list, inner]) => ({ kind: "for each", variables: found, list, body: inner }),
    ),
    map(
      sequence(words("switch on"), expression, words(":|"), token("steps")),
      ([, subject, , { steps }]) => ({ kind: "switch", subject, branches: steps }),
    ),
  );
}

export function sentenceOf(grammar: Grammar): Parser<Statement[]> {
  const simple = rule(() => simpleOf(grammar));
  const then = words(",|, and|and|, then|and then|, and then");
  const leading = map(many(map(sequence(simple, then), ([found]) => found)), (found) => found.flat());
  return either(
    map(
      sequence(
        leading,
        either(
          simple,
          map(compoundOf(grammar), (found): Statement[] => [found]),
        ),
      ),
      ([first, last]) => [...first, ...last],
    ),
    map(sequence(simple, comma, words("if"), grammar.condition), ([body, , , condition]) => [
      { kind: "if", condition, body },
    ]),
  );
}
