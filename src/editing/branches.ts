import type * as Types from "@babel/types";
import { getOrCreate } from "../infra/lists.ts";
import type { SourceText } from "../scenario/load/source-text.ts";
import { type Statement, statementsOf } from "./statements.ts";

/** The module under which a compiled patch finds `branches`. */
export const branchesModule = "uasim:branches";

/** Told of a place that is reached, or of a condition's outcome. By returning true it makes that condition fail. */
export type Listener = (place: string, outcome?: boolean) => boolean;

/** Where users' patches report which of their statements run, and which way their conditions go. `diff` listens. */
export const branches = {
  listener: null as Listener | null,
  /** How many patch files are being loaded, and the places that have run while one was. */
  loading: 0,
  reachedOnLoad: new Set<string>(),
  reach(place: string): void {
    if (branches.listener) branches.listener(place);
    else if (branches.loading > 0) branches.reachedOnLoad.add(place);
  },
  test<Value>(place: string, value: Value): Value | false {
    return branches.listener?.(place, Boolean(value)) ? false : value;
  },
};

export function listening<Result>(listener: Listener, work: () => Result): Result {
  const outer = branches.listener;
  branches.listener = listener;
  try {
    return work();
  } finally {
    branches.listener = outer;
  }
}

const sourceNumbers = new WeakMap<SourceText, number>();
let sources = 0;

/** What a node is reported as: when it is about to run, when it has been passed, or as a condition. */
export function placeOf(source: SourceText, { start, end }: Types.Node, when: "at" | "after" | "if"): string {
  if (!sourceNumbers.has(source)) sourceNumbers.set(source, sources++);
  return `${sourceNumbers.get(source)} ${when} ${start}-${end}`;
}

interface File {
  readonly ast: Types.File;
  readonly scope: { generateUidIdentifier(name: string): Types.Identifier };
}

/** Makes a Babel plugin that has each statement and each condition of a source reported. */
export const markBranches =
  (source: SourceText) =>
  ({ types: t }: { types: typeof Types }): object => ({
    visitor: {},
    pre({ ast: { program }, scope }: File): void {
      const reporter = scope.generateUidIdentifier("branches");
      const call = (method: string, place: string, ...rest: Types.Expression[]) =>
        t.callExpression(t.memberExpression(t.cloneNode(reporter), t.identifier(method)), [
          t.stringLiteral(place),
          ...rest,
        ]);
      const reach = (node: Types.Node, when: "at" | "after") => call("reach", placeOf(source, node, when));
      const statements = statementsOf(program);
      const lists = new Map<readonly Types.Node[], Types.Node[]>();

      for (const { node, kind, replace } of statements.flatMap(({ operands }) => operands)) {
        const marked =
          kind === "value"
            ? t.sequenceExpression([reach(node, "at"), node])
            : call("test", placeOf(source, node, "if"), node);
        replace(marked);
      }

      function mark({ node, siblings, replace }: Statement): void {
        if (siblings) getOrCreate(lists, siblings, () => []).push(node);
        else if (t.isExpression(node)) replace(t.sequenceExpression([reach(node, "at"), node]));
        else replace(t.blockStatement([t.expressionStatement(reach(node, "at")), node as Types.Statement]));
      }

      statements.forEach(mark);
      for (const [siblings, nodes] of lists) {
        const list = siblings as Types.Node[];
        const last = nodes.at(-1) as Types.Node;
        if (t.isSwitchCase(last)) continue;
        for (const node of nodes)
          list.splice(list.indexOf(node), 0, t.expressionStatement(reach(node, "at")));
        list.push(t.expressionStatement(reach(last, "after")));
      }
      for (const { node } of statements)
        if (t.isSwitchCase(node)) node.consequent.unshift(t.expressionStatement(reach(node, "at")));
      const module = t.callExpression(t.identifier("require"), [t.stringLiteral(branchesModule)]);
      program.body.unshift(t.variableDeclaration("var", [t.variableDeclarator(reporter, module)]));
    },
  });
