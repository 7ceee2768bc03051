import type { Node } from "@babel/types";
import { annotationOf } from "../translate/syntax-trees.ts";
import { markOf } from "./marks.ts";
import type { Plan, PlannedStep } from "./plan.ts";
import {
  block,
  excerpt,
  hanging,
  indentAt,
  nodesIn,
  parseCode,
  type Replacement,
  rangeOf,
  replaced,
} from "./syntax.ts";
import { UnitReader } from "./units.ts";

function bodiesOf(node: Node): Node[] {
  if (node.type === "IfStatement")
    return node.alternate && node.alternate.type !== "IfStatement"
      ? [node.consequent, node.alternate]
      : [node.consequent];
  return node.type === "ForOfStatement" || node.type === "WhileStatement" ? [node.body] : [];
}

/** Whether a step's own words are a test or a loop, which a statement for its parent may have taken in. */
const hasHead = ({ text }: PlannedStep): boolean => /^(if|for each|while)\b/i.test(text);

function firstBracing(plan: Plan, text: string, callees: ReadonlySet<string>): Replacement[] | undefined {
  const parsed = parseCode(text);
  const reader = new UnitReader(plan, parsed, callees);
  for (const node of nodesIn(parsed.statements[0] as Node)) {
    if (
      node.type === "ArrowFunctionExpression" &&
      node.body.type === "CallExpression" &&
      annotationOf(text, node.returnType) === "void" &&
      reader.callsIn(node.body).length > 0
    ) {
      const start = text.slice(0, node.body.start ?? 0).trimEnd().length;
      const braced = hanging(
        ` ${block(`${excerpt(text, rangeOf(node.body))};`)}`,
        indentAt(text, node.start ?? 0),
      );
      return [{ start, end: node.end ?? 0, text: braced }];
    }
    for (const body of bodiesOf(node).filter(({ type }) => type !== "BlockStatement")) {
      const [{ start, end: bare }, end] = [rangeOf(body), reader.endOf(body)];
      const head = text.slice(0, start).trimEnd().length;
      const lineStart = text.lastIndexOf("\n", node.start ?? 0);
      const above = reader.marksIn({ start: text.lastIndexOf("\n", lineStart - 1), end: lineStart });
      const trailing = reader.marksIn({ start: bare, end });
      const isAbove = /^\s*\/\//.test(text.slice(text.lastIndexOf("\n", lineStart - 1), lineStart));
      const parents = [...trailing, ...(isAbove ? above : [])].filter(hasHead);
      const inner = trailing.filter((step) => parents.some((parent) => step.isUnder(parent)));
      const isSplit = inner.length > 0 && (!inner.some(hasHead) || bodiesOf(body).length > 0);
      if ((!isSplit && reader.callsIn(body).length === 0) || text.slice(node.start ?? 0, head).includes("//"))
        continue;
      const outer = trailing.filter((step) => !isSplit || !inner.includes(step));
      const remark = text.slice(bare, end).replace(/^ *\/\/ §[\d,]+/, "");
      const isElse =
        /else\s*$/.test(text.slice(0, node.start ?? 0)) ||
        (node.type === "IfStatement" && body === node.alternate);
      const lead = outer.length > 0 ? `${markOf(outer, isSplit ? "" : remark)}\n` : "";
      const code =
        excerpt(text, rangeOf(body)) +
        (isSplit ? ` ${markOf(inner, remark)}` : outer.length > 0 ? "" : remark);
      const indent = indentAt(
        text,
        body === (node as { alternate?: Node }).alternate ? head - 1 : (node.start ?? 0),
      );
      const braced = ` ${block((isElse ? lead : "") + code)}`.replaceAll("\n", `\n${indent}`);
      const at = { start: node.start ?? 0, end: node.start ?? 0 };
      return [
        { start: head, end, text: braced },
        ...(isElse || lead === "" ? [] : [{ ...at, text: lead + indent }]),
      ];
    }
  }
  return undefined;
}

/** Puts braces round each body that has steps of its own or calls a part, so that statements can be put beside it. */
export function withBraces(plan: Plan, text: string, callees: ReadonlySet<string>): string {
  const next = firstBracing(plan, text, callees);
  return next ? withBraces(plan, replaced(text, next), callees) : text;
}
