import { allTokens } from "../tokens.ts";
import {
  after,
  either,
  map,
  optional,
  type Parser,
  separated,
  sequence,
  token,
  words,
} from "./combinators.ts";
import type { Argument, Condition, Expression, Link, Statement, Variable } from "./syntax.ts";

/** The rules that refer to each other. Each part of the grammar is given them, so that its files need no circle of imports. */
export interface Grammar {
  /** A variable, a literal, a term or a call, with any fields of it. */
  readonly operand: Parser<Expression>;
  readonly expression: Parser<Expression>;
  readonly args: Parser<Argument[]>;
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
    optional(either<unknown>(link, words("string|boolean|integer|number"))),
    words("object|"),
  ),
  variable,
);

export const parameters: Parser<Variable[]> = map(
  optional(after(words("given|, given|that takes|taking"), separated(declared, and))),
  (found) => found ?? [],
);

export const keyword = (value: string): Expression => ({ kind: "keyword", value });

export function callOf(
  called: Link,
  args: readonly Argument[],
  subject?: Expression,
): Expression & { kind: "call" } {
  const named = allTokens(called.shown).flatMap((one): Expression[] =>
    one.kind === "variable" ? [{ kind: "variable", variable: one }] : [],
  );
  const first = [...(subject ? [subject] : []), ...named].map((value) => ({ lead: "", value }));
  return { kind: "call", link: called, args: [...first, ...args] };
}
