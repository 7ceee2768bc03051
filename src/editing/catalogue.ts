import { livingConstants } from "../agent/constants.ts";
import { livingAlgorithms } from "../model.ts";
import { BadInput, quote } from "../scenario/bad-input.ts";
import { closest } from "../scenario/suggest.ts";
import { loadCodeIndex } from "./code-index.ts";
import { homeOf, isModelled } from "./specs/coverage.ts";
import { pinnedSpecs, readOutline } from "./specs/pinned.ts";

export interface Catalogue {
  algorithms: { name: string; spec: string; omits: string | null; source: string }[];
  constants: { name: string; value: unknown }[];
  /** The pinned specs' algorithms that are plain functions or methods here. */
  helpers: { name: string; spec: string; source: string }[];
  notModelled: { name: string; spec: string }[];
}

const fold = (text: string): string => text.toLowerCase().replace(/[^a-z0-9]/g, "");

/** Whether a text has a word in it, whatever the case, spaces and hyphens. */
function mentions(text: string, word: string): boolean {
  return fold(word) === "" ? text.includes(word) : fold(text).includes(fold(word));
}

/** The algorithms that a word stands for: one by its name, or all that link to a spec's anchor. */
export function algorithmsNamed(word: string): string[] {
  if (Object.hasOwn(livingAlgorithms, word)) return [word];
  const names = Object.keys(livingAlgorithms);
  const ending = word.includes("#") ? word : `#${word}`;
  const linked = names.filter((name) => livingAlgorithms[name]?.spec?.endsWith(ending));
  if (linked.length > 0) return linked;
  if (Object.hasOwn(livingConstants, word))
    throw new BadInput(`${quote(word)} is a constant; a patch sets it with: constants: { ${word}: … }`);
  const likely = closest(word, names) ?? names.find((name) => mentions(name, word));
  const hint = likely ? `did you mean "${likely}"?` : '"uasim algorithms" lists them';
  throw new BadInput(`there is no algorithm ${quote(word)}; ${hint}`);
}

/** What can be patched and what cannot. `word` is looked for in our names, in the specs' names and in the links. */
export async function listAlgorithms(word = ""): Promise<Catalogue> {
  const index = await loadCodeIndex();
  const fits = ({ name, spec = "" }: { name: string; spec?: string }) =>
    mentions(name, word) ||
    mentions(spec.split("#")[1] ?? "", word) ||
    (/[./]/.test(word) && spec.includes(word));
  const passages = pinnedSpecs
    .flatMap((spec) =>
      readOutline(spec).map((passage) => ({
        ...passage,
        spec: `${spec.url}#${passage.id}`,
        home: homeOf(spec, passage, index),
      })),
    )
    .filter(fits);
  const named = new Set(passages.flatMap(({ home }) => home.algorithms));
  const theirs = passages.filter(({ kind }) => kind === "algorithm");
  return {
    algorithms: Object.entries(livingAlgorithms)
      .map(([name, { spec = "", omits = null }]) => ({
        name,
        spec,
        omits,
        source: index.algorithms[name]?.source ?? "",
      }))
      .filter((entry) => fits(entry) || named.has(entry.name))
      .sort((a, b) => a.name.localeCompare(b.name, "en")),
    constants: Object.entries(livingConstants)
      .map(([name, value]) => ({ name, value }))
      .filter(fits),
    helpers: theirs.flatMap(({ name, spec, home }) =>
      home.helpers.slice(0, 1).map((source) => ({ name, spec, source })),
    ),
    notModelled: theirs.filter(({ home }) => !isModelled(home)).map(({ name, spec }) => ({ name, spec })),
  };
}
