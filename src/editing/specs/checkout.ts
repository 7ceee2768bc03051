import { spawnSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { BadInput, quote } from "../../scenario/bad-input.ts";
import { limits } from "../../scenario/limits.ts";
import { readLimited } from "../../scenario/load/files.ts";
import { decodeSource } from "../../scenario/load/source-text.ts";

/** A commit, or null for the working tree. */
export type Revision = string | null;

/** WHATWG keeps frozen copies of a standard beside it. */
export const isSource = (file: string): boolean =>
  /\.(bs|src\.html)$/.test(file) && !/(^|\/)review-drafts\//.test(file);

/** The user's git repository, which is only ever read. The path may be that of a folder or of one source in it. */
export class Checkout {
  readonly isBare: boolean;
  readonly #folder: string;
  readonly #only: string | undefined;

  constructor(path: string) {
    if (!existsSync(path)) throw new BadInput(`cannot read ${quote(path)}: there is no such file or folder`);
    const isFolder = statSync(path).isDirectory();
    this.#folder = isFolder ? path : dirname(path);
    this.#only = isFolder ? undefined : basename(path);
    this.isBare = String(this.#git("rev-parse", "--is-bare-repository")).trim() === "true";
  }

  #git(...args: string[]): Buffer {
    const { status, stdout, stderr, error } = spawnSync("git", ["-C", this.#folder, ...args], {
      maxBuffer: limits.fileBytes,
    });
    if (error) throw new BadInput(`cannot run git: ${error.message}`);
    if (status === 0) return stdout;
    const [said] = String(stderr)
      .replace(/^(fatal|error): /, "")
      .split("\n");
    throw new BadInput(`git cannot read ${quote(this.#folder)}: ${said}`);
  }

  /** The commit that a name stands for, if the repository has it. */
  commit(name: string): string | undefined {
    try {
      return String(this.#git("rev-parse", "--verify", "--end-of-options", `${name}^{commit}`)).trim();
    } catch {
      return undefined;
    }
  }

  get isShallow(): boolean {
    return String(this.#git("rev-parse", "--is-shallow-repository")).trim() === "true";
  }

  /** The top of the working tree, or the repository itself if it is bare. */
  get root(): string {
    return String(this.#git("rev-parse", this.isBare ? "--absolute-git-dir" : "--show-toplevel")).trim();
  }

  /** The full name of the branch that a name stands for, or "" if it stands for none. */
  branch(name: string): string {
    const said = String(this.#git("rev-parse", "--verify", "--symbolic-full-name", "--end-of-options", name));
    return said.startsWith("refs/") ? said.trim() : "";
  }

  /** The newest commit that `line` shares with any of `tips`, if the repository has one. */
  mergeBase(line: string, tips: readonly string[]): string | undefined {
    try {
      return String(this.#git("merge-base", line, ...tips)).trim();
    } catch {
      return undefined;
    }
  }

  /** How many commits lead to `tips` and not to `base`. */
  countCommits(tips: readonly string[], base?: string): number {
    return Number(this.#git("rev-list", "--count", ...tips, ...(base ? [`^${base}`] : []), "--"));
  }

  /** The Bikeshed sources, by their paths from the folder. */
  sources(revision: Revision): string[] {
    const listing =
      revision === null
        ? this.#git("ls-files", "-z", "--cached", "--others", "--exclude-standard")
        : this.#git("ls-tree", "-z", "-r", "--name-only", revision);
    return [...new Set(String(listing).split("\0"))]
      .filter((file) => (this.#only ? file === this.#only : isSource(file)))
      .filter((file) => revision !== null || existsSync(join(this.#folder, file)));
  }

  read(revision: Revision, file: string): string {
    const path = join(this.#folder, file);
    const bytes =
      revision === null
        ? readLimited(path, limits.fileBytes)
        : this.#git("cat-file", "blob", `${revision}:${this.isBare ? "" : "./"}${file}`);
    return decodeSource(path, bytes).text;
  }
}
