import { assignmentsOf } from "./assignments.ts";
import { plainVerb } from "./calls.ts";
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
import { itemName } from "./lists.ts";
import {
  article,
  callOf,
  comma,
  declared,
  type Grammar,
  implied,
  link,
  named,
  not,
  operation,
  series,
  several,
  unled,
  variable,
} from "./phrases.ts";
import type { Condition, Expression, Statement } from "./syntax.ts";
import { usesOfResult, withResult } from "./the-result.ts";

const run = words("run|invoke|call|perform|execute");
const theseSteps = words(
  "run these steps|run the following steps|run these substeps|run the following substeps|",
);

/** An exception that is written with its name, as in 'an "AbortError" DOMException', is given as that name. */
function thrown(value: Expression): Expression {
  const [name] = value.kind === "call" && value.link.term.text === "DOMException" ? value.args : [];
  return name?.value ?? value;
}

/** Statements that hold no others. */
function simpleOf(grammar: Grammar): Parser<Statement[]> {
  const { operand, expression, condition, args } = grammar;
  const jumps = {
    continue: "continue",
    break: "break",
    "abort these steps": "abort",
    "terminate these steps": "abort",
    "do nothing": "nothing",
  } as const;
  const verb = either(
    link,
    plainVerb(
      "append|prepend|add|remove|delete|empty|combine|advance|reject|resolve|abort|terminate|store|invalidate appropriate stored responses",
    ),
  );
  const one = either<Statement>(
    map(keywords(Object.keys(jumps).join("|")), (word) => ({ kind: jumps[word as keyof typeof jumps] })),
    map(keywords("run the remaining steps in parallel"), () => ({ kind: "rest in parallel" })),
    map(after(keywords("assert :|assert that"), condition), (found) => ({
      kind: "assert",
      condition: found,
    })),
    map(after(words("wait until"), condition), (found) => ({ kind: "wait", condition: found })),
    map(sequence(keywords("throw"), expression, words("exception|")), ([, value]) => ({
      kind: "throw",
      value: thrown(value),
    })),
    flatMap(sequence(plainVerb("set"), args), ([called, given]) =>
      given[0]?.value.kind === "tuple" ? [{ kind: "call", call: callOf(called, given) }] : [],
    ),
    flatMap(
      sequence(keywords("set"), operand, words("to"), expression, words("in|on"), operand),
      ([, name, , to, , list]) =>
        name.kind === "text" ? [{ kind: "call", call: operation("header list/set", name, to, list) }] : [],
    ),
    flatMap(
      sequence(
        optional(sequence(run, article)),
        verb,
        words("steps|algorithm|"),
        optional(args),
        words("with byte reading support|"),
      ),
      ([, called, , given, manner]) =>
        !called.term.text.endsWith(manner) ||
        /^(continue|break|throw|assert|if aborted|abort when|in parallel|for each)$/i.test(called.term.text)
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
    map(
      sequence(
        keywords("append each"),
        either<unknown>(link, words("item|value")),
        words("in|of"),
        operand,
        words(", in order ,|"),
        words("to"),
        operand,
      ),
      ([, , , items, , , list]) => [{ kind: "call", call: operation("list/extend", list, items) }],
    ),
    // "Delete A and B from list" is done for each.
    flatMap(
      sequence(verb, several(series(operand, "and")), words("from|to"), operand),
      ([called, items, lead, list]) =>
        items.every(({ kind }) => kind === "text" || kind === "tuple") &&
        /^(append|delete|remove)$/i.test(called.term.text)
          ? [
              items.map(
                (item): Statement => ({
                  kind: "call",
                  call: callOf(called, [unled(item), { lead, value: list }]),
                }),
              ),
            ]
          : [],
    ),
    map(
      after(sequence(keywords("remove all"), keywords("items|headers"), words("from")), operand),
      (list) => [{ kind: "call", call: operation("list/empty", list) }],
    ),
    map(
      sequence(keywords("remove all"), itemName("char"), link, words("from the start and end of"), operand),
      ([, char, kind, , text]) => {
        const condition: Condition = {
          kind: "is",
          subject: named(char),
          value: { kind: "term", link: kind },
        };
        return [{ kind: "call", call: operation("trim", { kind: "such", variable: char, condition }, text) }];
      },
    ),
    map(sequence(keywords("remove"), words("the others")), () => [
      {
        kind: "call",
        call: operation("remove the others", { kind: "term", link: implied("the first such") }),
      },
    ]),
    map(one, (found): Statement[] => [found]),
  );
}

/** Statements that govern the rest of their sentence. */
function compoundOf({ expression, condition, sentence, qualifier }: Grammar): Parser<Statement> {
  // In "if A while B, …", nothing is repeated.
  const body = flatMap(
    sequence(sequence(comma, words("then|"), theseSteps, words(":|")), sentence),
    ([lead, inner]) => (inner[0]?.kind === "while" && lead.join("") === "" ? [] : [inner]),
  );
  const variables = either(
    separated(declared, words("→")),
    map(sequence(words("("), separated(variable, words(",")), words(")")), ([, found]) => found),
  );
  const source = either(
    after(words("of|in"), expression),
    map(sequence(words("that|"), variable, keywords("contains")), ([, list]) => named(list)),
  );
  const inParallel = keywords("in parallel|run these steps in parallel|run the following steps in parallel");
  return either<Statement>(
    map(sequence(keywords("if|while"), condition, body), ([word, found, inner]) => ({
      kind: word as "if" | "while",
      condition: found,
      body: inner,
    })),
    map(sequence(words("unless"), condition, body), ([, found, inner]) => ({
      kind: "if",
      condition: not(found),
      body: inner,
    })),
    flatMap(sequence(link, body), ([one, inner]) =>
      /^if aborted$/i.test(one.term.text)
        ? [{ kind: "if", condition: { kind: "holds", call: callOf(one, []) }, body: inner }]
        : [],
    ),
    map(after(words("otherwise|else"), body), (inner) => ({ kind: "otherwise", body: inner })),
    map(after(inParallel, body), (inner) => ({ kind: "in parallel", body: inner })),
    flatMap(
      sequence(keywords("for each"), variables, source, optional(qualifier), body),
      ([, found, list, said, inner]) => {
        const [item, ...others] = found;
        if (item === undefined || (said && others.length > 0)) return [];
        const guarded: Statement[] = said
          ? [{ kind: "if", condition: said(named(item)), body: inner }]
          : inner;
        return [{ kind: "for each", variables: found, list, body: guarded }];
      },
    ),
    map(
      sequence(
        words(
          "switch on|execute the statements corresponding to the value of|execute the first matching statement , if any , switching on",
        ),
        expression,
        optional(sequence(words("and run the"), words("associated|corresponding"), words("step|steps"))),
        words(":|"),
        token("steps"),
      ),
      ([, subject, , , { steps }]) => ({ kind: "switch", subject, branches: steps }),
    ),
  );
}

export function sentenceOf(grammar: Grammar): Parser<Statement[]> {
  const { operand, condition, sentence } = grammar;
  const simple = rule(() =>
    after(words("the user agent should|the user agent must|it should|it must|also|"), simpleOf(grammar)),
  );
  const compound = rule(() => compoundOf(grammar));
  const then = words(",|, and|and|, then|and then|, and then");
  const leading = map(many(map(sequence(simple, then), ([found]) => found)), (found) => found.flat());
  const last = either(
    simple,
    map(compound, (found): Statement[] => [found]),
  );
  return either(
    flatMap(sequence(leading, last), ([first, rest]) =>
      first.length > 0 && (usesOfResult(rest) > 0 || rest[0]?.kind === "otherwise")
        ? []
        : [[...first, ...rest]],
    ),
    map(sequence(simple, comma, words("if|unless"), condition), ([body, , word, found]) => [
      { kind: "if", condition: word === "if" ? found : not(found), body },
    ]),
    flatMap(sequence(compound, words(",|, and"), compound), ([first, , second]) =>
      first.kind === "if" && second.kind === "otherwise" ? [[first, second]] : [],
    ),
    // "Verify bytes. If the result is not verified, …".
    flatMap(sequence(simple, words("."), sentence), ([[first, ...others], , rest]) =>
      first?.kind === "call" && others.length === 0 && usesOfResult(rest) === 1
        ? [withResult(rest, first.call)]
        : [],
    ),
    // "Serialize and encode first, and append the result to value".
    flatMap(sequence(separated(link, words("and")), operand, then, sentence), ([links, subject, , rest]) =>
      usesOfResult(rest) === 1
        ? [
            withResult(
              rest,
              links.reduce((inner, one) => callOf(one, [], inner), subject),
            ),
          ]
        : [],
    ),
  );
}
