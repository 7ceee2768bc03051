import { parse } from "@babel/parser";
import type { Node } from "@babel/types";
import { stepList } from "../../../editing/specs/step-numbers.ts";
import { inertKeys, type Statement, statementsOf } from "../../../editing/statements.ts";
import { boundNames } from "../../../infra/bound-names.ts";

/** A helper may have been given a number, to keep it apart from another of its name. */
export const withoutNumber = (name: string): string => name.replace(/(?<=[a-z])\d$/i, "");

const stepMark = new RegExp(String.raw`(?:^|\s)// (${stepList})(?:$|:| [a-z(])`);

/** A top-level statement of a patch or of our own code, read so that two can be compared. */
export class Declaration {
  readonly names: readonly string[];
  readonly statements: readonly Statement[];
  readonly node: Node;
  readonly #text: string;
  readonly #nested: ReadonlySet<Node>;

  constructor(node: Node, text: string, statements = statementsOf(node)) {
    this.node = (node.type === "ExportNamedDeclaration" && node.declaration) || node;
    this.names = boundNames(this.node);
    this.statements = statements;
    this.#text = text;
    this.#nested = new Set(this.statements.map((statement) => statement.node));
  }

  /** The same, with the statements of other declarations in the same text after those that call them. */
  inlining(parts: readonly Declaration[]): Declaration {
    const left = new Set(parts);
    const expand = (owner: Declaration): Statement[] =>
      owner.statements.flatMap((statement) => {
        const shape = owner.shapeOf(statement.node);
        const called = [...left].filter((part) => shape.includes(`<${part.names[0]}>`) && left.delete(part));
        const isOnlyCall = called.length > 0 && statement.node.type === "ExpressionStatement";
        return [...(isOnlyCall ? [] : [statement]), ...called.flatMap(expand)];
      });
    return new Declaration(this.node, this.#text, expand(this));
  }

  /** A node without its layout, its comments, its types and the statements inside it. Names are in angle brackets. */
  shapeOf(root: Node): string {
    const spell = (value: unknown): string => {
      if (Array.isArray(value)) return value.map(spell).filter(Boolean).join();
      if (typeof value !== "object" || value === null) return value === null ? "" : JSON.stringify(value);
      const node = value as Node;
      if (node.type === "BlockStatement" || (node !== root && this.#nested.has(node))) return "";
      // A parameter loses its underscore when an edit comes to use it.
      if (node.type === "Identifier") return `<${withoutNumber(node.name).replace(/^_/, "")}>`;
      if (node.type === "TSAsExpression" || node.type === "TSNonNullExpression")
        return spell(node.expression);
      const parts = Object.entries(node).flatMap(([key, part]) => (inertKeys.test(key) ? [] : spell(part)));
      return `(${parts.filter(Boolean).join(" ")})`;
    };
    return spell(root);
  }

  /** A node's text on one line, up to the first block in it. */
  codeOf({ start, end }: Node): string {
    const code = this.#text.slice(start ?? 0, end ?? 0).replace(/(^|\s)\/\/ .*/g, "");
    return code.replace(/(?<=\)|=>|else|try|:) \{\s*\n[^]*/, " { … }").replace(/\s+/g, " ");
  }

  /** The step's number: at the end of its first line or its last, in the comment above it, or else its parent's. */
  stepOf({ node, parent }: Statement): string | null {
    const lines = this.#text.split("\n");
    const [first = 1, last = 1] = [node.loc?.start.line, node.loc?.end.line];
    let top = first - 1;
    while (/^\s*\/\//.test(lines[top - 1] ?? "")) top--;
    const near = [lines[first - 1], ...lines.slice(top, first - 1).reverse(), lines[last - 1]];
    const own = near.map((line) => stepMark.exec(line ?? "")?.[1]).find(Boolean);
    return own ?? (parent && this.stepOf(parent));
  }
}

export function declarationsOf(text: string): Declaration[] {
  const { program } = parse(text, { sourceType: "module", plugins: ["typescript"], errorRecovery: true });
  return program.body.map((node) => new Declaration(node, text));
}
