import { getOrCreate } from "../../infra/lists.ts";
import type { Algorithm } from "./algorithm.ts";
import { isWithin, type Mention, scopesAround } from "./mentions.ts";
import type { Finding, Rule } from "./problem.ts";
import { readingsOf } from "./readings.ts";
import { isCircular, outlivesItsBlock } from "./scopes.ts";
import { slipFor } from "./spellings.ts";
import { didYouMean, isWord, shapeOf } from "./words.ts";

/** A rule, and what its message says after the variable's name. */
type Verdict = readonly [Rule, string] | undefined;

/** How many mentions back a misspelt name is looked for. */
const MOST_CANDIDATES = 600;

const declares = ({ role }: Mention): boolean => role !== "use" && role !== "set";

/** A "Let" that opens its step depends on no condition there. */
const isPlainLet = ({ role, at, run, step }: Mention): boolean =>
  role === "let" && at === 1 && run === step.tokens;

/** Whether a use is beyond doubt: a field is taken of it, it is passed to some steps, or the grammar reads its whole step. */
function isPlainUse({ role, run, at, step }: Mention): boolean {
  const isPassed = /(^| )(run|of) (the )?\[\S*\] (steps )?(, )?(with|given) $/.test(
    `${shapeOf(run.slice(Math.max(0, at - 6), at))} `,
  );
  return (
    role === "set" ||
    isPassed ||
    isWord(run[at + 1], "'s", "[") ||
    isWord(run[at - 1], "its") ||
    shapeOf(run.slice(at + 1, at + 3)).startsWith(". [") ||
    readingsOf(step).length > 0
  );
}

/** The rules for variables, in one algorithm. */
class Variables {
  readonly #algorithm: Algorithm;
  readonly #byName = new Map<string, Mention[]>();
  /** How often each name is in the source, notes included. */
  readonly #spelt = new Map<string, number>();

  constructor(algorithm: Algorithm) {
    for (const { name } of algorithm.spellings) this.#spelt.set(name, (this.#spelt.get(name) ?? 0) + 1);
    this.#algorithm = algorithm;
    for (const mention of algorithm.mentions)
      getOrCreate(this.#byName, mention.variable.name, () => []).push(mention);
  }

  *findings(): Generator<Finding> {
    yield* this.#inNotes();
    for (const [name, all] of this.#byName) {
      if (this.#algorithm.given.has(name)) continue;
      const earlier: Mention[] = [];
      let [repeat, hasFailed] = [0, false];
      for (const [at, mention] of all.entries()) {
        const { line, isIgnored } = mention.variable;
        repeat = all[at - 1]?.variable.line === line ? repeat + 1 : 0;
        const verdict = isIgnored ? undefined : this.#judge(mention, all, earlier);
        // A name that comes again may have been given here, in words that are not understood.
        const isDoubtful = verdict?.[0] === "undefined-variable" && all.length > 1 && !hasFailed;
        if (isDoubtful && !isPlainUse(mention) && !slipFor(name, this.#namesAt(mention))) {
          earlier.push({ ...mention, role: "maybe" });
          continue;
        }
        hasFailed ||= verdict !== undefined;
        if (verdict)
          yield {
            rule: verdict[0],
            message: `"${name}" ${verdict[1]}`,
            step: mention.step,
            line,
            subject: name,
            repeat,
          };
        const isInScope =
          mention.role === "maybe" && earlier.some((one) => isWithin(mention.scope, one.scope));
        if (declares(mention) && !isInScope) earlier.push(mention);
        // One report is enough for a "Set" that should be a "Let".
        else if (isIgnored || (verdict && mention.role === "set"))
          earlier.push({ ...mention, role: "maybe" });
      }
    }
  }

  #judge(mention: Mention, all: readonly Mention[], earlier: readonly Mention[]): Verdict {
    if (!this.#algorithm.isWhole) return all.length === 1 ? this.#judgeSlip(mention) : undefined;
    if (!declares(mention)) return this.#judgeUse(mention, all, earlier);
    return all.length === 1 ? this.#judgeLone(mention) : this.#judgeRepeat(mention, earlier);
  }

  #judgeUse(use: Mention, all: readonly Mention[], earlier: readonly Mention[]): Verdict {
    const isVague = ({ role }: Mention) => role === "maybe" || role === "named";
    if (earlier.some((one) => isVague(one) || isWithin(use.scope, one.scope))) return undefined;
    // As in "an algorithm that aborts with |reason|, given |reason|".
    if (
      all.some((one) => one.step === use.step && declares(one) && (one.role !== "let" || use.role === "set"))
    )
      return undefined;
    if (outlivesItsBlock(earlier, use)) return undefined;
    const ahead = all.find(
      (one) => one.role === "let" && (earlier.length === 0 || isWithin(use.scope, one.scope)),
    );
    if (ahead) {
      const isMeant = /\bbelow\b/.test(use.step.text) || isCircular(use, ahead, this.#algorithm.mentions);
      const place =
        ahead.step === use.step ? 'in its own "Let"' : `before its "Let", in step ${ahead.step.number}`;
      return isMeant ? undefined : ["used-before-let", `is used ${place}`];
    }
    const last = earlier.at(-1);
    if (last)
      return [
        "out-of-scope",
        `is out of scope: step ${last.step.number} defines it only ${last.role === "let" ? "for its own list of steps" : "for itself"}`,
      ];
    const advice =
      use.role === "set" && all.length > 1 ? "" : didYouMean(use.variable.name, this.#namesAt(use));
    return [
      "undefined-variable",
      `is not defined${advice || (use.role === "set" ? '; use "Let" to define it' : "")}`,
    ];
  }

  #judgeRepeat(mention: Mention, earlier: readonly Mention[]): Verdict {
    // As in "Let |x| be determined as follows", whose substeps say "Let |x| be" again.
    const holders = scopesAround(mention.scope).map(({ step }) => step);
    const isSure = (one: Mention) =>
      (isPlainLet(one) && !holders.includes(one.step)) || this.#isParameter(one);
    const first =
      isPlainLet(mention) && earlier.find((one) => isSure(one) && isWithin(mention.scope, one.scope));
    // "Let |options| be the method's first argument" only says again what the lead-in says.
    if (!first || (first.role === "parameter" && /\bargument\b/.test(mention.step.text))) return undefined;
    const how = first.role === "parameter" ? "a parameter" : `defined, in step ${first.step.number}`;
    return ["defined-twice", `is already ${how}; use "Set" to change it`];
  }

  /** A variable that stands only once is either not defined or not used. */
  #judgeLone(mention: Mention): Verdict {
    const { role, step, variable } = mention;
    if (role === "maybe" && step.number !== "") {
      const meant = slipFor(variable.name, this.#namesAt(mention));
      return meant ? ["undefined-variable", `is not defined; did you mean "${meant}"?`] : undefined;
    }
    const isPassedOn =
      role === "parameter" &&
      this.#algorithm.passage.steps.some(({ text }) =>
        /\b(same|these|its|given) (arguments|parameters)\b/.test(text),
      );
    if (isPassedOn) return undefined;
    if (step.number === "" && !this.#isParameter(mention)) return this.#judgeSlip(mention);
    // A loop over a map has to name both the key and the value.
    if (role === "loop" && mention.run.some((token) => isWord(token, "→", "(")))
      return this.#judgeSlip(mention);
    // A note may be all that it is for.
    if ((this.#spelt.get(variable.name) ?? 0) > 1) return undefined;
    return ["unused-variable", "is never used"];
  }

  /** Where not all of the variables are in sight, only a near miss of another name is sure to be a mistake. */
  #judgeSlip({ variable: { name }, role }: Mention): Verdict {
    const names = [...this.#byName.keys(), ...this.#algorithm.given];
    const meant = slipFor(name, names);
    if (meant === undefined) return undefined;
    const isFirst = names.indexOf(name) < names.indexOf(meant) && role !== "use" && role !== "set";
    return isFirst
      ? ["unused-variable", `is never used; did you mean "${meant}"?`]
      : ["undefined-variable", `is not defined; did you mean "${meant}"?`];
  }

  #isParameter({ role, variable }: Mention): boolean {
    return role === "parameter" && this.#algorithm.declared.has(variable.name);
  }

  /** Notes and examples have variables of their own, so there too only a near miss is reported. */
  *#inNotes(): Generator<Finding> {
    const { passage, spellings, given } = this.#algorithm;
    for (const { name, line } of passage.steps.length > 0 ? spellings : []) {
      const isLone = !this.#byName.has(name) && !given.has(name) && this.#spelt.get(name) === 1;
      const meant = isLone && slipFor(name, [...this.#byName.keys()]);
      const step = passage.steps.findLast((one) => one.line <= line) ?? passage.body;
      if (meant)
        yield {
          rule: "undefined-variable",
          message: `"${name}" is not defined; did you mean "${meant}"?`,
          step,
          line,
          subject: name,
        };
    }
  }

  /** The other names that a mention could have meant, the latest first. */
  #namesAt(mention: Mention): string[] {
    const { mentions, signature } = this.#algorithm;
    const at = mentions.indexOf(mention);
    const declared = mentions
      .slice(Math.max(0, at - MOST_CANDIDATES), at)
      .filter(declares)
      .reverse();
    return [
      ...new Set(
        [...declared.map(({ variable }) => variable), ...signature.parameters].map(({ name }) => name),
      ),
    ];
  }
}

/** An algorithm that seems to lack this many variables, and a third of all that it names, has been misread. */
const MOST_MISSING = 4;

/** No algorithm has this many, and comparing them all would take minutes. */
const MOST_NAMES = 1000;

export function checkVariables(algorithm: Algorithm): Finding[] {
  const names = new Set(algorithm.mentions.map(({ variable }) => variable.name));
  if (names.size > MOST_NAMES) return [];
  const findings = [...new Variables(algorithm).findings()];
  const missing = new Set(
    findings.flatMap(({ rule, subject }) => (rule === "undefined-variable" ? subject : [])),
  );
  const isMisread = missing.size >= Math.max(MOST_MISSING, names.size / 3);
  return isMisread ? [...new Variables({ ...algorithm, isWhole: false }).findings()] : findings;
}
