import { readdirSync, readFileSync } from "node:fs";
import { URL } from "node:url";
import { parse } from "@babel/parser";
import type { ArrowFunctionExpression, Function as FunctionNode, Node } from "@babel/types";
import { SourceModule } from "../source-module.ts";
import type { Member, ModelIndex, Shape, Signature, Slot, Template } from "./model-index.ts";
import { annotationOf, childrenOf, textOf } from "./syntax-trees.ts";
import { Level, levelOf } from "./values.ts";

const root = new URL("../../../src/", import.meta.url);
const modelFolders = ["infra", "agent", "fetch", "navigables", "service-workers", "speculation", "storage"];
const tableFolder = "editing/translate/bindings";

const ambientNames = [
  ...readFileSync(new URL(`${tableFolder}/ambient.ts`, root), "utf8").matchAll(/const (\w+)/g),
]
  .map(([, name = ""]) => name)
  .filter((name) => name !== "ua");

function filesIn(folder: string): string[] {
  return readdirSync(new URL(`${folder}/`, root), { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".ts"))
    .map((file) => `${folder}/${file.replaceAll("\\", "/")}`)
    .sort();
}

function statementsOf(file: string): [source: string, statements: Node[]] {
  const source = readFileSync(new URL(file, root), "utf8").replaceAll("\r\n", "\n");
  const { body } = parse(source, { sourceType: "module", plugins: ["typescript"] }).program;
  const unwrap = (node: Node): readonly Node[] => {
    if (node.type === "ExportNamedDeclaration") return node.declaration ? [node.declaration] : [];
    return node.type === "TSModuleDeclaration" && node.body ? childrenOf(node.body) : [node];
  };
  return [source, body.flatMap(unwrap)];
}

function nameOf(node: Node): string {
  if (node.type === "AssignmentPattern") return nameOf(node.left);
  return node.type === "Identifier" ? node.name : node.type === "StringLiteral" ? node.value : "";
}

function signatureOf(source: string, { params, returnType }: FunctionNode): Signature {
  const parameters = params.map((node) => ({
    name: nameOf(node),
    type: annotationOf(source, node) ?? "unknown",
    isOptional: node.type === "AssignmentPattern" || ("optional" in node && node.optional === true),
  }));
  return {
    parameters: parameters.filter(({ type }) => type !== "Agent"),
    returns: annotationOf(source, returnType) ?? "unknown",
  };
}

function membersOf(source: string, nodes: readonly Node[]): Record<string, Member> {
  const members = nodes.flatMap((node): [string, Member][] => {
    if (node.type === "TSPropertySignature" || node.type === "ClassProperty") {
      const made =
        node.type === "ClassProperty" && node.value?.type === "NewExpression" && !node.value.typeParameters
          ? nameOf(node.value.callee)
          : undefined;
      const type = annotationOf(source, node) ?? made ?? "unknown";
      const isReadonly = node.readonly === true;
      return [[nameOf(node.key), { type: node.optional ? `(${type}) | undefined` : type, isReadonly }]];
    }
    if (node.type !== "ClassMethod" && node.type !== "TSMethodSignature") return [];
    const returns = annotationOf(source, node.type === "ClassMethod" ? node.returnType : node) ?? "unknown";
    return [
      [nameOf(node.key), { type: node.kind === "get" ? returns : `() => ${returns}`, isReadonly: true }],
    ];
  });
  return Object.fromEntries(members);
}

/** An object's keys, for `keyof typeof`. */
function keysOf(object: Node): Shape {
  const keys = childrenOf(object).flatMap((node) => (node.type === "ObjectProperty" ? nameOf(node.key) : []));
  return {
    bases: [],
    members: Object.fromEntries(keys.map((key) => [key, { type: "unknown", isReadonly: true }])),
  };
}

/** The type of `["a", "b"] as const`, or nothing for another value. */
function wordsType(source: string, value: Node | null | undefined): string | undefined {
  if (value?.type !== "TSAsExpression" || value.expression.type !== "ArrayExpression") return undefined;
  const words = childrenOf(value.expression);
  if (!words.every(({ type }) => type === "StringLiteral")) return undefined;
  return `readonly (${words.map((word) => textOf(source, word)).join(" | ")})[]`;
}

/** Whether brackets around a parameter's argument can be left out, whatever it is. */
function isDelimited(node: Node, parent: Node | undefined): boolean {
  if (parent?.type === "CallExpression" || parent?.type === "NewExpression") return parent.callee !== node;
  if (parent?.type === "AssignmentExpression") return parent.right === node;
  return /^(ArrayExpression|ObjectProperty|TemplateLiteral|SpreadElement)$/.test(parent?.type ?? "");
}

function templateOf(source: string, arrow: ArrowFunctionExpression): Template {
  const signature = signatureOf(source, arrow);
  const names = new Set([...signature.parameters.map(({ name }) => name), ...ambientNames]);
  // A function that only does something is written with braces around its one statement.
  const [statement] = arrow.body.type === "BlockStatement" ? arrow.body.body : [];
  const body = statement?.type === "ExpressionStatement" ? statement.expression : arrow.body;
  const parts: (string | Slot)[] = [];
  let position = body.start ?? 0;
  const addText = (end: number, more = "") =>
    parts.push(
      (source.slice(position, end) + more)
        .replace(/,?\n\s*(?=[)\]])|(?<=[([])\n\s*|\n\s*(?=\.)/g, "")
        .replace(/,?\n\s*(?=\})/g, " ")
        .replace(/\n\s*/g, " "),
    );
  function visit(node: Node, parent?: Node): void {
    if (node.type === "Identifier" && names.has(node.name)) {
      addText(node.start ?? 0, parent?.type === "ObjectProperty" && parent.shorthand ? `${node.name}: ` : "");
      parts.push({ name: node.name, isOperand: parent !== undefined && !isDelimited(node, parent) });
      position = node.end ?? 0;
    } else if (node.type === "ObjectProperty") visit(node.value, node);
    else if ((node.type === "MemberExpression" || node.type === "OptionalMemberExpression") && !node.computed)
      visit(node.object, node);
    else for (const child of childrenOf(node)) visit(child, node);
  }
  visit(body);
  addText(body.end ?? 0);
  const isComparison = body.type === "BinaryExpression" && levelOf(body) === Level.equality;
  const operators = parts
    .filter((part) => typeof part === "string")
    .join("")
    .match(/ [!=]== /g);
  const flip = (part: string | Slot) =>
    typeof part === "string"
      ? part.replace(/ ([!=])== /, (_, sign) => (sign === "!" ? " === " : " !== "))
      : part;
  const opposite = isComparison && operators?.length === 1 ? parts.map(flip) : undefined;
  return { ...signature, parts, level: levelOf(body), opposite };
}

/** Each key of a top-level object in the table's files is a term, and its value one function or several. */
function templatesOfTable(): Record<string, Template[]> {
  const templates: Record<string, Template[]> = {};
  for (const [source, statements] of filesIn(tableFolder).map(statementsOf)) {
    const objects = statements.flatMap((node) =>
      node.type === "VariableDeclaration" ? node.declarations.flatMap(({ init }) => init ?? []) : [],
    );
    for (const property of objects.flatMap(childrenOf)) {
      if (property.type !== "ObjectProperty") continue;
      const { key, value } = property;
      for (const one of value.type === "ArrayExpression" ? childrenOf(value) : [value])
        if (one.type === "ArrowFunctionExpression")
          (templates[nameOf(key)] ??= []).push(templateOf(source, one));
    }
  }
  return templates;
}

function exportsOf(file: string): [name: string, spelling: string][] {
  const { declarations, reExports, wholeExports } = new SourceModule(root, file);
  const own = [...declarations].filter(([, { isExported }]) => isExported);
  return [
    ...own.map(([name, { node }]): [string, string] => [
      name,
      node.type.startsWith("TS") ? `type ${name}` : name,
    ]),
    ...reExports.flatMap((link) => exportsOf(link.file).filter(([name]) => name === link.name)),
    ...wholeExports.flatMap(exportsOf),
  ];
}

/** Reads the model's sources and the table's. An installed package has the result, and never calls this. */
export function buildModelIndex(): ModelIndex {
  const shapes: Record<string, Shape> = {};
  const aliases: Record<string, string> = {};
  const functions: Record<string, Signature> = {};
  for (const [source, statements] of [...modelFolders, tableFolder].flatMap(filesIn).map(statementsOf)) {
    for (const node of statements) {
      if (node.type === "TSInterfaceDeclaration" || node.type === "ClassDeclaration") {
        const bases = (node.type === "ClassDeclaration" ? node.implements : node.extends) ?? [];
        const earlier = shapes[node.id?.name ?? ""];
        shapes[node.id?.name ?? ""] = {
          bases: [...(earlier?.bases ?? []), ...bases.map((base) => textOf(source, base))],
          members: { ...earlier?.members, ...membersOf(source, node.body.body) },
        };
      } else if (node.type === "TSTypeAliasDeclaration" && !node.typeParameters) {
        aliases[node.id.name] ??= textOf(source, node.typeAnnotation);
      } else if (node.type === "FunctionDeclaration") {
        // An algorithm wins over a private helper of the same name.
        const isAlgorithm = source.includes(`\n${node.id?.name}.spec =`);
        if (isAlgorithm || !Object.hasOwn(functions, node.id?.name ?? ""))
          functions[node.id?.name ?? ""] = signatureOf(source, node);
      } else if (node.type === "VariableDeclaration") {
        for (const { id, init } of node.declarations) {
          const type = annotationOf(source, id) ?? wordsType(source, init);
          if (type) aliases[`typeof ${nameOf(id)}`] ??= type;
          const object =
            init?.type === "TSAsExpression" || init?.type === "TSSatisfiesExpression"
              ? init.expression
              : init;
          if (object?.type === "ObjectExpression") shapes[`typeof ${nameOf(id)}`] ??= keysOf(object);
        }
      }
    }
  }
  const exports = Object.fromEntries(exportsOf("model-entry.ts"));
  return { shapes, aliases, functions, exports, templates: templatesOfTable() };
}
