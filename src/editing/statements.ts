import type { Expression, Node } from "@babel/types";

/** A node, and the place in its parent where another can be put. */
export interface Slot<Kind extends Node = Node> {
  readonly node: Kind;
  readonly replace: (node: Node) => void;
}

/** An expression on which the course of a statement depends, or that is evaluated only sometimes. */
export interface Operand extends Slot<Expression> {
  /** A `test` is several conditions that are joined by `&&` or `||`. A `value` is only ever evaluated or not. */
  readonly kind: "condition" | "test" | "value";
}

/** A statement in a function, a case of a switch, or the expression that is an arrow function's body. */
export interface Statement extends Slot {
  readonly parent: Statement | null;
  /** The part of its parent that it is in, such as `alternate`. */
  readonly arm: string;
  /** The list that it stands in, if it stands in one. */
  readonly siblings: readonly Node[] | null;
  /** The name of the nearest function around it that has one, and is in no other statement. */
  readonly home: string;
  readonly operands: Operand[];
}

interface Context {
  readonly statement: Statement | null;
  readonly arm: string;
  readonly home: string;
  readonly isInFunction: boolean;
  /** Whether only the truth of the expression counts. */
  readonly isTested: boolean;
}

type Holder = Record<string | number, unknown>;

const isNode = (value: unknown): value is Node => typeof (value as Node | null)?.type === "string";

/** The keys of a node that do not bear on what it does. */
export const inertKeys =
  /^(start|end|loc|range|extra|\w+Comments|typeAnnotation|returnType|type(Parameters|Arguments))$/;

const isFunction = ({ type }: Node): boolean =>
  /^(Function|ArrowFunction|(Object|Class\w*)Method)/.test(type);

function isStatement({ type }: Node): boolean {
  if (type === "BlockStatement" || type === "EmptyStatement") return false;
  return type.endsWith("Statement") || type === "VariableDeclaration" || type === "SwitchCase";
}

function nameOf(node: Node): string | undefined {
  const key = "id" in node ? node.id : "key" in node ? node.key : "callee" in node ? node.callee : null;
  const name = key?.type === "MemberExpression" ? key.property : key;
  return name?.type === "Identifier" ? name.name : undefined;
}

/** An invariant only watches, and an assertion is meant never to fail. */
function isCheck(node: Node): boolean {
  if (node.type === "ObjectProperty") return nameOf(node) === "invariants";
  return node.type === "CallExpression" && /^(defineInvariant|assertSpec)$/.test(nameOf(node) ?? "");
}

function looksBoolean(node: Node): boolean {
  if (node.type === "BinaryExpression") return /^([=!]==?|[<>]=?|in|instanceof)$/.test(node.operator);
  if (node.type === "UnaryExpression") return node.operator === "!";
  const predicate = /^(is[A-Z]|has|includes$|test$|some$|every$|(starts|ends)With$)/;
  return node.type === "CallExpression" && predicate.test(nameOf(node) ?? "");
}

const isJunction = (node: Node): boolean => node.type === "LogicalExpression" && node.operator !== "??";

function operandKind(parent: Node, key: string, node: Node, isTested: boolean): Operand["kind"] | null {
  if (node.type === "BooleanLiteral" && isTested) return null;
  if (parent.type === "IfStatement" || parent.type === "ConditionalExpression")
    return key !== "test" ? null : isJunction(node) ? "test" : "condition";
  if (parent.type !== "LogicalExpression" || isJunction(node)) return null;
  if (parent.operator === "??") return key === "right" ? "value" : null;
  return isTested || looksBoolean(node) ? "condition" : "value";
}

/** The statements in some code's functions, in the order of the text. */
export function statementsOf(root: Node): Statement[] {
  const found: Statement[] = [];

  function enter(parent: Node, key: string, holder: Holder, at: string | number, outer: Context): void {
    const node = holder[at] as Node;
    const slot = { node, replace: (other: Node) => void (holder[at] = other) };
    const isTested =
      (key === "test" && parent.type !== "SwitchCase") ||
      (isJunction(parent) && (key === "left" || outer.isTested));
    const arm = outer.statement?.node === parent ? key : outer.arm;
    let { statement } = outer;
    const isBody = isFunction(parent) && key === "body" && node.type !== "BlockStatement";
    const isHead = parent.type === "LabeledStatement" || key === "init" || key === "left";
    if (isBody || (outer.isInFunction && isStatement(node) && !isHead)) {
      const siblings = Array.isArray(holder) ? (holder as Node[]) : null;
      statement = { ...slot, parent: statement, arm, siblings, home: outer.home, operands: [] };
      found.push(statement);
    }
    const kind = operandKind(parent, key, node, isTested);
    if (kind) statement?.operands.push({ ...(slot as Slot<Expression>), kind });
    visit(node, { ...outer, statement, arm, isTested });
  }

  function visit(node: Node, outer: Context): void {
    if (isCheck(node)) return;
    const isTable = outer.statement === null || outer.home === "algorithms";
    const name = isTable && node.type !== "CallExpression" ? nameOf(node) : undefined;
    const context = {
      ...outer,
      home: name ?? outer.home,
      isInFunction: outer.isInFunction || isFunction(node),
    };
    for (const [key, value] of Object.entries(node)) {
      if (inertKeys.test(key)) continue;
      if (isNode(value)) enter(node, key, node as unknown as Holder, key, context);
      if (!Array.isArray(value)) continue;
      for (const [at, item] of value.entries())
        if (isNode(item)) enter(node, key, value as unknown as Holder, at, context);
    }
  }

  visit(root, { statement: null, arm: "", home: "", isInFunction: false, isTested: false });
  return found;
}
