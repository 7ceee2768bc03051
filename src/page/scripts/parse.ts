/** Reads what a script imports and exports, and which edits take that syntax out of it. */
import * as acorn from "acorn";
import { boundNames } from "../../infra/bound-names.ts";
import { keptOnDisk } from "../../package/bundles.ts";
import { createSourceCache } from "../realm/source-cache.ts";
import { applyEdits, type Edit, importCall } from "./edits.ts";
import { findReferences, type Reference } from "./references.ts";

/** The hidden names for `import.meta`, and for a default export that has no name. */
export const META = "\u1d6f";
export const DEFAULT = "\u1d6d";
/** A module has a hook of its own, so the number in its `import()` calls names no script. */
const NO_REFERRER = -1;

export interface ModuleRequest {
  specifier: string;
  type: string;
}

/** A name from another module. Null stands for its whole namespace. */
export interface ImportedName {
  request: ModuleRequest;
  name: string | null;
}

export interface ModuleEntries {
  isAsync: boolean;
  requests: ModuleRequest[];
  imports: Map<string, ImportedName>;
  /** From each exported name to the local one. */
  exports: Map<string, string>;
  reexports: Map<string, ImportedName>;
  stars: ModuleRequest[];
  /** The local names of the exports that may be assigned to after the module has been evaluated. */
  reassigned: Set<string>;
}

/** Every run that loads the same text shares it. */
export interface ParsedModule extends ModuleEntries {
  source: string;
  edits: Edit[];
  /** Those to imported names. */
  references: Reference[];
  hasEval: boolean;
  /** Whether its default export is a function declaration with no name. */
  hasAnonymousFunction: boolean;
}

export function noEntries(): ModuleEntries {
  return {
    isAsync: false,
    requests: [],
    imports: new Map(),
    exports: new Map(),
    reexports: new Map(),
    stars: [],
    reassigned: new Set(),
  };
}

/** A script of this many characters takes longer to parse than its file in the cache takes to write. */
const LONG = 2 ** 14;

/** Remembers what a parser makes of a text, and for a long one does so from one process to the next. */
function remembering<Value extends object>(
  kind: string,
  parse: (source: string) => Value,
): (source: string) => Value {
  const cache = createSourceCache<Value>();
  return (source) =>
    cache(source, () =>
      source.length < LONG ? parse(source) : keptOnDisk(kind + source, () => parse(source)),
    );
}

const findImportCalls = remembering("classic", (source): number[] => {
  try {
    const program = acorn.parse(source, { ecmaVersion: "latest" });
    return findReferences(program, new Set()).importCalls.map(({ start }) => start);
  } catch {
    // The engine will report the syntax error in its own words.
    return [];
  }
});

/** Points a classic script's `import()` calls at the hook. `referrer` gives the number that names the script. */
export function rewriteClassicScript(source: string, referrer: () => number): string {
  if (!/\bimport\s*[(/]/.test(source)) return source;
  const number = referrer();
  const edits = findImportCalls(source).map((start) => importCall(start, number));
  return applyEdits(source, edits);
}

function nameOf(node: acorn.Identifier | acorn.Literal): string {
  return node.type === "Identifier" ? node.name : String(node.value);
}

class ModuleReader {
  readonly module: Omit<ParsedModule, "source">;
  readonly #source: string;

  constructor(source: string) {
    this.#source = source;
    this.module = {
      ...noEntries(),
      edits: [],
      references: [],
      hasEval: false,
      hasAnonymousFunction: false,
    };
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
    for (const name of boundNames(node.declaration)) this.module.exports.set(name, name);
    for (const { local, exported } of node.specifiers) {
      if (request === null) this.module.exports.set(nameOf(exported), nameOf(local));
      else this.module.reexports.set(nameOf(exported), { request, name: nameOf(local) });
    }
  }

  #exportDefault({ start, declaration }: acorn.ExportDefaultDeclaration): void {
    const [name] = declaration.type.endsWith("Declaration") ? boundNames(declaration) : [];
    this.module.exports.set("default", name ?? DEFAULT);
    if (name !== undefined) this.#replace(start, declaration.start, ";");
    else if (declaration.type === "FunctionDeclaration") {
      const keywords = `;${declaration.async ? "async " : ""}function${declaration.generator ? "*" : ""}`;
      this.#replace(start, this.#source.indexOf("(", declaration.start), `${keywords} ${DEFAULT}`);
      this.module.hasAnonymousFunction = true;
    } else if (/Class|Function|Parenthesized/.test(declaration.type)) {
      // The property gives it the name "default".
      this.#replace(start, declaration.start, `let ${DEFAULT}={default:`);
      this.#replace(declaration.end, declaration.end, "}.default;");
    } else this.#replace(start, declaration.start, `const ${DEFAULT}=`);
  }

  #replace(start: number, end: number, text: string): void {
    this.module.edits.push({ start, end, text });
  }
}

/** What `parseModule` threw, in the engine's words for the commonest fault, and where it is. */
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

const readModule = remembering("module", (source): Omit<ParsedModule, "source"> => {
  const program = acorn.parse(source, { ecmaVersion: "latest", sourceType: "module", preserveParens: true });
  const reader = new ModuleReader(source);
  const { module } = reader;
  const { imports, exports, edits } = module;
  for (const statement of program.body) reader.statement(statement);
  for (const [name, local] of exports) {
    const imported = imports.get(local);
    if (imported === undefined) continue;
    module.reexports.set(name, imported);
    exports.delete(name);
  }
  const found = findReferences(program, new Set([...imports.keys(), ...exports.values()]));
  for (const { start } of found.importCalls) edits.push(importCall(start, NO_REFERRER));
  for (const { start, end } of found.importMetas) edits.push({ start, end, text: META });
  const laterWrites = found.references.filter(({ use, isInFunction }) => use === "write" && isInFunction);
  return {
    ...module,
    isAsync: found.awaitsAtTopLevel,
    hasEval: found.hasEval,
    references: found.references.filter(({ name }) => imports.has(name)),
    reassigned: new Set(found.hasEval ? exports.values() : laterWrites.map(({ name }) => name)),
  };
});

/** Throws a `SyntaxError` of the host's. */
export function parseModule(source: string): ParsedModule {
  return { ...readModule(source), source };
}
