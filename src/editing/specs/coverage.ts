import { reasons } from "../../agent/reasons.ts";
import { getOrCreate } from "../../infra/lists.ts";
import { livingAlgorithms } from "../../model.ts";
import type { CodeIndex } from "../code-index.ts";
import { folded } from "./folded.ts";
import type { Outline, PinnedSpec } from "./pinned.ts";
import { algorithmOf } from "./step-map.ts";

type Spec = Pick<PinnedSpec, "shortname" | "url">;

/** Where the model implements a passage. */
export interface Home {
  /** Entries of the table, which a patch can replace. */
  readonly algorithms: readonly string[];
  /** Other code, which it cannot. */
  readonly helpers: readonly string[];
}

export interface BrokenLink {
  readonly link: string;
  readonly from: readonly string[];
}

export const isModelled = ({ algorithms, helpers }: Home): boolean => algorithms.length + helpers.length > 0;

function linkedTo(links: readonly string[], index: CodeIndex): Home {
  const algorithms = Object.keys(livingAlgorithms).filter((name) =>
    links.includes(livingAlgorithms[name]?.spec ?? ""),
  );
  const places = links
    .flatMap((link) => index.links[link] ?? [])
    .flatMap(({ place, isHome }) => (isHome ? place : []));
  return { algorithms, helpers: algorithms.length > 0 ? [] : [...new Set(places)] };
}

/** The key of the algorithm that each piece of code speaks of, among a spec's passages. Every passage asks for them all. */
const markedKeys = new WeakMap<object, Map<object, string | null>>();

/** Where the marks put an algorithm, if any speak of it. `passages` are all those of its spec. */
function markedHome(
  { url }: Spec,
  passage: Outline,
  passages: readonly Outline[],
  index: CodeIndex,
): Home | undefined {
  const keys = getOrCreate(markedKeys, passages, () => new Map<object, string | null>());
  const code = index.marked.filter(
    (one) => getOrCreate(keys, one, () => algorithmOf(one, url, passages)?.key ?? null) === passage.key,
  );
  if (code.length === 0) return undefined;
  const present = code.filter(({ marks }) => marks[0]?.steps !== "");
  const own = present.flatMap(({ entry }) => entry ?? []);
  const algorithms = [...new Set(own.length > 0 ? own : present.flatMap(({ holders }) => holders))];
  return {
    algorithms,
    helpers: algorithms.length > 0 ? [] : present.map(({ file, line }) => `${file}:${line}`),
  };
}

/** The marks count first, then a link to the passage itself, and failing that, one to its section. */
export function homeOf(spec: Spec, passage: Outline, passages: readonly Outline[], index: CodeIndex): Home {
  const marked = markedHome(spec, passage, passages, index);
  if (marked) return marked;
  const toLinks = (anchors: readonly string[]) => anchors.map((anchor) => `${spec.url}#${anchor}`);
  const holder = Object.entries(folded[spec.shortname] ?? {}).find(([, keys]) =>
    keys.includes(passage.key),
  )?.[0];
  if (holder?.includes("/")) return { algorithms: [], helpers: [holder] };
  if (holder) return { algorithms: [holder], helpers: [] };
  const direct = linkedTo(toLinks(passage.anchors), index);
  return isModelled(direct) ? direct : linkedTo(toLinks([passage.section]), index);
}

/** Our links into a spec that lead to none of its passages. */
export function brokenLinks({ url }: Spec, passages: readonly Outline[], index: CodeIndex): BrokenLink[] {
  const targets = new Set(passages.flatMap(({ anchors }) => anchors.map((anchor) => `${url}#${anchor}`)));
  const ours = new Map(
    Object.entries(index.links).map(([link, places]) => [link, places.map(({ place }) => place)]),
  );
  for (const [code, [, link]] of Object.entries(reasons))
    ours.set(link, [...(ours.get(link) ?? []), `the reason ${code}`]);
  return [...ours]
    .filter(([link]) => link.startsWith(`${url}#`) && !targets.has(link))
    .map(([link, from]) => ({ link, from }));
}
