import type { Step } from "../prose/steps.ts";
import { textOfTokens } from "../prose/tokens.ts";
import type { Piece } from "./rewording.ts";

const socketMode = '"webtransport"';
const onlyForSockets = new RegExp(
  `^(?:Otherwise, i|I)f \\w+'s mode is ${socketMode}(?: and (?:(?!\\bor\\b).)*?)?(?::$|, then\\b)(?!.*\\b[Oo]therwise\\b)`,
);

/** Why the model would leave out a step that no mark speaks of, if the step serves only something that the model lacks. */
export function whyAbsent({ text, conditions }: Step): string | undefined {
  const isSocketBranch =
    conditions.length > 0 && conditions.every((one) => new RegExp(`^${socketMode}$`).test(textOfTokens(one)));
  if (isSocketBranch || onlyForSockets.test(text)) return "no request has the mode webtransport";
  return /^Run (?:the )?WebDriver BiDi [^.]*\.$/.test(text) ? "WebDriver BiDi" : undefined;
}

const transport = /\bHTTP ?\/ ?[23]\b|\bWebTransport\b|\bunreliable transport\b|\bcertificates?\b/;

/** A step with a list of caveats has one mark, though the model follows only those that its network can tell apart. */
export function whyCaveatsAreAbsent({ tokens }: Step, changed: readonly Piece[]): string | undefined {
  const isAbsent =
    tokens.some(({ kind }) => kind === "list" || kind === "pairs") &&
    changed.length > 0 &&
    changed.every((piece) => transport.test(textOfTokens(piece)));
  return isAbsent ? "connections, which have no TLS, HTTP/2, HTTP/3 or WebTransport" : undefined;
}
