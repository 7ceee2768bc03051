import type { Step } from "../../../scenario/types.ts";
import type { Side } from "../side.ts";
import type { Difference } from "./difference.ts";
import { documents } from "./documents.ts";
import { consoleOutput, handles, stepResults } from "./results.ts";
import { requests } from "./server.ts";
import { clientHints, cookies, httpCache, storage } from "./stores.ts";

/**
 * The kinds after which the sides go their own ways, so that whatever else differs is a mere consequence.
 * Causes come before their effects.
 */
const decisive = [
  "never-settles",
  "exception",
  "return-value",
  "request",
  "request-outcome",
  "fetch-result",
  "load",
  "document",
  "step",
];

export const isDecisive = ({ kind }: Difference): boolean => decisive.includes(kind);

const rank = (found: Difference): number =>
  isDecisive(found) ? decisive.indexOf(found.kind) : decisive.length;

const observers = [
  stepResults,
  requests,
  handles,
  documents,
  cookies,
  storage,
  clientHints,
  httpCache,
  consoleOutput,
];

/**
 * All that differs between two sides after a step, the likeliest cause first. The log's own events, reason codes,
 * and the states of records are no part of it: no page and no server can see them.
 */
export function observe(base: Side, head: Side, step: Step): Difference[] {
  const found: Difference[] = [];
  for (const observer of head.stop ? [stepResults] : observers) found.push(...observer(base, head, step));
  return found.sort((a, b) => rank(a) - rank(b));
}
