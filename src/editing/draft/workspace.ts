import { getOrCreate } from "../../infra/lists.ts";
import { type CodeIndex, codeOf, type Declaration } from "../code-index.ts";
import { Namer } from "../eject.ts";

/** Our top-level declarations as a draft has them, by key. Each goes by one name throughout the file. */
export class Workspace {
  readonly index: CodeIndex;
  readonly namer = new Namer();
  /** Those that differ from the model's. */
  readonly edited = new Map<string, string>();
  readonly #originals = new Map<string, string>();
  readonly #users = new Map<string, string[]>();

  constructor(index: CodeIndex) {
    this.index = index;
    // A translation calls what `uasim/model` exports by its own name.
    for (const [key, { from, name }] of Object.entries(index.imports))
      if (from === "uasim/model") this.namer.nameOf({ key, name });
    for (const [key, { parts }] of Object.entries({ ...index.declarations, ...index.shared }))
      for (const part of parts)
        if (typeof part !== "string") getOrCreate(this.#users, part.key, () => []).push(key);
  }

  declaration(key: string): Declaration | undefined {
    return this.index.declarations[key] ?? this.index.shared[key];
  }

  nameOf(key: string): string {
    return this.namer.nameOf({ key, name: key.replace(/.*#/, "") });
  }

  textOf(key: string): string {
    const original = () => codeOf(this.declaration(key) as Declaration, (use) => this.namer.nameOf(use));
    return this.edited.get(key) ?? getOrCreate(this.#originals, key, original);
  }

  /** The declarations that name this one. */
  usersOf(key: string): string[] {
    return [...new Set(this.#users.get(key))].filter((user) => user !== key);
  }

  /** The keys, and every declaration that leads to one of them. All must be copied for an edit to take effect. */
  withUsers(keys: Iterable<string>): Set<string> {
    const found = new Set(keys);
    for (const key of found) for (const user of this.usersOf(key)) found.add(user);
    return found;
  }

  /** The table's name for a declaration, if it is an entry. */
  entryOf(key: string): string | undefined {
    const name = key.replace(/.*#/, "");
    return this.index.algorithms[name]?.key === key ? name : undefined;
  }

  /** Whether a patch can make an edit to it take effect. */
  isPatchable(key: string): boolean {
    return this.declaration(key) !== undefined && [...this.withUsers([key])].some((one) => this.entryOf(one));
  }
}
