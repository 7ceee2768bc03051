import { reasons } from "../../agent/reasons.ts";
import { livingAlgorithms } from "../../model.ts";
import type { CodeIndex } from "../code-index.ts";
import { folded } from "./folded.ts";
import type { Outline, PinnedSpec } from "./pinned.ts";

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

/** Code that cites a spec without implementing the part that it cites. */
const onlyCites = /^src\/(check|compare|editing|invariants|patches|report)\/|\/reasons\.ts:/;

export const isModelled = ({ algorithms, helpers }: Home): boolean => algorithms.length + helpers.length > 0;

function linkedTo(links: readonly string[], index: CodeIndex): Home {
  const algorithms = Object.keys(livingAlgorithms).filter((name) =>
    links.includes(livingAlgorithms[name]?.spec ?? ""),
  );
  const places = links.flatMap((link) => index.links[link] ?? []).filter((place) => !onlyCites.test(place));
  return { algorithms, helpers: algorithms.length > 0 ? [] : [...new Set(places)] };
}

/** A link to the passage itself counts first, and failing that, one to its section. */
export function homeOf(spec: Spec, passage: Outline, index: CodeIndex): Home {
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
  const ours = new Map(Object.entries(index.links));
  for (const [code, [, link]] of Object.entries(reasons))
    ours.set(link, [...(ours.get(link) ?? []), `the reason ${code}`]);
  return [...ours]
    .filter(([link]) => link.startsWith(`${url}#`) && !targets.has(link))
    .map(([link, from]) => ({ link, from }));
}
