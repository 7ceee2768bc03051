import type { CallExpression } from "@babel/types";
import { textOf } from "../translate/syntax-trees.ts";
import { nodesIn, parseCode, rangeOf, replaced } from "./syntax.ts";

/** The one call in some steps of any of some functions, with the code of its arguments. */
function onlyCall(
  steps: string,
  callees: RegExp,
): { callee: string; args: string[]; node: CallExpression } | undefined {
  const text = wrapped(steps);
  const [node, ...others] = parseCode(text)
    .statements.flatMap((statement) => nodesIn(statement))
    .filter(
      (one): one is CallExpression => one.type === "CallExpression" && callees.test(textOf(text, one.callee)),
    );
  if (node === undefined || others.length > 0) return undefined;
  return { callee: textOf(text, node.callee), args: node.arguments.map((arg) => textOf(text, arg)), node };
}

const [HEAD, TAIL] = ["function* steps() { for (;;) { if (0);\n", "\n} }"];
const wrapped = (steps: string): string => HEAD + steps + TAIL;

const queuing = /^(ua\.queueFetchTask|ua\.runtime\.(enqueue|queueTask)|queueCallback)$/;

/** The arguments of a translation's call, with those that only the log and the schedule see as ours has them. */
function keyed(ours: { callee: string; args: string[] }, callee: string, args: string[]): string | undefined {
  const call = (name: string, ...given: (string | undefined)[]) => `${name}(${given.join(", ")})`;
  if (
    ours.callee === "queueCallback" &&
    callee === "ua.queueFetchTask" &&
    args[1] === "fetchParams.taskDestination"
  )
    return call(ours.callee, ...ours.args.slice(0, -1), args[0]);
  if (ours.callee !== callee) return undefined;
  if (callee === "ua.runtime.enqueue") return call(callee, args[0], ours.args[1], args[2]);
  const said = callee === "ua.queueFetchTask" ? 2 : 3;
  return call(callee, ...args.slice(0, said), ...ours.args.slice(said));
}

/** A reworded step's task keeps its name, or else a schedule would run it at another time than on the base. */
export function withOurKeys(translation: string, ours: string): string {
  if (![translation, ours].every((code) => /queue/i.test(code))) return translation;
  const [old, now] = [onlyCall(ours, queuing), onlyCall(translation, queuing)];
  const text = old && now && keyed(old, now.callee, now.args);
  return now && text
    ? replaced(wrapped(translation), [{ ...rangeOf(now.node), text }]).slice(HEAD.length, -TAIL.length)
    : translation;
}
