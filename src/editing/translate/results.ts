import type { Step } from "../prose/steps.ts";

/** One of our variables or parameters. */
export interface SiteVariable {
  readonly name: string;
  /** As TypeScript spells it, such as `Response | null`. It is `Unread` where it cannot be worked out. */
  readonly type: string;
  /** A constant that a translation sets is among its `sets`, and the caller makes it a `let`. */
  readonly isConstant: boolean;
}

/** A place between two statements of our code. */
export interface Site {
  /** The name of the top-level function that it is in. The table says where that function's ways are not the spec's. */
  readonly within: string;
  /** Those in scope, outermost first. */
  readonly variables: readonly SiteVariable[];
  /** Those that the blocks around it declare further on. A new variable of the spec keeps clear of their names. */
  readonly reserved: readonly SiteVariable[];
  /** The narrower types that the code so far has shown some paths to have, such as `{ "request.body": "Body" }`. */
  readonly known: Readonly<Record<string, string>>;
  /** What the innermost function returns, without any `Steps<>` around it. */
  readonly returns: string;
  readonly isGenerator: boolean;
  /** Whether the innermost function is one inside `within`. */
  readonly isNested: boolean;
  /** Whether `continue` and `break` have a loop to act on. */
  readonly isInLoop: boolean;
}

/** What a site lacks. The same step may well translate in the function that calls this one. */
export type Need =
  | { readonly kind: "variable"; readonly name: string; readonly type: string }
  | { readonly kind: "return" | "generator" | "loop" };

/** Prose that could not be translated. */
export interface Hole {
  readonly step: Step;
  /** A whole step takes its substeps with it. If only its condition is a hole, the rest of it is translated. */
  readonly part: "step" | "condition";
  /** In an editor's words, such as `the model has nothing for the term "request/window"`. */
  readonly reason: string;
  /** Set if the prose is understood, and it is the site that is at fault. */
  readonly need?: Need | undefined;
}

/** Some code, and what it needs around it. */
export interface Code {
  /** Indented by two spaces from column 0, with no newline at the end. It calls the agent `ua`. */
  readonly code: string;
  /** The names that it needs from `uasim/model`. That of a type is written `type Request`. */
  readonly imports: readonly string[];
  readonly holes: readonly Hole[];
}

/** A variable of the spec, and our name for it. */
export interface VariableUse {
  readonly spec: string;
  readonly name: string;
}

export interface Translation extends Code {
  /** Whether the code starts with `else`, and so must come straight after the `if` of the step before. */
  readonly isElse: boolean;
  readonly reads: readonly VariableUse[];
  readonly sets: readonly VariableUse[];
  /** What it declares at its own level. The sites of the steps that follow should have these too. */
  readonly declares: readonly (VariableUse & SiteVariable)[];
}

export interface StepOptions {
  /** Code to use for a list of substeps, such as ours where they have not changed. Without it they are translated. */
  readonly substeps?: (steps: readonly Step[], site: Site) => string | undefined;
}

/** A new algorithm, as a top-level function. */
export interface NewAlgorithm extends Code {
  /** That of its passage. */
  readonly key: string;
  readonly name: string;
}

/** What a revision defines that the model lacks, as a patch declares and adds it. */
export interface Additions {
  /** Members for `declare module "uasim/model"`, by interface, such as `{ Request: ["maxHops?: number;"] }`. */
  readonly declarations: Readonly<Record<string, readonly string[]>>;
  readonly algorithms: readonly NewAlgorithm[];
  /** These three are for the patch's `adds`. Each value is code. */
  readonly constants: Readonly<Record<string, string>>;
  readonly enumerations: Readonly<Record<string, string>>;
  readonly requestOptions: Readonly<Record<string, string>>;
  /** For the patch's own `constants`: the model's limits whose definitions have changed. */
  readonly changedConstants: Readonly<Record<string, string>>;
  /** The names that `declarations` need from `uasim/model`. */
  readonly imports: readonly string[];
  /** The keys of the new or changed passages that all this accounts for. */
  readonly passages: readonly string[];
  /** Those of them for which the patch needs nothing, such as a field that gains a value. */
  readonly codeless: readonly string[];
}
