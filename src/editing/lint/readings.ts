import { readStatements } from "../prose/grammar/index.ts";
import type { Expression, Link, Statement } from "../prose/grammar/syntax.ts";
import { Step } from "../prose/steps.ts";
import { allTokens } from "../prose/tokens.ts";

export type Call = Expression & { readonly kind: "call" };

/** A longer step is left unread, since its readings can take very long to list. */
const MOST_TOKENS = 150;

const known = new WeakMap<Step, Statement[][]>();

/** Every reading of a step. There is none if it is not understood. */
export function readingsOf(step: Step): Statement[][] {
  // Infra's "If aborted" is a link, which the grammar takes for a call.
  const [first] = step.tokens;
  if (first?.kind === "link" && /^(if|when) /i.test(first.term.text)) return [];
  const readings =
    known.get(step) ?? (allTokens(step.tokens).length > MOST_TOKENS ? [] : readStatements(step));
  known.set(step, readings);
  return readings;
}

function findCall(tree: unknown, link: Link): Call | undefined {
  if (typeof tree !== "object" || tree === null || tree instanceof Step || "term" in tree) return undefined;
  if ((tree as Call).kind === "call" && (tree as Call).link === link) return tree as Call;
  for (const part of Object.values(tree)) {
    const call = findCall(part, link);
    if (call) return call;
  }
  return undefined;
}

/** The call that a link is, in each reading of its step. There are none unless it is a call in all of them. */
export function callsOf(step: Step, link: Link): Call[] {
  const calls = readingsOf(step).map((reading) => findCall(reading, link));
  return calls.every((call) => call !== undefined) ? calls : [];
}
