import type { Condition, Expression, Link } from "../prose/grammar/syntax.ts";
import { textOfTokens } from "../prose/tokens.ts";
import { absentValues, headerNameLists } from "./bindings/places.ts";
import {
  apply,
  applyNamed,
  coerce,
  hasNullForFailure,
  isBadOutcome,
  isCheck,
  isOutcomeWord,
  nameOfType,
  nullValue,
} from "./calls.ts";
import { type Context, isPath } from "./context.ts";
import { argumentsOf, fieldValue } from "./expressions.ts";
import { isBoolean, isNullish, isPrimitive, isText, type Type, without } from "./types.ts";
import {
  at,
  chain,
  compared,
  fail,
  firstOf,
  fixed,
  Level,
  not,
  Rank,
  truth,
  type Value,
  valueOf,
} from "./values.ts";
import { describe } from "./vocabulary.ts";

/** Records that are the same only if they are one and the same. */
const hasIdentity = (atom: string): boolean =>
  isPrimitive(atom) ||
  /^(Environment|Document|Navigable|Container|Request|Response|ParallelQueue|Fetch\w+|\w+Record)$/.test(atom);

function showing(test: Value, subject: Value, ifTrue: Type, ifFalse: Type): Value {
  if (!isPath(subject.code)) return test;
  return { ...test, ifTrue: new Map([[subject.code, ifTrue]]), ifFalse: new Map([[subject.code, ifFalse]]) };
}

function isAtom(context: Context, subject: Value, atom: string): Value {
  const type = context.narrowed(subject);
  return showing(compared(subject, "===", valueOf(atom, [atom])), subject, [atom], without(type, atom));
}

function isNull(context: Context, subject: Value): Value {
  const atoms = subject.type.filter(isNullish);
  if (subject.type.includes("unknown"))
    return compared(valueOf(`(${subject.code} ?? null)`, []), "===", nullValue);
  if (atoms.length === 0 && subject.type.every(isPrimitive))
    return fail(`${nameOfType(subject.type)} is never null`);
  // Our code may have ruled out a null that the prose still tests for.
  if (atoms.length === 0) return compared(subject, "===", nullValue);
  const type = context.narrowed(subject);
  const test = chain(
    "||",
    atoms.map((atom) => isAtom(context, subject, atom)),
  );
  return showing(test, subject, atoms, without(type, ...atoms));
}

function isOutcome(context: Context, subject: Value, keyword: string): Value {
  const { type } = subject;
  if (type.includes(`"${keyword}"`)) return isAtom(context, subject, `"${keyword}"`);
  if (!isOutcomeWord(keyword)) fail(`it is not clear what it is to be ${keyword}`, Rank.term);
  if (isCheck(type)) return compared(subject, isBadOutcome(keyword) ? "!==" : "===", nullValue);
  if (isBoolean(type)) return isBadOutcome(keyword) ? not(subject) : subject;
  if (keyword === "failure" && hasNullForFailure(type)) return isNull(context, subject);
  return fail(`the model's ${nameOfType(type)} is never ${keyword}`);
}

export function equality(context: Context, subject: Value, other: Value): Value {
  const { types } = context.world;
  if (subject.isTuple || other.isTuple) fail("the model has no tuples");
  if (other.keyword) return isOutcome(context, subject, other.keyword);
  if (other.code === "null") return isNull(context, subject);
  // The clock starts at 0, so only null says that a time has not come.
  if (other.code === "0" && subject.stored) return isNull(context, subject.stored);
  if (isBoolean(subject.type) && /^(true|false)$/.test(other.code))
    return other.code === "true" ? subject : not(subject);
  if (subject.type.some((atom) => atom.startsWith("Structured")))
    return applyNamed(context, "is equal to", [subject, other], { isCondition: true });
  if ([subject, other].some(({ field }) => field === "header/name"))
    return applyNamed(context, "byte-case-insensitive", [subject, other], { isCondition: true });
  if (other.items?.length === 0)
    return applyNamed(context, "list/is empty", [subject], { isCondition: true });
  if (absentValues[subject.field ?? ""]?.includes(other.code.slice(1, -1)))
    return fixed(false, `in the model, ${subject.field?.replace("/", "'s ")} is never ${other.code}`);
  if (!types.overlaps(subject.type, other.type)) {
    if (other.type.length === 1 && other.code.startsWith('"') && subject.type.some(isText))
      fail(`${other.code} is not among the values that the model has for it`, Rank.model);
    return compared(subject, "===", coerce(context, other, subject.type));
  }
  if (subject.type.includes("Origin") && other.type.includes("Origin"))
    return applyNamed(context, "same origin", [subject, other], { isCondition: true });
  if (subject.type.includes("Url") && other.type.includes("Url"))
    return applyNamed(context, "url/equals", [subject, other], { isCondition: true });
  const shared = other.type.filter((atom) => types.overlaps([atom], subject.type));
  if (!shared.every(hasIdentity))
    fail(`it is not clear what makes one ${nameOfType(shared)} the same as another`, Rank.model);
  const isLiteral = other.code.startsWith('"') && subject.type.includes(other.code);
  return isLiteral ? isAtom(context, subject, other.code) : compared(subject, "===", other);
}

/** Whether a value is of a type, where the model can tell by its nulls, its words and its records. */
function isOfType(context: Context, subject: Value, wanted: Type, link: Link): Value {
  const { types } = context.world;
  const yes = subject.type.filter((atom) => types.fits([atom], wanted));
  const no = without(subject.type, ...yes);
  if (yes.length === 0) fail(`the model's ${nameOfType(subject.type)} is never ${describe(link)}`);
  if (no.length === 0) return fixed(true, `in the model it is always ${describe(link)}`);
  const kind = valueOf(`typeof ${at(Level.prefix, subject)}`, ["string"], Level.prefix);
  const isString = compared(kind, "===", valueOf('"string"', []));
  const mark = Object.keys(context.world.index.shapes[yes.join()]?.members ?? {}).find((name) =>
    no.every((atom) => types.member(atom, name) === undefined),
  );
  let test: Value;
  if (yes.every(isText) && !no.some(isText)) test = isString;
  else if (no.every((atom) => isNullish(atom) || (isText(atom) && !yes.some(isText))))
    test = chain("&&", [
      ...(no.some(isText) ? [not(isString)] : []),
      ...no.filter(isNullish).map((atom) => not(isAtom(context, subject, atom))),
    ]);
  else if (subject.type.every((atom) => !isPrimitive(atom)) && mark)
    test = truth(`"${mark}" in ${at(Level.sum, subject)}`, Level.relation);
  else return fail(`the model cannot tell whether it is ${describe(link)}`, Rank.model);
  const type = context.narrowed(subject);
  return showing(test, subject, without(type, ...no), without(type, ...yes));
}

/** "X is a URL whose fragment is null". */
function isRecordWhose(
  context: Context,
  subject: Value,
  { link, fields }: Expression & { kind: "new" },
): Value {
  const isOne = isTest(context, subject, { kind: "term", link });
  const inner = context.inner(isOne.ifTrue);
  return chain("&&", [
    isOne,
    ...fields.map(([field, value]) => isTest(inner, fieldValue(inner, subject, field), value)),
  ]);
}

/** "X is Y", where Y may be a value, a type or a predicate. */
export function isTest(context: Context, subject: Value, value: Expression): Value {
  const equals = () => equality(context, subject, context.value(value));
  if (value.kind === "new" && value.fields.length > 0) return isRecordWhose(context, subject, value);
  if (value.kind !== "term" && value.kind !== "call") return equals();
  const { link } = value;
  const type = value.kind === "term" ? context.world.vocabulary.typeOf(link) : undefined;
  const args = () => [subject, ...(value.kind === "call" ? argumentsOf(context, value.args) : [])];
  const holds = () => apply(context, link, args(), { isCondition: true });
  if (type === undefined) return firstOf(holds, equals);
  const hasPredicate = context.world.vocabulary.meaningsOf(link).length > 0;
  return hasPredicate
    ? firstOf(holds, () => isOfType(context, subject, type, link))
    : isOfType(context, subject, type, link);
}

function comparison(context: Context, { operator, left, right }: Condition & { kind: "compare" }): Value {
  const [a, b] = [subjectOf(context, left), context.value(right)];
  const guards = [a, b].flatMap((one) =>
    !one.code.includes("yield") && context.narrowed(one).some(isNullish) ? [not(isNull(context, one))] : [],
  );
  const inner = context.inner(chain("&&", guards).ifTrue);
  const [x, y] = [a, b].map((one) => at(Level.sum, coerce(inner, one, ["number"])));
  const opposite = { "<": ">=", "<=": ">", ">": "<=", ">=": "<" }[operator];
  const test = truth(`${x} ${operator} ${y}`, Level.relation);
  return chain("&&", [
    ...guards,
    { ...test, opposite: { code: `${x} ${opposite} ${y}`, level: Level.relation } },
  ]);
}

function subjectOf(context: Context, expression: Expression): Value {
  const subject = context.value(expression);
  // "Its origin" does not change what "it" is.
  if (expression.kind !== "field" || expression.owner.kind !== "pronoun") context.subjects.push(subject);
  return subject;
}

function contains(context: Context, list: Value, item: Value): Value {
  if (list.items?.length)
    return chain(
      "||",
      list.items.map((one) => equality(context, item, one)),
    );
  const isCompared = item.type.every((atom) => hasIdentity(atom) || atom === "Url");
  if (!isCompared)
    fail(`it is not clear what makes one ${nameOfType(item.type)} the same as another`, Rank.model);
  const isOfNames = headerNameLists.some((name) => list.code.endsWith(name));
  const hasNames =
    (isOfNames || [list.field, item.field].includes("header/name")) &&
    item.code !== '"*"' &&
    list.type.join() !== "HeaderList";
  return applyNamed(context, hasNames ? "contains header name" : "list/contains", [list, item], {
    isCondition: true,
  });
}

/** The grammar has taken a "not" out of the link's words, so it is left out of its term too. */
function affirmed(link: Link): Link {
  const text = link.term.text.replace(/\b(does |do )?not /, "");
  return /\bnot\b/.test(textOfTokens(link.shown)) ? { ...link, term: { ...link.term, text } } : link;
}

const isLoose = ({ term }: Link, text: RegExp): boolean => term.scope === undefined && text.test(term.text);

const isCodePoint = (subject: Expression | undefined): boolean =>
  subject?.kind === "variable"
    ? /#|^(byte|char|codePoint|c)$/.test(subject.variable.name)
    : subject?.kind === "index" || subject?.kind === "call";

function holds(context: Context, call: Expression & { kind: "call" }): Value {
  const [first, ...rest] = call.args;
  const link = context.world.vocabulary.terms.find(call.link.term) ? call.link : affirmed(call.link);
  const args = [...(first ? [subjectOf(context, first.value)] : []), ...argumentsOf(context, rest)];
  if (link.term.text === "in the range" && !isCodePoint(first?.value))
    fail("only a byte or a code point is in a range of them");
  const [list, item] = args;
  if (
    list?.type.join() === "HeaderList" &&
    item &&
    context.world.vocabulary.namesOf(link).includes("header list/contains")
  )
    context.found = { ...applyNamed(context, "first header named", [list, item]), list };
  const names = context.world.vocabulary.namesOf(link);
  if (list && item && args.length === 2 && (names.includes("list/contains") || isLoose(link, /^contains?$/)))
    return contains(context, list, item);
  if (list && args.length === 1 && (names.includes("map/exists") || isLoose(link, /^exists?$/)))
    return exists(context, list);
  return apply(context, link, args, { isCondition: true });
}

/** Each condition of a chain is reached only where those before it have left the answer open. */
function chained(context: Context, operator: "&&" | "||", conditions: readonly Condition[]): Value {
  let inner = context;
  const tests = conditions.map((condition) => {
    const test = inner.test(condition);
    context.found = inner.found;
    inner = inner.inner(operator === "&&" ? test.ifTrue : test.ifFalse);
    return test;
  });
  return chain(operator, tests);
}

export function translateCondition(context: Context, condition: Condition): Value {
  switch (condition.kind) {
    case "and":
    case "or":
      return chained(context, condition.kind === "and" ? "&&" : "||", condition.conditions);
    case "not":
      return not(context.test(condition.condition));
    case "is":
      return isTest(context, subjectOf(context, condition.subject), condition.value);
    case "compare":
      return comparison(context, condition);
    case "holds":
      return holds(context, condition.call);
    case "contains":
      return contains(context, subjectOf(context, condition.subject), context.value(condition.item));
    case "empty":
      return applyNamed(context, "list/is empty", [subjectOf(context, condition.subject)], {
        isCondition: true,
      });
    case "exists":
      return exists(context, subjectOf(context, condition.subject));
    default:
      return fail("the translator has no code for a condition of this kind", Rank.term);
  }
}

function exists(context: Context, subject: Value): Value {
  if (subject.type.includes("undefined") || subject.type.includes("unknown"))
    return not(isAtom(context, subject, "undefined"));
  if (subject.type.includes("null")) return not(isNull(context, subject));
  return fixed(true, "in the model it is always given");
}
