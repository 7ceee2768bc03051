import { basename, dirname, resolve } from "node:path";
import { Checkout, isSource } from "../editing/specs/checkout.ts";
import { BadInput, quote } from "../scenario/bad-input.ts";
import { readSource } from "../scenario/load/files.ts";
import { findFiles } from "./find-scenarios.ts";

export interface SpecSource {
  readonly file: string;
  readonly text: string;
  /** Its text in the revision that was asked for, if it was there. */
  readonly earlier: string | undefined;
}

function textAt(revision: string, file: string): string | undefined {
  const checkout = new Checkout(file);
  const commit = checkout.commit(revision);
  if (commit === undefined) throw new BadInput(`--from: the checkout has no commit ${quote(revision)}`);
  const [name] = checkout.sources(commit);
  return name === undefined ? undefined : checkout.read(commit, name);
}

/** The files that are named, and the Bikeshed sources in the folders that are, each once. */
export function sourcesUnder(paths: readonly string[], from: string | undefined): SpecSource[] {
  const files = paths.flatMap((path) => {
    const found = findFiles(path, (file) => isSource(`${basename(dirname(file))}/${basename(file)}`));
    if (found.length === 0) throw new BadInput(`there is no .bs or .src.html file in ${quote(path)}`);
    return found;
  });
  return [...new Map(files.map((file) => [resolve(file), file])).values()].map((file) => ({
    file,
    text: readSource(file).text,
    earlier: from === undefined ? undefined : textAt(from, file),
  }));
}
