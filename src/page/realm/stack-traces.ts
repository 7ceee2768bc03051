/** Keeps the simulator's own frames, and with them this machine's paths, out of what a page sees of the stack. */
import { type Stretches, withOriginalColumn } from "./columns.ts";
import { asBuiltIn, isHostError, isStackOverflow } from "./host.ts";
import type { AnyFunction, Realm, SourceLocation } from "./realm.ts";

type Site = NodeJS.CallSite;

export type StackSerializer = (heading: string, frames: readonly string[]) => string;

const DEFAULT_LIMIT = 10;
/** V8 counts our frames against the limit too, so it is asked for this many more. */
const SPARE_FRAMES = 100;
const DERIVED_ERRORS = [
  "AggregateError",
  "EvalError",
  "RangeError",
  "ReferenceError",
  "SyntaxError",
  "TypeError",
  "URIError",
] as const;
const PAGE_SCRIPT = /^($|<anonymous>|unknown source|:|(https?|blob|data|about|wasm):)/;

/** V8 makes a stack's text when it is first read, by when these may have changed. */
const atCreation = new WeakMap<object, { limit: number; message: unknown }>();
const frames = new WeakMap<object, string[]>();
const locations = new WeakMap<object, SourceLocation>();

function isNative(site: Site): boolean {
  return site.getLineNumber() === null;
}

function isPageCode(site: Site): boolean {
  if (!site.isEval()) return PAGE_SCRIPT.test(site.getFileName() ?? "");
  // Code that names itself with sourceURL has that for its origin.
  const [, script] = /^(?:eval at [^(]*\()+(.*)/s.exec(site.getEvalOrigin() ?? "") ?? [];
  return script === undefined || PAGE_SCRIPT.test(script);
}

/** A built-in function belongs with its caller. */
function pageSites(sites: Site[]): Site[] {
  let isCalledByPage = false;
  const kept = sites.toReversed().filter((site) => {
    if (!isNative(site)) isCalledByPage = isPageCode(site);
    return isCalledByPage;
  });
  return kept.reverse();
}

/** The sites that a page may see. Notes where the error was made. */
function visibleSites(error: object, sites: Site[], limit: number, stretches: Stretches): Site[] {
  const own = pageSites(sites).map((site) => withOriginalColumn(site, stretches));
  const top = own.find((site) => !isNative(site) && !site.isEval());
  if (top !== undefined && !locations.has(error))
    locate(error, {
      url: top.getFileName() ?? "",
      line: top.getLineNumber() ?? 0,
      column: top.getColumnNumber() ?? 0,
    });
  if (!frames.has(error)) frames.set(error, own.slice(0, DEFAULT_LIMIT).map(describeSite));
  return own.slice(0, atCreation.get(error)?.limit ?? limit);
}

/** The engine throws these in our realm when a page's value, or its recursion, trips up a getter of jsdom's. */
function mayReachPage(error: Error, sites: Site[]): boolean {
  return (
    (error instanceof TypeError || error instanceof RangeError) &&
    (pageSites(sites).length > 0 || isStackOverflow(error))
  );
}

function headingOf(error: Error): string {
  try {
    const message = atCreation.get(error)?.message ?? error.message;
    return Error.prototype.toString.call({ name: error.name, message });
  } catch {
    return "<error>";
  }
}

function describeSite(site: Site): string {
  // A module's imports may be in a `with` scope, which so becomes the receiver of calls to them.
  return (site as { toString(): string }).toString().replace(/^(async )?ModuleImports\./, "$1");
}

/** Has V8 make stacks as it does in a browser until the function that it gives is called. */
export function formatPageStacks(
  limit: () => number,
  stretches: Stretches,
  serialize: StackSerializer,
): () => void {
  // Node falls back on this one for a realm that has none of its own, so a page sees none.
  const hosts = Reflect.get(Error, "prepareStackTrace") as AnyFunction | undefined;
  const prepare = (error: Error, sites: Site[]) => {
    const isHosts = isHostError(error) && !mayReachPage(error, sites);
    if (isHosts && hosts !== undefined) return hosts(error, sites);
    const shown = isHosts ? sites : visibleSites(error, sites, limit(), stretches);
    return serialize(headingOf(error), shown.map(describeSite));
  };
  Reflect.set(Error, "prepareStackTrace", prepare);
  return () => void Reflect.set(Error, "prepareStackTrace", hosts);
}

/** Says where an error is from, if its stack does not. An empty URL is that of a script with no name. */
export function locate(error: object, where: SourceLocation): void {
  locations.set(error, where);
}

/** Runs none of the page's getters. Up to Node 20 `stack` is a value, and from Node 22 the engine's own accessor. */
export function settleStack(error: object): void {
  const { get } = Object.getOwnPropertyDescriptor(error, "stack") ?? ({} as { get?: AnyFunction });
  if (get?.name === "" && Function.prototype.toString.call(get).endsWith("{ [native code] }"))
    Reflect.get(error, "stack");
}

/** The innermost place in a page's scripts on an error's stack. */
export function locationOf(error: object): SourceLocation | null {
  try {
    settleStack(error);
  } catch {
    // The page's own prepareStackTrace threw.
  }
  return locations.get(error) ?? null;
}

/** The frames of the page's scripts on the stack of what it threw, innermost first. */
export function framesOf(thrown: unknown): string[] {
  return (locationOf(Object(thrown)) && frames.get(thrown as object)) || [];
}

/** A realm's `Error.stackTraceLimit` and `Error.prepareStackTrace`, which the page sets through a proxy for `Error`. */
export class StackTraces {
  readonly #realm: Realm;
  readonly #capture: (error: object) => void;
  readonly #filtering = new WeakSet<AnyFunction>();
  #limit: unknown = DEFAULT_LIMIT;

  constructor(realm: Realm) {
    const { Error: original } = realm.intrinsics;
    this.#realm = realm;
    this.#capture = Reflect.get(original, "captureStackTrace");
    original.stackTraceLimit = DEFAULT_LIMIT + SPARE_FRAMES;
    const noting = (error: Error) => {
      atCreation.set(error, {
        limit: this.limit,
        message: Object.getOwnPropertyDescriptor(error, "message")?.value,
      });
      return error;
    };
    const proxy: ErrorConstructor = new Proxy(original, {
      apply: (_, _self, args) => noting(Reflect.construct(original, args)),
      construct: (_, args, target) =>
        noting(Reflect.construct(original, args, target === proxy ? original : target)),
      get: (_, key, receiver) =>
        key === "stackTraceLimit" ? this.#limit : Reflect.get(original, key, receiver),
      defineProperty: (_, key, property) =>
        Reflect.defineProperty(original, key, this.#stored(key, property)),
    });
    realm.global.Error = original.prototype.constructor = asBuiltIn(proxy);
    for (const name of DERIVED_ERRORS) Object.setPrototypeOf(realm.intrinsics[name], proxy);
  }

  /** How many frames a stack may have. */
  get limit(): number {
    return typeof this.#limit === "number" && this.#limit > 0 ? this.#limit : 0;
  }

  /** Gives an object the stack of the script that is running. */
  capture(error: object): void {
    this.#capture(error);
  }

  /** What V8 is to find in a property of `Error`, for what a page defines there. */
  #stored(key: PropertyKey, property: PropertyDescriptor): PropertyDescriptor {
    // A proxy cannot give another value than that of a frozen property.
    const isFinal = property.writable === false;
    if (key === "stackTraceLimit" && (isFinal || "value" in property)) {
      if ("value" in property) this.#limit = property.value;
      const isPadded = !isFinal && typeof this.#limit === "number";
      return { ...property, value: isPadded ? this.limit + SPARE_FRAMES : this.#limit };
    }
    const { value } = property;
    if (key !== "prepareStackTrace" || typeof value !== "function" || this.#filtering.has(value))
      return property;
    const realm = this.#realm;
    const filtering = realm.createFunction(value.name, 2, (self, [error, sites]) =>
      Reflect.apply(value, self, [
        error,
        realm.createArray(visibleSites(error as object, sites as Site[], this.limit, realm.stack.stretches)),
      ]),
    );
    this.#filtering.add(filtering);
    return { ...property, value: filtering };
  }
}
