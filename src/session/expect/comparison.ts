import { reasons } from "../../agent/reasons.ts";
import type { Note } from "../../log/notes.ts";
import { quote } from "../../scenario/bad-input.ts";
import { describeMatch, matchesText } from "../../scenario/match.ts";
import { closest } from "../../scenario/suggest.ts";
import type { MatchMap, TextMatch } from "../../scenario/types.ts";
import { BadStep, type Mismatch, type StepCheck } from "../failure.ts";

type Plain = string | number | boolean | null | readonly string[];

function show(value: Plain): string {
  if (value === null) return "none";
  if (typeof value === "object") return `[${value.join(", ")}]`;
  return typeof value === "string" && !/^[\w-]+$/.test(value) ? quote(value) : String(value);
}

/** Gathers the ways in which one expectation does not hold. A wanted value that is undefined was not asked for. */
export class Comparison implements StepCheck {
  readonly mismatches: Mismatch[] = [];
  readonly notes: Note[] = [];
  readonly #explains: boolean;

  constructor(explains: boolean) {
    this.#explains = explains;
  }

  fail(keys: string[], message: string): void {
    this.mismatches.push({ keys: ["expect", ...keys], message });
  }

  value(key: string, wanted: Plain | undefined, actual: Plain): void {
    if (wanted === undefined || wanted === actual) return;
    if (typeof wanted === "object" && show(wanted) === show(actual)) return;
    this.fail([key], `${key}: expected ${show(wanted)}, but found ${show(actual)}`);
  }

  text(keys: string[], wanted: TextMatch | null | undefined, actual: () => string | null): void {
    if (wanted === undefined) return;
    const text = actual();
    if (matchesText(wanted, text)) return;
    this.fail(
      keys,
      `${keys.at(-1)}: expected ${describeMatch(wanted)}, but found ${text === null ? "none" : quote(text)}`,
    );
  }

  each(key: string, wanted: MatchMap | undefined, actual: (name: string) => string | null): void {
    for (const [name, match] of Object.entries(wanted ?? {}))
      this.text([key, name], match, () => actual(name));
  }

  /** An exact count if one is given, and otherwise at least one. */
  count(subject: string, wanted: number | undefined, actual: number, none: string): void {
    if (wanted !== undefined) this.value("count", wanted, actual);
    else if (actual === 0) this.fail([subject], none);
  }

  hasFailed(...keys: string[]): boolean {
    return this.mismatches.some((mismatch) =>
      keys.every((key, index) => mismatch.keys[index + 1]?.toLowerCase() === key),
    );
  }

  /** Adds notes, which are worked out only if something has failed. */
  explain(notes: () => readonly (Note | false | null | undefined)[]): void {
    if (this.#explains && this.mismatches.length > 0) this.notes.push(...notes().filter((note) => !!note));
  }
}

/** A misspelt code would match nothing, and so let `count: 0` pass. `seen` has the codes that patches add. */
export function requireReasonCode(code: string | undefined, key: string, seen: readonly string[] = []): void {
  if (code === undefined || Object.hasOwn(reasons, code) || seen.includes(code)) return;
  const likely = closest(code, Object.keys(reasons));
  const hint = likely
    ? `did you mean "${likely}"?`
    : key === "warning"
      ? "to look for words, write { contains: … }"
      : "--trace shows the codes in brackets";
  throw new BadStep(`${quote(code)} is not a reason code; ${hint}`, "expect", key);
}
