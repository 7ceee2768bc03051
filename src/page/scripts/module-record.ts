import type { AnyFunction, Realm, SourceLocation } from "../realm/realm.ts";
import { compileModule } from "./module-code.ts";
import {
  type ImportedName,
  type ModuleEntries,
  type ModuleRequest,
  noEntries,
  type ParsedModule,
} from "./parse.ts";

/** A variable that a module exports, or its namespace. */
interface Binding {
  /** It can be called once its module is linked. */
  get: () => unknown;
  /** Whether its value may change after its module has been evaluated. */
  readonly mayChange: boolean;
}

type Resolution = Binding | "ambiguous" | null;
type Stages = { next(value?: unknown): IteratorResult<unknown> };

/** What a module with source text needs in order to run. */
interface Code {
  module: ParsedModule;
  where: SourceLocation;
  meta: object;
  importHook: AnyFunction;
}

/** https://tc39.es/ecma262/#sec-source-text-module-records */
export class ModuleRecord {
  /** The module that each request led to. Whoever fetches the graph fills it. */
  readonly dependencies = new Map<ModuleRequest, ModuleRecord>();
  readonly #realm: Realm;
  readonly #source: ModuleEntries;
  readonly #code: Code | null;
  /** By local name. */
  readonly #bindings = new Map<string, Binding>();
  readonly #namespaceBinding: Binding = { get: () => this.namespace, mayChange: false };
  /** The modules that it imports and that import it, directly or not, with itself. Null until it is linked. */
  #cycle: ModuleRecord[] | null = null;
  #body: Stages | null = null;
  #namespace: object | null = null;
  #started = false;
  #failure: { error: unknown } | null = null;
  /** Settles when a module with top-level await, or one that waits for such a module, has finished. */
  #pending: Promise<unknown> | null = null;

  private constructor(realm: Realm, source: ModuleEntries, code: Code | null, value?: unknown) {
    this.#realm = realm;
    this.#source = source;
    this.#code = code;
    for (const local of source.exports.values())
      this.#bindings.set(local, { get: () => value, mayChange: source.reassigned.has(local) });
  }

  /** Throws a `SyntaxError` of the host's. */
  static fromSource(realm: Realm, code: Code): ModuleRecord {
    compileModule(code.module, [], code.where);
    return new ModuleRecord(realm, code.module, code);
  }

  /** A module with only a default export, such as a JSON module. */
  static fromValue(realm: Realm, value: unknown): ModuleRecord {
    return new ModuleRecord(realm, { ...noEntries(), exports: new Map([["default", ""]]) }, null, value);
  }

  get requests(): ModuleRequest[] {
    return this.#source.requests;
  }

  get namespace(): object {
    if (this.#namespace !== null) return this.#namespace;
    const namespace = Object.create(null, { [Symbol.toStringTag]: { value: "Module" } });
    this.#namespace = namespace;
    for (const name of [...new Set(this.#exportedNames(new Set()))].sort()) {
      const found = this.#resolveExport(name, new Set());
      if (found !== null && found !== "ambiguous")
        Object.defineProperty(namespace, name, { get: found.get, enumerable: true });
    }
    return Object.preventExtensions(namespace);
  }

  /**
   * Hoists the functions of the graph. A microtask checkpoint must pass before it is evaluated. Throws the realm's
   * `SyntaxError` if a name is imported that is not exported.
   */
  link(): void {
    // Tarjan's algorithm, which finds each cycle after those that it imports from.
    const open: ModuleRecord[] = [];
    const depths = new Map<ModuleRecord, number>();
    const visit = (record: ModuleRecord): number => {
      if (record.#cycle !== null) return Number.POSITIVE_INFINITY;
      const known = depths.get(record);
      if (known !== undefined) return known;
      const depth = open.push(record) - 1;
      depths.set(record, depth);
      let lowest = Number.POSITIVE_INFINITY;
      for (const request of record.requests) lowest = Math.min(lowest, visit(record.#dependency(request)));
      if (lowest >= depth) ModuleRecord.#linkTogether(open.splice(depth), lowest === depth);
      return lowest >= depth ? Number.POSITIVE_INFINITY : lowest;
    };
    visit(this);
  }

  /** In a cycle, a module's code may run before its imports have their values. So all of them are live. */
  static #linkTogether(records: ModuleRecord[], isCycle: boolean): void {
    const resolved = records.map((record) => [record, record.#resolveImports()] as const);
    const completions = resolved.map(([record, imports]) => record.#instantiate(imports, isCycle));
    for (const complete of completions) complete?.();
    for (const record of records) record.#cycle = records;
  }

  #resolveImports(): [local: string, Binding][] {
    for (const imported of this.#source.reexports.values()) this.#require(imported);
    return [...this.#source.imports].map(([local, imported]) => [local, this.#require(imported)]);
  }

  /** Binds its exports, and gives a function that binds its imports once all of its cycle have done so. */
  #instantiate(imported: [string, Binding][], isCycle: boolean): (() => void) | undefined {
    if (this.#code === null) return undefined;
    const { module, where, meta, importHook } = this.#code;
    const live = imported.filter(([, { mayChange }]) => isCycle || mayChange).map(([local]) => local);
    const { script, stretches } = compileModule(module, live, where);
    this.#realm.scriptUrls.add(where.url);
    for (const entry of stretches) this.#realm.stack.stretches.set(...entry);
    const imports = Object.create(null, { [Symbol.toStringTag]: { value: "ModuleImports" } });
    const record = {
      imports,
      bind: (local: string, get: Binding["get"]) => ((this.#bindings.get(local) as Binding).get = get),
      nameDefault: (declared: object) => Object.defineProperty(declared, "name", { value: "default" }),
    };
    const outer = (this.#realm.instantiate(script) as AnyFunction)(record, meta, importHook) as Stages;
    const body = outer.next().value as () => Stages;
    this.#body = body();
    this.#body.next();
    return () => {
      for (const [local, { get }] of imported) Object.defineProperty(imports, local, { get });
      outer.next(Object.fromEntries(imported.map(([local, { get }]) => [local, get])));
    };
  }

  /** Null if it has finished, or else the realm's promise of that. Throws what the module threw. */
  evaluate(): Promise<unknown> | null {
    if (this.#failure !== null) throw this.#failure.error;
    if (this.#started) return this.#pending;
    this.#started = true;
    try {
      const waits = this.requests.flatMap((request) => this.#evaluateDependency(this.#dependency(request)));
      this.#pending = waits.length === 0 ? this.#execute() : this.#executeAfter(waits);
    } catch (error) {
      this.#failure = { error };
      throw error;
    }
    if (this.#pending)
      this.#realm.react(
        this.#pending,
        () => (this.#pending = null),
        (error) => void (this.#failure = { error }),
      );
    return this.#pending;
  }

  /** From outside a cycle, none of its modules has finished until all have. */
  #evaluateDependency(dependency: ModuleRecord): Promise<unknown>[] {
    const awaited = dependency.#cycle === this.#cycle ? [] : (dependency.#cycle ?? []);
    return [...new Set([dependency, ...awaited])].flatMap((record) => record.evaluate() ?? []);
  }

  #execute(): Promise<unknown> | null {
    const result: unknown = this.#body?.next();
    return this.#source.isAsync ? (result as Promise<unknown>) : null;
  }

  #executeAfter(waits: Promise<unknown>[]): Promise<unknown> {
    const { promise, resolve, reject } = this.#realm.defer();
    let left = waits.length;
    const proceed = () => {
      try {
        if (--left === 0) resolve(this.#execute());
      } catch (error) {
        reject(error);
      }
    };
    for (const wait of waits) this.#realm.react(wait, proceed, reject);
    return promise;
  }

  #dependency(request: ModuleRequest): ModuleRecord {
    return this.dependencies.get(request) as ModuleRecord;
  }

  #require(imported: ImportedName): Binding {
    const found = this.#resolveImport(imported, new Set());
    if (found !== null && found !== "ambiguous") return found;
    const fault =
      found === null ? "does not provide an export named" : "contains conflicting star exports for name";
    throw new this.#realm.intrinsics.SyntaxError(
      `The requested module '${imported.request.specifier}' ${fault} '${imported.name}'`,
    );
  }

  #resolveImport({ request, name }: ImportedName, seen: Set<object>): Resolution {
    return name === null
      ? this.#dependency(request).#namespaceBinding
      : this.#dependency(request).#resolveExport(name, seen);
  }

  /** `seen` holds the re-exports on the way here, which ends a cycle of them. */
  #resolveExport(name: string, seen: Set<object>): Resolution {
    const follow = (edge: object, imported: ImportedName) =>
      seen.has(edge) ? null : this.#resolveImport(imported, new Set(seen).add(edge));
    const reexport = this.#source.reexports.get(name);
    if (reexport !== undefined) return follow(reexport, reexport);
    const local = this.#source.exports.get(name);
    if (local !== undefined) return this.#bindings.get(local) as Binding;
    if (name === "default") return null;
    const found = new Set(this.#source.stars.flatMap((request) => follow(request, { request, name }) ?? []));
    return found.size > 1 ? "ambiguous" : ([...found][0] ?? null);
  }

  #exportedNames(seen: Set<ModuleRecord>): string[] {
    if (seen.has(this)) return [];
    seen.add(this);
    const inherited = this.#source.stars.flatMap((request) => this.#dependency(request).#exportedNames(seen));
    return [...this.#source.exports.keys(), ...this.#source.reexports.keys(), ...inherited];
  }
}
