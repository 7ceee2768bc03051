import { readCondition, readStatements } from "../prose/grammar/index.ts";
import type { Passage } from "../prose/passages.ts";
import { leadInOf, readSignature } from "../prose/signature.ts";
import { Step } from "../prose/steps.ts";
import type { Definition } from "../prose/terms.ts";
import type { Token } from "../prose/tokens.ts";
import type { Context, Local, World } from "./context.ts";
import { contextFor, describedType, statedValue, upTo, wordOf, wordsAround } from "./definitions.ts";
import { braced } from "./layout.ts";
import type { Parameter, Signature } from "./model-index.ts";
import { camelCase, importsOf } from "./names.ts";
import type { NewAlgorithm } from "./results.ts";
import { translateStatements } from "./statements.ts";
import { holeOf, onlyReading, translateSteps } from "./steps.ts";
import { spell, type Type, union } from "./types.ts";
import { attempt, Untranslatable, valueOf } from "./values.ts";
import { nameFor, typeForValues } from "./variables.ts";

export interface Written extends NewAlgorithm {
  readonly signature: Signature;
}

interface Declared extends Parameter {
  readonly fallback?: string | undefined;
}

function functionOf(context: Context, parameters: readonly Declared[], body: string): Written {
  const { frame, passage, site, world } = context;
  const hasValue = frame.returns.length > 0;
  const mayFallThrough = context.known !== null && context.uses.holes.length === 0;
  const result = hasValue
    ? spell(union(typeForValues(frame.returns), mayFallThrough ? ["undefined"] : []))
    : "void";
  const returns = frame.isGenerator ? `Steps<${result}>` : result;
  const declared = parameters.map(({ name, type, isOptional, fallback }) =>
    fallback ? `${name}: ${type} = ${fallback}` : `${name}${isOptional ? "?" : ""}: ${type}`,
  );
  const head = `function${frame.isGenerator ? "*" : ""} ${site.within}(${["ua: Agent", ...declared].join(", ")}): ${returns}`;
  const code = `${head} ${braced(hasValue && mayFallThrough ? `${body}\nreturn undefined;` : body)}`;
  const imports = importsOf(world.index, code, context.locals);
  return {
    key: passage.key,
    name: site.within,
    code,
    imports,
    holes: context.uses.holes,
    signature: { parameters, returns },
  };
}

function orHole(context: Context, write: () => string): string {
  const code = attempt(write);
  return code instanceof Untranslatable ? `${holeOf(context, "step", code)};` : code;
}

/** An algorithm with no list of steps ends its lead-in with what it does, as in "To x given y, return z". */
function inlineSteps(context: Context): string {
  const tokens = leadInOf(context.passage);
  const readings = tokens.flatMap((_, at) => {
    if (!/^[,:]$/.test(wordOf(tokens[at - 1]))) return [];
    const step = new Step("", 0);
    step.tokens.push(...tokens.slice(at));
    return [readStatements(step)];
  });
  return orHole(context, () =>
    onlyReading(context, readings.find((found) => found.length > 0) ?? [], translateStatements),
  );
}

/** Specs name a variable after its type, as in `fetchParams` or `locationURL`. A call that gives another does not fit. */
function typeByName({ vocabulary }: World, spec: string): Type | undefined {
  const words = camelCase(spec)
    .split(/(?=[A-Z])/)
    .map((word) => word.toLowerCase());
  return words.map((_, at) => vocabulary.typeNamed(words.slice(at).join(" "))).find(Boolean);
}

export function writeAlgorithm(world: World, passage: Passage, name: string): Written {
  const context = contextFor(world, passage, name, []);
  const parameters = readSignature(passage).parameters.map(
    ({ name: spec, type: words, isOptional, fallback }): Declared => {
      const initial = fallback ? statedValue(world, passage, fallback) : undefined;
      const said = words.length > 0 ? describedType(world, words) : typeByName(world, spec);
      const type =
        said?.length && (!fallback || initial)
          ? union(said, initial?.type.filter((atom) => atom === "null") ?? [])
          : ["unknown"];
      const local: Local = {
        name: nameFor(context, spec),
        spec,
        type: isOptional && !initial ? union(type, ["undefined"]) : type,
        isConstant: false,
      };
      context.locals.push(local);
      return { name: local.name, type: spell(type), isOptional, fallback: initial?.code };
    },
  );
  const { substeps } = passage.body;
  // The branches of a switch are no run of steps: what they mean is in the sentence that leads up to them.
  const isRun = substeps.length > 0 && substeps.every(({ conditions }) => conditions.length === 0);
  return functionOf(context, parameters, isRun ? translateSteps(context, substeps) : inlineSteps(context));
}

/** The subject of "A safe request is a request whose …" or "A request r is safe if …", and what is said of it. */
export function predicateOf(
  world: World,
  passage: Passage,
  definition: Definition,
): { type: Type; spec: string | undefined; tokens: Token[] } | undefined {
  const { before, after } = wordsAround(passage, definition);
  const sentence = upTo(after, /^\.$/);
  const joint = sentence.findIndex((token) => /^(whose|that|which|if|when)$/.test(wordOf(token)));
  const isAdjective = joint === 0;
  if (joint < 0 || (!isAdjective && wordOf(sentence[0]) !== "is") || passage.definitions.length > 1)
    return undefined;
  const subject = isAdjective ? before : sentence.slice(1, joint);
  const type = describedType(world, subject);
  const word = wordOf(sentence[joint]);
  const pronoun: Token[] = /^(if|when)$/.test(word)
    ? []
    : [{ kind: "word", text: word === "whose" ? "its" : "it", line: passage.line }];
  const spec = subject.find((token) => token.kind === "variable")?.name;
  return type?.length ? { type, spec, tokens: [...pronoun, ...after.slice(joint + 1)] } : undefined;
}

export function writePredicate(
  world: World,
  passage: Passage,
  name: string,
  { type, spec, tokens }: NonNullable<ReturnType<typeof predicateOf>>,
): Written {
  const local = {
    name: camelCase(spec ?? (/^[A-Z]/.test(spell(type)) ? spell(type) : "value")),
    spec,
    type,
    isConstant: true,
  };
  const context = contextFor(world, passage, name, [local]);
  context.subjects = [valueOf(local.name, type)];
  context.frame.returns = ["true", "false"];
  const body = orHole(
    context,
    () => `return ${onlyReading(context, readCondition(tokens), (inner, one) => inner.test(one)).code};`,
  );
  context.known = null;
  return functionOf(context, [{ name: local.name, type: spell(type), isOptional: false }], body);
}
