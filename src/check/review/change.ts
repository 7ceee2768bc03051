import type { SourceChange } from "../../editing/draft/index.ts";
import type { Checkout, Revision } from "../../editing/specs/checkout.ts";
import { resolve, type Source, sourcesAt } from "../../editing/specs/drift.ts";
import { BadInput, quote } from "../../scenario/bad-input.ts";
import { SourceText } from "../../scenario/load/source-text.ts";
import { type Base, baseFrom, defaultBase } from "./range.ts";

export interface ChangedSpec extends SourceChange {
  readonly spec: Pick<Source, "shortname" | "title" | "url">;
  readonly before: string;
  readonly after: string;
}

/** What a branch, or a working tree, changes in a repository of specs. */
export interface SpecChange {
  readonly base: Base;
  /** As it was named, or null for the working tree. */
  readonly to: string | null;
  readonly sources: readonly ChangedSpec[];
  /** Changed Bikeshed files that are no spec by themselves, such as those that another includes. */
  readonly unread: readonly string[];
}

/** Git may check a file out with other line ends than it stores. */
const withNewlines = (text: string): string => text.replaceAll("\r\n", "\n");

function refuseConflict({ file, text }: Source): void {
  const at = text.search(/^<{7} [^]*^={7}\r?$[^]*^>{7} /m);
  if (at >= 0)
    throw new BadInput("this merge conflict is not resolved", new SourceText(file, text).place(at));
}

function changedSpecs(older: readonly Source[], newer: readonly Source[]): ChangedSpec[] {
  const earlier = newer.map(
    (now) =>
      older.find(({ file }) => file === now.file) ??
      older.find(({ shortname }) => shortname === now.shortname),
  );
  const pair = ({ file, shortname, title, url }: Source, before: string, after: string): ChangedSpec => ({
    spec: { shortname, title, url },
    file,
    before: withNewlines(before),
    after: withNewlines(after),
  });
  return [
    ...newer.map((now, index) => pair(now, earlier[index]?.text ?? "", now.text)),
    ...older.filter((old) => !earlier.includes(old)).map((old) => pair(old, old.text, "")),
  ].filter(({ before, after }) => before !== after);
}

function changedParts(
  checkout: Checkout,
  revisions: readonly Revision[],
  specs: readonly Source[],
): string[] {
  const [before, after] = revisions.map((revision) => {
    const parts = checkout.sources(revision).filter((file) => !specs.some((spec) => spec.file === file));
    return new Map(parts.map((file) => [file, withNewlines(checkout.read(revision, file))]));
  });
  const files = new Set([...(before?.keys() ?? []), ...(after?.keys() ?? [])]);
  return [...files].filter((file) => before?.get(file) !== after?.get(file));
}

/** Throws `BadInput`. */
export function readChange(checkout: Checkout, range: { from?: string; to?: string }): SpecChange {
  const to = range.to ?? (checkout.isBare ? "HEAD" : null);
  const tip = to === null ? null : resolve(checkout, "--to", to);
  const newer = sourcesAt(checkout, tip);
  if (newer.length === 0)
    throw new BadInput(
      `${quote(checkout.root)} has no Bikeshed source here: a .bs or .src.html file with a Shortname`,
    );
  newer.forEach(refuseConflict);
  const pins = [...new Set(newer.flatMap(({ pin }) => pin ?? []))];
  const base =
    range.from === undefined
      ? defaultBase(checkout, to ?? "HEAD", tip, pins)
      : baseFrom(checkout, range.from, tip);
  const older = sourcesAt(checkout, base.commit);
  const unread = changedParts(checkout, [base.commit, tip], [...older, ...newer]);
  return { base, to, sources: changedSpecs(older, newer), unread };
}
