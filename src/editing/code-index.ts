import { URL } from "node:url";
import { builtOrMade } from "../package/built.ts";
import type { MarkedCode } from "./specs/step-marks.ts";

/** A use of a top-level name. `key` is `file#name`, where it is declared. */
export interface Use {
  readonly key: string;
  readonly name: string;
  readonly isShorthand: boolean;
}

/** A top-level declaration, cut at each use of a top-level name so that those can be renamed. */
export interface Declaration {
  readonly comment: string;
  readonly parts: readonly (string | Use)[];
}

export interface IndexedAlgorithm {
  readonly key: string;
  /** A path in the package, and a line. */
  readonly source: string;
  /** Changes with its code and that of its private helpers, but not with comments or layout. */
  readonly fingerprint: string;
}

export interface LinkPlace {
  readonly place: string;
  /** Whether the code there implements what it links to, and does not only cite it. */
  readonly isHome: boolean;
}

export interface IndexedCode extends MarkedCode {
  /** That of the top-level declaration that it is in. */
  readonly key: string;
}

/** A function that `uasim/model` exports. A patch imports it, unless it has to change it. */
export interface SharedDeclaration extends Declaration {
  /** The files whose calls of it no patch can redirect. */
  readonly fixedUsers: readonly string[];
}

/** The algorithms' TypeScript, and all that is needed to copy it. */
export interface CodeIndex {
  readonly algorithms: Readonly<Record<string, IndexedAlgorithm>>;
  readonly declarations: Readonly<Record<string, Declaration>>;
  readonly shared: Readonly<Record<string, SharedDeclaration>>;
  /** By URL: the places in the sources that link to a part of a spec. */
  readonly links: Readonly<Record<string, readonly LinkPlace[]>>;
  /** The code that follows some algorithm of a spec. */
  readonly marked: readonly IndexedCode[];
  /** By key: what is imported rather than copied. */
  readonly imports: Readonly<Record<string, { from: string; name: string; isType: boolean }>>;
}

export const codeIndexFile = new URL("./code-index.json", import.meta.url);

export const loadCodeIndex: () => Promise<CodeIndex> = builtOrMade(codeIndexFile, async () =>
  (await import("./build-code-index.ts")).buildCodeIndex(),
);

/** The keys, and then every declaration that they need and cannot import, each after those that it uses. */
export function withHelpers(declarations: CodeIndex["declarations"], keys: readonly string[]): string[] {
  const seen = new Set(keys);
  const ordered = [...keys];
  function addHelpersOf(key: string): void {
    for (const part of declarations[key]?.parts ?? []) {
      if (typeof part === "string" || seen.has(part.key) || !(part.key in declarations)) continue;
      seen.add(part.key);
      addHelpersOf(part.key);
      ordered.push(part.key);
    }
  }
  keys.forEach(addHelpersOf);
  return ordered;
}

export function codeOf({ parts }: Declaration, nameOf = (use: Use): string => use.name): string {
  const spell = (use: Use): string =>
    use.isShorthand && nameOf(use) !== use.name ? `${use.name}: ${nameOf(use)}` : nameOf(use);
  return parts.map((part) => (typeof part === "string" ? part : spell(part))).join("");
}
