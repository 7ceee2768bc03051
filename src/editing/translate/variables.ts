import type { Expression } from "../prose/grammar/syntax.ts";
import { coerce, present } from "./calls.ts";
import type { Context, Local } from "./context.ts";
import { camelCase, freeNames, isReservedWord, isSameName } from "./names.ts";
import { SiteReader, UNREAD, widened } from "./site.ts";
import { isFunction, isPrimitive, type Type, union } from "./types.ts";
import { attempt, fail, lack, Rank, Untranslatable, type Value, valueOf } from "./values.ts";

/** Our name for a variable that a translation declares. It is the same at every site of the algorithm. */
export function nameFor({ world, passage, site }: Context, spec: string): string {
  const plain = camelCase(spec) || "value";
  const isNew = world.outline.isNewVariable(passage, spec);
  const ours = isNew ? undefined : site.reserved.find(({ name }) => isSameName(name, spec));
  const isTaken = (name: string) =>
    isReservedWord(name) ||
    Object.hasOwn(world.index.exports, name) ||
    (isNew && world.namesIn(passage).has(name));
  let name = ours?.name ?? plain;
  for (let count = 2; !ours && isTaken(name); count++) name = `${plain}${count}`;
  return name;
}

export function findLocal(context: Context, spec: string): Local | undefined {
  const { locals, world, passage, part } = context;
  const declared = locals.findLast((local) => local.spec === spec);
  if (declared || Object.hasOwn(part.variables ?? {}, spec)) return declared;
  const name = nameFor(context, spec);
  const isNew = world.outline.isNewVariable(passage, spec);
  return locals.findLast((local) => local.name === name || (!isNew && isSameName(local.name, spec)));
}

/** The type of a variable that is given such values. Words keep their own types only beside a null or a record. */
export function typeForValues(type: Type): Type {
  return type.every(isPrimitive)
    ? union(type.flatMap((atom) => (atom.startsWith('"') ? [atom] : widened([atom]))))
    : type;
}

/** A record in the form that the rest of our code expects a variable to hold, if it has such a form. */
function asOurs(context: Context, value: Value, { ours = [] }: Local): Value {
  if (context.narrowed(value).some(isPrimitive)) return value;
  // Steps that run later are surveyed without what is known of their variables by then.
  if (value.type.every(isFunction) && ours.some(isFunction))
    return { ...value, type: ours.filter(isFunction) };
  const converted = attempt(() => coerce(context, value, ours));
  return converted instanceof Untranslatable ? value : converted;
}

function assignmentTo(
  context: Context,
  spec: string,
  local: Local,
  value: Value,
  isInPlace: boolean,
): string {
  const { outline } = context.world;
  const isShared =
    outline.definitionOf(context.step, spec)?.kind === "field" ||
    (outline.isParameter(context.passage, spec) && !context.part.copies?.includes(spec));
  if (isInPlace && isShared && !local.type.every(isPrimitive))
    fail(`${spec} is shared with what it was taken from, and the model would change only a copy`, Rank.model);
  if (local.isOpen)
    local.type = union(local.type, typeForValues(context.narrowed(asOurs(context, value, local))));
  const given = coerce(context, value, local.type);
  context.uses.sets.push({ spec, name: local.name });
  context.noteAssignment(
    local.name,
    local.type.filter((atom) => context.world.types.overlaps([atom], context.narrowed(given))),
  );
  return `${local.name} = ${given.code};`;
}

function localValue(context: Context, spec: string, local: Local): Value {
  if (local.type.includes(UNREAD)) fail(`the model keeps ${spec} in a form of its own`, Rank.model);
  context.uses.reads.push({ spec, name: local.name });
  const assign = (value: Value, isInPlace = false) => assignmentTo(context, spec, local, value, isInPlace);
  return { ...valueOf(local.name, local.type), assign };
}

/** What the table says stands for a variable in this function. */
export function standIn(context: Context, spec: string): Value | undefined {
  const { part, world, locals } = context;
  if (!Object.hasOwn(part.variables ?? {}, spec)) return undefined;
  const code = part.variables?.[spec];
  if (!code) return fail(`the model keeps ${spec} in a form of its own here`, Rank.model);
  const local = locals.findLast(({ name }) => name === code);
  if (local) return localValue(context, spec, local);
  const value = new SiteReader(world.index, world.types, code, context.here.variables).value();
  if (value.type.includes(UNREAD)) return undefined;
  for (const name of freeNames(code))
    if (locals.some((one) => one.name === name)) context.uses.reads.push({ spec, name });
  const [, owner = "", member = ""] = /^(\w+)\.(\w+)$/.exec(code) ?? [];
  const record = locals.findLast(({ name }) => name === owner)?.type ?? [];
  const isWritable =
    record.length > 0 && record.every((atom) => world.types.member(atom, member)?.isReadonly === false);
  const assign = (given: Value) => `${code} = ${coerce(context, given, value.type).code};`;
  return isWritable ? { ...value, assign } : value;
}

/** Whether an expression is the same record at any time: a chain of fields that never change. */
function isStable(context: Context, expression: Expression): boolean {
  if (expression.kind === "variable")
    return !context.world.outline.isReassigned(context.passage, expression.variable.name);
  if (expression.kind !== "field" || !isStable(context, expression.owner)) return false;
  const owner = present(context, context.value(expression.owner), true);
  const name = context.value(expression).code.replace(/^.*\./, "");
  return owner.type.every((atom) => context.world.types.member(atom, name)?.isReadonly);
}

export function variableValue(context: Context, spec: string, isLinked = false): Value {
  const { world, step, passage } = context;
  const local = isLinked
    ? context.locals.findLast(({ name }) => isSameName(name, spec))
    : findLocal(context, spec);
  if (local && isLinked) return localValue(context, spec, local);
  if (
    local?.spec !== spec &&
    world.outline.isNewVariable(passage, spec) &&
    !world.outline.isIntroduced(step, spec)
  )
    fail(`nothing defines ${spec} before this step`, Rank.variable);
  const value = local ? localValue(context, spec, local) : standIn(context, spec);
  if (value) return value;
  const definition = world.outline.definitionOf(step, spec);
  const trial = context.trial("choosing");
  if (
    definition &&
    !world.outline.isReassigned(passage, spec) &&
    attempt(() => isStable(trial, definition)) === true
  )
    return context.value(definition);
  const defined = definition && attempt(() => trial.value(definition));
  const type = defined && !(defined instanceof Untranslatable) ? defined.type.join(" | ") : "unknown";
  return lack(
    { kind: "variable", name: nameFor(context, spec), type },
    world.outline.isNewVariable(passage, spec)
      ? `the step that defines ${spec} is a hole, or its code is out of reach here`
      : `the model's code at this place does not have ${spec}`,
  );
}
