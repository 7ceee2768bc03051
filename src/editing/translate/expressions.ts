import type { Argument, Expression, Link, Statement, Variable } from "../prose/grammar/syntax.ts";
import { textOfTokens } from "../prose/tokens.ts";
import { zeroIsNull } from "./bindings/places.ts";
import {
  apply,
  applyNamed,
  applyScoped,
  applyTemplates,
  coerce,
  type Argument as Given,
  nameOfType,
  nullValue,
  present,
  requireGenerator,
  withScope,
} from "./calls.ts";
import type { Context, Frame } from "./context.ts";
import { overValue, suchValue } from "./items.ts";
import { braced } from "./layout.ts";
import { camelCase, isSameName } from "./names.ts";
import { variablesOf } from "./outline.ts";
import { copyValue, newValue } from "./records.ts";
import { isFunction, listOf, spell, type Type, union } from "./types.ts";
import { at, fail, firstOf, Level, Rank, textValue, type Value, valueOf } from "./values.ts";
import { nameFor, standIn, typeForValues, variableValue } from "./variables.ts";
import { describe } from "./vocabulary.ts";

type Of<Kind extends Expression["kind"]> = Expression & { readonly kind: Kind };

function keywordValue(word: string): Value {
  if (/^(null|undefined|true|false)$/.test(word)) return valueOf(word, [word]);
  return { ...textValue(word), keyword: word };
}

/** Text in code style that is no string: a keyword, one of the table's words, or else bytes that lack their quotes. */
function codeValue(context: Context, text: string): Value {
  if (/^".*"$/.test(text)) return textValue(text.slice(1, -1));
  if (/^(null|true|false)$/.test(text)) return keywordValue(text);
  if (/^\d+$/.test(text)) return valueOf(text, ["number"]);
  const name = `\`${text.toLowerCase()}\``;
  return context.world.vocabulary.named(name).length > 0 ? applyNamed(context, name, []) : textValue(text);
}

function assignField(context: Context, link: Link, owner: Value, read: Value, value: Value): string {
  const { vocabulary, types } = context.world;
  const setter = vocabulary.boundName(link, " =");
  if (owner.list && setter) return `${applyNamed(context, `${setter} =`, [owner.list, owner, value]).code};`;
  if (setter) {
    const { code } = applyTemplates(context, vocabulary.named(`${setter} =`), [owner, value], {
      isStatement: true,
    });
    context.noteAssignment(read.code, read.type);
    return `${code};`;
  }
  const record = present(context, owner, true);
  const name = read.code.startsWith(`${at(Level.tight, record)}.`)
    ? read.code.slice(at(Level.tight, record).length + 1)
    : "";
  if (!record.type.every((atom) => types.member(atom, name)?.isReadonly === false))
    fail(`the model has no way to change ${describe(link)}`, Rank.model);
  const given = coerce(context, value, read.type);
  context.noteAssignment(
    read.code,
    read.type.filter((atom) => types.overlaps([atom], context.narrowed(given))),
  );
  return `${read.code} = ${given.code};`;
}

export function fieldValue(context: Context, owner: Value, link: Link): Value {
  // "The list's names" are those of its headers.
  if (owner.type.join() === "HeaderList" && /^(name|value)s$/.test(textOfTokens(link.shown))) {
    const member = textOfTokens(link.shown).slice(0, -1);
    const names = valueOf(
      `${at(Level.tight, owner)}.all.map(({ ${member} }) => ${member})`,
      listOf(["string"]),
    );
    return { ...names, field: `header/${member}` };
  }
  return withScope(context, link, (scoped) => scopedFieldValue(context, owner, scoped));
}

function scopedFieldValue(context: Context, owner: Value, link: Link): Value {
  const read = applyScoped(context, link, [owner]);
  if (read.type.includes("void")) fail(`${describe(link)} has no value`);
  context.owners.push(owner);
  const [field] = context.world.vocabulary.namesOf(link);
  const assign = (value: Value, isInPlace = false) =>
    // Where a record stands for its own field, a change to the field is a change to the record.
    isInPlace && read.code === owner.code && owner.assign
      ? owner.assign(value, true)
      : assignField(context, link, owner, read, value);
  if (!read.type.includes("null") || !zeroIsNull.includes(owner.type.join()))
    return { ...read, field, assign };
  const stored = (value: Value) => (value.code === "0" ? nullValue : value);
  return {
    ...valueOf(`${read.code} ?? 0`, ["number"], Level.fallback),
    stored: read,
    assign: (value) => assign(stored(value)),
  };
}

/** Whether the prose says "let X be a header list", with no "new". */
function isMade({ step: { tokens }, world }: Context, link: Link): boolean {
  const lead = textOfTokens(tokens.slice(0, Math.max(0, tokens.indexOf(link))));
  return (
    /\b(be|to) an?$/.test(lead) &&
    world.vocabulary.namesOf(link).some((name) => world.vocabulary.named(`new ${name}`).length > 0)
  );
}

/** A link with nothing around it: a constant, or a field of the record that the sentence named last. */
function termValue(context: Context, link: Link): Value {
  const { text } = link.term;
  if (/^".*"$/.test(text)) return textValue(text.slice(1, -1));
  if (/^this$/i.test(text))
    return standIn(context, "this") ?? fail('it is not clear what "this" is', Rank.term);
  if (link.term.type === "words" && text === "the last result") return lastResult(context);
  if (link.term.type === "words" && text === "the first such")
    return context.found ?? fail('it is not clear what "such" refers to', Rank.term);
  const isHeaderName =
    link.shown.every(({ kind }) => kind === "literal") && /^`?[A-Z]\w*(-[A-Z]\w*)+`?$/.test(text);
  if (link.term.type === "http-header" || isHeaderName) return textValue(text.replaceAll("`", ""));
  // Some specs define a variable as a term, and link to it.
  if (/^[a-z]+[A-Z]\w*$/.test(text) && context.locals.some(({ name }) => isSameName(name, text)))
    return variableValue(context, text, true);
  const { vocabulary } = context.world;
  const constants = vocabulary
    .meaningsOf(link)
    .filter(({ parameters }) => parameters.every((one) => one.isOptional));
  const [first, ...alternatives] = constants.map((one) => applyTemplates(context, [one], []));
  if (first) return { ...first, alternatives };
  if (isMade(context, link)) return newValue(context, { kind: "new", link, fields: [] });
  const isField = Boolean(vocabulary.terms.find(link.term)?.definition.scopes[0] ?? link.term.scope);
  const owner = isField ? (context.owners.at(-1) ?? onlyOwner(context, link)) : undefined;
  return owner ? fieldValue(context, owner, link) : apply(context, link, []);
}

/** The one variable of which the step names other fields of the same record. */
function onlyOwner(context: Context, { term }: Link): Value | undefined {
  const { tokens } = context.step;
  const owners = tokens.flatMap((token, place) => {
    const field = tokens[place + 2];
    const isOwner = textOfTokens(tokens.slice(place + 1, place + 2)) === "'s";
    return token.kind === "variable" && isOwner && field?.kind === "link" && field.term.scope === term.scope
      ? token.name
      : [];
  });
  const [only, ...others] = new Set(owners);
  return only && others.length === 0 ? variableValue(context, only) : undefined;
}

/** What the step before gave to a variable, as in "if that failed". */
function lastResult(context: Context): Value {
  const { outline } = context.world;
  const siblings = outline.parentOf(context.step)?.substeps ?? [];
  const before = siblings[siblings.indexOf(context.step) - 1];
  const [, name] = /^(?:Let|Set) (\w+) (?:be|to) the result of /.exec(before?.text ?? "") ?? [];
  return name ? variableValue(context, name) : fail("it is not clear what may have failed", Rank.term);
}

function indexValue(context: Context, { owner, index }: Of<"index">): Value {
  const [record, key] = [present(context, context.value(owner), true), context.value(index)];
  const name = /^"(\w+)"$/.exec(key.code)?.[1] ?? "";
  if (context.world.vocabulary.named(`["${name}"]`).length > 0)
    return applyNamed(context, `["${name}"]`, [record]);
  // A dictionary's members are named as they are in Web IDL.
  const member =
    record.type.every((atom) => atom.endsWith("Init")) && context.world.types.memberType(record.type, name);
  if (member) return valueOf(`${at(Level.tight, record)}.${name}`, member);
  const item = firstOf(
    () => applyNamed(context, "[]", [record, key]),
    () => fail(`the model's ${nameOfType(record.type)} has nothing for the key ${key.code}`, Rank.variable),
  );
  const assign = (value: Value) =>
    `${applyNamed(context, "[] =", [record, key, value], { isStatement: true }).code};`;
  return { ...item, assign };
}

export function argumentsOf(context: Context, args: readonly Argument[]): Given[] {
  return args.map(({ value, name }) => ({ ...context.value(value), parameter: name && camelCase(name) }));
}

/** Runs the steps that a variable or a field holds. */
export function runValue(context: Context, { steps, args }: Of<"run">): Value {
  const called = present(context, context.value(steps), false);
  // A method that takes nothing is bound as a field is.
  if (
    steps.kind === "field" &&
    args.length === 0 &&
    !called.type.some(isFunction) &&
    called.code.includes("(")
  )
    return called;
  const signature =
    called.type.length === 1 ? context.world.types.signatureOf(called.type[0] ?? "") : undefined;
  const values = argumentsOf(context, args);
  if (signature?.parameters.length !== values.length)
    return fail("the model's steps there take other arguments", Rank.model);
  const given = values.map((value, index) => coerce(context, value, signature.parameters[index] ?? []).code);
  return valueOf(`${at(Level.tight, called)}(${given.join(", ")})`, signature.returns);
}

function arithmeticValue(context: Context, { operator, left, right }: Of<"arithmetic">): Value {
  const level = /[+-]/.test(operator) ? Level.sum : Level.product;
  const [a, b] = [left, right].map((one) => coerce(context, context.value(one), ["number"])) as [
    Value,
    Value,
  ];
  return valueOf(`${at(level, a)} ${operator} ${at(level + 1, b)}`, ["number"], level);
}

function conditionalValue(context: Context, { condition, yes, no }: Of<"conditional">): Value {
  // In "X if it exists", the value comes first and the condition speaks of it.
  if (yes.kind === "index" || yes.kind === "variable")
    context.subjects.push(context.trial("choosing").value(yes));
  const test = context.test(condition);
  if (test.whyFixed) fail(test.whyFixed, Rank.model);
  const branch = (expression: Expression, shown: Value["ifTrue"]) => {
    const inner = context.inner(shown);
    const value = inner.value(expression);
    return { ...value, type: inner.narrowed(value) };
  };
  const [a, b] = [branch(yes, test.ifTrue), branch(no, test.ifFalse)];
  if (a.code === "true" && b.code === "false") return test;
  if (a.isTuple || b.isTuple) fail("the model has no tuples");
  const type = union(a.type, b.type).filter((atom, _, all) => atom !== "Array<never>" || all.length === 1);
  const choice = (x: Value, y: Value) =>
    valueOf(`${at(Level.or, test)} ? ${x.code} : ${y.code}`, union(x.type, y.type), Level.loose);
  return { ...choice(a, b), type, choices: { values: [a, b], join: choice } };
}

/** The code of some steps that run on their own, and what they turn out to return. */
export function innerFunction(
  context: Context,
  parameters: readonly (readonly [Variable, Type])[],
  write: (inner: Context) => string,
): { code: string; frame: Frame; names: string } {
  const inner = context.inner();
  inner.known = new Map();
  inner.isInLoop = false;
  inner.options = {};
  inner.frame = { exits: "all", returns: [], isGenerator: false, isOpen: true };
  const names = parameters.map(([{ name: spec }, type]) => {
    const name = nameFor(context, spec);
    inner.locals.push({ name, spec, type, isConstant: false });
    return `${name}: ${spell(type)}`;
  });
  return { code: write(inner), frame: inner.frame, names: names.join(", ") };
}

/** The type that the prose gives a parameter where it introduces it, or that its name says. */
function parameterType(context: Context, variable: Variable): Type {
  const { vocabulary } = context.world;
  const { tokens } = context.step;
  const before = tokens[tokens.indexOf(variable) - 1];
  return (
    // A byte sequence may be a header's value or a body's bytes, and its name says which.
    (before?.kind === "link" && before.term.text === "byte sequence"
      ? vocabulary.typeNamed(`$${variable.name}`)
      : undefined) ??
    (before?.kind === "link" ? vocabulary.typeOf(before) : undefined) ??
    vocabulary.typeNamed(`$${camelCase(variable.name)}`) ??
    fail(`it does not say what ${variable.name} is`, Rank.model)
  );
}

/** Whether a path is a variable that keeps its value from this step on. */
function isSettled({ locals, world, step, passage, isInLoop }: Context, path: string): boolean {
  const local = locals.findLast(({ name }) => name === path);
  const spec = passage.steps.flatMap(variablesOf).find((name) => isSameName(path, name));
  return (
    local !== undefined &&
    (local.isConstant || (!isInLoop && spec !== undefined && !world.outline.isSetFrom(step, spec)))
  );
}

function closureValue(context: Context, parameters: readonly Variable[], body: readonly Statement[]): Value {
  const typed = parameters.map((one) => [one, parameterType(context, one)] as const);
  const { code, frame, names } = innerFunction(context, typed, (inner) => {
    inner.options = context.options;
    inner.known = new Map([...(context.known ?? [])].filter(([path]) => isSettled(context, path)));
    return context.world.rules.statements(inner, body);
  });
  if (frame.isGenerator) fail("its inner steps wait, and are not run in parallel", Rank.model);
  const returns = frame.returns.length > 0 ? spell(typeForValues(frame.returns)) : "void";
  const isOneCall = returns === "void" && /^[\w.]+\(.*\);$/.test(code);
  return valueOf(
    `(${names}): ${returns} => ${isOneCall ? code.slice(0, -1) : braced(code)}`,
    [`(${names}) => ${returns}`],
    Level.loose,
  );
}

function matchValue(context: Context, { subject, branches, fields }: Of<"match">): Value {
  const give = (inner: Context, value: Value) => {
    inner.frame.returns = union(inner.frame.returns, inner.narrowed(value));
    inner.known = null;
    return `return ${value.code};`;
  };
  const { code, frame } = innerFunction(context, [], (inner) => {
    inner.known = context.inner().known;
    // A reading is chosen without its substeps, but these say what the value is.
    if (inner.mode === "choosing") inner.mode = "surveying";
    const written = context.world.rules.branches(inner, subject, branches, Object.assign(give, { fields }));
    return inner.known === null ? written : fail("it has no value if no branch matches", Rank.model);
  });
  return calledAtOnce(context, code, frame);
}

function resultValue(context: Context, body: readonly Statement[]): Value {
  const { code, frame } = innerFunction(context, [], (inner) => {
    inner.known = context.inner().known;
    if (inner.mode === "choosing") inner.mode = "surveying";
    const written = context.world.rules.statements(inner, body);
    return inner.known === null ? written : fail("its steps may end without a value", Rank.model);
  });
  return calledAtOnce(context, code, frame);
}

function calledAtOnce(context: Context, code: string, frame: Frame): Value {
  const type = typeForValues(frame.returns);
  if (!frame.isGenerator) return valueOf(`((): ${spell(type)} => ${braced(code)})()`, type);
  requireGenerator(context);
  return valueOf(`yield* (function* (): Steps<${spell(type)}> ${braced(code)})()`, type, Level.loose);
}

/** A chain of fields as the prose spells it, such as `request's current URL`. */
function pathOf(expression: Expression): string {
  if (expression.kind === "field") return `${pathOf(expression.owner)}'s ${expression.link.term.text}`;
  if (expression.kind === "variable") return expression.variable.name;
  return expression.kind === "term" ? expression.link.term.text.toLowerCase() : "";
}

export function translateExpression(context: Context, expression: Expression): Value {
  switch (expression.kind) {
    case "variable":
      return variableValue(context, expression.variable.name);
    case "pronoun":
      return context.subjects.at(-1) ?? fail('it is not clear what "it" is', Rank.term);
    case "text":
      if (expression.type === "code") return codeValue(context, expression.value);
      return textValue(context.part.words?.[expression.value] ?? expression.value);
    case "number":
      return valueOf(String(expression.value), ["number"]);
    case "keyword":
      return expression.value === "null" ? nullValue : keywordValue(expression.value);
    case "field": {
      const { owner, link } = expression;
      const latest = context.owners.at(-1);
      // In "set X's status to 0 and its body to null", "its" is not what was last spoken of, but that thing's owner.
      if (owner.kind === "pronoun" && latest)
        return firstOf(
          () => fieldValue(context, context.value(owner), link),
          () => fieldValue(context, latest, link),
        );
      const own = standIn(context, pathOf(expression));
      return own || fieldValue(context, context.value(owner), link);
    }
    case "index":
      return indexValue(context, expression);
    case "tuple":
    case "list": {
      const items = expression.items.map((item) => context.value(item));
      const isTuple = expression.kind === "tuple";
      const isPlain = !isTuple && !items.some((item) => item.isTuple);
      const type = isPlain ? listOf(union(...items.map((item) => context.narrowed(item)))) : ["Tuple"];
      return { ...valueOf(`[${items.map(({ code }) => code).join(", ")}]`, type), items, isTuple };
    }
    case "term":
      return termValue(context, expression.link);
    case "call":
      return apply(context, expression.link, argumentsOf(context, expression.args));
    case "new":
      return newValue(context, expression);
    case "arithmetic":
      return arithmeticValue(context, expression);
    case "conditional":
      return conditionalValue(context, expression);
    case "whether":
      return context.test(expression.condition);
    case "closure":
      return closureValue(context, expression.parameters, expression.body);
    case "run":
      return runValue(context, expression);
    case "result":
      return resultValue(context, expression.body);
    case "over":
      return overValue(context, expression);
    case "such":
      return suchValue(context, expression);
    case "copy":
      return copyValue(context, expression);
    case "match":
      return matchValue(context, expression);
    default:
      return fail("the translator has no code for a value of this kind", Rank.term);
  }
}
