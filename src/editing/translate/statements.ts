import type { Condition, Expression, Statement } from "../prose/grammar/syntax.ts";
import type { Step } from "../prose/steps.ts";
import { letOf, returnOf, setOf } from "./assignments.ts";
import { filteringAlgorithms } from "./bindings/places.ts";
import { actorOf, apply, applyNamed, coerce, requireGenerator } from "./calls.ts";
import { type Context, merged } from "./context.ts";
import { argumentsOf, innerFunction, runValue } from "./expressions.ts";
import { listedItems } from "./items.ts";
import { braced, compound, headOf, joinStatements } from "./layout.ts";
import { isPrimitive, listOf, type Type, union } from "./types.ts";
import { fail, lack, not, Rank, textValue, type Value } from "./values.ts";
import { nameFor, typeForValues, variableValue } from "./variables.ts";

type Of<Kind extends Statement["kind"]> = Statement & { readonly kind: Kind };

/** A condition that governs something. One whose answer the model has settled would hide the steps under it. */
export function governing(context: Context, condition: Condition): Value {
  const test = context.test(condition);
  if (test.whyFixed) fail(test.whyFixed, Rank.model);
  // After a condition about several things, "it" could be any of them.
  if (new Set(context.subjects.map(({ code }) => code)).size > 1) context.subjects = [];
  return test;
}

export function ifOf(context: Context, test: Value, body: (inner: Context) => string): string {
  const inner = context.inner(test.ifTrue);
  const code = body(inner);
  const no = context.inner(test.ifFalse).known;
  context.known = merged(inner.known, no);
  context.openIf = { yes: inner.known, no };
  return compound(headOf("if", test), code);
}

export function elseOf(context: Context, isChained: boolean, body: (inner: Context) => string): string {
  const { openIf } = context;
  if (openIf === null)
    return fail('the step before it is a hole, or is not an "If" that the model has', Rank.model);
  const inner = context.inner();
  inner.known = new Map(openIf.no ?? []);
  const code = body(inner);
  context.known = merged(openIf.yes, inner.known);
  context.openIf =
    isChained && inner.openIf ? { yes: merged(openIf.yes, inner.openIf.yes), no: inner.openIf.no } : null;
  return isChained ? `else ${code}` : compound("else", code);
}

/** The body of a loop may run after itself, so nothing is known of what it sets. */
function loopBody(context: Context, shown: Value["ifTrue"], body: (inner: Context) => string): string {
  const steps = [context.step, ...context.step.descendants].map(({ text }) => text).join(" ");
  if (/\b(set|let)\b/i.test(steps)) {
    const isChanging = (path: string) =>
      context.locals.some(({ name, isConstant }) => name === path && !isConstant);
    for (const path of context.known?.keys() ?? []) if (isChanging(path)) context.known?.delete(path);
  }
  const inner = context.inner(shown);
  inner.isInLoop = true;
  const code = body(inner);
  context.known = merged(context.known, inner.known);
  return code;
}

function forEachOf(context: Context, { variables, list, body }: Of<"for each">): string {
  const { types, rules, outline } = context.world;
  const listed = listedItems(context, context.value(list));
  const item = types.itemOf(listed.type) ?? fail("what it loops over is no list");
  const isHeader = variables.length === 2 && item.join() === "Header";
  if (variables.length > 1 && !isHeader) fail("the model has no pairs to loop over here", Rank.model);
  const isConstant = !variables.some(({ name }) => outline.isReassigned(context.passage, name));
  const locals = variables.map(({ name: spec }) => ({
    name: nameFor(context, spec),
    spec,
    type: isHeader ? ["string"] : item,
    isConstant,
  }));
  const names = locals.map(({ name }, index) => {
    const member = isHeader ? ["name", "value"][index] : name;
    return member === name ? name : `${member}: ${name}`;
  });
  const code = loopBody(context, undefined, (inner) => {
    inner.locals.push(...locals);
    return rules.statements(inner, body);
  });
  return compound(
    `for (${isConstant ? "const" : "let"} ${isHeader ? `{ ${names.join(", ")} }` : names[0]} of ${listed.code})`,
    code,
  );
}

function assertOf(context: Context, condition: Condition): string {
  const test = context.test(condition);
  if (test.code === "true") return `// ${test.whyFixed ?? "it always holds"}`;
  if (test.code === "false") fail(test.whyFixed ?? "it never holds", Rank.model);
  context.known = context.inner(test.ifTrue).known;
  const link = `${context.world.url}#${context.passage.id}`;
  return `assertSpec(${test.code}, ${textValue(`The assertion in ${context.detail} holds`).code}, "${link}");`;
}

function throwOf(context: Context, thrown: Expression): string {
  const isNamed = thrown.kind === "term" || thrown.kind === "new";
  const name = isNamed ? thrown.link.term.text : thrown.kind === "text" ? thrown.value : undefined;
  if (name !== undefined && !name.endsWith("Error")) fail(`${name} is not the name of an exception`);
  const fields = (thrown.kind === "new" ? thrown.fields : []).map(([{ term }, value]) => {
    const { code } = coerce(context, context.value(value), ["number"]);
    return code === term.text ? code : `${term.text}: ${code}`;
  });
  const args = [name, "proposal", context.detail].map((text) => JSON.stringify(text));
  if (fields.length > 0) args.push(`{ ${fields.join(", ")} }`);
  const value = name ? undefined : context.value(thrown);
  if (value && !value.type.some((atom) => atom === "unknown" || atom === "WebException"))
    fail("what it throws is no exception");
  const code = value ? value.code : `new WebException(${args.join(", ")})`;
  context.known = null;
  return `throw ${code};`;
}

function callOf(context: Context, { link, args }: Expression & { kind: "call" }): string {
  // A header is changed through its list.
  const values = argumentsOf(context, args).flatMap((one) =>
    one.list && link.term.type === "words" ? [one.list, one] : one,
  );
  const [item, list] = values;
  const open = context.locals.findLast(({ name, isOpen }) => isOpen && name === list?.code);
  const held = open && context.world.types.itemOf(open.type.filter((atom) => !isPrimitive(atom)));
  // What is put in a new list says what kind of list it is.
  if (open && held && item && !item.isTuple && /^(append|prepend)/i.test(link.term.text)) {
    const wider: Type = listOf(union(held, typeForValues(context.narrowed(item))));
    open.type = union(open.type.filter(isPrimitive), wider);
    context.noteAssignment(open.name, wider);
    return "";
  }
  const started = context.world.vocabulary.boundName(link, ";");
  const options = { isStatement: true };
  const call = started
    ? applyNamed(context, `${started};`, values, options)
    : apply(context, link, values, options);
  const does = call.type.includes("void") || /^(yield\* )?ua\./.test(call.code);
  if (call.code === "undefined") return "// the model has seen to it already";
  return does ? `${call.code};` : fail("it works out a value and does nothing with it");
}

function inParallelOf(context: Context, body: readonly Statement[]): string {
  const { code, frame } = innerFunction(context, [], (inner) => context.world.rules.statements(inner, body));
  const actor = actorOf(context).code;
  return frame.isGenerator
    ? `ua.runtime.inParallel(${actor}, "proposal", (function* (): Steps ${braced(code)})());`
    : `ua.runtime.soon(${actor}, "proposal", () => ${braced(code)});`;
}

/** The model waits on signals, and only a fetch's controller has one that covers what the prose may wait for. */
function waitOf(context: Context, condition: Condition): string {
  const test = governing(context, condition);
  if (!/^fetchParams\.preloadedResponseCandidate [!=]== ("pending"|null)$/.test(test.code))
    fail("the model has nothing that says when this may have changed", Rank.model);
  requireGenerator(context);
  context.known = context.inner(test.ifTrue).known;
  return compound(headOf("while", not(test)), "yield fetchParams.controller.changed;");
}

export function substepsOf(context: Context, steps: readonly Step[]): string {
  if (context.mode === "choosing") return "…\n…";
  const own = context.options.substeps?.(steps, context.here);
  if (own === undefined) return context.world.rules.steps(context, steps);
  context.known = new Map();
  return own;
}

function translateStatement(context: Context, statement: Statement): string {
  const { rules } = context.world;
  switch (statement.kind) {
    case "let":
      return letOf(context, statement);
    case "set":
      return setOf(context, statement);
    case "if": {
      const [first] = statement.body;
      // In "set X to Y if it is not given", the target comes first and the condition speaks of it.
      if (first?.kind === "set" && /^set .* if it /i.test(context.step.text))
        context.subjects.push(...first.targets.map((target) => context.value(target)));
      return ifOf(context, governing(context, statement.condition), (inner) =>
        rules.statements(inner, statement.body),
      );
    }
    case "otherwise": {
      const isChained = statement.body[0]?.kind === "if" && statement.body.length === 1;
      return elseOf(context, isChained, (inner) => rules.statements(inner, statement.body));
    }
    case "while": {
      const test = governing(context, statement.condition);
      return compound(
        headOf("while", test),
        loopBody(context, test.ifTrue, (inner) => rules.statements(inner, statement.body)),
      );
    }
    case "for each":
      return forEachOf(context, statement);
    case "switch":
      return rules.branches(context, statement.subject, statement.branches);
    case "substeps":
      return substepsOf(context, statement.steps);
    case "in parallel":
      return inParallelOf(context, statement.body);
    case "rest in parallel":
      requireGenerator(context);
      return `yield new InParallel(${actorOf(context).code});`;
    case "return":
      return returnOf(context, statement.value && context.value(statement.value));
    case "abort":
      return returnOf(context, null);
    case "throw":
      return throwOf(context, statement.value);
    case "assert":
      return assertOf(context, statement.condition);
    case "wait":
      return waitOf(context, statement.condition);
    case "call":
      return callOf(context, statement.call);
    case "run":
      return `${runValue(context, statement).code};`;
    case "continue":
    case "break":
      if (!context.isInLoop) lack({ kind: "loop" }, "the model's code at this place is outside the loop");
      context.known = null;
      return `${statement.kind};`;
    case "nothing":
      return "";
    default:
      return fail("the translator has no code for a statement of this kind", Rank.term);
  }
}

/** A change to an internal response must show through the filtered one. */
function withRefiltering(context: Context, { kind }: Statement, code: string): string {
  const changes = /(?:^|^ua\.(?:set|combine)\w+\(.*)(?:internalResponse|unfiltered\(response\))\.(\w+)/.exec(
    code,
  )?.[1];
  if ((kind !== "set" && kind !== "call") || !changes || !filteringAlgorithms.includes(context.passage.key))
    return code;
  return `${code}\n${applyNamed(context, "refilter", [variableValue(context, "response")]).code};`;
}

export function translateStatements(context: Context, statements: readonly Statement[]): string {
  const written = statements.map((statement, index) => {
    if (context.known === null && index > 0)
      fail("the model's code ends before the rest of the step", Rank.model);
    if (statement.kind !== "otherwise") context.openIf = null;
    const code = withRefiltering(context, statement, translateStatement(context, statement));
    if (statement.kind !== "if" && statement.kind !== "otherwise") context.openIf = null;
    return code;
  });
  return joinStatements(written);
}
