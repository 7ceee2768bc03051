import type { Link } from "../prose/grammar/syntax.ts";
import { failsAsNull } from "./bindings/places.ts";
import { type Context, isPath } from "./context.ts";
import type { Parameter, Slot, Template } from "./model-index.ts";
import { resultOf } from "./site.ts";
import {
  isBoolean,
  isFunction,
  isNullish,
  isPrimitive,
  listOf,
  spell,
  type Type,
  union,
  without,
} from "./types.ts";
import {
  at,
  attempt,
  chain,
  compared,
  fail,
  firstOf,
  Level,
  lack,
  Rank,
  textValue,
  Untranslatable,
  type Value,
  valueOf,
} from "./values.ts";
import { describe } from "./vocabulary.ts";

export const nullValue: Value = valueOf("null", ["null"]);

export const isCheck = (type: Type): boolean => type.includes("Refusal") && type.includes("null");
export const isOutcomeWord = (keyword: string): boolean =>
  /^(success|failure|allowed|blocked)$/.test(keyword);
export const isBadOutcome = (keyword: string): boolean => keyword === "failure" || keyword === "blocked";
export const hasNullForFailure = (type: Type): boolean =>
  type.includes("null") && !type.includes('"failure"') && type.some((atom) => failsAsNull.includes(atom));

/** How `failure`, `success`, `allowed` and `blocked` are written where a type is wanted. */
function outcomeAs(context: Context, keyword: string, wanted: Type): Value | undefined {
  if (wanted.includes(`"${keyword}"`)) return textValue(keyword);
  if (!isOutcomeWord(keyword)) return undefined;
  const isBad = isBadOutcome(keyword);
  if (isCheck(wanted))
    return isBad ? valueOf(`refusal("proposal", ${JSON.stringify(context.detail)})`, ["Refusal"]) : nullValue;
  if (isBoolean(wanted)) return valueOf(String(!isBad), [String(!isBad)]);
  return keyword === "failure" && hasNullForFailure(wanted) ? nullValue : undefined;
}

/** The value as it stands, or in another form that the model has for it. Nothing is ruled out to make it fit. */
function converted(context: Context, value: Value, wanted: Type, mayConvert: boolean): Value | undefined {
  const { types, vocabulary } = context.world;
  if (value.keyword) return wanted.includes("unknown") ? value : outcomeAs(context, value.keyword, wanted);
  const type = context.narrowed(value);
  if (
    hasNullForFailure(type) &&
    wanted.includes('"failure"') &&
    value.code.endsWith(")") &&
    types.fits(without(type, "null"), wanted)
  )
    return valueOf(`${value.code} ?? "failure"`, union(without(type, "null"), ['"failure"']), Level.fallback);
  if (!value.isTuple && (types.fits(type, wanted) || wanted.includes(value.code))) return value;
  // The model leaves out a callback where the prose has null for it.
  if (!wanted.includes("null") && wanted.includes("undefined") && types.fits(without(type, "null"), wanted))
    return valueOf(
      value.code.endsWith(" ?? null")
        ? value.code.slice(0, -" ?? null".length)
        : `${at(Level.equality, value)} ?? undefined`,
      wanted,
      Level.fallback,
    );
  if (wanted.includes("Refusal") && value.code.startsWith("networkError("))
    return valueOf(value.code.replace("networkError", "refusal"), ["Refusal"]);
  const other = value.alternatives?.find((one) => types.fits(one.type, wanted));
  if (other || !mayConvert) return other;
  const wantedItem = types.itemOf(wanted.filter((atom) => atom.includes("Array<")));
  if (value.items && !value.isTuple && wantedItem) {
    const items = value.items.map((item) => attempt(() => coerce(context, item, wantedItem)));
    if (items.every((item): item is Value => !(item instanceof Untranslatable)))
      return valueOf(`[${items.map(({ code }) => code).join(", ")}]`, listOf(wantedItem));
  }
  for (const template of vocabulary.named("as")) {
    if (!types.fits(types.parse(template.returns), wanted)) continue;
    const given = value.isTuple ? (value.items ?? []) : [value];
    const args = template.parameters.map(({ type: text }, index) => {
      const [item, type] = [given[index], types.parse(text)];
      // What a list or a tuple holds may need converting in its turn.
      return (
        item &&
        (value.items ? orNothing(() => coerce(context, item, type)) : converted(context, item, type, false))
      );
    });
    if (args.length === given.length && args.every((arg) => arg !== undefined))
      return fill(context, template, args);
  }
  return undefined;
}

function orNothing<Result>(run: () => Result): Result | undefined {
  const result = attempt(run);
  return result instanceof Untranslatable ? undefined : result;
}

/** The value without its nulls and words. Where it is one of those after all, the run reports that the prose is at fault. */
export function present(context: Context, value: Value, asRecord: boolean): Value {
  const type = context.narrowed(value);
  const rest = type.filter((atom) => (asRecord ? !isPrimitive(atom) : !isNullish(atom)));
  if (rest.length === type.length || rest.length === 0) return { ...value, type };
  const helper = without(type, ...rest).every(isNullish) ? "present" : "presentRecord";
  return { ...valueOf(`${helper}(${value.code})`, rest), assign: value.assign };
}

/** What may be done to make a value fit: nothing, ruling out its nulls, or that and converting it. */
type Effort = "none" | "rule out" | "convert";

export function coerce(context: Context, value: Value, wanted: Type, effort: Effort = "convert"): Value {
  const mayConvert = effort === "convert";
  if (value.choices && !context.world.types.fits(value.type, wanted)) {
    const [yes, no] = value.choices.values;
    return value.choices.join(coerce(context, yes, wanted, effort), coerce(context, no, wanted, effort));
  }
  const result =
    converted(context, value, wanted, mayConvert) ??
    (effort === "none"
      ? undefined
      : (converted(context, present(context, value, false), wanted, mayConvert) ??
        converted(context, present(context, value, true), wanted, mayConvert)));
  return result ?? fail(`the model cannot take ${nameOfType(value.type)} where it has ${nameOfType(wanted)}`);
}

function nameOfAtom(atom: string): string {
  if (/^(Readonly)?(Array|Set)</.test(atom)) return "list";
  if (isFunction(atom)) return "algorithm";
  const words: Record<string, string> = {
    true: "boolean",
    false: "boolean",
    unknown: "value",
    Bytes: "byte sequence",
    Url: "URL",
    Refusal: "failure",
  };
  return (
    words[atom] ??
    (isPrimitive(atom)
      ? atom
      : atom
          .replace(/^Pick<(\w+).*/s, "$1")
          .replace(/\B[A-Z]/g, " $&")
          .toLowerCase())
  );
}

/** In an editor's words. */
export function nameOfType(type: Type): string {
  const names = [...new Set(without(type, "undefined").map(nameOfAtom))];
  return names.length > 5 ? `${names.slice(0, 4).join(", ")} or the like` : names.join(" or ");
}

/** Names work in schedule keys: after the request, if there is one. */
export function actorOf({ locals, part }: Context): Value {
  if (part.tasks) return valueOf(part.tasks.actor, ["string"]);
  const request = locals.findLast(({ name, type }) => name === "request" && type.join() === "Request");
  if (request) return valueOf("fetchActor(request)", ["string"]);
  const hasParams = locals.some(({ name }) => name === "fetchParams");
  return hasParams ? valueOf("fetchActor(fetchParams.request)", ["string"]) : textValue("proposal");
}

/** What the table's functions take from the place where their code goes. */
function ambient(context: Context, name: string): Value {
  if (name === "step") return textValue(context.detail);
  if (name === "taskKind") return textValue(context.part.tasks?.kind ?? "proposal");
  if (name === "actor") return actorOf(context);
  if (context.part.helpers?.includes(name)) return valueOf(name, []);
  const local = context.locals.findLast((one) => one.name === name);
  const type = context.world.index.aliases[`typeof ${name}`] ?? "unknown";
  if (local === undefined)
    return lack({ kind: "variable", name, type }, `the model's code at this place does not have ${name}`);
  context.uses.reads.push({ spec: name, name });
  return valueOf(name, local.type);
}

/** A template's code for some arguments. One that is left out is undefined. */
function fill(
  context: Context,
  template: Template,
  args: readonly (Value | undefined)[],
  returns = template.returns,
): Value {
  const values = new Map(template.parameters.map(({ name }, index) => [name, args[index]]));
  const write = (parts: readonly (string | Slot)[]): string =>
    parts
      .map((part) => {
        if (typeof part === "string") return part;
        const value = values.has(part.name) ? values.get(part.name) : ambient(context, part.name);
        if (value === undefined) return "\0";
        return part.isOperand ? at(Level.tight, value) : value.code;
      })
      .join("")
      .replace(/(, )?\0(, \0)*(?=\))/g, "")
      .replaceAll("\0", "undefined")
      .replace(/headerKey\(("[^"\\]*")\)/g, (_, name: string) => name.toLowerCase());
  const [only, ...rest] = template.parts.filter((part) => part !== "");
  const same = typeof only === "object" && rest.length === 0 ? values.get(only.name) : undefined;
  const type = context.world.types.parse(resultOf(returns));
  const value = valueOf(write(template.parts), type, same?.level ?? template.level);
  if (!returns.startsWith("Steps")) {
    const code = template.opposite ? write(template.opposite) : undefined;
    if (code) return { ...value, opposite: { code, level: Level.equality } };
    return value.level === Level.prefix && value.code.startsWith("!")
      ? { ...value, opposite: { code: value.code.slice(1), level: Level.prefix } }
      : value;
  }
  requireGenerator(context);
  return valueOf(`yield* ${value.code}`, type, Level.loose);
}

export function requireGenerator({ frame }: Context): void {
  if (frame.isOpen) frame.isGenerator = true;
  else if (!frame.isGenerator)
    lack({ kind: "generator" }, "it waits, and the model's code at this place cannot");
}

/** The test that a value is none of the nulls and words that a type lacks, if it could be one. */
function guardOf(context: Context, value: Value, wanted: Type): Value | undefined {
  const type = context.narrowed(value);
  const others = type.filter((atom) => isPrimitive(atom) && !context.world.types.fits([atom], wanted));
  if (others.length === 0 || others.length === type.length || value.code.includes("yield")) return undefined;
  if (!others.every((atom) => isNullish(atom) || atom.startsWith('"'))) return undefined;
  const tests = others.map((atom) => compared(value, "!==", valueOf(atom, [atom])));
  const ifTrue = new Map(isPath(value.code) ? [[value.code, without(type, ...others)]] : []);
  return { ...chain("&&", tests), ifTrue };
}

/** A header stands for its name and its value, and a tuple for its members, where the parameters are those. */
function spread(args: readonly Value[]): Value[] {
  return args.flatMap((arg) => {
    if (arg.isTuple) return arg.items ?? [];
    if (arg.type.join() !== "Header") return [arg];
    return ["name", "value"].map((name) => valueOf(`${at(Level.tight, arg)}.${name}`, ["string"]));
  });
}

export interface Argument extends Value {
  /** The parameter that the prose gives it for, if it names one. */
  readonly parameter?: string | undefined;
}

export interface CallOptions {
  /** A condition is false of null, where any other use of null is a fault. */
  readonly isCondition?: boolean;
  readonly isStatement?: boolean;
}

function instantiate(
  context: Context,
  template: Template,
  args: readonly Argument[],
  options: CallOptions,
  effort: Effort,
): Value {
  const { types } = context.world;
  const listAt = template.parameters.findIndex(({ type }) => /\bT(\[\]|>)/.test(type));
  const list = args[listAt];
  const item = list && types.itemOf(context.narrowed(list).filter((atom) => !isPrimitive(atom)));
  const resolve = (text: string) => text.replace(/\bT\b/g, `(${spell(item?.length ? item : ["unknown"])})`);
  const guards: Value[] = [];
  const unused = [...args];
  function take({ name, type, isOptional }: Parameter): [Value, Value] | undefined {
    const wanted = types.parse(resolve(type));
    const named = unused.filter(({ parameter }) => parameter === name.replace(/^_/, ""));
    // The prose may give arguments in another order than ours, but those of one type keep theirs.
    for (const arg of named.length > 0 ? named : unused.filter(({ parameter }) => !parameter)) {
      const guard = options.isCondition ? guardOf(context, arg, wanted) : undefined;
      const value = orNothing(() => coerce(context.inner(guard?.ifTrue), arg, wanted, effort));
      if (value === undefined) continue;
      if (guard) guards.push(guard);
      unused.splice(unused.indexOf(arg), 1);
      return [value, arg];
    }
    return isOptional ? undefined : fail(`nothing that it is given can be its ${nameOfType(wanted)}`);
  }
  const taken = template.parameters.map(take);
  if (unused.length > 0) fail(`it has no use for the ${nameOfType(unused[0]?.type ?? [])} that it is given`);
  const result = fill(
    context,
    template,
    taken.map((pair) => pair?.[0]),
    resolve(template.returns),
  );
  if (options.isCondition && !isBoolean(result.type)) fail("it is not a condition");
  const target = taken[template.parameters.findIndex(({ name }) => name === "target")]?.[1];
  if (target && options.isStatement)
    return valueOf(
      (target.assign ?? (() => fail("it changes a value that is kept nowhere")))(result, true).replace(
        /;$/,
        "",
      ),
      ["void"],
    );
  const shown = withKindShown(context.inner(chain("&&", guards).ifTrue), result, taken[0]?.[0]);
  return guards.length > 0 ? chain("&&", [...guards, shown]) : shown;
}

/** A test of a record's `kind` shows which record it is. */
function withKindShown(context: Context, test: Value, subject: Value | undefined): Value {
  const [, path, word = ""] = /^([\w.]+)\.kind === ("[^"]*")$/.exec(test.code) ?? [];
  if (path === undefined || path !== subject?.code) return test;
  const known = (isAmong: boolean) =>
    new Map([[path, context.world.types.withKind(context.narrowed(subject), [word], isAmong)]]);
  return { ...test, ifTrue: known(true), ifFalse: known(false) };
}

/** The first of some meanings that takes the arguments. One that takes them as they are comes before one that converts them. */
export function applyTemplates(
  context: Context,
  templates: readonly Template[],
  args: readonly Argument[],
  options: CallOptions = {},
): Value {
  const flat = spread(args);
  const forms = flat.length === args.length ? [args] : [flat, args];
  return firstOf(
    ...(["none", "rule out", "convert"] as const).flatMap((effort) =>
      templates.flatMap((template) =>
        forms.map((form) => () => instantiate(context, template, form, options, effort)),
      ),
    ),
  );
}

export function meaningsOf(context: Context, link: Link): readonly Template[] {
  const templates = context.world.vocabulary.meaningsOf(link);
  return templates.length > 0
    ? templates
    : fail(`the model has nothing for the term ${describe(link)}`, Rank.term);
}

/** A link with no `for` means what it leads to. If that makes no sense, it is whichever term of its name does. */
export function withScope(context: Context, link: Link, use: (link: Link) => Value): Value {
  const own = attempt(() => use(link));
  if (!(own instanceof Untranslatable)) return own;
  const results = context.world.vocabulary.scopedForms(link).flatMap((one) => {
    const value = orNothing(() => use(one));
    return value ? [{ ...value, isGeneral: one.term.scope === "list" }] : [];
  });
  // A header list is a list, and its own terms come first.
  const [only, ...others] = results.filter(({ isGeneral }) => !isGeneral || results.length === 1);
  if (only === undefined) throw own;
  if (others.some(({ code }) => code !== only.code))
    fail(`${describe(link)} does not say what it is for, and could be several terms`, Rank.model);
  return only;
}

export function apply(
  context: Context,
  link: Link,
  args: readonly Argument[],
  options: CallOptions = {},
): Value {
  return withScope(context, link, (scoped) => applyScoped(context, scoped, args, options));
}

export function applyScoped(
  context: Context,
  link: Link,
  args: readonly Argument[],
  options: CallOptions = {},
): Value {
  const templates = meaningsOf(context, link);
  // A variable in the link's own words may be given again after it.
  const shown = link.shown.filter(({ kind }) => kind === "variable").length;
  const isRepeated =
    shown > 0 && args.slice(0, shown).every(({ code }) => args.slice(shown).some((arg) => arg.code === code));
  const result = attempt(() =>
    applyTemplates(context, templates, isRepeated ? args.slice(shown) : args, options),
  );
  if (!(result instanceof Untranslatable)) return result;
  if (result.rank > Rank.mismatch) throw result;
  return fail(`the model's ${describe(link)} does not fit here: ${result.reason}`);
}

/** Applies one of the table's operations that the prose has words for and no link. */
export function applyNamed(
  context: Context,
  name: string,
  args: readonly Argument[],
  options: CallOptions = {},
): Value {
  const templates = context.world.vocabulary.named(name);
  if (templates.length === 0) fail(`the model has nothing for "${name}"`, Rank.term);
  return applyTemplates(context, templates, args, options);
}
