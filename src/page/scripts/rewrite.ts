/**
 * Node runs module scripts in a context only behind a flag, and on its own promises. So a module becomes
 * a generator function: the part before its `yield` links it, and the rest evaluates it. Lines and columns keep their numbers,
 * so what is put in is no longer than what it replaces.
 */
import * as acorn from "acorn";
import { boundNames } from "../../infra/bound-names.ts";

/** The hidden global that `import()` calls go to. Like the next two, it is a letter that no script uses. */
export const IMPORT_HOOK = "\u1d7c";
const META = "\u1d6f";
const DEFAULT = "\u1d6d";
const RECORD = "__uasimModule";

export interface ModuleRequest {
  specifier: string;
  type: string;
}

/** A name from another module. Null stands for its whole namespace. */
export interface ImportedName {
  request: ModuleRequest;
  name: string | null;
}

export interface RewrittenModule {
  /** A function expression. Given `{ imports, bind }` and `import.meta`, it returns the generator function. */
  code: string;
  /** How many characters of it come before the module's own. */
  lead: number;
  isAsync: boolean;
  requests: ModuleRequest[];
  imports: Map<string, ImportedName>;
  reexports: Map<string, ImportedName>;
  stars: ModuleRequest[];
}

type Edit = { start: number; end: number; text: string };

/** White space in the shape of some text, less the room that its first line gives up. */
function blanks(text: string, taken: number): string {
  return text.replace(/./g, " ").replace(/^ */, (spaces) => spaces.slice(taken));
}

function applyEdits(source: string, edits: Edit[]): string {
  let [result, position] = ["", 0];
  for (const { start, end, text } of edits.sort((a, b) => a.start - b.start)) {
    result += source.slice(position, start) + text + blanks(source.slice(start, end), text.length);
    position = end;
  }
  return result + source.slice(position);
}

function walk(
  node: acorn.AnyNode,
  visit: (node: acorn.AnyNode, inFunction: boolean) => void,
  inFunction = false,
): void {
  visit(node, inFunction);
  for (const child of Object.values(node).flat()) {
    if (typeof child?.type === "string") walk(child, visit, inFunction || node.type.includes("Function"));
  }
}

function importCall({ start }: acorn.Node, referrer: number): Edit {
  return { start, end: start + "import".length, text: `${IMPORT_HOOK}(${referrer})` };
}

/** Points a classic script's `import()` calls at the hook. `referrer` gives the number that names the script. */
export function rewriteClassicScript(source: string, referrer: () => number): string {
  if (!/\bimport\s*[(/]/.test(source)) return source;
  const edits: Edit[] = [];
  const number = referrer();
  try {
    walk(
      acorn.parse(source, { ecmaVersion: "latest" }),
      (node) => node.type === "ImportExpression" && edits.push(importCall(node, number)),
    );
  } catch {
    // The engine will report the syntax error in its own words.
  }
  return applyEdits(source, edits);
}

function nameOf(node: acorn.Identifier | acorn.Literal): string {
  return node.type === "Identifier" ? node.name : String(node.value);
}

class ModuleRewriter {
  readonly module: RewrittenModule = {
    code: "",
    lead: 0,
    isAsync: false,
    requests: [],
    imports: new Map(),
    reexports: new Map(),
    stars: [],
  };
  readonly edits: Edit[] = [];
  /** From each exported name to the local one. */
  readonly exports = new Map<string, string>();
  prologue = "";
  readonly #source: string;

  constructor(source: string) {
    this.#source = source;
  }

  statement(node: acorn.AnyNode): void {
    if (node.type === "ImportDeclaration") this.#import(node);
    else if (node.type === "ExportNamedDeclaration") this.#exportNamed(node);
    else if (node.type === "ExportDefaultDeclaration") this.#exportDefault(node);
    else if (node.type === "ExportAllDeclaration") {
      const request = this.#request(node);
      if (node.exported) this.module.reexports.set(nameOf(node.exported), { request, name: null });
      else this.module.stars.push(request);
    }
  }

  #request(
    node: acorn.Node & { source?: acorn.Literal | null; attributes: acorn.ImportAttribute[] },
  ): ModuleRequest {
    const unknown = node.attributes.find(({ key }) => nameOf(key) !== "type");
    if (unknown) throw new SyntaxError(`The import attribute '${nameOf(unknown.key)}' is not known`);
    const request = {
      specifier: String(node.source?.value),
      type: String(node.attributes[0]?.value.value ?? "javascript"),
    };
    this.module.requests.push(request);
    this.#replace(node.start, node.end, ";");
    return request;
  }

  #import(node: acorn.ImportDeclaration): void {
    const request = this.#request(node);
    for (const each of node.specifiers) {
      const name =
        each.type === "ImportSpecifier"
          ? nameOf(each.imported)
          : each.type === "ImportDefaultSpecifier"
            ? "default"
            : null;
      this.module.imports.set(each.local.name, { request, name });
    }
  }

  #exportNamed(node: acorn.ExportNamedDeclaration): void {
    const request = node.source ? this.#request(node) : null;
    if (request === null) this.#replace(node.start, node.declaration?.start ?? node.end, ";");
    for (const name of boundNames(node.declaration)) this.exports.set(name, name);
    for (const { local, exported } of node.specifiers) {
      if (request === null) this.exports.set(nameOf(exported), nameOf(local));
      else this.module.reexports.set(nameOf(exported), { request, name: nameOf(local) });
    }
  }

  #exportDefault({ start, declaration }: acorn.ExportDefaultDeclaration): void {
    const [name] = declaration.type.endsWith("Declaration") ? boundNames(declaration) : [];
    this.exports.set("default", name ?? DEFAULT);
    if (name !== undefined) this.#replace(start, declaration.start, ";");
    else if (declaration.type === "FunctionDeclaration") {
      const keywords = `;${declaration.async ? "async " : ""}function${declaration.generator ? "*" : ""}`;
      this.#replace(start, this.#source.indexOf("(", declaration.start), `${keywords} ${DEFAULT}`);
      this.prologue = `({}).constructor.defineProperty(${DEFAULT}, "name", { value: "default" });`;
    } else if (/Class|Function|Parenthesized/.test(declaration.type)) {
      // The property gives it the name "default".
      this.#replace(start, declaration.start, `let ${DEFAULT}={default:`);
      this.#replace(declaration.end, declaration.end, "}.default;");
    } else this.#replace(start, declaration.start, `const ${DEFAULT}=`);
  }

  #replace(start: number, end: number, text: string): void {
    this.edits.push({ start, end, text });
  }
}

/** What `rewriteModule` threw, in the engine's words for the commonest fault, and where it is. */
export function describeSyntaxError(
  { message, pos, loc }: SyntaxError & { pos?: number; loc?: acorn.Position },
  source: string,
): { message: string; line: number; column: number } {
  const where = { line: loc?.line ?? 1, column: (loc?.column ?? 0) + 1 };
  const text = message.replace(/ \(\d+:\d+\)$/, "");
  if (text !== "Unexpected token") return { message: text, ...where };
  const rest = source.slice(pos);
  // On its own, a slash would start a regular expression.
  const { type, end } = acorn.tokenizer(rest.replace(/^\//, "%"), { ecmaVersion: "latest" }).getToken();
  const token = `'${rest.slice(0, end)}'`;
  const kinds: Record<string, string> = {
    eof: "end of input",
    name: `identifier ${token}`,
    num: "number",
    string: "string",
  };
  return { message: `Unexpected ${kinds[type.label] ?? `token ${token}`}`, ...where };
}

/** Throws a `SyntaxError` of the host's. */
export function rewriteModule(source: string, referrer: () => number): RewrittenModule {
  const program = acorn.parse(source, { ecmaVersion: "latest", sourceType: "module", preserveParens: true });
  const rewriter = new ModuleRewriter(source);
  const { module, edits } = rewriter;
  for (const statement of program.body) rewriter.statement(statement);
  let number: number | undefined;
  walk(program, (node, inFunction) => {
    if (node.type === "ImportExpression") edits.push(importCall(node, (number ??= referrer())));
    if (node.type === "MetaProperty" && node.meta.name === "import")
      edits.push({ start: node.start, end: node.end, text: META });
    if (
      !inFunction &&
      (node.type === "AwaitExpression" ||
        Reflect.get(node, "await") === true ||
        Reflect.get(node, "kind") === "await using")
    )
      module.isAsync = true;
  });
  const getters: string[] = [];
  for (const [name, local] of rewriter.exports) {
    const imported = module.imports.get(local);
    if (imported) module.reexports.set(name, imported);
    else getters.push(`${RECORD}.bind(${JSON.stringify(name)}, () => ${local});`);
  }
  const head = `${module.isAsync ? "async " : ""}function* () { "use strict"; ${getters.join("")}${rewriter.prologue} yield;`;
  const lead = `function (${RECORD}, ${META}) { with (${RECORD}.imports) return ${head}`;
  module.code = `${lead}${applyEdits(source, edits).replace(/^#!/, "//")}\n} }`;
  module.lead = lead.length;
  return module;
}
