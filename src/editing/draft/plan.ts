import type { Passage } from "../prose/passages.ts";
import type { Step, StepOutline } from "../prose/steps.ts";
import type { StepAccount } from "../specs/account.ts";
import { align } from "../specs/alignment.ts";
import { isInModel } from "../specs/standings.ts";
import { stepChangesBetween } from "../specs/step-changes.ts";
import type { AlgorithmMap } from "../specs/step-map.ts";
import type { StepMark } from "../specs/step-marks.ts";

/** A step of the pinned algorithm, or one that the change adds to it. */
export class PlannedStep {
  /** What our code's marks call it while it is edited. */
  readonly id: number;
  readonly parent: PlannedStep | null;
  readonly children: PlannedStep[] = [];
  change: "same" | "reworded" | "added" | "removed" = "same";
  /** Its number at the pin, and what the model does about it. */
  pinned: string | undefined;
  mark: StepMark | undefined;
  whyLeftOut: string | undefined;
  /** Whether `old` has the pin's words. */
  isCurrent = false;
  /** A step that came into the pin after the branch left it has neither. */
  old: Step | undefined;
  now: Step | undefined;
  /** A step that moves is removed in one place and added in another. Each has the other here. */
  twin: PlannedStep | undefined;

  constructor(id: number, parent: PlannedStep | null) {
    this.id = id;
    this.parent = parent;
  }

  get text(): string {
    return (this.now ?? this.old)?.text ?? "";
  }

  /** Itself, and its substeps at every depth, in the order of the text. */
  get subtree(): PlannedStep[] {
    return [this, ...this.children.flatMap((child) => child.subtree)];
  }

  get siblings(): PlannedStep[] {
    return this.parent?.children ?? [];
  }

  get isBranch(): boolean {
    return ((this.now ?? this.old)?.conditions.length ?? 0) > 0;
  }

  isUnder(other: PlannedStep): boolean {
    return this.parent !== null && (this.parent === other || this.parent.isUnder(other));
  }
}

export const isOtherwise = (step: Step | undefined): boolean =>
  step !== undefined && step.conditions.length === 0 && /^(otherwise|else)\b/i.test(step.text);

/** A change to a step that has no counterpart at the pin, or that the pin has already. */
export interface StrayEdit {
  readonly how: "added" | "removed" | "reworded";
  readonly step: Step;
  readonly reason: string;
}

const ALREADY = "the commit that the model follows has this change already";
const ELSEWHERE = "the commit that the model follows does not have this text";

/** The pinned algorithm's steps, with a change from some other revision laid over them. */
export class Plan {
  readonly nodes: PlannedStep[] = [];
  readonly root: PlannedStep;
  readonly strays: StrayEdit[] = [];
  readonly passage: Passage;
  readonly #changed: readonly StepAccount[];
  readonly #prints = new Map<PlannedStep, string>();
  readonly #nodeOf = new Map<Step, PlannedStep>();
  readonly #earlier = new Map<Step, Step>();
  readonly #stayed = new Set<Step>();

  constructor(
    { outline, homes }: AlgorithmMap,
    before: Passage,
    after: Passage,
    changed: readonly StepAccount[],
  ) {
    this.passage = after;
    this.#changed = changed;
    this.root = Object.assign(this.#make(null), { pinned: "", old: before.body, now: after.body });
    for (const step of outline.steps) this.#pin(step, homes.get(step.number)?.mark);
    const numbered = (steps: readonly Step[], number?: string) => steps.find((one) => one.number === number);
    const [toPin, toAfter] = [outline, after].map(
      ({ steps }) => stepChangesBetween(before.steps, steps).numbers,
    );
    for (const old of before.steps) {
      const [node, now] = [
        this.pinnedAs(toPin?.get(old.number)),
        numbered(after.steps, toAfter?.get(old.number)),
      ];
      if (node)
        this.#nodeOf.set(
          old,
          Object.assign(node, { old, isCurrent: this.#prints.get(node) === old.fingerprint }),
        );
      if (now) this.#earlier.set(now, old);
    }
    this.#merge(this.root, before.body, after.body);
    this.#remove(before.body);
  }

  pinnedAs(number: string | undefined): PlannedStep | undefined {
    return number === undefined ? undefined : this.nodes.find(({ pinned }) => pinned === number);
  }

  /** The steps that the change touches, in the order of the text. What is added or removed takes its substeps with it. */
  get edits(): PlannedStep[] {
    const isCarried = ({ parent }: PlannedStep) => parent?.change === "added" || parent?.change === "removed";
    const isInert = ({ whyLeftOut, parent }: PlannedStep) =>
      whyLeftOut !== undefined && parent?.whyLeftOut !== undefined;
    return this.root.subtree.filter((node) => node.change !== "same" && !isCarried(node) && !isInert(node));
  }

  #make(parent: PlannedStep | null, at = parent?.children.length ?? 0): PlannedStep {
    const node = new PlannedStep(this.nodes.length, parent);
    this.nodes.push(node);
    parent?.children.splice(at, 0, node);
    return node;
  }

  #pin({ number, fingerprint }: StepOutline, mark: StepMark | undefined): void {
    const node = this.#make(this.pinnedAs(number.replace(/\.?\d+$/, "")) ?? this.root);
    this.#prints.set(node, fingerprint);
    Object.assign(node, {
      pinned: number,
      mark,
      whyLeftOut: mark?.kind === "left out" ? mark.remark : undefined,
    });
  }

  #merge(parent: PlannedStep | undefined, old: Step, now: Step): void {
    const numbers = now.substeps.map((step) => this.#earlier.get(step)?.number ?? "");
    const pairs = align(
      old.substeps.map(({ number }) => number),
      numbers,
    );
    const stayed = pairs.flatMap(([i, j]) => (i === null ? [] : (now.substeps[j ?? -1] ?? [])));
    const nodeOf = (step: Step) =>
      stayed.includes(step) ? this.#nodeOf.get(this.#earlier.get(step) as Step) : undefined;
    let previous: PlannedStep | undefined;
    for (const [index, step] of now.substeps.entries()) {
      const [earlier, node] = [this.#earlier.get(step), nodeOf(step)];
      if (earlier && stayed.includes(step)) {
        this.#keep(node, earlier, step);
        this.#merge(node, earlier, step);
        previous = node ?? previous;
        continue;
      }
      const next = now.substeps.slice(index).map(nodeOf).find(Boolean);
      const neighbour = previous ?? next;
      const home = neighbour?.parent ?? parent;
      const isInPin = home?.children.some((one) => !one.old && this.#prints.get(one) === step.fingerprint);
      if (home === undefined || isInPin) {
        this.strays.push({
          how: "added",
          step,
          reason: isInPin ? ALREADY : "the step that it is under has gone since",
        });
        continue;
      }
      const at = neighbour ? home.children.indexOf(neighbour) + (previous ? 1 : 0) : 0;
      previous = this.#add(home, step, at);
    }
  }

  #keep(node: PlannedStep | undefined, old: Step, now: Step): void {
    this.#stayed.add(old);
    if (node) node.now = now;
    const account = this.#changed.find(({ after }) => after === now);
    if (account?.how !== "reworded" || !isInModel(account)) return;
    const print = node && this.#prints.get(node);
    if (node?.isCurrent) Object.assign(node, { change: "reworded", whyLeftOut: undefined });
    else
      this.strays.push({
        how: "reworded",
        step: now,
        reason: print === now.fingerprint ? ALREADY : ELSEWHERE,
      });
  }

  #add(parent: PlannedStep, now: Step, at?: number): PlannedStep {
    const node = this.#make(parent, at);
    const old = this.#earlier.get(now);
    Object.assign(node, { change: "added", now });
    const twin = old && this.#nodeOf.get(old);
    if (twin && this.#prints.get(twin) === now.fingerprint) {
      [node.twin, twin.twin] = [twin, node];
      node.mark = twin.mark;
    }
    const account = this.#changed.find(({ after }) => after === now);
    node.whyLeftOut = account
      ? isInModel(account)
        ? undefined
        : account.reason
      : (parent.whyLeftOut ?? twin?.whyLeftOut);
    for (const step of now.substeps) this.#add(node, step);
    return node;
  }

  #remove({ substeps }: Step): void {
    for (const old of substeps) {
      const node = this.#nodeOf.get(old);
      if (this.#stayed.has(old)) this.#remove(old);
      else if (node && this.#prints.get(node) === old.fingerprint)
        for (const one of node.subtree) one.change = "removed";
      else this.strays.push({ how: "removed", step: old, reason: ELSEWHERE });
    }
  }
}
