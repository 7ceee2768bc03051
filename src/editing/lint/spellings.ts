import { isSlip } from "../../scenario/suggest.ts";
import { squeeze } from "../prose/markup.ts";
import type { Passage } from "../prose/passages.ts";

/** A variable as the source spells it. */
export interface Spelling {
  readonly name: string;
  readonly line: number;
}

const written = /\|(\w[\w-]*(?:\s[\w-]+){0,6})\||<var>([^<]{1,100})<\/var>/g;

/** Every variable in a passage's text, which starts on its first line. The steps have no tokens for those in notes and examples. */
export function spellingsIn({ source, line }: Passage, text: string): Spelling[] {
  let end = 0;
  return [...text.matchAll(written)].flatMap(({ 1: piped, 2: tagged = "", index }) => {
    line += text.slice(end, index).split("\n").length - 1;
    end = index;
    const name = squeeze(piped ?? tagged);
    const packed = name.replaceAll(" ", "");
    // What is in a comment is not in the passage's source.
    return source.includes(piped ? `|${packed}|` : `<var>${packed}</>`) ? { name, line } : [];
  });
}

/** The name that another is a near miss of. Names such as "item" and "items", "nodeA" and "nodeB", or "tab" and "tabId", differ on purpose. */
export function slipFor(name: string, names: readonly string[]): string | undefined {
  const stem = (one: string) => one.replace(/(?<=[a-z])[A-Z][a-zA-Z]?$|[s′']$/, "");
  return names.find(
    (other) => isSlip(name, other) && Math.max(name.length, other.length) > 3 && stem(name) !== stem(other),
  );
}
