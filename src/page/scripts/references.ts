/** One pass over a script's syntax tree, for all that rewriting needs to know. */
import type * as acorn from "acorn";

/** A place where a variable of the top level is named. */
export interface Reference {
  name: string;
  start: number;
  end: number;
  /** `shorthand` is `{ name }`, and `constructor` the first name in what follows `new`. */
  use: "read" | "call" | "shorthand" | "constructor" | "write";
  /** Whether it can run after the top level has finished. */
  isInFunction: boolean;
}

export interface Findings {
  references: Reference[];
  importCalls: acorn.Node[];
  importMetas: acorn.Node[];
  awaitsAtTopLevel: boolean;
  /** Whether it calls `eval` directly, which can name any variable. */
  hasEval: boolean;
}

class Block {
  readonly parent: Block | null;
  /** The block that its `var`s belong to. */
  readonly holder: Block;
  readonly isInFunction: boolean;
  declared: Set<string> | undefined;

  constructor(parent: Block | null, kind: "block" | "function") {
    this.parent = parent;
    this.holder = parent === null || kind === "function" ? this : parent.holder;
    this.isInFunction = this.holder.parent !== null;
  }

  hides(name: string): boolean {
    return this.parent !== null && (this.declared?.has(name) === true || this.parent.hides(name));
  }
}

type Child = acorn.AnyNode | null | undefined;

/** Finds the references to `names`. Scopes are those of strict code. */
export function findReferences(program: acorn.Program, names: ReadonlySet<string>): Findings {
  const found: Findings = {
    references: [],
    importCalls: [],
    importMetas: [],
    awaitsAtTopLevel: false,
    hasEval: false,
  };
  // A declaration may come after a reference to it, so these are sorted out at the end.
  const candidates: [Reference, Block][] = [];

  function refer({ name, start, end }: acorn.Identifier, block: Block, use: Reference["use"]): void {
    if (names.has(name))
      candidates.push([{ name, start, end, use, isInFunction: block.isInFunction }, block]);
  }

  /** A pattern declares its names in `home`. With no home, it assigns to them. */
  function bind(node: Child, block: Block, home: Block | null): void {
    switch (node?.type) {
      case "Identifier":
        if (home === null) refer(node, block, "write");
        else if (names.has(node.name)) (home.declared ??= new Set()).add(node.name);
        return;
      case "ObjectPattern":
        for (const property of node.properties) bind(property, block, home);
        return;
      case "Property":
        if (node.computed) visit(node.key, block);
        return bind(node.value, block, home);
      case "ArrayPattern":
        for (const element of node.elements) bind(element, block, home);
        return;
      case "RestElement":
        return bind(node.argument, block, home);
      case "ParenthesizedExpression":
        return bind(node.expression, block, home);
      case "AssignmentPattern":
        bind(node.left, block, home);
        return visit(node.right, block);
      default:
        return visit(node, block);
    }
  }

  function visitAll(nodes: readonly Child[], block: Block): void {
    for (let index = 0; index < nodes.length; index++) visit(nodes[index], block);
  }

  function visitChildren(node: acorn.AnyNode, block: Block): void {
    for (const key in node) {
      const child = (node as unknown as Record<string, Child>)[key];
      if (typeof child !== "object") continue;
      if (Array.isArray(child)) visitAll(child, block);
      else visit(child, block);
    }
  }

  function visit(node: Child, block: Block, use: Reference["use"] = "read"): void {
    switch (node?.type) {
      case "Identifier":
        return refer(node, block, use);
      case "MemberExpression":
        visit(node.object, block, use === "constructor" ? use : "read");
        return node.computed ? visit(node.property, block) : undefined;
      case undefined:
      case "Literal":
      case "TemplateElement":
      case "BreakStatement":
      case "ContinueStatement":
      case "ImportDeclaration":
      case "ExportAllDeclaration":
        return;
      case "CallExpression": {
        let { callee } = node;
        while (callee.type === "ParenthesizedExpression") callee = callee.expression;
        found.hasEval ||= callee.type === "Identifier" && callee.name === "eval";
        visit(node.callee, block, "call");
        return visitAll(node.arguments, block);
      }
      case "AssignmentExpression":
        bind(node.left, block, null);
        return visit(node.right, block);
      case "UpdateExpression":
        return bind(node.argument, block, null);
      case "VariableDeclaration":
        found.awaitsAtTopLevel ||= node.kind === "await using" && !block.isInFunction;
        for (const { id, init } of node.declarations) {
          bind(id, block, node.kind === "var" ? block.holder : block);
          visit(init, block);
        }
        return;
      case "BlockStatement":
        return visitAll(node.body, new Block(block, "block"));
      case "FunctionDeclaration":
      case "FunctionExpression":
      case "ArrowFunctionExpression": {
        const head = new Block(block, "function");
        bind(node.id, head, node.type === "FunctionDeclaration" ? block : head);
        for (const parameter of node.params) bind(parameter, head, head);
        return visit(node.body, new Block(head, "function"));
      }
      case "Property":
      case "MethodDefinition":
        if (node.computed) visit(node.key, block);
        return visit(node.value, block, node.type === "Property" && node.shorthand ? "shorthand" : "read");
      case "PropertyDefinition":
        if (node.computed) visit(node.key, block);
        return visit(node.value, new Block(block, "function"));
      case "StaticBlock":
        return visitAll(node.body, new Block(block, "function"));
      case "ClassDeclaration":
      case "ClassExpression": {
        const inner = new Block(block, "block");
        bind(node.id, inner, node.type === "ClassDeclaration" ? block : inner);
        return visitAll([node.superClass, node.body], inner);
      }
      case "NewExpression":
        visit(node.callee, block, "constructor");
        return visitAll(node.arguments, block);
      case "TaggedTemplateExpression":
        visit(node.tag, block, use === "constructor" ? use : "read");
        return visit(node.quasi, block);
      case "ForStatement":
        return visitChildren(node, new Block(block, "block"));
      case "ForInStatement":
      case "ForOfStatement": {
        const inner = new Block(block, "block");
        found.awaitsAtTopLevel ||= node.type === "ForOfStatement" && node.await && !block.isInFunction;
        bind(node.left, inner, null);
        return visitAll([node.right, node.body], inner);
      }
      case "SwitchStatement":
        visit(node.discriminant, block);
        return visitAll(node.cases, new Block(block, "block"));
      case "CatchClause": {
        const inner = new Block(block, "block");
        bind(node.param, inner, inner);
        return visit(node.body, inner);
      }
      case "LabeledStatement":
        return visit(node.body, block);
      case "ExportNamedDeclaration":
        return visit(node.declaration, block);
      case "MetaProperty":
        if (node.meta.name === "import") found.importMetas.push(node);
        return;
      case "ImportExpression":
        found.importCalls.push(node);
        return visitChildren(node, block);
      case "AwaitExpression":
        found.awaitsAtTopLevel ||= !block.isInFunction;
        return visit(node.argument, block);
      default:
        return visitChildren(node as acorn.AnyNode, block);
    }
  }

  visitAll(program.body, new Block(null, "function"));
  found.references = candidates
    .filter(([{ name }, block]) => !block.hides(name))
    .map(([reference]) => reference);
  return found;
}
