import type { Environment } from "../../agent/environment.ts";
import type { ElementLoad, LoadResult } from "../../fetch/elements.ts";
import type { Destination } from "../../fetch/request.ts";
import { responseUrl, unfiltered } from "../../fetch/response.ts";
import { utf8Decode } from "../../infra/bytes.ts";
import { isJavaScriptEssence } from "../../infra/mime.ts";
import { aboutBlank, type Url } from "../../infra/url.ts";
import { defineOperation } from "../idl/members.ts";
import * as idl from "../idl/types.ts";
import { domInterface } from "../jsdom/interfaces.ts";
import type { AnyFunction, SourceLocation } from "../realm/realm.ts";
import type { Scope } from "../scope.ts";
import { IMPORT_HOOK } from "./edits.ts";
import { ImportMap, Unresolved } from "./import-map.ts";
import { ModuleRecord } from "./module-record.ts";
import { describeSyntaxError, parseModule } from "./parse.ts";

/** https://html.spec.whatwg.org/multipage/webappapis.html#script-fetch-options */
export interface FetchOptions
  extends Pick<
    ElementLoad,
    | "crossOrigin"
    | "referrerPolicy"
    | "integrity"
    | "nonce"
    | "isParserInserted"
    | "isRenderBlocking"
    | "initiatorType"
  > {
  /** For a worker's own graph, which its owner fetches. */
  worker?: { client: Environment; destination: "worker" | "sharedworker"; omitsCredentials: boolean };
}

/** The script that an import is in. A null base is that of a script from another origin. */
interface Referrer {
  base: Url | null;
  options: FetchOptions;
}

/** A module, the error that parsing or linking it gave, or null when it could not be fetched. */
export type ModuleScript = (Referrer & { record: ModuleRecord }) | { error: unknown } | null;
type Done = (script: ModuleScript) => void;

interface ModuleType {
  readonly destination: Destination;
  accepts(essence: string): boolean;
  /** The default export of a module that is not a script. */
  evaluate?(scope: Scope, source: string): unknown;
}

function createStyleSheet(scope: Scope, source: string): unknown {
  const sheet = Reflect.construct(domInterface(scope, "CSSStyleSheet"), []);
  sheet.replaceSync(source);
  return sheet;
}

const moduleTypes = new Map<string, ModuleType>([
  ["javascript", { destination: "script", accepts: isJavaScriptEssence }],
  ["css", { destination: "style", accepts: (essence) => essence === "text/css", evaluate: createStyleSheet }],
  [
    "json",
    {
      destination: "json",
      accepts: (essence) => /^(application|text)\/json$|\+json$/.test(essence),
      evaluate: (scope, source) => scope.parseJson(source),
    },
  ],
  ["text", { destination: "text", accepts: () => true, evaluate: (_, source) => source }],
]);

const importOptions = idl.dictionary("ImportCallOptions", {
  with: idl.dictionary("ImportAttributes", { type: idl.DOMString }),
});

/** A scope's module map, and the fetching of graphs. https://html.spec.whatwg.org/multipage/webappapis.html#fetching-scripts */
export class Modules {
  readonly importMap: ImportMap = new ImportMap();
  readonly #scope: Scope;
  readonly #map = new Map<string, { script?: ModuleScript; waiters: Done[] }>();
  readonly #referrers: Referrer[] = [];

  private constructor(scope: Scope) {
    this.#scope = scope;
  }

  static of(scope: Scope): Modules {
    return scope.once(Modules, () => new Modules(scope));
  }

  /** Gives the number that a script's rewritten `import()` calls carry. */
  addReferrer(referrer: Referrer): number {
    return this.#referrers.push(referrer) - 1;
  }

  /** Every scope has the hook, since a function's source text may be run in another. */
  static exposeImportHook(scope: Scope): void {
    const value = Modules.#createHook(scope, (number) => Modules.of(scope).#referrers[number]);
    Object.defineProperty(scope.global, IMPORT_HOOK, { value });
  }

  static #createHook(scope: Scope, referrerOf: (number: number) => Referrer | undefined): AnyFunction {
    return scope.createFunction(IMPORT_HOOK, 1, (_, [number]) =>
      scope.createFunction("import", 1, (_self, [specifier, options]) =>
        Modules.of(scope).#import(referrerOf(number as number), specifier, options),
      ),
    );
  }

  /** `done` is always called in a later task. */
  fetchOne(url: Url, type: string, options: FetchOptions, referrer: Url | null, done: Done): void {
    const scope = this.#scope;
    const key = `${type} ${url.href}`;
    const known = this.#map.get(key);
    if (known?.script !== undefined) return scope.queueTask(() => done(known.script ?? null), "networking");
    if (known !== undefined) return void known.waiters.push(done);
    const entry: { script?: ModuleScript; waiters: Done[] } = { waiters: [done] };
    this.#map.set(key, entry);
    const { client = scope.environment, destination = "script" } = options.worker ?? {};
    const integrity = options.integrity ?? this.importMap.integrityOf(url);
    const load = {
      ...options,
      initiatorType: options.initiatorType ?? (options.worker ? undefined : "script"),
      url: url.href,
      integrity,
      isModule: true,
      destination: type === "javascript" ? destination : (moduleTypes.get(type)?.destination ?? destination),
    } as const;
    const request = Object.assign(scope.ua.createElementRequest(client, url, load), {
      mode: "cors",
      referrer: referrer ?? "client",
    });
    if (options.worker?.omitsCredentials) request.credentialsMode = "omit";
    scope.ua.fetchWholeResource(request, (result) =>
      scope.enter(() => {
        const script = this.fromResponse(result, type, options);
        if (script === null && scope.ua.retriesFailedModule()) this.#map.delete(key);
        entry.script = script;
        for (const waiter of entry.waiters.splice(0)) waiter(script);
      }),
    );
  }

  fromResponse({ ok, response, body }: LoadResult, type: string, options: FetchOptions): ModuleScript {
    const { headerList: headers } = unfiltered(response);
    const url = responseUrl(unfiltered(response));
    if (!ok || url === null) return null;
    if (!moduleTypes.get(type)?.accepts(this.#scope.ua.extractMimeType(headers)?.essence ?? "")) {
      this.#scope.ua.warn("script-not-run", `${url.href} does not have a ${type} MIME type`);
      return null;
    }
    const referrerPolicy = this.#scope.ua.parseReferrerPolicyHeader(headers) || options.referrerPolicy;
    return this.create(utf8Decode(body), url, { ...options, referrerPolicy }, type);
  }

  create(
    source: string,
    base: Url,
    given: FetchOptions,
    type = "javascript",
    where: SourceLocation = { url: base.href },
  ): ModuleScript {
    const scope = this.#scope;
    const options = { ...given, integrity: undefined };
    try {
      const value = moduleTypes.get(type)?.evaluate?.(scope, source);
      if (type !== "javascript") return { base, options, record: ModuleRecord.fromValue(scope, value) };
      const module = parseModule(source);
      for (const request of module.requests) this.#resolve(request.specifier, request.type, base);
      const meta = Object.assign(Object.create(null), { url: base.href });
      defineOperation(
        scope,
        meta,
        "resolve",
        1,
        (_, [specifier]) => this.importMap.resolve(idl.DOMString(specifier), base).href,
      );
      const importHook = Modules.#createHook(scope, () => ({
        base,
        options: { ...options, isRenderBlocking: false },
      }));
      return { base, options, record: ModuleRecord.fromSource(scope, { module, where, meta, importHook }) };
    } catch (error) {
      if (!(error instanceof SyntaxError)) return { error: scope.toPageError(error) };
      const { message, line, column } = describeSyntaxError(error, source);
      const start = { line: where.line ?? 1, column: line === 1 ? (where.column ?? 1) : 1 };
      return {
        error: scope.syntaxError(message, {
          url: where.url,
          line: start.line + line - 1,
          column: start.column + column - 1,
        }),
      };
    }
  }

  /** Fetches all that a module imports, and links it. */
  complete(root: ModuleScript, done: Done): void {
    const visited = new Set<ModuleRecord>();
    let pending = 1;
    let settled = false;
    const settle = (script: ModuleScript) => {
      if (!settled) done(script);
      settled = true;
    };
    const visit = (script: ModuleScript) => {
      if (script === null || "error" in script) return settle(script);
      const { record, base, options } = script;
      for (const request of visited.has(record) ? [] : record.requests) {
        pending++;
        this.fetchOne(
          this.#resolve(request.specifier, request.type, base),
          request.type,
          options,
          base,
          (child) => {
            if (child !== null && "record" in child) record.dependencies.set(request, child.record);
            visit(child);
          },
        );
      }
      visited.add(record);
      if (--pending === 0) settle(this.#scope.stack.run(this.#scope, () => link(root)) ?? null);
    };
    visit(root);
  }

  fetchGraph(url: Url, options: FetchOptions, done: Done): void {
    this.fetchOne(url, "javascript", options, null, (script) => this.complete(script, done));
  }

  /** Evaluates a linked graph. `onError` hears of its failure, now or after its top-level awaits. */
  run(
    script: NonNullable<ModuleScript>,
    onError: (error: unknown) => void,
    onDone?: (record: ModuleRecord) => void,
  ): void {
    const scope = this.#scope;
    scope.stack.run(scope, () => {
      if ("error" in script) return onError(script.error);
      try {
        const pending = script.record.evaluate();
        if (pending === null) onDone?.(script.record);
        else scope.react(pending, () => onDone?.(script.record), onError);
      } catch (error) {
        onError(error);
      }
    });
  }

  #resolve(specifier: string, type: string, base: Url | null): Url {
    if (!moduleTypes.has(type) || (type === "css" && this.#scope.environment.kind !== "window"))
      throw new TypeError(`"${type}" is not a valid module type.`);
    return this.importMap.resolve(specifier, base ?? aboutBlank);
  }

  #import(referrer: Referrer | undefined, specifier: unknown, given: unknown): Promise<unknown> {
    const scope = this.#scope;
    const { promise, resolve, reject } = scope.defer();
    const { base, options } = referrer ?? { base: scope.baseUrl, options: {} };
    try {
      if (scope.environment.kind === "service-worker")
        throw new TypeError("import() is disallowed on ServiceWorkerGlobalScope by the HTML specification.");
      const type = importOptions(given).with?.type ?? "javascript";
      const url = this.#resolve(idl.DOMString(specifier), type, base);
      const finish = (script: ModuleScript) => {
        if (script === null)
          reject(
            scope.toPageError(new TypeError(`Failed to fetch dynamically imported module: ${url.href}`)),
          );
        else this.run(script, reject, (record) => resolve(record.namespace));
      };
      const inherited = { ...options, integrity: undefined, worker: undefined, isParserInserted: false };
      this.fetchOne(url, type, inherited, base, (script) => this.complete(script, finish));
    } catch (error) {
      if (error instanceof Unresolved) scope.explain(error);
      reject(
        scope.toPageError(
          error instanceof Unresolved
            ? new TypeError(`Failed to resolve module specifier '${error.specifier}'`)
            : error,
        ),
      );
    }
    return promise;
  }
}

export function link(script: ModuleScript): ModuleScript {
  try {
    if (script !== null && "record" in script) script.record.link();
    return script;
  } catch (error) {
    return { error };
  }
}
