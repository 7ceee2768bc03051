import { labelOf } from "../prose/signature.ts";
import type { Step } from "../prose/steps.ts";
import type { Token, TokenOf } from "../prose/tokens.ts";
import { type Role, roleInLink, roleOf } from "./roles.ts";
import { shapeOf } from "./words.ts";

/** A list of steps, or a step with its substeps. What is declared in one ends with it. */
export interface Scope {
  readonly outer: Scope | null;
  /** The step that it is, or that holds it. */
  readonly step: Step;
}

/** One place where a variable is named. */
export interface Mention {
  readonly variable: TokenOf<"variable">;
  readonly role: Role;
  readonly step: Step;
  /** Where it stands. That of a "Let" is the list that its step is in. */
  readonly scope: Scope;
  /** The tokens that it is one of, and its place among them. */
  readonly run: readonly Token[];
  readonly at: number;
}

/** A `<var>` may hold a formula, or a link to a named parameter. */
const isName = (text: string): boolean => /^[\p{L}_][\p{L}\d_ '′-]*$/u.test(text);

class MentionReader {
  readonly mentions: Mention[] = [];
  #isInLeadIn = true;
  #isInHook = false;

  /** `own` is the scope of the step that the tokens are in. */
  read(run: readonly Token[], own: Scope): void {
    for (const [at, token] of run.entries()) {
      if (token.kind === "variable") this.#add(run, at, roleOf(run, at), own);
      else if (token.kind === "steps") this.#readSteps(token.steps, own);
      else if (token.kind === "list") for (const item of token.items) this.read(item, own);
      else if (token.kind === "pairs") for (const pair of token.pairs) this.#readPair(pair, own);
      else if (token.kind === "definition" || (token.kind === "link" && !labelOf(token)))
        for (const index of token.shown.keys())
          this.#add(token.shown, index, token.kind === "link" ? roleInLink(token, index) : "maybe", own);
    }
  }

  /** Steps that are a field of a record, as in "chunk steps", may leave it to the record to say what they are given. */
  #readPair({ names, value }: TokenOf<"pairs">["pairs"][number], own: Scope): void {
    const wasInHook = this.#isInHook;
    for (const name of names) this.read(name, own);
    this.#isInHook ||= names.some(
      (name) => /^(the )?\[\S*(steps|algorithm)\]$/.test(shapeOf(name)) && name.at(-1)?.kind === "link",
    );
    this.read(value, own);
    this.#isInHook = wasInHook;
  }

  #readSteps(steps: readonly Step[], outer: Scope): void {
    this.#isInLeadIn = false;
    const list = { outer, step: outer.step };
    for (const step of steps) {
      // Each branch of a switch is a list to itself.
      const own = { outer: step.conditions.length > 0 ? { outer, step } : list, step };
      for (const run of [...step.conditions, step.tokens]) this.read(run, own);
    }
  }

  #add(run: readonly Token[], at: number, written: Role, own: Scope): void {
    const variable = run[at];
    if (variable?.kind !== "variable" || !isName(variable.name)) return;
    // Prose between two lists of steps may be the lead-in of the second.
    const role =
      own.outer !== null
        ? this.#isInHook && written === "use"
          ? "maybe"
          : written
        : this.#isInLeadIn
          ? "parameter"
          : "maybe";
    const scope = role === "let" ? (own.outer ?? own) : own;
    this.mentions.push({ variable, role, step: own.step, scope, run, at });
  }
}

/** Every mention of a variable in a passage's body, in the order of the text. */
export function mentionsIn(body: Step): Mention[] {
  const reader = new MentionReader();
  reader.read(body.tokens, { outer: null, step: body });
  return reader.mentions;
}

/** A scope and those around it, from the inside out. */
export const scopesAround = (scope: Scope | null): Scope[] =>
  scope ? [scope, ...scopesAround(scope.outer)] : [];

export function isWithin(inner: Scope | null, outer: Scope): boolean {
  return inner !== null && (inner === outer || isWithin(inner.outer, outer));
}
