import { textOfTokens } from "../tokens.ts";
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
import { quoted } from "./literals.ts";
import {
  and,
  article,
  callOf,
  comma,
  type Grammar,
  implied,
  link,
  named,
  operation,
  parameters,
  unled,
  unlinked,
} from "./phrases.ts";
import type { Argument, Expression, Link } from "./syntax.ts";

const leads = "given|passing|with|to|from|for|on|using|in|within|of|into|at|as|per|against|by|held by";

export const resultOf = sequence(
  words("the result of"),
  words("running|invoking|calling|performing|executing|"),
);

/** The verbs that are often written without their link. */
export const plainVerb = (choices: string): Parser<Link> => map(words(choices), unlinked);

/** As in "SecurityError", where the name may be a link inside its quotes. */
const exceptionName = either(
  quoted,
  map(
    sequence(words('"'), link, words('"')),
    ([, { term }]): Expression => ({ kind: "text", type: "string", value: term.text }),
  ),
);

/** Steps as a value. */
export function closureOf({ sentence }: Grammar): Parser<Expression> {
  const steps = keywords(
    "these steps|the following steps|this step|the following step|an algorithm that runs these steps|an algorithm that runs the following steps|an algorithm that runs the following step|an algorithm which|an algorithm that|a step that",
  );
  return map(sequence(steps, parameters, words(":|,|"), sentence), ([, given, , body]) => ({
    kind: "closure",
    parameters: given,
    body,
  }));
}

export function argumentsOf(grammar: Grammar): Parser<Argument[]> {
  const { expression, operand, closure, predicate, sentence } = grammar;
  const parameter = map(token("link", "variable"), (one) =>
    one.kind === "variable" ? one.name : textOfTokens(one.shown),
  );
  const value = either(expression, closure);
  const given = rule(() =>
    either<Omit<Argument, "lead">>(
      map(value, (one) => ({ value: one })),
      map(sequence(parameter, words("set to"), value), ([name, , one]) => ({ name, value: one })),
      flatMap(sequence(parameter, parameters, words("being"), closure), ([name, own, , one]) =>
        one.kind === "closure" ? [{ name, value: { ...one, parameters: [...own, ...one.parameters] } }] : [],
      ),
    ),
  );
  const led = (lead: Parser<string>) => map(sequence(lead, given), ([word, one]) => ({ lead: word, ...one }));
  const toRun = map(
    sequence(words("to run"), operand, optional(after(words("given"), separated(operand, and)))),
    ([, steps, values]): Expression => {
      const body = [{ kind: "run", steps, args: (values ?? []).map(unled) } as const];
      return values ? { kind: "closure", parameters: [], body } : steps;
    },
  );
  const such = map(
    sequence(words("that"), itemName("char"), predicate),
    ([, variable, said]): Expression => ({ kind: "such", variable, condition: said(named(variable)) }),
  );
  const introduced = either<Argument>(led(after(comma, words(leads))), map(toRun, unled));
  const first = either(introduced, led(words("")), map(such, unled));
  const next = either(introduced, led(map(and, () => "")));
  // In "add the following abort steps to signal: …", the steps come last.
  const steps = map(
    after(
      sequence(
        comma,
        words("to|to perform the following steps|to run the following steps|to run these steps|"),
        words(":"),
      ),
      sentence,
    ),
    (body) => unled({ kind: "closure", parameters: [], body }),
  );
  const close = words("as the argument|as its argument|as the arguments|as its arguments|");
  return map(sequence(first, many(next), close, optional(steps)), ([one, rest, , last]) =>
    last ? [one, ...rest, last] : [one, ...rest],
  );
}

/** A term or a call, as a value. */
export function callsOf({ args, name, operand }: Grammar): Parser<Expression> {
  const called = map(
    sequence(either(article, words("an appropriate")), link, words("steps|algorithm|object|")),
    ([, one]) => one,
  );
  const isLed = (given: readonly Argument[] | null) => given === null || given[0]?.lead !== "";
  const standing = (one: Link, given: readonly Argument[] | null): Expression => {
    const call = callOf(one, given ?? []);
    return call.args.length === 0 ? { kind: "term", link: one } : call;
  };
  const verb = either(called, plainVerb("getting|cloning|selecting a response"));
  const unlinkedTerm = flatMap(after(words("a|an|the"), name), (one) => (one.shown.length > 0 ? [] : [one]));
  const constructor = map(
    sequence(words("the initial value of"), link, words("as constructor")),
    ([, { term }]) => implied(`${term.text} constructor`),
  );
  return either(
    flatMap(sequence(either(called, unlinkedTerm), optional(args)), ([one, given]) =>
      isLed(given) ? [standing(one, given)] : [],
    ),
    map(sequence(resultOf, verb, optional(args)), ([, one, given]) => callOf(one, given ?? [])),
    // In "creating a Request object, given …", the object says only whose algorithm it is.
    flatMap(
      sequence(resultOf, link, words("a|an"), link, words("object"), args),
      ([, one, , type, , given]) => (one.term.scope === type.term.text ? [callOf(one, given)] : []),
    ),
    map(after(words("the token"), quoted), (text) => operation("structured field token", text)),
    map(sequence(resultOf, constructor, args, words("as arguments")), ([, one, given]) => callOf(one, given)),
    flatMap(
      sequence(
        words("the result of running|the result of calling|the result of invoking"),
        operand,
        optional(args),
      ),
      ([, steps, given]): Expression[] =>
        (steps.kind === "variable" || steps.kind === "field") && isLed(given)
          ? [{ kind: "run", steps, args: given ?? [] }]
          : [],
    ),
    // A kind of thing and its name, in either order.
    map(sequence(words("the"), link, quoted), ([, one, text]) => callOf(one, [unled(text)])),
    map(sequence(words("a|an"), quoted, link), ([, text, one]) => callOf(one, [unled(text)])),
    flatMap(sequence(words("a|an|"), exceptionName, link), ([, text, one]) =>
      one.term.text === "DOMException" ? [callOf(one, [unled(text)])] : [],
    ),
    flatMap(sequence(words("a|an|the"), link, operand), ([, one, given]) =>
      textOfTokens(one.shown).endsWith(" of") ? [callOf(one, [unled(given)])] : [],
    ),
    // "Getting name from list", or "a promise rejected with error".
    flatMap(sequence(link, args), ([one, given]) =>
      /^\S+ing\b| with$/.test(textOfTokens(one.shown)) && !isLed(given) ? [callOf(one, given)] : [],
    ),
  );
}
