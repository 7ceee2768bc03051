import type { Step } from "../steps.ts";
import { type Token, textOfTokens } from "../tokens.ts";
import { argumentsOf, closureOf } from "./calls.ts";
import { either, map, type Parser, readWhole, rule, separated, sequence, words } from "./combinators.ts";
import { conditionOf } from "./conditions.ts";
import { expressionOf, operandOf, valueOf } from "./expressions.ts";
import { type Grammar, link, plainName } from "./phrases.ts";
import { predicateOf, qualifierOf } from "./predicates.ts";
import { sentenceOf } from "./statements.ts";
import type { Condition, Expression, Link, Statement } from "./syntax.ts";

function grammarWith(name: Parser<Link>): Grammar {
  const grammar: Grammar = {
    name,
    operand: rule(() => operandOf(grammar)),
    expression: rule(() => expressionOf(grammar)),
    value: rule(() => valueOf(grammar)),
    closure: rule(() => closureOf(grammar)),
    args: rule(() => argumentsOf(grammar)),
    predicate: rule(() => predicateOf(grammar)),
    qualifier: rule(() => qualifierOf(grammar)),
    condition: rule(() => conditionOf(grammar)),
    sentence: rule(() => sentenceOf(grammar)),
  };
  return grammar;
}

/** Plain words are taken for names only where the markup as it stands has no reading. */
const grammars = [link, either(link, plainName)].map(grammarWith);

/** "Isn't" is read as "is not". */
function spelledOut(tokens: readonly Token[]): readonly Token[] {
  const at = tokens.findIndex(
    (one, place) =>
      one.kind === "word" &&
      /^(is|are|does|do)n$/.test(one.text) &&
      textOfTokens(tokens.slice(place + 1, place + 3)) === "' t",
  );
  const verb = tokens[at];
  if (verb?.kind !== "word") return tokens;
  return spelledOut(
    tokens.toSpliced(at, 3, { ...verb, text: verb.text.slice(0, -1) }, { ...verb, text: "not" }),
  );
}

/** What stands in brackets after "i.e." or "e.g." only explains. */
function withoutAsides(tokens: readonly Token[]): readonly Token[] {
  const isWord = (one: Token, text: string) => one.kind === "word" && one.text === text;
  const start = tokens.findIndex(
    (one, at) => isWord(one, "(") && /^\((i\. e|e\. g)\./.test(textOfTokens(tokens.slice(at, at + 5))),
  );
  const end = tokens.findIndex((one, at) => at > start && isWord(one, ")"));
  return start < 0 || end < 0 ? tokens : withoutAsides(tokens.toSpliced(start, end + 1 - start));
}

/** A citation, as in ', as per the "Storing Responses" chapter of HTTP Caching', only says where to read more. */
function withoutCitations(tokens: readonly Token[]): readonly Token[] {
  const citation =
    /^(, possibly needing validation)?, as per the " ?[^"]*" chapter of HTTP Caching(, if any)?/;
  const cited = (at: number) => citation.exec(textOfTokens(tokens.slice(at)))?.[0];
  if (!textOfTokens(tokens).includes("as per the")) return tokens;
  const start = tokens.findIndex((_, at) => cited(at));
  const end = tokens.findIndex((_, at) => textOfTokens(tokens.slice(start, at)) === cited(start));
  return start < 0 || end < 0 ? tokens : tokens.toSpliced(start, end - start);
}

/** A note that has no markup of its own may stand between a step's colon and its substeps. */
function withoutNote(tokens: readonly Token[]): readonly Token[] {
  const start = tokens.findIndex((_, at) => textOfTokens(tokens.slice(at, at + 3)) === ": Note:");
  return start < 0 || tokens.at(-1)?.kind !== "steps"
    ? tokens
    : [...tokens.slice(0, start + 1), ...tokens.slice(-1)];
}

function readingsOf<Value>(parserIn: (grammar: Grammar) => Parser<Value>, tokens: readonly Token[]): Value[] {
  // A token or a step stands for itself, however a reading came by it.
  const key = (value: Value) =>
    JSON.stringify(value, (name, part) =>
      (name === "steps" && Array.isArray(part)) || name === "branches" ? part.length : part,
    );
  const plain = withoutCitations(withoutAsides(withoutNote(spelledOut(tokens))));
  for (const grammar of grammars) {
    const readings = readWhole(sequence(parserIn(grammar), words(".|")), plain).map(([value]) => value);
    if (readings.length > 0) return [...new Map(readings.map((value) => [key(value), value])).values()];
  }
  return [];
}

/** In "if one of the following is true, then return: …", the list belongs before the "then". */
function withListInPlace(tokens: readonly Token[]): readonly Token[] {
  const list = tokens.at(-1);
  const end = tokens.findIndex((_, at) =>
    /\bof (the following|these)( conditions)? (is|are) (true|met), then$/.test(
      textOfTokens(tokens.slice(0, at + 2)),
    ),
  );
  if (list?.kind !== "list" || end < 0 || textOfTokens(tokens.slice(-2, -1)) !== ":") return tokens;
  return [...tokens.slice(0, end), list, ...tokens.slice(end, -2)];
}

/** Each way to read a step's own words. There is none if they are not understood. Its substeps are left as they are. */
export function readStatements({ tokens }: Step): Statement[][] {
  return readingsOf(
    ({ sentence }) => map(separated(sentence, words(".|;")), (sentences) => sentences.flat()),
    tokens.at(-1)?.kind === "list" ? withListInPlace(tokens) : tokens,
  );
}

/** For a branch of a switch that has no subject. */
export function readCondition(tokens: readonly Token[]): Condition[] {
  return readingsOf(({ condition }) => condition, tokens);
}

/** For what a branch of a switch matches, or the value that it gives. */
export function readExpression(tokens: readonly Token[]): Expression[] {
  return readingsOf(({ expression }) => expression, tokens);
}
