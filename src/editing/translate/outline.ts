import { getOrCreate } from "../../infra/lists.ts";
import { readStatements } from "../prose/grammar/index.ts";
import type { Expression, Statement } from "../prose/grammar/syntax.ts";
import type { Passage } from "../prose/passages.ts";
import { Step } from "../prose/steps.ts";
import { allTokens, type Token, textOfTokens } from "../prose/tokens.ts";

/** A freedom that the model does not use, and work that it has no need of. */
const idleEndings = [
  /(?<=\. )The user agent may [^.]*\.$/,
  /and disregard any enqueuing toward it \(if any\)\.$/,
  /, immediately after the user agent's HTTP parser receives .*\)\.$/,
];

const knownReadings = new WeakMap<Step, Statement[][]>();
const knownTokens = new WeakMap<Step, Token[]>();

function tokensOf(step: Step): Token[] {
  const tokens = knownTokens.get(step) ?? allTokens([...step.conditions.flat(), ...step.tokens]);
  knownTokens.set(step, tokens);
  return tokens;
}

export const variablesOf = (step: Step): string[] =>
  tokensOf(step).flatMap((token) => (token.kind === "variable" ? token.name : []));

/** Each way in which a step gives a variable a value. */
function leadsOf(step: Step, name: string): ("let" | "set")[] {
  return tokensOf(step).flatMap((token, at, tokens) => {
    if (token.kind !== "variable" || token.name !== name) return [];
    const word = (offset: number) => {
      const other = tokens[at + offset];
      return other?.kind === "word" ? other.text.toLowerCase() : "";
    };
    if (word(-1) === "let") return "let";
    if (/^('s|'|\[)$/.test(word(1))) return [];
    const lead = word(-1) === "the" ? word(-2) : word(-1);
    return /^(set|unset|(in|de)cre(ase|ment))$/.test(lead) || (lead === "and" && word(1) === "to")
      ? "set"
      : [];
  });
}

export const isOtherwise = (step: Step): boolean => /^(otherwise|else)\b/i.test(step.text);

/** Whether any part of a reading, its substeps aside, is of one of some kinds. */
function hasKind(part: unknown, kinds: RegExp): boolean {
  if (typeof part !== "object" || part === null) return false;
  return Object.entries(part).some(([key, inner]) =>
    key === "kind"
      ? kinds.test(inner)
      : !/^(branches|link|variable|substeps|tokens)$/.test(key) && hasKind(inner, kinds),
  );
}

/** Where each step of a revision stands, and what the rest of its algorithm does with its variables. */
export class Outline {
  readonly #places = new Map<Step, { passage: Passage; parent: Step | null }>();

  readonly #oldVariables = new Map<Step, Set<string>>();
  readonly #before: ReadonlyMap<string, Passage>;

  constructor(passages: readonly Passage[], before: readonly Passage[]) {
    this.#before = new Map(before.map((passage) => [passage.key, passage]));
    for (const passage of passages) {
      this.#places.set(passage.body, { passage, parent: null });
      for (const parent of [passage.body, ...passage.body.descendants])
        for (const step of parent.substeps) this.#places.set(step, { passage, parent });
    }
  }

  passageOf(step: Step): Passage {
    const place = this.#places.get(step);
    if (place === undefined) throw new Error(`Step ${step.number} is in none of the revision's passages`);
    return place.passage;
  }

  parentOf(step: Step): Step | null {
    return this.#places.get(step)?.parent ?? null;
  }

  /** The steps that it is under, the nearest first. */
  ancestorsOf(step: Step): Step[] {
    const parent = this.parentOf(step);
    return parent?.number ? [parent, ...this.ancestorsOf(parent)] : [];
  }

  /** The steps after it in its own list. */
  after(step: Step): Step[] {
    const siblings = this.parentOf(step)?.substeps ?? [];
    return siblings.slice(siblings.indexOf(step) + 1);
  }

  readingsOf(step: Step): Statement[][] {
    const readings = knownReadings.get(step) ?? readStatements(this.#withoutIdleEnding(step));
    knownReadings.set(step, readings);
    return readings;
  }

  /** A step less an ending that it had before the change, and that the model has always passed over. */
  #withoutIdleEnding(step: Step): Step {
    const endingOf = ({ text }: Step) => idleEndings.map((ending) => ending.exec(text)?.[0]).find(Boolean);
    const ending = endingOf(step);
    if (!ending || !this.#before.get(this.passageOf(step).key)?.steps.some((old) => endingOf(old) === ending))
      return step;
    const shorter = new Step(step.number, step.line);
    const end = step.tokens.findIndex((_, at) => textOfTokens(step.tokens.slice(at)) === ending);
    shorter.tokens.push(...step.tokens.slice(0, end));
    return end < 0 ? step : shorter;
  }

  /** Whether a "Return" in it ends some inner steps, and not its algorithm. */
  isInInnerSteps(step: Step): boolean {
    return this.ancestorsOf(step).some((ancestor) => {
      const readings = this.readingsOf(ancestor);
      if (ancestor.conditions.length > 0 && ancestor.tokens.length === 1) return false;
      if (readings.length > 0) return hasKind(readings, /^(closure|match|result|in parallel)$/);
      if (/^switch\b/i.test(ancestor.text)) return false;
      return /\b(be|being|to|add|of) .*\bsteps\b|in parallel|\bsteps:|^add\b/i.test(ancestor.text);
    });
  }

  isNewVariable(passage: Passage, name: string): boolean {
    const body = this.#before.get(passage.key)?.body;
    return (
      !body ||
      !getOrCreate(
        this.#oldVariables,
        body,
        () => new Set([body, ...body.descendants].flatMap(variablesOf)),
      ).has(name)
    );
  }

  isParameter(passage: Passage, name: string): boolean {
    return variablesOf(passage.body).includes(name);
  }

  /** Whether the prose has brought a variable in by the time of a step. */
  isIntroduced(step: Step, name: string): boolean {
    const { body } = this.passageOf(step);
    const steps = [body, ...body.descendants];
    return steps.slice(0, steps.indexOf(step) || 1).some((earlier) => variablesOf(earlier).includes(name));
  }

  /** Whether any step may give a variable another value. */
  isReassigned({ body }: Passage, name: string): boolean {
    const leads = body.descendants.flatMap((step) => leadsOf(step, name));
    return leads.includes("set") || leads.filter((lead) => lead === "let").length > 1;
  }

  /** Whether a step, or one after it in the text, may give a variable a value. */
  isSetFrom(step: Step, name: string): boolean {
    const { descendants } = this.passageOf(step).body;
    return descendants.slice(descendants.indexOf(step)).some((one) => leadsOf(one, name).length > 0);
  }

  /** Whether the algorithm had some words before the change, whatever their lines. */
  hadBefore(step: Step, words: unknown): boolean {
    const spelt = (part: unknown) =>
      JSON.stringify(part, (key, value) =>
        /^(line|branches)$/.test(key) || value instanceof Step ? undefined : value,
      );
    const before = this.#before.get(this.passageOf(step).key)?.steps ?? [];
    const lead = step.text.slice(0, 20);
    return before.some(
      (old) => old.text.startsWith(lead) && spelt(readStatements(old)).includes(spelt(words)),
    );
  }

  /** The value that a "Let" in scope at a step gives a variable, if there is just one way to read it. */
  definitionOf(step: Step, name: string): Expression | undefined {
    const earlier = [step, ...this.ancestorsOf(step)].flatMap((one) => {
      const siblings = this.parentOf(one)?.substeps ?? [];
      return siblings.slice(0, siblings.indexOf(one));
    });
    for (const one of earlier.filter((other) => variablesOf(other)[0] === name)) {
      const [[first] = [], ...others] = this.readingsOf(one);
      if (first?.kind === "let" && first.variables.length === 1)
        return others.length === 0 ? first.value : undefined;
    }
    return undefined;
  }
}
