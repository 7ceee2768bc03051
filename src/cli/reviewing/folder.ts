import { createHash } from "node:crypto";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join, relative } from "node:path";
import { readSource } from "../../scenario/load/files.ts";
import { checkWritable } from "../campaign/finding-files.ts";
import { findsTypes, typeSettings } from "../eject.ts";
import { holds, replaceFile, writeNewFile } from "../write-file.ts";

/** What the last review wrote, by which its files are told from the editor's. */
interface Written {
  draft?: string;
  /** A digest of each finding's file, by its path in the folder. */
  findings?: Record<string, string>;
}

const digestOf = (text: string): string => createHash("sha256").update(text).digest("hex");

/** Without a record that can be read, every file counts as the editor's. */
function readRecord(path: string): Written {
  try {
    return { ...JSON.parse(readFileSync(path, "utf8")) };
  } catch {
    return {};
  }
}

/** The folder that a review writes to. Nothing that an editor wrote in it is ever lost. */
export class ReviewFolder {
  readonly patch: string;
  readonly differences: string;
  readonly faults: string;
  /** The patch as the editor left it. */
  readonly previous: string | undefined;
  readonly #path: string;
  readonly #record: string;
  #written: Written;

  /** Throws `BadInput`. */
  constructor(path: string) {
    checkWritable(path);
    this.#path = path;
    this.patch = join(path, "patch.ts");
    this.differences = join(path, "differences");
    this.faults = join(path, "faults");
    this.#record = join(path, ".uasim-review.json");
    this.#written = readRecord(this.#record);
    this.previous = existsSync(this.patch) ? readSource(this.patch).text : undefined;
  }

  /** The last patch as it was drafted, before any edit. */
  get lastDraft(): string | undefined {
    return this.#written.draft;
  }

  /** Writes the patch, which is `draft` with the editor's edits. */
  writePatch(text: string, draft: string): void {
    if (text !== this.previous) replaceFile(this.patch, text);
    this.#note({ draft });
  }

  /** For whoever fills the holes, if the folder has no settings of its own and no uasim to take the types from. */
  offerTypes(): void {
    const file = join(this.#path, "tsconfig.json");
    if (!existsSync(file) && !findsTypes(this.patch)) replaceFile(file, typeSettings());
  }

  /** Gives the path of the copy. */
  copyPrevious(): string {
    return writeNewFile(join(this.#path, "patch-edited.ts"), this.previous ?? "").path;
  }

  /** The last review's findings may no longer be true. One that the editor has changed stays. */
  clearFindings(): void {
    for (const [name, digest] of Object.entries(this.#written.findings ?? {})) {
      const file = join(this.#path, name);
      const isFinding = /^(differences|faults)[\\/][\w-]+\.yaml$/.test(name) && existsSync(file);
      if (isFinding && digestOf(readFileSync(file, "utf8")) === digest) rmSync(file);
    }
    this.#note({ findings: {} });
  }

  noteFindings(files: readonly string[]): void {
    const entries = files.map((file) => [relative(this.#path, file), digestOf(readFileSync(file, "utf8"))]);
    this.#note({ findings: Object.fromEntries(entries) });
  }

  #note(more: Written): void {
    this.#written = { ...this.#written, ...more };
    const text = `${JSON.stringify(this.#written, null, 2)}\n`;
    if (!holds(this.#record, text)) replaceFile(this.#record, text);
  }
}
