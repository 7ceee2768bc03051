/** A page's objects for the engine's. */
import { getOrCreate } from "../../infra/lists.ts";
import { DomStringList } from "../api/dom-string-list.ts";
import { type Definition, defineInterface, PlatformObject } from "../idl/interface.ts";
import { convertArguments, defineAccessor, defineOperation, requiredCount } from "../idl/members.ts";
import { type Converter, isObject } from "../idl/types.ts";
import type { AnyFunction } from "../realm/realm.ts";
import { DomError, type Scope } from "../scope.ts";
import { toEngineValue, toPageValue } from "./values.ts";

type HandleClass = new (scope: Scope, engine: never) => Handle;

const classes = new Map<unknown, HandleClass>();
const handles = new WeakMap<object, Handle>();

export class Handle<Engine extends object = object> extends PlatformObject {
  readonly engine: Engine;
  readonly #lastRead = new Map<string, { own: unknown; shown: unknown }>();

  constructor(scope: Scope, engine: Engine) {
    super(scope);
    this.engine = engine;
  }

  /** An attribute gives the same object for as long as the engine's stays the same. */
  read(name: string): unknown {
    const own = withDomErrors(() => Reflect.get(this.engine, name));
    if (!isObject(own) || isStringList(own)) return fromEngine(this.scope, own);
    const last = this.#lastRead.get(name);
    const shown = last?.own === own ? last.shown : fromEngine(this.scope, own);
    this.#lastRead.set(name, { own, shown });
    return shown;
  }
}

function classOf(value: unknown): HandleClass | undefined {
  return isObject(value) ? classes.get(value[Symbol.toStringTag]) : undefined;
}

export function handleOf(scope: Scope, engine: object): Handle {
  return getOrCreate(handles, engine, () => new (classOf(engine) as HandleClass)(scope, engine as never));
}

function fromEngine(scope: Scope, value: unknown): unknown {
  if (!isObject(value)) return value;
  if (classOf(value)) return handleOf(scope, value);
  if (value instanceof DOMException) return scope.domException(value.name, value.message);
  if (Array.isArray(value) && classOf(value[0])) return value.map((item) => handleOf(scope, item));

  return isStringList(value) ? new DomStringList(scope, [...value]) : toPageValue(scope, value);
}

/** The engine throws Node's `DOMException`s. */
export function withDomErrors<Result>(steps: () => Result): Result {
  try {
    return steps();
  } catch (error) {
    throw error instanceof DOMException ? new DomError(error.name, error.message) : error;
  }
}

/** Marks the argument that is to be stored. */
export const storedValue: Converter<unknown> = (value) => value;

/** The members that go straight to the engine's of the same name. */
interface Forwarded {
  reads: string[];
  calls?: Record<string, Converter<unknown>[]>;
  canBeRenamed?: boolean;
}

export function defineHandle<Inner extends Handle>(
  type: new (scope: Scope, engine: never) => Inner,
  definition: Definition<NoInfer<Inner>>,
  { reads, calls = {}, canBeRenamed }: Forwarded,
): void {
  classes.set(definition.name, type);
  defineInterface(type, {
    ...definition,
    delegated(scope, prototype, innerOf) {
      for (const name of reads) defineAccessor(scope, prototype, name, (self) => innerOf(self).read(name));
      if (canBeRenamed)
        defineAccessor(
          scope,
          prototype,
          "name",
          (self) => innerOf(self).read("name"),
          (self, name) => withDomErrors(() => Reflect.set(innerOf(self).engine, "name", String(name))),
        );
      for (const [name, converters] of Object.entries(calls))
        defineOperation(scope, prototype, name, requiredCount(converters), (self, given) => {
          const { engine, scope: owner } = innerOf(self);
          const args = convertArguments(converters, given);
          if (converters[0] === storedValue) args[0] = toEngineValue(owner, args[0]);
          const method = Reflect.get(engine, name) as AnyFunction;
          return fromEngine(
            owner,
            withDomErrors(() => method.apply(engine, args)),
          );
        });
    },
  });
}

/** No stored value has a method. */
function isStringList(value: object): value is Iterable<string> {
  return typeof Reflect.get(value, "contains") === "function";
}
