import { type AnyFunction, compileValue, type Realm, type SourceLocation } from "../realm/realm.ts";
import type { ImportedName, ModuleRequest, RewrittenModule } from "./rewrite.ts";

type Getter = () => unknown;

/** https://tc39.es/ecma262/#sec-source-text-module-records */
export class ModuleRecord {
  /** The module that each request led to. Whoever fetches the graph fills it. */
  readonly dependencies = new Map<ModuleRequest, ModuleRecord>();
  readonly #realm: Realm;
  readonly #source: Omit<RewrittenModule, "code" | "lead">;
  readonly #imports = Object.create(null, { [Symbol.toStringTag]: { value: "ModuleImports" } });
  readonly #bindings = new Map<string, Getter>();
  readonly #getNamespace: Getter = () => this.namespace;
  #body: { next(): unknown } | null = null;
  #namespace: object | null = null;
  #linked = false;
  #started = false;
  #failure: { error: unknown } | null = null;
  /** Settles when a module with top-level await, or one that waits for such a module, has finished. */
  #pending: Promise<unknown> | null = null;

  private constructor(realm: Realm, source: Omit<RewrittenModule, "code" | "lead">) {
    this.#realm = realm;
    this.#source = source;
  }

  /** Hoists the module's functions. A microtask checkpoint must pass before it is evaluated. */
  static fromSource(
    realm: Realm,
    source: RewrittenModule,
    where: SourceLocation,
    meta: object,
  ): ModuleRecord {
    const record = new ModuleRecord(realm, source);
    const bind = (name: string, get: Getter) => record.#bindings.set(name, get);
    const factory = realm.instantiate(compileValue(source.code, where, source.lead)) as AnyFunction;
    const body = factory({ imports: record.#imports, bind }, meta) as () => { next(): unknown };
    record.#body = body();
    record.#body.next();
    return record;
  }

  /** A module with only a default export, such as a JSON module. */
  static fromValue(realm: Realm, value: unknown): ModuleRecord {
    const record = new ModuleRecord(realm, {
      isAsync: false,
      requests: [],
      imports: new Map(),
      reexports: new Map(),
      stars: [],
    });
    record.#bindings.set("default", () => value);
    return record;
  }

  get requests(): ModuleRequest[] {
    return this.#source.requests;
  }

  get namespace(): object {
    if (this.#namespace !== null) return this.#namespace;
    const namespace = Object.create(null, { [Symbol.toStringTag]: { value: "Module" } });
    this.#namespace = namespace;
    for (const name of [...new Set(this.#exportedNames(new Set()))].sort()) {
      const get = this.#resolveExport(name, new Set());
      if (typeof get === "function") Object.defineProperty(namespace, name, { get, enumerable: true });
    }
    return Object.preventExtensions(namespace);
  }

  /** Throws the realm's `SyntaxError` if a name is imported that is not exported. */
  link(visited = new Set<ModuleRecord>()): void {
    if (this.#linked || visited.has(this)) return;
    visited.add(this);
    for (const dependency of this.dependencies.values()) dependency.link(visited);
    for (const imported of this.#source.reexports.values()) this.#require(imported);
    for (const [local, imported] of this.#source.imports) {
      Object.defineProperty(this.#imports, local, { get: this.#require(imported), configurable: true });
    }
    this.#linked = true;
  }

  /** Null if it has finished, or else the realm's promise of that. Throws what the module threw. */
  evaluate(): Promise<unknown> | null {
    if (this.#failure !== null) throw this.#failure.error;
    if (this.#started) return this.#pending;
    this.#started = true;
    try {
      const waits = this.requests.flatMap((request) => this.#dependency(request).evaluate() ?? []);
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

  #execute(): Promise<unknown> | null {
    const result = this.#body?.next();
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

  #require(imported: ImportedName): Getter {
    const get = this.#resolveImport(imported, new Set());
    if (typeof get === "function") return get;
    const fault =
      get === null ? "does not provide an export named" : "contains conflicting star exports for name";
    throw new this.#realm.intrinsics.SyntaxError(
      `The requested module '${imported.request.specifier}' ${fault} '${imported.name}'`,
    );
  }

  #resolveImport({ request, name }: ImportedName, seen: Set<object>): Getter | "ambiguous" | null {
    return name === null
      ? this.#dependency(request).#getNamespace
      : this.#dependency(request).#resolveExport(name, seen);
  }

  /** `seen` holds the re-exports on the way here, which ends a cycle of them. */
  #resolveExport(name: string, seen: Set<object>): Getter | "ambiguous" | null {
    const follow = (edge: object, imported: ImportedName) =>
      seen.has(edge) ? null : this.#resolveImport(imported, new Set(seen).add(edge));
    const reexport = this.#source.reexports.get(name);
    if (reexport !== undefined) return follow(reexport, reexport);
    const own = this.#bindings.get(name);
    if (own !== undefined || name === "default") return own ?? null;
    const found = new Set(this.#source.stars.flatMap((request) => follow(request, { request, name }) ?? []));
    return found.size > 1 ? "ambiguous" : ([...found][0] ?? null);
  }

  #exportedNames(seen: Set<ModuleRecord>): string[] {
    if (seen.has(this)) return [];
    seen.add(this);
    const inherited = this.#source.stars.flatMap((request) => this.#dependency(request).#exportedNames(seen));
    return [...this.#bindings.keys(), ...this.#source.reexports.keys(), ...inherited];
  }
}
