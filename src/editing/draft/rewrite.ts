import type { Node } from "@babel/types";
import { boundNames } from "../../infra/bound-names.ts";
import type { Step } from "../prose/steps.ts";
import { freeReferences } from "../references.ts";
import { fullerAlgorithms } from "../translate/bindings/places.ts";
import type { Hole, Site, Translation } from "../translate/index.ts";
import { camelCase, isSameName } from "../translate/names.ts";
import { textOf } from "../translate/syntax-trees.ts";
import type { AlgorithmCode, Routine } from "./algorithm-code.ts";
import { declaredIn, saysExit } from "./checks.ts";
import { findRegion, hasCode } from "./locate.ts";
import { adoptMarks, markOf } from "./marks.ts";
import { Obstacle } from "./obstacle.ts";
import { isOtherwise, type PlannedStep } from "./plan.ts";
import { isWhole, type Span } from "./spans.ts";
import type { StepWriter } from "./step-writer.ts";
import { excerpt, hanging, indentAt, leaves, nodesIn, parseCode } from "./syntax.ts";
import { withOurKeys } from "./task-keys.ts";
import { type Unit, unitsIn } from "./units.ts";

/** Our code for a step that moves, taken before any edit. */
export interface Carried {
  readonly within: string;
  readonly code: string;
  /** The variables that it uses. */
  readonly reads: readonly string[];
}

/** All that one attempt at an algorithm's edits works with. */
export interface Job {
  readonly code: AlgorithmCode;
  readonly writer: StepWriter;
  readonly carried: ReadonlyMap<PlannedStep, Carried>;
  /** Whether a part has not yet been moved into its caller, and may be. */
  readonly canInline: (name: string) => boolean;
}

const SUBSTEPS = "$substeps$";

export function attempt<Result>(run: () => Result): Result | undefined {
  try {
    return run();
  } catch (error) {
    if (error instanceof Obstacle) return undefined;
    throw error;
  }
}

export function textOfUnits(routine: Routine, units: readonly Unit[]): string {
  return excerpt(routine.text, { start: units[0]?.start ?? 0, end: units.at(-1)?.end ?? 0 });
}

/** Our code for each step that moves with nothing changed in it. */
export function carriedCode(code: AlgorithmCode): Map<PlannedStep, Carried> {
  const carried = new Map<PlannedStep, Carried>();
  for (const step of code.plan.nodes) {
    const { twin, subtree } = step;
    const isIntact =
      twin?.subtree.length === subtree.length && subtree.every((one, at) => one.twin === twin.subtree[at]);
    if (step.change !== "added" || !twin || !isIntact || isOtherwise(step.now) || step.isBranch) continue;
    const units = attempt(() => findRegion(code, [twin])) ?? [];
    const [first] = units;
    if (
      !first ||
      units.some(
        ({ marks, list }) =>
          list.units[list.units.indexOf(first) + 1]?.isElse || marks.some((one) => twin.isUnder(one)),
      )
    )
      continue;
    const routine = code.routineOf(first.list);
    const locals = declaredIn(routine.node);
    const statements = units.flatMap((unit) => unit.statements);
    const used = statements.flatMap(freeReferences).map(({ name }) => name);
    const moved = textOfUnits(routine, units).replace(/(?<=§[\d,]*)\d+/g, (id) =>
      String(code.plan.nodes[Number(id)]?.twin?.id ?? id),
    );
    const reads = used.filter(
      (name) => locals.includes(name) && !statements.flatMap(boundNames).includes(name),
    );
    if (saysExit(twin) || !/\breturn\b/.test(moved))
      carried.set(step, { within: routine.name, code: moved, reads });
  }
  return carried;
}

/** An "If" that the model leaves out. The "Otherwise" after it always runs. */
const isNeverTaken = (step: PlannedStep | undefined): boolean =>
  step?.change === "same" && step.whyLeftOut !== undefined && /^if\b/i.test(step.text);

function withoutElse(code: string): string {
  const [, inner] = /^else \{\n {2}(.*)\n\}$/s.exec(code) ?? [];
  return inner?.replaceAll("\n  ", "\n") ?? code.replace(/^else\s+/, "");
}

/** Writes the code of a span's steps for one function. */
export class Rewriter {
  readonly #job: Job;
  readonly #span: Span;
  readonly #routine: Routine;
  /** Our code that is being replaced. */
  readonly #region: readonly Unit[];

  constructor(job: Job, span: Span, routine: Routine, region: readonly Unit[]) {
    this.#job = job;
    this.#span = span;
    this.#routine = routine;
    this.#region = region;
  }

  /** `before` and `after` are the function's code on each side. */
  write(steps: readonly PlannedStep[], before: string, after: string): string {
    const written: string[] = [];
    let waiting: string[] = [];
    for (const [index, step] of steps.entries()) {
      const next = steps.slice(index + 1).find(({ change }) => change !== "removed");
      const isChained = isOtherwise(next?.now);
      if (step.change === "removed") waiting.push(markOf([step], " removed"));
      else {
        const previous = steps.slice(0, index).findLast(({ change }) => change !== "removed");
        const isElse = isOtherwise(step.now) && !isNeverTaken(previous);
        if (isElse && !this.#takesElse(joined(written)))
          throw new Obstacle('the step before it is not an "If" that the model has');
        const code =
          this.#kept(step, isChained) ??
          this.#translated(step, `${before}${joined(written)}\n`, after, isElse);
        written.push(isElse ? code : withoutElse(code));
      }
      waiting.push(...this.#oursAfter(step));
      if (!isChained) [waiting, written[written.length]] = [[], waiting.join("\n")];
    }
    return joined(written);
  }

  /** A translation, or the obstacle that might be got round by giving the step another place. */
  vet(step: PlannedStep, translation: Translation, site: Site): void {
    const { code, canInline } = this.#job;
    const { name, text, body } = this.#routine;
    const isPart = code.parts.has(name);
    for (const hole of translation.holes) {
      const inline = this.#wantedParts(hole, site).find(canInline);
      if (inline) throw new Obstacle(hole.reason, { inline });
    }
    const awaited = this.#job.writer.unfinishedIn(translation.code);
    if (awaited)
      throw new Obstacle(
        `it calls "${awaited}", which has holes of its own: once those are filled, the next draft translates it`,
      );
    const isOwn = (variable: string) =>
      unitsIn(body).some(
        ({ marks, statements }) => marks.length > 0 && statements.flatMap(boundNames).includes(variable),
      ) ||
      !site.variables.some((one) => one.name === variable) ||
      text.includes(`return ${variable};`);
    const lost = translation.sets.find((set) => isPart && isSameName(set.name, set.spec) && !isOwn(set.name));
    if (lost)
      throw new Obstacle(`the model's code at this place has only a copy of ${lost.spec}`, { inline: name });
    // The part gives the variable's value as its result, which would pass over the steps after this one.
    const isLast = code
      .stepsIn(...body.units)
      .every(
        (other) =>
          code.plan.root.subtree.indexOf(other) <=
          code.plan.root.subtree.indexOf(step.subtree.at(-1) ?? step),
      );
    if (
      isPart &&
      canInline(name) &&
      !isLast &&
      !saysExit(step) &&
      /\breturn (?!refusal)/.test(translation.code) &&
      step.change === "added"
    )
      throw new Obstacle("the model's code would end early", { inline: name });
  }

  /** The parts whose code, if it were in their callers, might give a step what it lacks. */
  #wantedParts({ step, need }: Hole, site: Site): string[] {
    const { code } = this.#job;
    const { name } = this.#routine;
    const here = code.parts.has(name) ? [name] : [];
    const prose = [step, ...step.descendants];
    const mentioned = prose.flatMap(({ tokens }) =>
      tokens.flatMap((token) => (token.kind === "variable" ? camelCase(token.name) : [])),
    );
    const lacked = (need?.kind === "variable" ? [need.name] : mentioned).filter(
      (one) => !site.variables.some((ours) => isSameName(ours.name, one)),
    );
    const declares = ({ body }: Routine, isMarked: boolean) =>
      unitsIn(body).some(
        ({ marks, statements }) =>
          (marks.length > 0 || !isMarked) &&
          statements.flatMap(boundNames).some((one) => lacked.includes(one)),
      );
    const holders = code.routines
      .filter((other) => other.name !== name && declares(other, true))
      .map((other) => other.name);
    const isInCaller =
      holders.length > 0 ||
      code.roots.some(({ node }) => declaredIn(node).some((one) => lacked.includes(one)));
    const wantsCaller =
      need !== undefined ||
      isInCaller ||
      (site.returns === "void" && prose.some(({ text }) => /\breturn\b/i.test(text)));
    return [...holders.filter((holder) => code.parts.has(holder)), ...(wantsCaller ? here : [])];
  }

  #unitsOf(step: PlannedStep): Unit[] {
    const { code } = this.#job;
    return this.#region.filter((unit) => code.stepsIn(unit).some((one) => one === step || one.isUnder(step)));
  }

  /** The units of ours that stand among those of a step, or straight after them. */
  #oursAfter(step: PlannedStep): string[] {
    const [first, last] = [this.#region[0], this.#region.at(-1)];
    if (!first || !last || !this.#span.steps.includes(step)) return [];
    const all = first.list.units.filter((unit) => unit.start >= first.start && unit.end <= last.end);
    const own = this.#unitsOf(step);
    const isOurs = (unit: Unit) => !this.#region.includes(unit) && !this.#keptOurs.has(unit);
    const followsStep = (unit: Unit) =>
      own.includes(this.#region.findLast(({ start }) => start < unit.start) as Unit);
    const taken = all.filter((unit) => isOurs(unit) && followsStep(unit));
    for (const unit of taken) this.#keptOurs.add(unit);
    return taken.map((unit) => excerpt(this.#routine.text, unit));
  }

  readonly #keptOurs = new Set<Unit>();

  #keep(units: readonly Unit[]): string {
    const [first, last] = [units[0] as Unit, units.at(-1) as Unit];
    for (const unit of first.list.units)
      if (unit.start >= first.start && unit.end <= last.end) this.#keptOurs.add(unit);
    return textOfUnits(this.#routine, units);
  }

  /** Our own code for a step, if it can stand as it is. */
  #kept(step: PlannedStep, isChained: boolean): string | undefined {
    if (
      step.whyLeftOut !== undefined &&
      !isOtherwise(step.now) &&
      (step.change === "added" || !this.#span.steps.includes(step) || isNeverTaken(step))
    )
      return markOf([step], ` left out: ${step.whyLeftOut}`);
    const units = this.#unitsOf(step);
    const [first, last] = [units[0], units.at(-1)];
    const { code } = this.#job;
    if (
      step.change !== "same" ||
      !first ||
      !last ||
      this.#span.forced.includes(step) ||
      isWhole(step, this.#span)
    )
      return undefined;
    const isShared = code
      .stepsIn(...units)
      .some((other) => other !== step && !other.isUnder(step) && !step.isUnder(other));
    const hadElse = last.list.units[last.list.units.indexOf(last) + 1]?.isElse === true;
    const [only, ...others] = units.flatMap(({ statements }) => statements);
    const mayTakeElse =
      only?.type === "IfStatement" && others.length === 0 && !only.alternate && leaves(only.consequent);
    const isClause =
      first.isElse === isOtherwise(step.now ?? step.old) && (hadElse || mayTakeElse || !isChained);
    return !isShared && isClause && this.#span.steps.includes(step) ? this.#keep(units) : undefined;
  }

  #takesElse(code: string): boolean {
    try {
      return (
        parseCode(`function* steps() {\nfor (;;) {\n${code.replace(/\bbreak \w+;/g, "break;")}\nelse;\n}\n}`)
          .statements.length > 0
      );
    } catch {
      return false;
    }
  }

  /** Our code for the substeps of a step whose own words are translated. */
  #keptSubsteps(step: PlannedStep): string | undefined {
    const { code } = this.#job;
    const children = step.children.filter(({ change }) => change !== "added");
    if (
      step.change === "added" ||
      children.length === 0 ||
      isWhole(step, this.#span) ||
      !this.#span.steps.includes(step)
    )
      return undefined;
    const isBelow = (unit: Unit) => code.stepsIn(unit).some((one) => one.isUnder(step));
    const own = this.#unitsOf(step);
    const [head, ...others] = own.filter((unit) => hasCode(unit) && isBelow(unit));
    const [inner, ...more] = head?.lists.filter(({ units }) => units.some(isBelow)) ?? [];
    const isHead =
      inner &&
      others.length + more.length === 0 &&
      code.stepsIn(head as Unit).includes(step) &&
      !head?.marks.some((one) => one.isUnder(step));
    const units = isHead ? inner.units : own.filter(isBelow);
    // A part that the substeps call may have the step's own test too.
    const hasOwnCode = units.some((unit) =>
      code
        .reach(unit)
        .some(
          (one) =>
            one.marks.includes(step) &&
            (one !== unit || !isHead) &&
            hasCode(one) &&
            /\bif \(/.test(code.routineOf(one.list).text.slice(one.start, one.end)) &&
            !one.marks.some((other) => other.isUnder(step)),
        ),
    );
    if (units.length === 0 || hasOwnCode || (!isHead && others.length === 0 && head?.marks.includes(step))) {
      const inline = units
        .flatMap((unit) => code.reach(unit))
        .flatMap(({ calls }) => calls)
        .find(this.#job.canInline);
      throw new Obstacle(
        "the model's code for it cannot be told from that of its substeps",
        hasOwnCode && inline ? { inline } : { join: children },
      );
    }
    return this.#keep(units);
  }

  #translated(step: PlannedStep, before: string, after: string, isElse: boolean): string {
    const { code, writer, carried } = this.#job;
    const { plan } = code;
    const site = isElse
      ? writer.siteBetween(`${before}else {`, `}\n${after}`)
      : writer.siteBetween(before, after);
    const moved = carried.get(step);
    const fits = moved?.reads.every(
      (name) => name === "ua" || site.variables.some((one) => one.name === name),
    );
    if (
      moved &&
      fits &&
      (moved.within === this.#routine.name ||
        !/\b(return|yield|break|continue)\b|^\s*\w+ \S*= /m.test(moved.code))
    )
      return moved.code;
    const kept = this.#keptSubsteps(step);
    this.#checkReplaceable(step, kept);
    const stepOf = (prose: Step) => step.subtree.find(({ now }) => now === prose) as PlannedStep;
    const isSpecial = (one: PlannedStep) =>
      carried.has(one) || one.whyLeftOut !== undefined || one.change === "removed";
    const lists: PlannedStep[][] = [];
    const substeps = (steps: readonly Step[]): string | undefined => {
      const { parent, siblings } = stepOf(steps[0] as Step) ?? {};
      const isWholeList = siblings?.filter(({ now }) => now).length === steps.length;
      if (!siblings || !isWholeList || !((parent === step && kept) || siblings.some(isSpecial)))
        return undefined;
      return `${SUBSTEPS}${lists.push(siblings) - 1};\n${SUBSTEPS};`;
    };
    const translation = writer.translator.translateStep(step.now as Step, site, { substeps });
    this.vet(step, translation, site);
    const blocking = translation.holes.find(
      (hole) =>
        stepOf(hole.step)?.change !== "added" ||
        (hole.step === step.now &&
          hole.part === "step" &&
          (step.twin || this.#span.steps.some(({ change }) => change === "removed"))),
    );
    const inline = blocking && moved && [moved.within, this.#routine.name].find(this.#job.canInline);
    if (inline) throw new Obstacle(blocking.reason, { inline });
    if (blocking)
      throw new Obstacle(
        blocking.step === step.now && this.#span.causes.includes(step)
          ? blocking.reason
          : `the model's code for it is tied to step ${blocking.step.number}, and there ${blocking.reason}`,
      );
    this.#checkKeepsOurs(step, `${kept}\n${translation.code}`);
    if (kept && !translation.code.includes(SUBSTEPS))
      throw new Obstacle("its substeps could not be kept", { join: step.children });
    let text = writer.withHoles(
      plan.passage,
      adoptMarks(
        plan,
        withOurKeys(
          this.#withOurReason(step, translation.code),
          textOfUnits(this.#routine, this.#unitsOf(step)),
        ),
      ),
      (prose) => markOf([stepOf(prose)]),
    );
    const placeholder = /\$substeps\$(\d+);\n *\$substeps\$;/;
    for (let found = placeholder.exec(text); found; found = placeholder.exec(text)) {
      const [head, tail] = [text.slice(0, found.index), text.slice(found.index + found[0].length)];
      const list = lists[Number(found[1])] as PlannedStep[];
      const inner =
        kept && list === step.children ? kept : this.write(list, before + head, `${tail}\n${after}`);
      text = head + hanging(inner, indentAt(text, found.index)) + tail;
    }
    return [text, ...this.#otherDeclarations(step, text)].join("\n");
  }

  /** A step that fails on the same condition as before keeps the reason code that it had. */
  #withOurReason(step: PlannedStep, code: string): string {
    const conditionOf = (prose: Step | undefined) => /^.*, then /.exec(prose?.text ?? "")?.[0];
    const ours = this.#unitsOf(step).map((unit) => this.#routine.text.slice(unit.start, unit.end));
    const [reason, ...others] = ours.join().match(/(?<=\b(networkError|refusal)\()"[\w-]+"/g) ?? [];
    const isSame = step.children.length === 0 && conditionOf(step.old) === conditionOf(step.now);
    return reason && others.length === 0 && isSame
      ? code.replace(/(?<=\b(networkError|refusal)\(\s*)"proposal",\s*"[^"]*"/, reason)
      : code;
  }

  #checkReplaceable(step: PlannedStep, kept: string | undefined): void {
    for (const one of kept ? [step] : step.subtree) {
      const name = `step ${one.now?.number ?? one.pinned}`;
      if (one.change === "same" && !one.isCurrent)
        throw new Obstacle(
          `the model's code for it is tied to ${name} of the pinned text, which the branch does not have`,
        );
      if (one.change === "same" && one.mark?.kind === "erratum")
        throw new Obstacle(
          `the model's code for it is tied to ${name}, where the model departs from the text`,
        );
    }
    const ours = (text: string) =>
      text.match(/\/\/ Ours(?!: (from here on, the code|the result) of).*/g) ?? [];
    const dropped = this.#unitsOf(step).flatMap((unit) =>
      ours(this.#routine.text.slice(unit.start, unit.end)),
    );
    if (dropped.some((line) => !kept?.includes(line)))
      throw new Obstacle("the model has code of its own inside the step");
  }

  /** A call that the new code lacks must have done no more than its steps say. */
  #checkKeepsOurs(step: PlannedStep, written: string): void {
    const { code, canInline } = this.#job;
    const units = this.#unitsOf(step);
    const ours = textOfUnits(this.#routine, units);
    if (ours.includes("queueCallback(") && !/\bqueue/i.test(`${step.old?.text} ${written}`))
      throw new Obstacle("the model queues a task for it, since it has none for the steps around it");
    const fullerParts = code.routines.filter(
      ({ name, text }) => code.parts.has(name) && text.includes("// Ours"),
    );
    const lost = [...fullerAlgorithms, ...fullerParts.map(({ name }) => name)].find(
      (name) => ours.includes(`${name}(`) && !written.includes(`${name}(`),
    );
    if (lost)
      throw new Obstacle(
        `the model's ${lost} does more than the step says`,
        canInline(lost) ? { inline: lost } : {},
      );
  }

  /** What else our statement for a step took out of a record, beside the step's own variable. */
  #otherDeclarations(step: PlannedStep, written: string): string[] {
    const { text } = this.#routine;
    return this.#unitsOf(step).flatMap(({ statements }) =>
      statements.flatMap((statement) => {
        const { id, init } = (statement.type === "VariableDeclaration" && statement.declarations[0]) || {};
        if (id?.type !== "ObjectPattern" || !init || id.properties.length < 2) return [];
        const others = id.properties.filter(
          (one) => !new RegExp(`\\b${boundNames(one)[0]}\\b[^=]*= `).test(written),
        );
        return others.length > 0 && nodesIn(init as Node).length < 4
          ? `const { ${others.map((one) => textOf(text, one)).join(", ")} } = ${textOf(text, init)}; // Ours`
          : [];
      }),
    );
  }
}

/** Pieces of code in order, with each `else` on the line of the brace before it. */
export function joined(pieces: readonly string[]): string {
  return pieces
    .filter(Boolean)
    .join("\n")
    .replace(/\}\n *else\b/g, "} else");
}
