import type { Node } from "@babel/types";
import { getOrCreate } from "../../infra/lists.ts";
import type { IndexedCode } from "../code-index.ts";
import { readStepMarks } from "../specs/step-marks.ts";
import { withBraces } from "./bracing.ts";
import { toWorkingMarks } from "./marks.ts";
import type { Plan, PlannedStep } from "./plan.ts";
import { type Parsed, parseCode, type Replacement, replaced } from "./syntax.ts";
import { type List, type Unit, UnitReader, unitsIn } from "./units.ts";
import type { Workspace } from "./workspace.ts";

/** One function of an algorithm, as it stands at one moment. */
export interface Routine extends Parsed {
  readonly name: string;
  readonly key: string;
  readonly node: Node;
  readonly body: List;
}

/** Our functions for one algorithm of a spec, with marks that name the steps of a plan. */
export class AlgorithmCode {
  readonly plan: Plan;
  /** The names of those that hold only some of its steps. */
  readonly parts: ReadonlySet<string>;
  readonly #callees: ReadonlySet<string>;
  readonly #keys = new Map<string, string>();
  readonly #originals = new Map<string, string>();
  readonly #read = new Map<string, Routine>();
  readonly #routines = new WeakMap<List, Routine>();
  readonly #roots: readonly string[];
  #texts = new Map<string, string>();

  constructor(plan: Plan, marked: readonly IndexedCode[], workspace: Workspace) {
    this.plan = plan;
    const reached = marked.filter(({ key }) => workspace.isPatchable(key));
    const nameOf = ({ key }: IndexedCode) => workspace.entryOf(key) ?? workspace.nameOf(key);
    const hasWhole = reached.some(({ entry, range }) => entry && !range);
    this.parts = new Set(reached.filter(({ entry, range }) => range || (!entry && hasWhole)).map(nameOf));
    this.#callees = new Set(
      [...this.parts].map((name) => (name in workspace.index.algorithms ? `ua.${name}` : name)),
    );
    for (const code of reached.filter((one, at) => reached.findIndex(({ key }) => key === one.key) === at)) {
      const isOurs = ({ link, title }: Pick<IndexedCode, "link" | "title">) =>
        reached.some((one) => one.key === code.key && one.link === link && one.title === title);
      const text = workspace.textOf(code.key);
      const links = workspace.index.marked.filter(({ key }) => key === code.key);
      const first = (links.find(({ entry }) => entry) ?? links[0]) as IndexedCode;
      const marks = readStepMarks("", `// ${first.link}${first.title ? ` "${first.title}"` : ""}\n${text}`)
        .filter(isOurs)
        .flatMap((one) => one.marks.map((mark) => ({ ...mark, line: mark.line - 1 })));
      this.#keys.set(nameOf(code), code.key);
      this.#originals.set(
        nameOf(code),
        withBraces(
          plan,
          toWorkingMarks(plan, text, marks, ({ pinned }) => pinned),
          this.#callees,
        ),
      );
    }
    this.reset();
    const called = this.routines.flatMap(({ name, body }) =>
      unitsIn(body).flatMap(({ calls }) => calls.filter((one) => one !== name)),
    );
    this.#roots = [...this.#texts.keys()]
      .filter((name) => !called.includes(name))
      .sort((a, b) => Number(this.parts.has(a)) - Number(this.parts.has(b)));
  }

  /** Undoes every edit. */
  reset(): void {
    this.#texts = new Map(this.#originals);
  }

  get routines(): Routine[] {
    return [...this.#texts.keys()].map((name) => this.routine(name));
  }

  get originals(): Routine[] {
    return [...this.#originals.keys()].map((name) => this.original(name));
  }

  get edited(): Routine[] {
    return this.routines.filter(({ name, text }) => text !== this.#originals.get(name));
  }

  /** Those that no other calls. The whole algorithm's is the first. */
  get roots(): Routine[] {
    return this.#roots.map((name) => this.routine(name));
  }

  routine(name: string): Routine {
    return this.#routineWith(name, this.#texts.get(name) as string);
  }

  original(name: string): Routine {
    return this.#routineWith(name, this.#originals.get(name) as string);
  }

  routineOf(list: List): Routine {
    return list.owner ? this.routineOf(list.owner.list) : (this.#routines.get(list) as Routine);
  }

  edit({ name, text }: Routine, ...replacements: Replacement[]): void {
    this.#texts.set(name, replaced(text, replacements));
  }

  /** For a part whose code has moved into its caller. */
  drop(name: string): void {
    this.#texts.delete(name);
  }

  /** The lists in a unit, and the bodies of the parts that it calls. */
  innerLists({ lists, calls }: Unit, passed: readonly string[] = []): List[] {
    const called = calls.filter((name) => this.#texts.has(name) && !passed.includes(name));
    return [...lists, ...[...new Set(called)].map((name) => this.routine(name).body)];
  }

  /** The units that run as part of one, itself first. */
  reach(unit: Unit, passed: readonly string[] = []): Unit[] {
    const path = [...passed, this.routineOf(unit.list).name];
    return [
      unit,
      ...this.innerLists(unit, path).flatMap(({ units }) =>
        units.flatMap((inner) => this.reach(inner, path)),
      ),
    ];
  }

  /** The steps that some units carry out or stand for, at any depth. */
  stepsIn(...units: readonly Unit[]): PlannedStep[] {
    return [...new Set(units.flatMap((unit) => this.reach(unit).flatMap(({ marks }) => marks)))];
  }

  #routineWith(name: string, text: string): Routine {
    return getOrCreate(this.#read, text, () => {
      const parsed = parseCode(text);
      const body = new UnitReader(this.plan, parsed, this.#callees).body();
      const routine = {
        ...parsed,
        name,
        key: this.#keys.get(name) as string,
        node: parsed.statements[0] as Node,
        body,
      };
      this.#routines.set(body, routine);
      return routine;
    });
  }
}
