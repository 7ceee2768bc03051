import { livingConstants } from "../agent/constants.ts";
import { livingAlgorithms } from "../model.ts";
import { BadInput, quote } from "../scenario/bad-input.ts";
import { closest } from "../scenario/suggest.ts";
import { loadCodeIndex } from "./code-index.ts";
import { homeOf, isModelled } from "./specs/coverage.ts";
import { pinnedSpecs, readOutline } from "./specs/pinned.ts";
import {
  coverageOf,
  type PinnedAlgorithm,
  pinnedAlgorithms,
  type SpecCoverage,
  stepsWhere,
} from "./specs/step-coverage.ts";
import type { StepMark } from "./specs/step-marks.ts";
import { formatSteps } from "./specs/step-numbers.ts";

/** Steps that an algorithm does not carry out as they are written. */
export interface StepException {
  steps: string;
  reason: string;
}

/** Which steps of its definition an entry holds. They are numbered only for the pinned specs. */
export interface EntrySteps {
  /** Those that it or its parts carry out, such as `5-11`. */
  steps: string | null;
  /** The entry of the whole algorithm, if this is a part. */
  partOf: string | null;
  leftOut: StepException[];
  errata: StepException[];
}

export interface Catalogue {
  algorithms: ({ name: string; spec: string; omits: string | null; source: string } & EntrySteps)[];
  /** For each pinned spec. A search counts only the algorithms that it finds. */
  coverage: SpecCoverage[];
  constants: { name: string; value: unknown }[];
  /** The pinned specs' algorithms that are plain functions or methods here. */
  helpers: { name: string; spec: string; source: string }[];
  notModelled: { name: string; spec: string; reason: string | null }[];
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

function stepsOfEntry(name: string, pinned: readonly PinnedAlgorithm[]): EntrySteps {
  const algorithm = pinned.find(({ code }) => code.some(({ entry }) => entry === name));
  const own = algorithm?.code.find(({ entry }) => entry === name);
  if (!algorithm || !own) return { steps: null, partOf: null, leftOut: [], errata: [] };
  const marks = [...new Set(algorithm.homes.values())]
    .filter(({ code }) => code.holders.includes(name))
    .map(({ mark }) => mark);
  const exceptions = (kind: StepMark["kind"]) =>
    [...new Set(marks)]
      .filter((mark) => mark.kind === kind)
      .map(({ steps, remark }) => ({ steps, reason: remark }));
  const whole = algorithm.code.find(({ entry, range }) => entry && !range)?.entry ?? null;
  const top = stepsWhere(algorithm, ({ mark }) => mark.kind !== "left out").filter(
    (number) => !number.includes("."),
  );
  return {
    steps: own.range?.steps ?? (formatSteps(top) || null),
    partOf: own.range ? whole : null,
    leftOut: exceptions("left out"),
    errata: exceptions("erratum"),
  };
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
      readOutline(spec).map((passage, _, all) => ({
        ...passage,
        spec: `${spec.url}#${passage.id}`,
        home: homeOf(spec, passage, all, index),
      })),
    )
    .filter(fits);
  const named = new Set(passages.flatMap(({ home }) => home.algorithms));
  const theirs = passages.filter(({ kind }) => kind === "algorithm");
  const pinned = pinnedAlgorithms(index);
  const found = pinned.filter(({ link, outline }) =>
    theirs.some(({ key, spec }) => key === outline.key && spec === link),
  );
  const whyNot = (key: string) =>
    found.find(({ outline }) => outline.key === key)?.code[0]?.marks[0]?.remark ?? null;
  return {
    coverage: coverageOf(found),
    algorithms: Object.entries(livingAlgorithms)
      .map(([name, { spec = "", omits = null }]) => ({
        name,
        spec,
        omits,
        source: index.algorithms[name]?.source ?? "",
        ...stepsOfEntry(name, pinned),
      }))
      .filter((entry) => fits(entry) || named.has(entry.name))
      .sort((a, b) => a.name.localeCompare(b.name, "en")),
    constants: Object.entries(livingConstants)
      .map(([name, value]) => ({ name, value }))
      .filter(fits),
    helpers: theirs.flatMap(({ name, spec, home }) =>
      home.helpers.slice(0, 1).map((source) => ({ name, spec, source })),
    ),
    notModelled: theirs
      .filter(({ home }) => !isModelled(home))
      .map(({ name, spec, key }) => ({ name, spec, reason: whyNot(key) })),
  };
}
