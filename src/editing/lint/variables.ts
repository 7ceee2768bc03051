import { getOrCreate } from "../../infra/lists.ts";
import { isSlip } from "../../scenario/suggest.ts";
import type { Algorithm } from "./algorithm.ts";
import { isWithin, type Mention, type Scope } from "./mentions.ts";
import type { Finding, Rule } from "./problem.ts";
import { didYouMean, shapeOf } from "./words.ts";

const declares = ({ role }: Mention): boolean => role !== "use" && role !== "set";

const where = ({ step }: Mention): string => (step.number ? `step ${step.number}` : "the lead-in");

/** Whether the steps of a scope may not have run by the time that the step after them does. */
function isConditional({ step }: Scope): boolean {
  return (
    step.conditions.length > 0 ||
    /^(if|otherwise|else|for each|while (?!true)|let \$ .*(steps|algorithm))/.test(shapeOf(step.tokens))
  );
}

/** The variable rules, for one algorithm. */
class Variables {
  readonly #algorithm: Algorithm;
  readonly #byName = new Map<string, Mention[]>();

  constructor(algorithm: Algorithm) {
    this.#algorithm = algorithm;
    for (const mention of algorithm.mentions)
      getOrCreate(this.#byName, mention.variable.name, () => []).push(mention);
  }

  findings(): Finding[] {
    return [...this.#byName.values()].flatMap((all) =>
      all.some(({ variable }) => variable.isIgnored)
        ? []
        : all.flatMap((mention, at) => this.#check(mention, all, at) ?? []),
    );
  }

  #check(mention: Mention, all: readonly Mention[], at: number): Finding | undefined {
    const { name } = mention.variable;
    const { isWhole, given } = this.#algorithm;
    const earlier = all.slice(0, at).filter(declares);
    const report = (rule: Rule, text: string): Finding => ({
      rule,
      message: `"${name}" ${text}`,
      step: mention.step,
      line: mention.variable.line,
      subject: name,
      repeat: all.slice(0, at).filter(({ variable }) => variable.line === mention.variable.line).length,
    });
    if (mention.role === "let") {
      const first = earlier.find(
        (one) =>
          (one.role === "parameter"
            ? isWhole && one.run[one.at] && this.#isParameter(name)
            : one.isFirst && one.role === "let") && isWithin(mention.scope, one.scope),
      );
      if (first && mention.isFirst)
        return report("defined-twice", `is already defined, in ${where(first)}; use "Set" to change it`);
    }
    if (declares(mention)) {
      if (given.has(name)) return undefined;
      if (all.length === 1 && mention.role !== "let" && mention.role !== "loop") {
        const meant = this.#meant(mention);
        if (meant && mention.role === "maybe")
          return report("undefined-variable", `is not defined; did you mean "${meant}"?`);
        if (meant && this.#isNamedOnce(name))
          return report("unused-variable", `is never used; did you mean "${meant}"?`);
      }
      const isChecked = mention.role === "let" || (mention.role === "parameter" && this.#isParameter(name));
      return isWhole && isChecked && all.length === 1 && this.#isNamedOnce(name)
        ? report("unused-variable", "is never used")
        : undefined;
    }
    if (given.has(name) || earlier.some((one) => one.role === "maybe" || isWithin(mention.scope, one.scope)))
      return undefined;
    const later = all.slice(at + 1).filter(declares);
    if (later.some((one) => one.step === mention.step && one.role !== "let")) return undefined;
    if (!isWhole) {
      const meant = all.length === 1 && this.#meant(mention);
      return meant ? report("undefined-variable", `is not defined; did you mean "${meant}"?`) : undefined;
    }
    const ahead = later.find((one) => one.role === "let" && isWithin(mention.scope, one.scope));
    if (ahead && earlier.length === 0)
      return /defined below/.test(mention.step.text)
        ? undefined
        : report("used-before-let", `is used before its "Let", in ${where(ahead)}`);
    const last = earlier.at(-1);
    if (last)
      return this.#leaks(earlier, mention)
        ? undefined
        : report("out-of-scope", `is out of scope: it is defined only inside step ${last.scope.step.number}`);
    if (mention.role === "use" && all.slice(0, at).some(({ role }) => role === "set")) return undefined;
    const advice =
      didYouMean(name, this.#namesBefore(mention)) ||
      (mention.role === "set" ? '; use "Let" to define it' : "");
    return report("undefined-variable", `is not defined${advice}`);
  }

  #isParameter(name: string): boolean {
    const { passage, signature } = this.#algorithm;
    return (
      passage.steps.length > 0 &&
      signature.title !== undefined &&
      signature.parameters.some((one) => one.name === name)
    );
  }

  /** A variable that a note speaks of is there for the reader. */
  #isNamedOnce(name: string): boolean {
    const packed = name.replaceAll(" ", "");
    const { source } = this.#algorithm.passage;
    return source.split(`|${packed}|`).length + source.split(`>${packed}</>`).length <= 3;
  }

  /** Whether a value is sure to be there although its scope has ended: nothing was conditional, or each alternative gave one. */
  #leaks(declarations: readonly Mention[], use: Mention): boolean {
    const ended = (scope: Scope | null): Scope[] =>
      scope === null || isWithin(use.scope, scope) ? [] : [scope, ...ended(scope.outer)];
    const isAlternative = ({ step }: Scope) =>
      step.conditions.length > 0 || /^(otherwise|else)/.test(shapeOf(step.tokens));
    return declarations.some(({ role, scope }) => {
      const scopes = ended(scope);
      return (
        role === "let" &&
        (!scopes.some(isConditional) || (declarations.length > 1 && scopes.some(isAlternative)))
      );
    });
  }

  #namesBefore(mention: Mention): string[] {
    const { mentions, given } = this.#algorithm;
    const names = mentions
      .slice(0, mentions.indexOf(mention))
      .filter(declares)
      .map(({ variable }) => variable.name);
    return [...new Set([...names.reverse(), ...given])];
  }

  /** The other variable that a name which stands only once is a slip for. */
  #meant({ variable: { name } }: Mention): string | undefined {
    const isVariant = (other: string) =>
      name.length < 4 ||
      [`${other}s`, other.replace(/s$/, "")].includes(name) ||
      (name.slice(0, -1) === other.slice(0, -1) && /[A-Z]$/.test(name)) ||
      name.replace(/[A-Z′']$/, "") === other.replace(/[A-Z′']$/, "");
    return [...this.#byName.keys(), ...this.#algorithm.given].find(
      (other) => isSlip(name, other) && !isVariant(other),
    );
  }
}

export const checkVariables = (algorithm: Algorithm): Finding[] => new Variables(algorithm).findings();
