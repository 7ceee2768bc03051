import { because } from "../../log/notes.ts";
import { quote } from "../../scenario/bad-input.ts";
import { describeMatch, matchesText } from "../../scenario/match.ts";
import { isSlip } from "../../scenario/suggest.ts";
import type { Expectation, TextMatch } from "../../scenario/types.ts";
import { consoleLines } from "../expect/documents.ts";
import type { Session } from "../session.ts";
import { type Suspicion, warning } from "./doubts.ts";

const wordsOf = (text: string): string =>
  ` ${text
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim()} `;

/** How a matcher would have to be written to match a text that it is close to. */
function mend(wanted: TextMatch, text: string): string | false {
  if (typeof wanted === "string") {
    const isPart = wordsOf(text).includes(wordsOf(wanted));
    if (isPart && text.includes(wanted)) return `{ contains: ${quote(wanted)} }`;
    return (isPart || isSlip(wanted, text)) && quote(text);
  }
  const { contains, matches = "" } = wanted;
  if (contains !== undefined) {
    const parts = contains.toLowerCase().split("*");
    const way = parts.length > 1 ? '"matches", since a * is no wildcard here' : "another case";
    return matches === "" && parts.every((part) => text.toLowerCase().includes(part)) && way;
  }
  const [, source = ""] = /^\/(.+)\/[a-z]*$/s.exec(matches) ?? [];
  return source !== "" && `{ matches: ${quote(source)} }, without the slashes`;
}

function suspectText(
  key: string,
  wanted: TextMatch,
  texts: readonly string[],
  isMeant: () => boolean,
): Suspicion[] {
  const near = texts.find((text) => mend(wanted, text));
  if (near === undefined) return [];
  const text = `nothing is ${describeMatch(wanted)}, but there is ${quote(near)}; did you mean ${mend(wanted, near)}?`;
  return [{ key, reason: "near-miss", text, weigh: () => (isMeant() ? "drop" : "warn") }];
}

export function noConsoleLine(session: Session, { text }: Expectation<"console">): Suspicion[] {
  return suspectText("console", text, session.suspicions.sample(consoleLines(session)), () =>
    consoleLines(session).some((line) => matchesText(text, line)),
  );
}

/** A reason code that the run has given, but to something that this subject does not count. */
export function otherUseOf(
  { ua, suspicions }: Session,
  key: "warning" | "blocked",
  code: string,
): Suspicion[] {
  const isBlock = (type: string) => type === "fetch-failed" || type === "call-refused";
  const types = suspicions
    .sample(ua.log.entries)
    .flatMap(({ event }) => ("reason" in event && event.reason === code ? event.type : []));
  if (types.length === 0 || types.some(key === "warning" ? (type) => type === "warning" : isBlock)) return [];
  const subject = types.includes("warning") ? "warning" : types.some(isBlock) && "blocked";
  const hint = subject ? `did you mean to expect ${quote(subject)}?` : "--trace shows where";
  return [
    warning(
      key,
      "near-miss",
      `the run has the reason ${quote(code)}, though ${quote(key)} does not count it; ${hint}`,
    ),
  ];
}

export function noWarning(session: Session, { text }: Expectation<"warning">): Suspicion[] {
  if (typeof text === "string") return otherUseOf(session, "warning", text);
  const all = session.suspicions.sample(session.traffic.warnings);
  const code = all.find(({ event }) => matchesText(text, event.reason))?.event.reason;
  if (code !== undefined)
    return [
      warning(
        "warning",
        "near-miss",
        `a matcher looks at a warning's text, not its code; did you mean "warning: ${code}"?`,
      ),
    ];
  const texts = all.map(({ event }) => because("", event.reason, event.detail).text);
  return suspectText("warning", text, texts, () => false);
}
