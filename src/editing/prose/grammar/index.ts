import type { Step } from "../steps.ts";
import type { Token } from "../tokens.ts";
import { map, type Parser, readWhole, rule, separated, sequence, words } from "./combinators.ts";
import { conditionOf } from "./conditions.ts";
import { argumentsOf, expressionOf, operandOf } from "./expressions.ts";
import type { Grammar } from "./phrases.ts";
import { sentenceOf } from "./statements.ts";
import type { Condition, Expression, Statement } from "./syntax.ts";

const grammar: Grammar = {
  operand: rule(() => operandOf(grammar)),
  expression: rule(() => expressionOf(grammar)),
  args: rule(() => argumentsOf(grammar)),
  condition: rule(() => conditionOf(grammar)),
  sentence: rule(() => sentenceOf(grammar)),
};

const paragraph = map(separated(grammar.sentence, words(".|;")), (sentences) => sentences.flat());

function readingsOf<Value>(parser: Parser<Value>, tokens: readonly Token[]): Value[] {
  const readings = readWhole(sequence(parser, words(".|")), tokens).map(([value]) => value);
  // A token or a step stands for itself, however a reading came by it.
  const key = (value: Value) =>
    JSON.stringify(value, (name, part) =>
      (name === "steps" && Array.isArray(part)) || name === "branches" ? part.length : part,
    );
  return [...new Map(readings.map((value) => [key(value), value])).values()];
}

/** Each way to read a step's own words. There is none if they are not understood. Its substeps are left as they are. */
export function readStatements({ tokens }: Step): Statement[][] {
  return readingsOf(paragraph, tokens);
}

/** For a branch of a switch that has no subject. */
export function readCondition(tokens: readonly Token[]): Condition[] {
  return readingsOf(grammar.condition, tokens);
}

/** For what a branch of a switch matches, or the value that it gives. */
export function readExpression(tokens: readonly Token[]): Expression[] {
  return readingsOf(grammar.expression, tokens);
}
