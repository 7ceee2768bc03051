import { BadInput, quote } from "../../scenario/bad-input.ts";
import { loadCodeIndex } from "../code-index.ts";
import { metadata } from "../prose/markup.ts";
import { type Passage, readPassages } from "../prose/passages.ts";
import { textOfTokens } from "../prose/tokens.ts";
import { accountOfChanges, type ChangeAccount, type StepAccount } from "./account.ts";
import { Checkout, type Revision } from "./checkout.ts";
import { type BrokenLink, brokenLinks } from "./coverage.ts";
import { type PinnedSpec, pinnedSpecs } from "./pinned.ts";
import { isInModel } from "./standings.ts";

export interface DriftStep
  extends Pick<StepAccount, "how" | "standing" | "algorithms" | "helpers" | "links"> {
  /** In the newer text, or in the older if it was removed. It is "" for a passage's own words. */
  readonly number: string;
  /** Its number in the older text, and at the pin. */
  readonly was: string | null;
  readonly pinned: string | null;
  readonly line: number;
  readonly reason: string | null;
  /** The sentences that went and came, after `-` and `+`. */
  readonly lines: readonly string[];
}

export interface DriftEntry
  extends Pick<ChangeAccount, "how" | "standing" | "algorithms" | "helpers" | "usedBy">,
    Pick<Passage, "kind" | "id" | "name" | "line"> {
  readonly spec: string;
  /** Whether the model has code for any of what changed. */
  readonly modelled: boolean;
  readonly reason: string | null;
  readonly steps: readonly DriftStep[];
  /** The lines of all its steps, if it is in both revisions. */
  readonly lines: readonly string[];
}

export interface SpecDrift {
  readonly title: string;
  readonly file: string;
  readonly from: string;
  readonly to: string;
  readonly changes: readonly DriftEntry[];
  readonly brokenLinks: readonly BrokenLink[];
}

export interface Source extends Pick<PinnedSpec, "shortname" | "title" | "url" | "file"> {
  readonly pin: string | undefined;
  readonly text: string;
}

/** A file without metadata is a part of another, and no spec. */
export function sourcesAt(checkout: Checkout, revision: Revision): Source[] {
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

function linesOf({ how, after, went, came, links }: StepAccount): string[] {
  if (how === "moved") return [`- ${after?.text}`, `+ ${after?.text}`];
  return [
    ...went.map((piece) => `- ${textOfTokens(piece)}`),
    ...came.map((piece) => `+ ${textOfTokens(piece)}`),
    ...links.flatMap(({ text, from, to }) => [`- "${text}" links to ${from}`, `+ "${text}" links to ${to}`]),
  ];
}

function stepOf(step: StepAccount): DriftStep {
  const { how, before, after, pinned = null, standing, reason = null, algorithms, helpers, links } = step;
  const { number = "", line = 0 } = after ?? before ?? {};
  const was = before?.number ?? null;
  return {
    how,
    number,
    was,
    pinned,
    line,
    standing,
    reason,
    algorithms,
    helpers,
    links,
    lines: linesOf(step),
  };
}

function entryOf(account: ChangeAccount, { url }: Source): DriftEntry {
  const { how, passage, standing, reason = null, algorithms, helpers, usedBy } = account;
  const { kind, id, name, line } = passage;
  const steps = account.steps.map(stepOf);
  return {
    ...{ how, kind, id, name, spec: `${url}#${id}`, line },
    ...{ modelled: isInModel(account), standing, reason, algorithms, helpers, usedBy },
    ...{ lines: how === "changed" ? steps.flatMap(({ lines }) => lines) : [], steps },
  };
}

/** The text that the model follows, if the checkout has it. */
function passagesAtPin(checkout: Checkout, { pin, url }: Source): Passage[] | undefined {
  const commit = pin && checkout.commit(pin);
  const source = commit && sourcesAt(checkout, commit).find((one) => one.url === url);
  return source ? readPassages(source.text) : undefined;
}

export function resolve(checkout: Checkout, flag: string, name: string): string {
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
    const changes =
      old?.text === spec.text
        ? []
        : accountOfChanges(
            spec,
            readPassages(old?.text ?? ""),
            passages,
            index,
            passagesAtPin(checkout, spec),
          );
    return {
      title: spec.title,
      file: spec.file,
      from,
      to: to ?? "the working tree",
      changes: changes.map((change) => entryOf(change, spec)),
      brokenLinks: brokenLinks(spec, passages, index),
    };
  });
}

/** The smallest parts to eject, so as to follow the changes. A section is too wide to point at any. */
export function algorithmsToEject(drifts: readonly SpecDrift[]): string[] {
  const changes = drifts.flatMap((drift) => drift.changes).filter(({ how }) => how !== "editorial");
  const own = changes.flatMap(({ kind, algorithms }) => (kind === "section" ? [] : algorithms));
  return [...new Set(own.length > 0 ? own : changes.flatMap(({ usedBy }) => usedBy))];
}
