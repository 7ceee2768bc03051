import type { Node } from "@babel/types";
import type { Need } from "./results.ts";
import { booleanType, type Type } from "./types.ts";

/** How tightly code binds. */
export const Level = {
  loose: 0,
  fallback: 1,
  or: 2,
  and: 3,
  equality: 4,
  relation: 5,
  sum: 6,
  product: 7,
  prefix: 8,
  tight: 9,
} as const;

const operatorLevels: readonly [RegExp, number][] = [
  [/^\?\?$/, Level.fallback],
  [/^\|\|$/, Level.or],
  [/^&&$/, Level.and],
  [/^[!=]==$/, Level.equality],
  [/^([<>]=?|in|instanceof)$/, Level.relation],
  [/^[+-]$/, Level.sum],
  [/^[*/%]$/, Level.product],
];

export function levelOf(node: Node): number {
  if (node.type === "BinaryExpression" || node.type === "LogicalExpression")
    return operatorLevels.find(([operator]) => operator.test(node.operator))?.[1] ?? Level.loose;
  if (node.type === "UnaryExpression") return Level.prefix;
  return /^(Conditional|Assignment|ArrowFunction|Yield|TSAs)Expression$/.test(node.type)
    ? Level.loose
    : Level.tight;
}

/** The narrower types that some paths, such as `request.body`, are known to have at one place. */
export type Known = ReadonlyMap<string, Type>;

/** A translated expression. */
export interface Value {
  readonly code: string;
  readonly type: Type;
  readonly level: number;
  /** The spec's word, if it is one such as `failure`, whose code depends on where it goes. */
  readonly keyword?: string | undefined;
  /** The members of a tuple, or of a list that is written out. */
  readonly items?: readonly Value[] | undefined;
  readonly isTuple?: boolean | undefined;
  /** The table's name for the field that it was read from. */
  readonly field?: string | undefined;
  /** For a time that the model keeps as null where the prose has 0: the field itself. */
  readonly stored?: Value | undefined;
  /** For a header: the list that it is in, through which it is changed. */
  readonly list?: Value | undefined;
  /** The same thing as the model has it elsewhere, such as a quota by name and in bytes. */
  readonly alternatives?: readonly Value[] | undefined;
  /** For one of two values: each, and how to choose between them again once they have been converted. */
  readonly choices?:
    | { readonly values: readonly [Value, Value]; join(yes: Value, no: Value): Value }
    | undefined;
  /** Gives the statement that puts a value in its place. With `isInPlace`, the prose changes the old value itself. */
  readonly assign?: ((value: Value, isInPlace?: boolean) => string) | undefined;
  /** For a condition: the code of its opposite, and what each outcome shows. */
  readonly opposite?: { readonly code: string; readonly level: number } | undefined;
  readonly ifTrue?: Known | undefined;
  readonly ifFalse?: Known | undefined;
  /** For a chain of `&&` or `||`: its links, between which a long line may break. */
  readonly operands?: readonly string[] | undefined;
  /** For a condition that is always true or always false in the model: why. */
  readonly whyFixed?: string | undefined;
}

/** Of the reasons that the readings of a step give, the one with the highest rank says most. */
export const Rank = { mismatch: 0, variable: 1, term: 2, model: 3, site: 4 } as const;

/** Thrown where a reading cannot be translated. It is no `Error`, since most readings fail and stack traces are slow. */
export class Untranslatable {
  readonly reason: string;
  readonly rank: number;
  readonly need: Need | undefined;

  constructor(reason: string, rank: number = Rank.mismatch, need?: Need) {
    this.reason = reason;
    this.rank = rank;
    this.need = need;
  }
}

export function fail(reason: string, rank?: number): never {
  throw new Untranslatable(reason, rank);
}

export function lack(need: Need, reason: string): never {
  throw new Untranslatable(reason, Rank.site, need);
}

export function attempt<Result>(run: () => Result): Result | Untranslatable {
  try {
    return run();
  } catch (error) {
    if (error instanceof Untranslatable) return error;
    throw error;
  }
}

export function mostTelling(failures: readonly Untranslatable[]): Untranslatable {
  return failures.reduce((best, failure) => (failure.rank > best.rank ? failure : best));
}

/** The result of the first way that works. */
export function firstOf<Result>(...ways: (() => Result)[]): Result {
  const failures: Untranslatable[] = [];
  for (const way of ways) {
    const result = attempt(way);
    if (!(result instanceof Untranslatable)) return result;
    failures.push(result);
  }
  throw mostTelling(failures);
}

export const valueOf = (code: string, type: Type, level: number = Level.tight): Value => ({
  code,
  type,
  level,
});
export const textValue = (text: string): Value => valueOf(JSON.stringify(text), [JSON.stringify(text)]);
export const truth = (code: string, level: number = Level.tight): Value => valueOf(code, booleanType, level);
export const fixed = (is: boolean, whyFixed?: string): Value => ({ ...truth(String(is)), whyFixed });

/** The code, in brackets if it binds less tightly than its place needs. */
export function at(level: number, value: Pick<Value, "code" | "level">): string {
  return value.level < level ? `(${value.code})` : value.code;
}

export function compared(left: Value, operator: "===" | "!==", right: Value): Value {
  const code = (sign: string) => `${at(Level.relation, left)} ${sign} ${at(Level.relation, right)}`;
  const opposite = { code: code(operator === "===" ? "!==" : "==="), level: Level.equality };
  return { ...truth(code(operator), Level.equality), opposite };
}

export function not(test: Value): Value {
  if (test.code === "true" || test.code === "false") return fixed(test.code === "false", test.whyFixed);
  const { code, level } = test.opposite ?? { code: `!${at(Level.prefix, test)}`, level: Level.prefix };
  return { ...truth(code, level), opposite: test, ifTrue: test.ifFalse, ifFalse: test.ifTrue };
}

/** All of some conditions, or any. Those that cannot matter in the model are dropped. */
export function chain(operator: "&&" | "||", all: readonly Value[]): Value {
  const isAnd = operator === "&&";
  const decisive = all.find(({ code }) => code === String(!isAnd));
  const tests = all.filter(({ code }) => code !== String(isAnd));
  if (decisive || tests.length <= 1) return decisive ?? tests[0] ?? all[0] ?? fixed(isAnd);
  const level = isAnd ? Level.and : Level.or;
  const spellAs = (joinedAt: number, test: Value) =>
    at(test.level === joinedAt ? joinedAt : Level.equality, test);
  const operands = tests.flatMap((test) => (test.level === level && test.operands) || spellAs(level, test));
  const shown = new Map(tests.flatMap((test) => [...((isAnd ? test.ifTrue : test.ifFalse) ?? [])]));
  const otherLevel = isAnd ? Level.or : Level.and;
  const opposites = tests.map((test) => spellAs(otherLevel, not(test)));
  return {
    ...truth(operands.join(` ${operator} `), level),
    operands,
    opposite: { code: opposites.join(isAnd ? " || " : " && "), level: otherLevel },
    ...(isAnd ? { ifTrue: shown } : { ifFalse: shown }),
  };
}
