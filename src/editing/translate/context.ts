import type { Condition, Expression, Statement } from "../prose/grammar/syntax.ts";
import type { Passage } from "../prose/passages.ts";
import type { Step } from "../prose/steps.ts";
import type { Part } from "./bindings/places.ts";
import type { ModelIndex } from "./model-index.ts";
import type { Outline } from "./outline.ts";
import type { Hole, Site, StepOptions, VariableUse } from "./results.ts";
import { spell, type Type, type Types, union } from "./types.ts";
import type { Known, Value } from "./values.ts";
import type { Vocabulary } from "./vocabulary.ts";

/** The rules that refer to each other. Each is given them, so that their files need no circle of imports. */
export interface Rules {
  value(context: Context, expression: Expression): Value;
  test(context: Context, condition: Condition): Value;
  statements(context: Context, statements: readonly Statement[]): string;
  steps(context: Context, steps: readonly Step[]): string;
  /** The branches of a switch, each of which is a statement, or else a value for `give`. */
  branches(context: Context, subject: Expression | null, branches: readonly Step[], give?: Give): string;
}

/** Gives the statement that makes a value the result of a switch. */
export interface Give {
  (context: Context, value: Value): string;
  /** If each branch only names a kind of record: the fields of the new one. */
  readonly fields?: (Expression & { kind: "new" })["fields"] | undefined;
}

/** All that is the same for every step of a revision. */
export interface World {
  readonly index: ModelIndex;
  readonly types: Types;
  readonly vocabulary: Vocabulary;
  readonly outline: Outline;
  readonly rules: Rules;
  readonly url: string;
  spellHole(hole: Hole): string;
  waitsIn(passage: Passage, hole: Hole): boolean;
  /** The names that our code for an algorithm uses. */
  namesIn(passage: Passage): ReadonlySet<string>;
}

export interface Local {
  readonly name: string;
  /** The spec's name for it, if a translation declared it. */
  readonly spec?: string | undefined;
  type: Type;
  readonly isConstant: boolean;
  /** While its type is being found out, it takes any value. */
  readonly isOpen?: boolean;
  /** The type that our own code declares it with. */
  readonly ours?: Type;
}

/** The function that code is being written for. */
export interface Frame {
  /** Which of the prose's results can leave through it: any, only network errors, or none. */
  readonly exits: "all" | "errors" | "none";
  returns: Type;
  isGenerator: boolean;
  /** A function that is being written takes any result, and becomes a generator if it must. */
  readonly isOpen: boolean;
}

export class Uses {
  readonly reads: VariableUse[] = [];
  readonly sets: VariableUse[] = [];
  readonly holes: Hole[] = [];
}

/** The state of a translation at one place in the code. */
export class Context {
  readonly world: World;
  readonly site: Site;
  readonly part: Part;
  step: Step;
  frame: Frame;
  options: StepOptions = {};
  locals: Local[];
  /** It is null where no code is reached. */
  known: Map<string, Type> | null;
  isInLoop: boolean;
  /** Whether what is declared here is in scope for our code after the site. */
  isOutermost = true;
  uses = new Uses();
  /** `choosing` tries a reading and passes over its substeps. `surveying` looks ahead for what a variable will hold. */
  mode: "writing" | "choosing" | "surveying" = "writing";
  /** What "it" may mean, and the records whose fields the sentence has named, each with the latest last. */
  subjects: Value[] = [];
  owners: Value[] = [];
  /** What "the first such header" means. */
  found: Value | undefined;
  /** The `if` that an "Otherwise" would join: what is known after its body, and where its condition fails. */
  openIf: { readonly yes: Known | null; readonly no: Known | null } | null = null;

  constructor(world: World, site: Site, part: Part, step: Step, frame: Frame) {
    this.world = world;
    this.site = site;
    this.part = part;
    this.step = step;
    this.frame = frame;
    this.isInLoop = site.isInLoop;
    this.locals = site.variables.map((one) => ({ ...one, type: world.types.parse(one.type) }));
    this.known = new Map(Object.entries(site.known).map(([path, type]) => [path, world.types.parse(type)]));
  }

  get passage(): Passage {
    return this.world.outline.passageOf(this.step);
  }

  /** The step, as a reason's detail names it. */
  get detail(): string {
    const { name } = this.passage;
    return this.step.number ? `step ${this.step.number} of ${name}` : name;
  }

  /** The site for code that stands here. */
  get here(): Site {
    const variables = this.locals.map((one) => ({ ...one, type: spell(one.type) }));
    const known = Object.fromEntries([...(this.known ?? [])].map(([path, type]) => [path, spell(type)]));
    return { ...this.site, variables, known, isInLoop: this.isInLoop };
  }

  /** For a block inside this one. What it declares stays in it. */
  inner(shown?: Known): Context {
    const inner: Context = Object.assign(Object.create(Context.prototype), this);
    inner.locals = [...this.locals];
    inner.known = new Map([...(this.known ?? []), ...(shown ?? [])]);
    inner.openIf = null;
    inner.isOutermost = false;
    return inner;
  }

  /** For a translation that is thrown away. */
  trial(mode: "choosing" | "surveying"): Context {
    const trial = this.inner();
    trial.locals = this.locals.map((local) => ({ ...local }));
    trial.frame = { ...this.frame };
    trial.uses = new Uses();
    trial.options = {};
    trial.openIf = this.openIf;
    trial.subjects = [...this.subjects];
    trial.owners = [...this.owners];
    trial.mode = mode;
    trial.isOutermost = this.isOutermost;
    return trial;
  }

  value(expression: Expression): Value {
    return this.world.rules.value(this, expression);
  }

  test(condition: Condition): Value {
    return this.world.rules.test(this, condition);
  }

  /** A value's type, less what has been ruled out. */
  narrowed({ code, type }: Value): Type {
    return this.known?.get(code) ?? type;
  }

  /** Notes that a path has been given a value. */
  noteAssignment(path: string, type: Type): void {
    for (const other of this.known?.keys() ?? [])
      if (`${other}.`.startsWith(`${path}.`)) this.known?.delete(other);
    if (isPath(path)) this.known?.set(path, type);
  }
}

/** Whether TypeScript narrows it. */
export const isPath = (code: string): boolean => /^[A-Za-z_][\w.]*$/.test(code);

/** What is known where two ways meet. */
export function merged(a: Known | null, b: Known | null): Map<string, Type> | null {
  if (a === null || b === null) return (a ?? b) && new Map(a ?? b);
  return new Map(
    [...a].flatMap(([path, type]) => (b.has(path) ? [[path, union(type, b.get(path) ?? [])]] : [])),
  );
}
