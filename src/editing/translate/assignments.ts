import { livingAlgorithms } from "../../model.ts";
import type { Expression, Statement, Variable } from "../prose/grammar/syntax.ts";
import type { Step } from "../prose/steps.ts";
import { applyNamed, coerce } from "./calls.ts";
import type { Context, Local } from "./context.ts";
import { joinStatements } from "./layout.ts";
import { isSameName } from "./names.ts";
import { isOtherwise, variablesOf } from "./outline.ts";
import { SiteReader, UNREAD, widened } from "./site.ts";
import { isBoolean, isFunction, isPrimitive, spell, type Type, union, without } from "./types.ts";
import { attempt, fail, lack, Rank, Untranslatable, type Value } from "./values.ts";
import { findLocal, nameFor, typeForValues, variableValue } from "./variables.ts";

const isNetworkError = ({ code }: Value): boolean =>
  /^(networkError|ua\.appropriateNetworkError)\(/.test(code);

/** The statement for a result that a part gives in a form of its own. */
function ownResult(context: Context, value: Value | null): string | undefined {
  const code = context.frame.isOpen
    ? undefined
    : context.part.gives?.[value === null ? "nothing" : isNetworkError(value) ? "network error" : value.code];
  if (code) context.known = null;
  return code && `return ${code};`;
}

export function returnOf(context: Context, value: Value | null): string {
  const { frame } = context;
  const own = frame.exits !== "none" && ownResult(context, value);
  if (own) return own;
  if (frame.exits === "none" || (frame.exits === "errors" && !(value && isNetworkError(value))))
    lack(
      { kind: "return" },
      "the model's code at this place is a part that cannot end its algorithm that way",
    );

  if (frame.isOpen && value) frame.returns = union(frame.returns, context.narrowed(value));
  if (value === null && !frame.isOpen && !frame.returns.includes("void"))
    fail("it returns nothing, and the model's algorithm must give a result", Rank.model);
  const given = value && attempt(() => coerce(context, value, frame.returns));
  if (given instanceof Untranslatable) {
    if (frame.exits === "errors") lack({ kind: "return" }, given.reason);
    throw given;
  }
  context.known = null;
  return given ? `return ${given.code};` : "return;";
}

/** Looks ahead for what the steps after a "Let" put in its variable. */
function survey(context: Context, local: Local): { type: Type; isSet: boolean } {
  const trial = context.trial("surveying");
  const open = { ...local, isOpen: true };
  const later = context.world.outline.after(context.step);
  trial.locals.push(open);
  trial.frame = { exits: "all", returns: [], isGenerator: false, isOpen: true };
  trial.isInLoop = true;
  const uses = (step: Step) =>
    [step, ...step.descendants].some((one) => variablesOf(one).includes(local.spec ?? ""));
  // An "Otherwise" needs the "If" before it.
  const matters = (step: Step, at: number) =>
    uses(step) || /^let\b/i.test(step.text) || later.slice(at + 1, at + 2).some(isOtherwise);
  context.world.rules.steps(trial, later.slice(0, later.findLastIndex(uses) + 1).filter(matters));
  return { type: open.type, isSet: trial.uses.sets.some(({ name }) => name === local.name) };
}

/** Whether the site of a later step can work out a value's type from its code. */
function isReadable({ world, here, mode }: Context, { code, type }: Value): boolean {
  if (mode !== "writing" || code.includes("yield")) return true;
  const read = new SiteReader(world.index, world.types, code, here.variables).value();
  return world.types.fits(type, read.type) && !read.type.join().includes(UNREAD);
}

function declaration(context: Context, { name: spec }: Variable, value: Value): string {
  const { world, site, passage } = context;
  if (findLocal(context, spec)) return assignment(context, variableValue(context, spec), value);
  if (context.part.variables?.[spec] === value.code) return "// the model has it already";
  if (Object.hasOwn(context.part.variables ?? {}, spec))
    fail(`the model keeps ${spec} in a form of its own here`, Rank.model);
  if (value.type.includes("Tuple") || value.type.includes("void"))
    fail(`the model has no value for ${spec} to hold`, Rank.model);
  const name = nameFor(context, spec);
  // The rest of our code goes on using the variable as it declared it.
  const ours = without(
    world.types.parse(site.reserved.find((one) => one.name === name)?.type ?? UNREAD),
    UNREAD,
  );
  const own = context.narrowed(value);
  const isRecord = (type: Type) => type.some((atom) => !isPrimitive(atom));
  if (
    ours.length > 0 &&
    isRecord(own) &&
    !world.types.overlaps(
      own.filter((atom) => !isPrimitive(atom)),
      ours,
    )
  )
    fail(`the model keeps ${spec} in a form of its own here`, Rank.model);
  const isReassigned = world.outline.isReassigned(passage, spec);
  const mayGrow = isReassigned || own.includes("Array<never>") || own.every(isPrimitive);
  const local: Local = {
    name,
    spec,
    type: typeForValues(own),
    isConstant: false,
    isOpen: context.mode === "surveying",
    ours,
  };
  const found =
    mayGrow && context.mode === "writing" ? survey(context, local) : { type: local.type, isSet: false };
  const isConstant = !isReassigned && !found.isSet;

  let type = isConstant && !own.includes("Array<never>") ? own : union(found.type, ours);
  if (type.some((atom) => atom.includes("Array<") && atom !== "Array<never>"))
    type = without(type, "Array<never>");
  context.locals.push({ ...local, type, isConstant: isConstant && !local.isOpen });
  context.noteAssignment(
    name,
    type.filter((atom) => world.types.overlaps([atom], own)),
  );
  const inferred = isConstant || !/^("|true$|false$)/.test(value.code) ? own : widened(own);
  const isPlain =
    (spell(inferred) === spell(type) && !/^[[{]/.test(value.code) && isReadable(context, value)) ||
    (type.some(isFunction) && isConstant);
  return `${isConstant ? "const" : "let"} ${name}${isPlain ? "" : `: ${spell(type)}`} = ${value.code};`;
}

export function letOf(context: Context, { variables, value }: Statement & { kind: "let" }): string {
  const read = context.value(value);
  // A second name for a position keeps the place that it has now.
  const given =
    value.kind === "variable" && read.type.join() === "Scanner"
      ? applyNamed(context, "value of", [read])
      : read;
  const result = resultOf(
    context,
    variables.map((variable) => ({ kind: "variable", variable })),
    given,
  );
  if (result) return result;
  if (variables.length > 1 && !/^(null|true|false|\d+|"")$/.test(given.code))
    fail("it gives one value to several variables", Rank.model);
  return joinStatements(variables.map((variable) => declaration(context, variable, given)));
}

export function assignment(context: Context, target: Value, value: Value): string {
  if (target.assign === undefined) return fail("the model has no way to change what it sets", Rank.model);
  const code = target.assign(value);
  const [, place, sign, amount] = /^(.+) = \1 ([+-]) ([\w.()]+);$/.exec(code) ?? [];
  if (place === undefined) return code;
  return amount === "1" ? `${place}${sign}${sign};` : `${place} ${sign}= ${amount};`;
}

/** Whether nothing more of a part runs after the step. */
function endsPart({ world, step, site }: Context): boolean {
  const range = livingAlgorithms[site.within]?.steps ?? "";
  const depth = (range.split(/[-,]/)[0] ?? "").split(".").length + (range.includes("-") ? 0 : 1);
  return [step, ...world.outline.ancestorsOf(step)]
    .filter(({ number }) => number.split(".").length >= depth)
    .every((one) =>
      world.outline.after(one).every((next) => next.conditions.length > 0 || isOtherwise(next)),
    );
}

/** A part gives back the value that its steps leave in one variable. */
function resultOf(context: Context, targets: readonly Expression[], value: Value): string | undefined {
  const { part, frame, site } = context;
  const names = targets.map((target) => (target.kind === "variable" ? target.variable.name : ""));
  if (
    site.isNested ||
    frame.isOpen ||
    !names.includes(part.result?.[0] ?? "-") ||
    !names.every((name) => part.result?.includes(name))
  )
    return undefined;
  const isRefusal = frame.returns.includes("Refusal");
  if (isRefusal && !isNetworkError(value))
    lack({ kind: "return" }, "the model's code at this place can only refuse");
  if (!isRefusal && !endsPart(context)) return undefined;
  const own = ownResult(context, value);
  if (own) return own;
  if (isBoolean(frame.returns))
    lack({ kind: "return" }, "the model's code at this place cannot give that value");
  const { code } = coerce(context, value, frame.returns);
  context.known = null;
  return `return ${code};`;
}

/** Our code may declare a variable only where the prose first gives it a value. */
function isDeclaredHere(context: Context, spec: string): boolean {
  const isOurs = context.site.reserved.some(({ name }) => isSameName(name, spec));
  return isOurs && context.isOutermost && findLocal(context, spec) === undefined;
}

export function setOf(context: Context, { targets, value }: Statement & { kind: "set" }): string {
  const [first] = targets as [Expression];
  if (
    value.kind === "match" &&
    targets.length === 1 &&
    value.branches.every(({ substeps }) => substeps.length === 0)
  ) {
    const give = (inner: Context, given: Value) => assignment(inner, inner.value(first), given);
    const { subject, branches, fields } = value;
    return context.world.rules.branches(context, subject, branches, Object.assign(give, { fields }));
  }
  const isResult = first.kind === "variable" && context.part.result?.includes(first.variable.name);
  const result = isResult ? resultOf(context, targets, context.value(value)) : undefined;
  if (result) return result;
  if (first.kind === "variable" && targets.length === 1 && isDeclaredHere(context, first.variable.name))
    return declaration(context, first.variable, context.value(value));
  const places = targets.map((target) => context.value(target));
  // In "set X to its value plus 1", the target is what "it" means.
  const { subjects } = context;
  if (subjects.length === 0) context.subjects = places.slice(0, 1);
  let given = context.value(value);
  context.subjects = subjects;
  if (value.kind === "pronoun" && subjects.length === 0) fail('it is not clear what "it" is', Rank.term);
  const statements = [...new Map(places.map((place) => [place.code, place])).values()].map((place) => {
    const code = assignment(context, place, given);
    if (given.code.includes("(")) given = { ...place, type: context.narrowed(place) };
    return code;
  });
  return joinStatements(statements);
}
