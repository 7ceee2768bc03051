import { BadInput, quote } from "../../scenario/bad-input.ts";
import { type CodeIndex, loadCodeIndex } from "../code-index.ts";
import { metadata } from "../prose/markup.ts";
import { type Passage, readPassages } from "../prose/passages.ts";
import { type Change, changesBetween } from "./changes.ts";
import { Checkout, type Revision } from "./checkout.ts";
import { type BrokenLink, brokenLinks, type Home, homeOf, isModelled } from "./coverage.ts";
import { type PinnedSpec, pinnedSpecs } from "./pinned.ts";

export interface DriftEntry
  extends Home,
    Pick<Change, "how" | "lines">,
    Pick<Passage, "kind" | "id" | "name" | "line"> {
  readonly spec: string;
  readonly modelled: boolean;
  /** For a passage that is not modelled: our algorithms whose own passages link to it. */
  readonly usedBy: readonly string[];
}

export interface SpecDrift {
  readonly title: string;
  readonly file: string;
  readonly from: string;
  readonly to: string;
  readonly changes: readonly DriftEntry[];
  readonly brokenLinks: readonly BrokenLink[];
}

interface Source extends Pick<PinnedSpec, "shortname" | "title" | "url" | "file"> {
  readonly pin: string | undefined;
  readonly text: string;
}

/** A file without metadata is a part of another, and no spec. */
function sourcesAt(checkout: Checkout, revision: Revision): Source[] {
  return checkout.sources(revision).flatMap((file) => {
    const text = checkout.read(revision, file);
    const shortname = metadata(text, "Shortname")?.toLowerCase();
    if (shortname === undefined) return [];
    const home = metadata(text, "ED") ?? metadata(text, "URL") ?? `https://${shortname}.spec.whatwg.org/`;
    const pinned = pinnedSpecs.find((spec) => spec.shortname === shortname || spec.url === home);
    const title = pinned?.title ?? metadata(text, "Title") ?? metadata(text, "H1") ?? shortname;
    return {
      shortname: pinned?.shortname ?? shortname,
      title,
      url: pinned?.url ?? home,
      file,
      pin: pinned?.commit,
      text,
    };
  });
}

/** Whether `user` links to something that `passage` defines. A link may leave its scope out, or end in an s. */
function linksTo(user: Passage, { defines }: Passage): boolean {
  return defines.some((term) => user.uses.some((use) => [use, use.replace(/s$/, "")].includes(term)));
}

function entryOf(change: Change, spec: Source, passages: readonly Passage[], index: CodeIndex): DriftEntry {
  const { how, lines, passage, before } = change;
  const anchors = [...passage.anchors, ...(before?.anchors ?? [])];
  const home = homeOf(spec, { ...passage, anchors }, passages, index);
  const users = isModelled(home)
    ? []
    : passages.filter((user) => user.kind === "algorithm" && linksTo(user, passage));
  const usedBy = [...new Set(users.flatMap((user) => homeOf(spec, user, passages, index).algorithms))];
  const { kind, id, name, line } = passage;
  return {
    how,
    kind,
    id,
    name,
    spec: `${spec.url}#${id}`,
    line,
    modelled: isModelled(home),
    ...home,
    usedBy,
    lines,
  };
}

function resolve(checkout: Checkout, flag: string, name: string): string {
  const commit = checkout.commit(name);
  if (commit === undefined) throw new BadInput(`${flag}: the checkout has no commit ${quote(name)}`);
  return commit;
}

function pinOf(checkout: Checkout, sources: readonly Source[]): string {
  const { pin, title } = sources.find((source) => source.pin) ?? (sources[0] as Source);
  if (pin === undefined)
    throw new BadInput(`uasim pins no commit of ${quote(title)}; say where to start with --from`);
  if (checkout.commit(pin) !== undefined) return pin;
  throw new BadInput(
    `the checkout lacks ${pin}, the commit of ${title} that uasim follows; fetch it (git fetch --unshallow, for a shallow clone), or give --from`,
  );
}

/** Compares two revisions of each spec in a checkout: by default, our pin and the working tree. */
export async function findDrift(path: string, range: { from?: string; to?: string }): Promise<SpecDrift[]> {
  const checkout = new Checkout(path);
  const to = range.to ?? (checkout.isBare ? "HEAD" : undefined);
  const newer = sourcesAt(checkout, to === undefined ? null : resolve(checkout, "--to", to));
  if (newer.length === 0)
    throw new BadInput(`${quote(path)} has no Bikeshed source: a .bs or .src.html file with a Shortname`);
  const from = range.from ?? pinOf(checkout, newer);
  const older = sourcesAt(checkout, resolve(checkout, "--from", from));
  const gone = older.filter(
    ({ shortname, file }) => !newer.some((now) => now.shortname === shortname || now.file === file),
  );
  const index = await loadCodeIndex();
  return [...newer, ...gone.map((source) => ({ ...source, text: "" }))].map((spec) => {
    const old =
      older.find(({ file }) => file === spec.file) ??
      older.find(({ shortname }) => shortname === spec.shortname);
    const passages = readPassages(spec.text);
    const changes = changesBetween(readPassages(old?.text ?? ""), passages);
    return {
      title: spec.title,
      file: spec.file,
      from,
      to: to ?? "the working tree",
      changes: changes.map((change) => entryOf(change, spec, passages, index)),
      brokenLinks: brokenLinks(spec, passages, index),
    };
  });
}

/** The algorithms to eject, so as to follow the changes. */
export function algorithmsToEject(drifts: readonly SpecDrift[]): string[] {
  const changes = drifts.flatMap((drift) => drift.changes).filter(({ how }) => how !== "editorial");
  const own = changes.flatMap(({ algorithms }) => algorithms);
  return [...new Set(own.length > 0 ? own : changes.flatMap(({ usedBy }) => usedBy))];
}
