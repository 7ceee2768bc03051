import { readStatements } from "../prose/grammar/index.ts";
import type { Statement } from "../prose/grammar/syntax.ts";
import type { Step } from "../prose/steps.ts";
import { allTokens } from "../prose/tokens.ts";

/** A longer step is left unread, since its readings can take very long to list. */
const MOST_TOKENS = 150;

/** Every reading of a step. There is none if it is not understood. */
export function readingsOf(step: Step): Statement[][] {
  // Infra's "If aborted" is a link, which the grammar takes for a call.
  const [first] = step.tokens;
  if (first?.kind === "link" && /^(if|when) /i.test(first.term.text)) return [];
  return allTokens(step.tokens).length > MOST_TOKENS ? [] : readStatements(step);
}
