import type { Expression, Variable } from "../prose/grammar/syntax.ts";
import { applyNamed, coerce } from "./calls.ts";
import type { Context } from "./context.ts";
import { camelCase, isReservedWord } from "./names.ts";
import { booleanType, isNullish, listOf, spell, type Type, without } from "./types.ts";
import { at, fail, Level, Rank, type Value, valueOf } from "./values.ts";

/** What the prose loops over, as a list of ours. It loops over a null where it means that there is nothing there. */
export function listedItems(context: Context, given: Value): Value {
  const type = context.narrowed(given);
  if (type.includes("unknown")) fail("it is not clear what kind of list it loops over", Rank.model);
  // A string is looped over only where the step speaks of its parts. Elsewhere the prose has forgotten to split it.
  if (
    type.includes("string") &&
    /\b(bytes?|code points?|characters?|digits?|whitespace)\b(?!-| sequence)/.test(context.step.text)
  )
    return applyNamed(context, "code points of", [given]);
  const orNone = valueOf(`${at(Level.equality, given)} ?? []`, without(type, "null"), Level.fallback);
  const isOptional = type.includes("null") && context.world.types.itemOf(orNone.type);
  return applyNamed(context, "for each", [isOptional ? orNone : given]);
}

/** The parameter and the result of a function of one item. */
function itemFunction(
  context: Context,
  { name: spec }: Variable,
  type: Type,
  write: (inner: Context) => Value,
): [name: string, result: Value] {
  const stem = camelCase(spec.replace(/#.*/, ""));
  const isTaken = (one: string) => isReservedWord(one) || context.locals.some(({ name }) => name === one);
  let name = stem;
  for (let count = 2; isTaken(name); count++) name = `${stem}${count}`;
  const inner = context.inner();
  // TypeScript forgets in a function what was known of a field or of a variable that may change.
  for (const path of inner.known?.keys() ?? [])
    if (!context.locals.some((local) => local.name === path && local.isConstant)) inner.known?.delete(path);
  inner.subjects = [...context.subjects];
  inner.owners = [...context.owners];
  inner.locals.push({ name, spec, type, isConstant: true });
  const result = write(inner);
  return result.code.includes("yield")
    ? fail("it waits for each item of a list", Rank.model)
    : [name, result];
}

export function overValue(context: Context, expression: Expression & { kind: "over" }): Value {
  const { method, list, variable, value } = expression;
  const listed = listedItems(context, context.value(list));
  const item =
    context.world.types.itemOf(listed.type.filter((atom) => !isNullish(atom))) ?? fail("it is no list");
  const [name, result] = itemFunction(context, variable, item, (inner) =>
    method === "map" ? inner.value(value) : coerce(inner, inner.value(value), booleanType),
  );
  const type = method === "map" ? listOf(result.type) : method === "filter" ? listOf(item) : booleanType;
  return valueOf(`${at(Level.tight, listed)}.${method}((${name}) => ${result.code})`, type);
}

export function suchValue(context: Context, { variable, condition }: Expression & { kind: "such" }): Value {
  const [name, test] = itemFunction(context, variable, ["string"], (inner) => inner.test(condition));
  return valueOf(`(${name}) => ${test.code}`, [`(${name}: string) => ${spell(booleanType)}`], Level.loose);
}
