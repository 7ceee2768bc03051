import { parse, parseExpression } from "@babel/parser";
import type { Function as FunctionNode, Node, SwitchStatement } from "@babel/types";
import { livingConstants } from "../../agent/constants.ts";
import type { ModelIndex } from "./model-index.ts";
import type { Site, SiteVariable } from "./results.ts";
import { annotationOf, childrenOf, textOf } from "./syntax-trees.ts";
import {
  booleanType,
  isNullish,
  isText,
  listOf,
  spell,
  type Type,
  type Types,
  union,
  without,
} from "./types.ts";
import { levelOf, type Value, valueOf } from "./values.ts";

/** The type of a variable of ours that cannot be worked out. A translation does not use such a variable. */
export const UNREAD = "Unread";

const unknown: Type = [UNREAD];

const isFunctionNode = (node: Node): node is FunctionNode =>
  /^(FunctionDeclaration|FunctionExpression|ArrowFunctionExpression|ObjectMethod)$/.test(node.type);

function leaves(node: Node | null | undefined): boolean {
  if (node?.type === "BlockStatement") return leaves(node.body.at(-1));
  return /^(Return|Throw|Continue|Break)Statement$/.test(node?.type ?? "");
}

/** What `Steps<…>` gives in the end. */
export function resultOf(returns: string): string {
  return returns === "Steps" ? "void" : returns.replace(/^Steps<(.*)>$/s, "$1");
}

/** Works out the types of our own variables, on the way down to one place in some code. */
export class SiteReader {
  readonly #index: ModelIndex;
  readonly #types: Types;
  readonly #source: string;
  readonly #variables: SiteVariable[];
  readonly #known = new Map<string, Type>();

  constructor(index: ModelIndex, types: Types, source: string, variables: readonly SiteVariable[] = []) {
    this.#index = index;
    this.#types = types;
    this.#source = source;
    this.#variables = [...variables];
  }

  /** The source as one expression over the variables. */
  value(): Value {
    const node = parseExpression(this.#source, { plugins: ["typescript"] });
    return valueOf(this.#source, this.#typeOf(node), levelOf(node));
  }

  siteAt(offset: number): Site {
    const holds = ({ start, end }: Node) => (start ?? 0) < offset && offset < (end ?? 0);
    const functions: FunctionNode[] = [];
    const later: Node[] = [];
    let isInLoop = false;
    let node: Node | undefined = parse(this.#source, {
      sourceType: "module",
      plugins: ["typescript"],
      errorRecovery: true,
    }).program.body.find(holds);
    while (node) {
      const children = childrenOf(node);
      const next = children.find(holds);
      if (isFunctionNode(node)) {
        functions.push(node);
        for (const parameter of node.params) this.#declare(parameter, unknown, false);
        this.#known.clear();
        isInLoop = false;
      } else if (node.type === "BlockStatement" || node.type === "SwitchCase") {
        for (const child of children) {
          if ((child.end ?? 0) <= offset) this.#pass(child);
          else if (child !== next) later.push(child);
        }
      } else if (node.type === "IfStatement" && offset >= (node.test.end ?? 0)) {
        this.#learn(node.test, offset < (node.consequent.end ?? 0));
      } else if (node.type === "SwitchStatement") {
        this.#enterCase(node, next);
      } else if (node.type === "ForOfStatement" && node.left.type === "VariableDeclaration") {
        const item = this.#types.itemOf(this.#typeOf(node.right)) ?? unknown;
        for (const { id } of node.left.declarations) this.#declare(id, item, node.left.kind === "const");
      }
      if (/^(For|While|DoWhile)/.test(node.type)) isInLoop = true;
      node = next;
    }
    const [outermost, innermost] = [functions[0], functions.at(-1)];
    const variables = [...this.#variables];
    const known = Object.fromEntries([...this.#known].map(([path, type]) => [path, spell(type)]));
    for (const statement of later) this.#pass(statement);
    return {
      within: (outermost?.type === "FunctionDeclaration" && outermost.id?.name) || "",
      variables,
      reserved: this.#variables.slice(variables.length),
      known,
      returns: resultOf(annotationOf(this.#source, innermost?.returnType) ?? "void"),
      isGenerator: innermost?.generator === true,
      isNested: functions.length > 1,
      isInLoop,
    };
  }

  /** Takes in what a statement before the place declares, and what it shows. */
  #pass(statement: Node): void {
    const text = textOf(this.#source, statement);
    const mended = this.#mendedBy(statement);
    for (const path of this.#known.keys())
      if (text.includes(`${path} = `) || text.includes(`${path.split(".")[0]} = `)) this.#known.delete(path);
    if (statement.type === "VariableDeclaration") {
      for (const { id, init } of statement.declarations) {
        const type = init ? this.#typeOf(init) : unknown;
        const isConstant = statement.kind === "const";
        // A variable that starts as a word or a boolean can take any other.
        const isWidened = !isConstant && init?.type.endsWith("Literal");
        this.#declare(id, isWidened ? widened(type) : type, isConstant);
      }
    } else if (mended) {
      this.#known.set(...mended);
    } else if (statement.type === "IfStatement" && leaves(statement.consequent) && !statement.alternate) {
      this.#learn(statement.test, false);
    } else if (statement.type === "ExpressionStatement") {
      const { expression } = statement;
      if (expression.type === "CallExpression" && text.startsWith("assertSpec("))
        this.#learn(expression.arguments[0] as Node, true);
      else if (expression.type === "AssignmentExpression" && /^(\?\?)?=$/.test(expression.operator)) {
        const declared = this.#typeOf(expression.left, false);
        if (!this.#typeOf(expression.right).some((atom) => isNullish(atom) || atom === UNREAD))
          this.#known.set(textOf(this.#source, expression.left), without(declared, "null", "undefined"));
      }
    }
  }

  /** What a variable holds after `if (x === null) x = …`. */
  #mendedBy(statement: Node): [path: string, type: Type] | undefined {
    if (statement.type !== "IfStatement" || statement.alternate) return undefined;
    const set =
      statement.consequent.type === "ExpressionStatement" ? statement.consequent.expression : undefined;
    if (set?.type !== "AssignmentExpression" || set.operator !== "=" || set.left.type !== "Identifier")
      return undefined;
    const [declared, given] = [this.#typeOf(set.left, false), this.#typeOf(set.right)];
    const kept = this.#typeWhere(statement.test, false, set.left);
    const left = declared.filter((atom) => this.#types.overlaps([atom], union(kept, given)));
    return given.includes(UNREAD) ? undefined : [set.left.name, left];
  }

  /** The type of an expression where a test has had one result. */
  #typeWhere(test: Node, isTrue: boolean, node: Node): Type {
    const inner = new SiteReader(this.#index, this.#types, this.#source, this.#variables);
    for (const [path, type] of this.#known) inner.#known.set(path, type);
    inner.#learn(test, isTrue);
    return inner.#typeOf(node);
  }

  #learn(test: Node, isTrue: boolean): void {
    const keep = (node: Node, wanted: (atom: string) => boolean) => {
      const path = textOf(this.#source, node);
      if (/^[\w.]+$/.test(path)) this.#known.set(path, this.#typeOf(node).filter(wanted));
    };
    if (test.type === "UnaryExpression" && test.operator === "!") this.#learn(test.argument, !isTrue);
    else if (test.type === "LogicalExpression") {
      if (test.operator !== (isTrue ? "&&" : "||")) return;
      this.#learn(test.left, isTrue);
      this.#learn(test.right, isTrue);
    } else if (test.type === "BinaryExpression" && /^[!=]==$/.test(test.operator)) {
      const isEqual = (test.operator === "===") === isTrue;
      const other = textOf(this.#source, test.right);
      if (test.left.type === "UnaryExpression") {
        if (other === '"string"') keep(test.left.argument, (atom) => isText(atom) === isEqual);
      } else if (test.left.type === "MemberExpression" && textOf(this.#source, test.left).endsWith(".kind"))
        this.#learnKind(test.left.object, [other], isEqual);
      else if (!isEqual) keep(test.left, (atom) => atom !== other);
    } else if (
      test.type === "BinaryExpression" &&
      test.operator === "in" &&
      test.left.type === "StringLiteral"
    ) {
      const { value: name } = test.left;
      keep(test.right, (atom) => (this.#types.member(atom, name) !== undefined) === isTrue);
    } else if (test.type === "CallExpression" && textOf(this.#source, test.callee) === "isOneOf") {
      const [list, word] = test.arguments as [Node, Node];
      const words = textOf(this.#source, list).startsWith("ua.") && this.#types.itemOf(this.#typeOf(list));
      if (isTrue && words) this.#known.set(textOf(this.#source, word), words);
    } else if (isTrue) keep(test, (atom) => !isNullish(atom));
  }

  #learnKind(record: Node, words: Type, isAmong: boolean): void {
    const type = this.#types.withKind(this.#typeOf(record), words, isAmong);
    this.#known.set(textOf(this.#source, record), isAmong ? without(type, "null", "undefined") : type);
  }

  /** Takes in what the labels of a case show, with those of the empty cases that lead to it. */
  #enterCase({ discriminant, cases }: SwitchStatement, entered: Node | undefined): void {
    const end = cases.findIndex((one) => one === entered);
    const start = cases.findLastIndex(({ consequent }, at) => at < end && consequent.length > 0) + 1;
    const words = cases
      .slice(start, end + 1)
      .map(({ test }) => (test ? textOf(this.#source, test) : "string"));
    if (
      end >= 0 &&
      discriminant.type === "MemberExpression" &&
      textOf(this.#source, discriminant).endsWith(".kind")
    )
      this.#learnKind(discriminant.object, words, true);
  }

  #declare(pattern: Node, given: Type, isConstant: boolean): void {
    const annotation = annotationOf(this.#source, pattern);
    const type = annotation ? this.#types.parse(annotation) : given;
    if (pattern.type === "Identifier") {
      const full = pattern.optional ? union(type, ["undefined"]) : type;
      this.#variables.push({ name: pattern.name, type: spell(full), isConstant });
    } else if (pattern.type === "AssignmentPattern") {
      this.#declare(pattern.left, without(type, "undefined"), isConstant);
    } else if (pattern.type === "ArrayPattern") {
      const item = type.includes(UNREAD) ? undefined : this.#types.itemOf(type);
      // The list may be shorter than the pattern.
      for (const one of childrenOf(pattern))
        this.#declare(one, item?.length === 1 ? union(item, ["undefined"]) : unknown, isConstant);
    } else if (pattern.type === "ObjectPattern") {
      for (const property of pattern.properties) {
        if (property.type !== "ObjectProperty") continue;
        const member = this.#types.memberType(type, textOf(this.#source, property.key));
        this.#declare(property.value, member ?? unknown, isConstant);
      }
    }
  }

  #typeOf(node: Node, isNarrowed = true): Type {
    const types = this.#types;
    const text = textOf(this.#source, node);
    const known = isNarrowed && this.#known.get(text);
    if (known) return known;
    switch (node.type) {
      case "Identifier": {
        const variable = this.#variables.findLast(({ name }) => name === node.name);
        const topLevel = this.#index.aliases[`typeof ${text}`] ?? UNREAD;
        return types.parse(variable?.type ?? (text === "undefined" ? text : topLevel));
      }
      case "StringLiteral":
      case "BooleanLiteral":
      case "NullLiteral":
        return [text];
      case "TemplateLiteral":
        return ["string"];
      case "NumericLiteral":
        return ["number"];
      case "UnaryExpression":
        return node.operator === "!" ? booleanType : ["number"];
      case "BinaryExpression":
        return /[=<>]|^in/.test(node.operator) ? booleanType : widened(this.#typeOf(node.left));
      case "LogicalExpression": {
        const [left, right] = [this.#typeOf(node.left), this.#typeOf(node.right)];
        if (node.operator === "&&") return union(left.filter(isFalsy), right);
        return union(without(left, "null", "undefined"), right);
      }
      case "ConditionalExpression": {
        const both = union(
          this.#typeWhere(node.test, true, node.consequent),
          this.#typeWhere(node.test, false, node.alternate),
        );
        return both.length > 1 ? without(both, "Array<never>") : both;
      }
      case "MemberExpression":
      case "OptionalMemberExpression":
        return this.#memberType(node.object, node.computed ? null : textOf(this.#source, node.property));
      case "CallExpression":
      case "OptionalCallExpression":
        return this.#resultType(node.callee);
      case "NewExpression":
        return types.parse(text.replace(/^new |\(.*$/gs, ""));
      case "YieldExpression":
        return node.argument ? this.#typeOf(node.argument) : unknown;
      case "TSAsExpression":
        return types.parse(textOf(this.#source, node.typeAnnotation).replace(/^const$/, UNREAD));
      case "SpreadElement":
        return types.itemOf(this.#typeOf(node.argument)) ?? unknown;
      case "ArrayExpression":
        return listOf(union(...childrenOf(node).map((item) => widened(this.#typeOf(item)))));
      case "ObjectExpression": {
        const [first] = node.properties;
        return first?.type === "SpreadElement" ? this.#typeOf(first.argument) : unknown;
      }
      case "ArrowFunctionExpression": {
        const parameters = node.params.map(
          (one, at) => `a${at}: ${annotationOf(this.#source, one) ?? "unknown"}`,
        );
        return [`(${parameters.join(", ")}) => ${annotationOf(this.#source, node.returnType) ?? "void"}`];
      }
      default:
        return unknown;
    }
  }

  #memberType(object: Node, name: string | null): Type {
    const path = textOf(this.#source, object);
    if (path === "ua.constants") return [typeof Reflect.get(livingConstants, name ?? "")];
    if (path === "ua.enumerations") return this.#types.memberType(["Enumerations"], name ?? "") ?? unknown;
    if (path === "ua") return name === "now" ? ["number"] : unknown;
    const type = this.#typeOf(object);
    const owner = without(type, "null", "undefined");
    const member = name === null ? this.#types.itemOf(owner) : this.#types.memberType(owner, name);
    return union(member ?? unknown, owner.length < type.length ? ["undefined"] : []);
  }

  #resultType(callee: Node): Type {
    const path = textOf(this.#source, callee);
    if (/^(Number|Math\.\w+)$/.test(path)) return ["number"];
    if (callee.type === "ArrowFunctionExpression")
      return this.#types.parse(annotationOf(this.#source, callee.returnType) ?? UNREAD);
    if (path === "ua.nextId") return ["number"];
    if (/^String$|\.(join|toLowerCase|toUpperCase|trim)$/.test(path)) return ["string"];
    if (callee.type === "MemberExpression" && /\.(filter|slice)$/.test(path))
      return this.#typeOf(callee.object);
    const [atom = ""] = this.#typeOf(callee);
    const name = path.replace(/^ua\./, "");
    const declared = Object.hasOwn(this.#index.functions, name) ? this.#index.functions[name] : undefined;
    const returns = this.#types.signatureOf(atom)?.returns;
    return returns ?? this.#types.parse(resultOf(declared?.returns ?? UNREAD));
  }
}

const isFalsy = (atom: string): boolean => isNullish(atom) || atom === "false";

/** The type of a variable that starts with such a value. */
export function widened(type: Type): Type {
  return union(
    ...type.map((atom) => (isText(atom) ? ["string"] : booleanType.includes(atom) ? booleanType : [atom])),
  );
}
