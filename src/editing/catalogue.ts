import { livingAlgorithms } from "../model.ts";
import { BadInput, quote } from "../scenario/bad-input.ts";
import { closest } from "../scenario/suggest.ts";

const fold = (text: string): string => text.toLowerCase().replace(/[^a-z0-9]/g, "");

/** Whether a text has a word in it, whatever the case, spaces and hyphens. */
export function mentions(text: string, word: string): boolean {
  return fold(word) === "" ? text.includes(word) : fold(text).includes(fold(word));
}

/** The algorithms that a word stands for: one by its name, or all that link to a spec's anchor. */
export function algorithmsNamed(word: string): string[] {
  if (Object.hasOwn(livingAlgorithms, word)) return [word];
  const names = Object.keys(livingAlgorithms);
  const ending = word.includes("#") ? word : `#${word}`;
  const linked = names.filter((name) => livingAlgorithms[name]?.spec?.endsWith(ending));
  if (linked.length > 0) return linked;
  const likely = closest(word, names) ?? names.find((name) => mentions(name, word));
  const hint = likely ? `did you mean "${likely}"?` : '"uasim algorithms" lists them';
  throw new BadInput(`there is no algorithm ${quote(word)}; ${hint}`);
}
