import { boundNames } from "../../infra/bound-names.ts";
import { getOrCreate } from "../../infra/lists.ts";
import { freeReferences } from "../references.ts";
import type { AlgorithmCode } from "./algorithm-code.ts";
import { danglingIn, declaredIn, innermostUnit } from "./checks.ts";
import type { HoleRequest } from "./holes.ts";
import { inlinePart } from "./inline.ts";
import { lastCalls, mendLastCalls } from "./last-calls.ts";
import { Obstacle, type Remedy } from "./obstacle.ts";
import type { PlannedStep } from "./plan.ts";
import { attempt, carriedCode, type Job } from "./rewrite.ts";
import { type Span, spansOf } from "./spans.ts";
import { changedConstant, holeFor, type ListEdits, leaveHole, splice } from "./splice.ts";
import type { StepWriter } from "./step-writer.ts";
import { HOLE_START } from "./syntax.ts";
import type { Workspace } from "./workspace.ts";

/** What became of an algorithm's edits, beside the changes to its code. */
export interface AlgorithmResult {
  /** The edits that are made by giving a constant another value. */
  readonly constants: Map<PlannedStep, [name: string, value: string]>;
  readonly lists: ListEdits;
  /** The edits that were given up, each with its hole. */
  readonly holes: Map<PlannedStep, HoleRequest>;
  /** Those holes that have no place in our code. */
  readonly unplaced: HoleRequest[];
  readonly inlined: readonly string[];
}

/** An obstacle, and the edits that met it. */
interface Setback {
  readonly causes: readonly PlannedStep[];
  readonly obstacle: Obstacle;
}

/**
 * Makes the edits of one algorithm. When one meets an obstacle, the whole is begun again with that obstacle's remedy,
 * and when it has no remedy left, with that edit as a hole.
 */
export class AlgorithmDrafter {
  readonly #code: AlgorithmCode;
  readonly #writer: StepWriter;
  readonly #workspace: Workspace;
  readonly #remedies = new Map<PlannedStep, Remedy[]>();
  readonly #givenUp = new Map<PlannedStep, string>();
  readonly #inlined: string[] = [];
  /** The parts that must stay as they are called. */
  readonly #stuck = new Set(Object.keys(lastCalls));

  constructor(code: AlgorithmCode, writer: StepWriter, workspace: Workspace) {
    this.#code = code;
    this.#writer = writer;
    this.#workspace = workspace;
  }

  draft(edits: readonly PlannedStep[]): AlgorithmResult {
    for (;;) {
      const result = {
        constants: new Map(),
        lists: new Map(),
        holes: new Map(),
        unplaced: [],
        inlined: this.#inlined,
      };
      const setback = this.#attempt(edits, result);
      if (setback === undefined) {
        mendLastCalls(this.#code);
        return result;
      }
      this.#remedy(setback);
    }
  }

  #canInline(name: string): boolean {
    return this.#code.parts.has(name) && !this.#inlined.includes(name) && !this.#stuck.has(name);
  }

  #remedy({ causes, obstacle: { message, remedy } }: Setback): void {
    const open = causes.filter((cause) => !this.#givenUp.has(cause));
    const [cause] = open;
    if (remedy.inline && this.#canInline(remedy.inline)) {
      this.#inlined.push(remedy.inline);
      return;
    }
    if (cause === undefined) throw new Error(`A hole could not be left: ${message}`);
    const tried = getOrCreate(this.#remedies, cause, () => []);
    const stepsOf = ({ join = [], translate = [] }: Remedy) => [...join, ...translate];
    const known = [cause, ...tried.flatMap(stepsOf)];
    if (
      stepsOf(remedy).some((step) => !known.includes(step)) &&
      stepsOf(remedy).every(({ parent }) => parent)
    )
      tried.push(remedy);
    else {
      for (const one of open) {
        this.#givenUp.set(one, message);
        this.#remedies.delete(one);
      }
    }
  }

  #attempt(edits: readonly PlannedStep[], result: AlgorithmResult): Setback | undefined {
    const code = this.#code;
    code.reset();
    for (const name of [...this.#inlined]) {
      if (attempt(() => [inlinePart(code, name)])) continue;
      this.#stuck.add(name);
      this.#inlined.splice(this.#inlined.indexOf(name), 1);
    }
    const job: Job = {
      code,
      writer: this.#writer,
      carried: carriedCode(code),
      canInline: (name) => this.#canInline(name),
    };
    for (const edit of edits) {
      const constant = changedConstant(job, edit, this.#workspace);
      if (constant) result.constants.set(edit, constant);
    }
    const spans = spansOf(
      edits.filter((edit) => !result.constants.has(edit)),
      this.#remedies,
    );
    // A variable that moves up must leave its old place before it is declared in its new one.
    const isRemoval = (span: Span) => span.steps.every(({ change }) => change === "removed");
    const blame = new Map<string, Span>();
    const holes: Span[] = [];
    for (const span of [...spans.filter(isRemoval), ...spans.filter((one) => !isRemoval(one))]) {
      const covering = holes.find(({ steps }) => steps.some((step) => span.steps[0]?.isUnder(step)));
      const reason = span.causes
        .map((cause) => this.#givenUp.get(cause) ?? this.#givenUp.get(cause.twin ?? cause))
        .find(Boolean);
      const before = new Map(code.routines.map((routine) => [routine.name, routine]));
      if (covering) {
        for (const cause of span.causes)
          result.holes.set(cause, result.holes.get(covering.causes[0] as PlannedStep) as HoleRequest);
      } else if (reason) {
        const request = holeFor(job, span, reason);
        for (const cause of span.causes) result.holes.set(cause, request);
        if (leaveHole(job, span, reason, edits)) holes.push(span);
        else result.unplaced.push(request);
      } else {
        try {
          splice(job, span, this.#workspace, result.lists);
          for (const { name, node } of code.routines.filter(
            (routine) => routine !== before.get(routine.name),
          )) {
            const [old, now] = [declaredIn(before.get(name)?.node ?? node), declaredIn(node)];
            for (const variable of old.filter((one) => !now.includes(one))) blame.set(variable, span);
            blame.set(` ${name}`, span);
          }
        } catch (error) {
          if (error instanceof SyntaxError)
            return {
              causes: span.causes,
              obstacle: new Obstacle(
                `its code would clash with the model's (${error.message.replace(/\.? \(\d+:\d+\)$/, "")})`,
              ),
            };
          if (error instanceof Obstacle) return { causes: span.causes, obstacle: error };
          throw error;
        }
      }
    }
    return this.#dangling(blame) ?? this.#overFill(job, spans, result);
  }

  /** The editor's code for a step stays, even once the step could be translated. */
  #overFill(job: Job, spans: readonly Span[], { holes }: AlgorithmResult): Setback | undefined {
    const { book } = this.#writer;
    const present = this.#code.edited.map(({ text }) => text).join();
    const span = spans.find((one) => {
      const id = book.idOf(holeFor(job, one, ""));
      return (
        !one.causes.some((cause) => holes.has(cause)) &&
        book.fillOf(id) !== undefined &&
        !present.includes(id)
      );
    });
    return span && { causes: span.causes, obstacle: new Obstacle("you have filled it") };
  }

  /** The first use of a variable that the edits have taken away. */
  #dangling(blame: ReadonlyMap<string, Span>): Setback | undefined {
    const code = this.#code;
    const all = [
      ...code.routines,
      ...[...code.routines.map(({ name }) => name), ...this.#inlined].map((name) => code.original(name)),
    ];
    const outer = new Set(
      all.slice(code.routines.length).flatMap(({ node }) => freeReferences(node).map(({ name }) => name)),
    );
    const locals = new Set(
      [...all.flatMap(({ node }) => declaredIn(node)), ...blame.keys()].filter(
        (name) => !outer.has(name) && name !== "ua",
      ),
    );
    for (const routine of code.edited) {
      for (const { name, start } of danglingIn(routine, locals)) {
        const unit = innermostUnit(routine, start);
        const span = blame.get(name) ?? blame.get(` ${routine.name}`);
        const [, id = ""] =
          new RegExp(`^${HOLE_START}(\\w+-\\w+)`).exec(routine.text.slice(unit?.start)) ?? [];
        if (span === undefined || this.#writer.book.fillOf(id) !== undefined) continue;
        const isCopy = unit?.marks.length === 0 && unit.statements.every((one) => boundNames(one).length > 0);
        const users = isCopy ? [] : (unit?.marks.filter(({ change }) => change === "same") ?? []);
        return {
          causes: span.causes,
          obstacle: new Obstacle(`other code of the model still uses ${name}`, { translate: users }),
        };
      }
    }
    return undefined;
  }
}
