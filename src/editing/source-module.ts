import { readFileSync } from "node:fs";
import { posix } from "node:path";
import { URL } from "node:url";
import { parse } from "@babel/parser";
import type { Comment, Identifier, Node, Statement } from "@babel/types";
import { boundNames } from "../infra/bound-names.ts";

/** A name as some module exports it. `file` is a path under src/, or a package. */
export interface Link {
  readonly file: string;
  readonly name: string;
}

export interface TopLevel {
  readonly node: Node;
  readonly isExported: boolean;
  /** The comment above it. */
  readonly comment: string;
}

/** What one of our own TypeScript files declares, imports and passes on. */
export class SourceModule {
  readonly file: string;
  readonly text: string;
  readonly comments: readonly Comment[];
  readonly declarations = new Map<string, TopLevel>();
  readonly imports = new Map<string, Link>();
  readonly reExports: Link[] = [];
  /** The files of which it exports everything. */
  readonly wholeExports: string[] = [];
  #comment = "";

  constructor(root: URL, file: string) {
    this.file = file;
    this.text = readFileSync(new URL(file, root), "utf8").replaceAll("\r\n", "\n");
    const { program, comments } = parse(this.text, { sourceType: "module", plugins: ["typescript"] });
    this.comments = comments ?? [];
    for (const statement of program.body) this.#read(statement);
  }

  #resolve(specifier: string): string {
    return specifier.startsWith(".") ? posix.join(posix.dirname(this.file), specifier) : specifier;
  }

  #read(statement: Statement): void {
    // An algorithm's comment stands above its `spec`, so it is carried past those assignments.
    for (const { start, end } of statement.leadingComments ?? [])
      this.#comment += `${this.text.slice(start, end)}\n`;
    if (statement.type === "ExpressionStatement") return;
    if (statement.type === "ImportDeclaration") {
      for (const specifier of statement.specifiers) {
        const name =
          specifier.type === "ImportSpecifier" ? (specifier.imported as Identifier).name : "default";
        this.imports.set(specifier.local.name, { file: this.#resolve(statement.source.value), name });
      }
    } else if (statement.type === "ExportAllDeclaration") {
      this.wholeExports.push(this.#resolve(statement.source.value));
    } else if (statement.type === "ExportNamedDeclaration" && statement.source) {
      const file = this.#resolve(statement.source.value);
      for (const { exported } of statement.specifiers)
        this.reExports.push({ file, name: (exported as Identifier).name });
    } else {
      this.#declare(statement);
    }
    this.#comment = "";
  }

  #declare(statement: Statement): void {
    const isExported = statement.type === "ExportNamedDeclaration";
    const node = isExported ? statement.declaration : statement;
    if (!node) return;
    for (const name of boundNames(node))
      this.declarations.set(name, { node, isExported, comment: this.#comment });
  }
}
