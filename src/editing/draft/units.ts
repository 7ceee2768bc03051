import type { Node, SwitchCase } from "@babel/types";
import { boundNames } from "../../infra/bound-names.ts";
import { freeReferences } from "../references.ts";
import { childrenOf, textOf } from "../translate/syntax-trees.ts";

import { readMark } from "./marks.ts";
import { isOtherwise, type Plan, type PlannedStep } from "./plan.ts";
import { HOLE_END, HOLE_START, isWithin, nodesIn, type Parsed, type Range, rangeOf } from "./syntax.ts";

/** The statements that a mark stands for, with their comments. It is the least that is moved or replaced. */
export interface Unit extends Range {
  readonly list: List;
  /** For a clause of an `if` that is a step of its own, only that clause is in the range. */
  readonly statements: readonly Node[];
  /** The steps that its own marks name, without those of the lists in it. */
  readonly marks: readonly PlannedStep[];
  readonly lists: readonly List[];
  /** The names of the parts that it calls outside those lists. */
  readonly calls: readonly string[];
  readonly isElse: boolean;
}

/** The statements of a block or a case, or the cases of a switch. */
export interface List extends Range {
  readonly node: Node;
  readonly owner: Unit | null;
  readonly units: readonly Unit[];
}

interface Group {
  start: number;
  end: number;
  readonly statements: Node[];
  /** Whether a statement without a mark can join it. */
  isOpen: boolean;
  isElse?: boolean;
}

/** The `if` of each clause, and then the body of any last `else`. */
export function clausesOf(node: Node): Node[] {
  return node.type === "IfStatement" && node.alternate ? [node, ...clausesOf(node.alternate)] : [node];
}

/** Reads one declaration as units. */
export class UnitReader {
  readonly #plan: Plan;
  readonly #parsed: Parsed;
  /** How its algorithm's parts are called: `ua.name` for an entry, and `name` for a helper. */
  readonly #callees: ReadonlySet<string>;

  constructor(plan: Plan, parsed: Parsed, callees: ReadonlySet<string>) {
    this.#plan = plan;
    this.#parsed = parsed;
    this.#callees = callees;
  }

  body(): List {
    const root = this.#parsed.statements[0] as Node;
    return this.#list(nodesIn(root).find(({ type }) => type === "BlockStatement") ?? root, null);
  }

  /** The end of a statement, with any comment after it on its line. */
  endOf(node: Node): number {
    const { end } = rangeOf(node);
    return end + (/^ *\/\/.*/.exec(this.#parsed.text.slice(end, end + 300))?.[0].length ?? 0);
  }

  marksIn(range: Range): PlannedStep[] {
    return this.#comments(range).flatMap(({ value }) => readMark(this.#plan, `//${value}`)?.steps ?? []);
  }

  callsIn(node: Node, entered?: (node: Node) => boolean): string[] {
    return nodesIn(node, entered).flatMap((one) => {
      const callee = one.type === "CallExpression" ? textOf(this.#parsed.text, one.callee) : "";
      return this.#callees.has(callee) ? callee.replace(/^ua\./, "") : [];
    });
  }

  #comments(range: Range): Parsed["comments"] {
    return this.#parsed.comments.filter((comment) => isWithin(comment, range));
  }

  #list(node: Node, owner: Unit | null): List {
    const { text } = this.#parsed;
    const units: Unit[] = [];
    const whole = rangeOf(node);
    const head =
      node.type === "SwitchCase" ? node.test : node.type === "SwitchStatement" ? node.discriminant : null;
    const opening = text.indexOf(node.type === "SwitchCase" ? ":" : "{", head?.end ?? whole.start) + 1;
    const start = this.endOf({ ...node, end: opening });
    const list = {
      node,
      owner,
      units,
      start,
      end: node.type === "SwitchCase" ? this.endOf(node) : whole.end - 1,
    };
    const statements = childrenOf(node).filter((child) => child !== head);
    for (const group of this.#groups(statements, list))
      units.push(...this.#clauses(group).map((clause) => this.#unit(clause, list)));
    return list;
  }

  #groups(statements: readonly Node[], list: List): Group[] {
    const groups: Group[] = [];
    let [position, isInHole] = [list.start, false];
    /** The comments before a statement open groups, and the last of them may take it. */
    const readComments = (end: number): Group | undefined => {
      let taker: Group | undefined;
      for (const comment of this.#comments({ start: position, end })) {
        const text = `//${comment.value}`;
        const mark = readMark(this.#plan, text);
        const last = groups.at(-1);
        if (last && (isInHole || (taker && !mark && !/^\/\/ (Ours|hole)/.test(text)))) last.end = comment.end;
        else {
          groups.push({
            start: comment.start,
            end: comment.end,
            statements: [],
            isOpen: !text.startsWith(HOLE_START),
          });
          taker = mark?.hasCode === false ? undefined : groups.at(-1);
        }
        if (text.startsWith(HOLE_START)) isInHole = true;
        if (text.startsWith(HOLE_END)) [isInHole, taker] = [false, undefined];
      }
      return isInHole ? groups.at(-1) : taker;
    };
    for (const statement of statements) {
      const [{ start, end: bare }, end] = [rangeOf(statement), this.endOf(statement)];
      const taker = readComments(start);
      const hasOwnComment =
        /§|Ours/.test(this.#parsed.text.slice(bare, end)) && clausesOf(statement).length === 1;
      const isTaken = taker && (isInHole || !hasOwnComment || this.marksIn(taker).length === 0);
      const last = groups.at(-1);
      const joins = !taker && last && this.#joins(last, statement, statement === statements.at(-1), list);
      if (last && (isTaken || joins)) {
        last.statements.push(statement);
        last.end = end;
      } else
        groups.push({
          start,
          end,
          statements: [statement],
          isOpen: hasOwnComment || statement.type === "SwitchCase",
        });
      position = end;
    }
    readComments(list.end);
    return groups;
  }

  /** Whether a statement with no comment above it carries on from the group before. */
  #joins(group: Group, statement: Node, isLast: boolean, list: List): boolean {
    if (statement.type === "SwitchCase")
      return (group.statements.at(-1) as SwitchCase)?.consequent?.length === 0;
    const range = { start: statement.start ?? 0, end: this.endOf(statement) };
    if (
      !group.isOpen ||
      group.statements.length === 0 ||
      /§|\/\/ Ours/.test(this.#parsed.text.slice(range.start, range.end))
    )
      return false;
    if (isLast && statement.type === (list.owner ? "BreakStatement" : "ReturnStatement")) return false;
    const declares = ({ type }: Node) => type === "VariableDeclaration";
    if (!declares(statement)) return true;
    const declared = group.statements.every(declares) ? group.statements.flatMap(boundNames) : [];
    return (
      this.#parsed.text.startsWith("//", group.start) &&
      freeReferences(statement).some(({ name }) => declared.includes(name))
    );
  }

  /** An `if` whose clauses are steps of their own is a unit for each. */
  #clauses(group: Group): Group[] {
    const clauses = group.statements.length === 1 ? clausesOf(group.statements[0] as Node) : [];
    if (clauses.length < 2 || (!group.isOpen && this.#parsed.text.startsWith(HOLE_START, group.start)))
      return [group];
    let { start } = group;
    const split = clauses.map((node, index): Group => {
      const end =
        index === clauses.length - 1
          ? group.end
          : this.endOf(node.type === "IfStatement" ? node.consequent : node);
      const clause = { start, end, statements: [node], isOpen: false, isElse: index > 0 };
      start = end + this.#parsed.text.slice(end).search(/\S/);
      return clause;
    });
    const marks = split.map((clause) => this.marksIn(clause));
    const isOwnStep = (own: PlannedStep[], index: number) => {
      const earlier = marks.slice(0, index).flat();
      const isClause = (step: PlannedStep) =>
        step.isBranch || isOtherwise(step.old) || isOtherwise(step.now) || !step.text;
      const isNew = (step: PlannedStep) => !earlier.some((one) => one === step || one.isUnder(step));
      const heads = own.flatMap((step) => [step, step.parent as PlannedStep]).filter(isNew);
      return own.length > 0 && own.every(isNew) && (index === 0 || heads.some(isClause));
    };
    return marks.every(isOwnStep) ? split : [group];
  }

  #unit({ start, end, statements, isElse = false }: Group, list: List): Unit {
    const range = { start, end };
    const isHole = this.#parsed.text.startsWith(HOLE_START, start);
    const isCases = list.node.type === "SwitchStatement";
    const isList = (node: Node) =>
      /^(BlockStatement|SwitchStatement)$/.test(node.type) ||
      (isCases &&
        node.type === "SwitchCase" &&
        node.consequent.length > 0 &&
        node.consequent[0]?.type !== "BlockStatement");
    const entered = (node: Node) => !isList(node) && rangeOf(node).start < end;
    const [lists, marks] = [[] as List[], [] as PlannedStep[]];
    const calls = isHole ? [] : statements.flatMap((statement) => this.callsIn(statement, entered));
    const unit = { start, end, list, statements, marks, lists, calls, isElse };
    const inner = isHole ? [] : statements.flatMap((statement) => nodesIn(statement, entered));
    for (const node of inner)
      if (isList(node) && rangeOf(node).start < end) lists.push(this.#list(node, unit));
    for (const comment of this.#comments(range))
      if (!lists.some((one) => isWithin(comment, one))) marks.push(...this.marksIn(comment));
    return unit;
  }
}

/** The units of a list at every depth, in the order of the text. */
export function unitsIn({ units }: List): Unit[] {
  return units.flatMap((unit) => [unit, ...unit.lists.flatMap(unitsIn)]);
}
