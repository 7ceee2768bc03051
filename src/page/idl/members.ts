import { types } from "node:util";
import { WebException } from "../../agent/errors.ts";
import { getEventHandler, setEventHandler } from "../jsdom/events.ts";
import { isGlobal } from "../jsdom/internals.ts";
import { isHostObject } from "../realm/host.ts";
import type { AnyFunction } from "../realm/realm.ts";
import type { Scope } from "../scope.ts";
import { failedTo, IllegalInvocation, TypeMismatch } from "./calls.ts";
import type { Converter } from "./types.ts";

export type Converters<Args extends unknown[]> = { [Index in keyof Args]-?: Converter<Args[Index]> };
type Operations<Inner> = {
  [Name in keyof Inner]?: Inner[Name] extends (...args: infer Args) => unknown ? Converters<Args> : never;
};

/** Which members of an object of ours a page sees, and how its arguments are converted. */
export interface Members<Inner> {
  operations?: Operations<Inner>;
  /** Operations that return a promise, and so reject where others throw. */
  promises?: Operations<Inner>;
  /** Whether it has `toString`. */
  stringifier?: boolean;
  attributes?: (keyof Inner & string)[];
  writable?: { [Name in keyof Inner]?: Converter<Inner[Name]> };
  /** Attributes that become ordinary properties when they are assigned to. */
  replaceable?: (keyof Inner & string)[];
  /** The types of event that have an `on…` attribute. */
  handlers?: string[];
}

type Loose = Record<string, unknown>;
type AnyConverters = Converter<unknown>[];

/** An object of ours that has a counterpart in a page. */
export abstract class Wrappable {
  abstract get wrapper(): object;
}

/** The page's own value for one of ours. A page's values pass through. */
export function toPage(scope: Scope, value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Wrappable) return value.wrapper;
  if (value instanceof Array) return scope.createArray(value.map((item) => toPage(scope, item)));
  if (types.isUint8Array(value) && isHostObject(value)) return scope.createBytes(value);
  if (Object.getPrototypeOf(value) !== Object.prototype) return value;
  return scope.createObject(
    Object.fromEntries(Object.entries(value).map(([key, item]) => [key, toPage(scope, item)])),
  );
}

/** Runs `steps` for a page, which gets its own values and exceptions. `call` starts an exception's message. */
export function forPage(scope: Scope, steps: () => unknown, call?: () => string): unknown {
  try {
    return toPage(scope, steps());
  } catch (error) {
    // A call that is turned down has told why already.
    if (
      error instanceof WebException &&
      error.unshown !== undefined &&
      scope.ua.log.entries.at(-1)?.event.type !== "call-refused"
    )
      scope.explain(error);
    throw scope.toPageError(error, error instanceof IllegalInvocation ? undefined : call?.());
  }
}

/** The name of the interface that a member of `target` belongs to. */
function ownerOf(scope: Scope, target: object, member: string): string {
  if (typeof target === "function") return target.name;
  const tag = Object.getOwnPropertyDescriptor(target, Symbol.toStringTag)?.value;
  if (typeof tag === "string") return tag;
  if (scope.environment.kind === "window") return "Window";
  return member === "postMessage" ? "DedicatedWorkerGlobalScope" : "WorkerGlobalScope";
}

export function requiredCount(converters: AnyConverters): number {
  return converters.findLastIndex((convert) => !convert.optional) + 1;
}

export function convertArguments(converters: AnyConverters, args: unknown[]): unknown[] {
  const required = requiredCount(converters);
  if (args.length < required)
    throw new TypeError(
      `${required} argument${required === 1 ? "" : "s"} required, but only ${args.length} present.`,
    );
  const converted: unknown[] = [];
  for (const [index, convert] of converters.entries()) {
    try {
      if (!convert.variadic) converted.push(convert(args[index]));
      else for (let rest = index; rest < args.length; rest++) converted.push(convert(args[rest]));
    } catch (error) {
      if (!(error instanceof TypeMismatch)) throw error;
      throw new TypeError(`parameter ${converted.length + 1} is not of type '${error.type}'.`);
    }
  }
  return converted;
}

/** A proxy may be a window's, and an object with no prototype the scope of a module's imports. */
function mayBeGlobal(self: unknown): boolean {
  if (self === undefined || self === null || isGlobal(self)) return true;
  return types.isProxy(self) || Object.getPrototypeOf(self) === null;
}

/** Defines members on `target`. `innerOf` gives our object for a call's `this`, or throws. */
export function defineMembers<Inner>(
  scope: Scope,
  target: object,
  members: Members<Inner>,
  innerOf: (self: unknown) => Inner,
): void {
  const inner = innerOf as (self: unknown) => Loose;
  const isOnGlobal = target === scope.global;
  const accessor = (
    name: string,
    get: (self: unknown) => unknown,
    set?: (self: unknown, value: unknown) => void,
  ) => defineAccessor(scope, target, name, get, set);
  for (const name of members.attributes ?? []) accessor(name, (self) => inner(self)[name]);
  for (const [name, convert] of Object.entries(
    (members.writable ?? {}) as Record<string, Converter<unknown>>,
  )) {
    accessor(
      name,
      (self) => inner(self)[name],
      (self, value) => (inner(self)[name] = convert(value)),
    );
  }
  for (const name of members.replaceable ?? []) {
    accessor(
      name,
      (self) => inner(self)[name],
      (self, value) => defineValue((self ?? scope.global) as object, name, value),
    );
  }
  for (const type of members.handlers ?? []) {
    const checked = (self: unknown) => (inner(self), (self ?? scope.global) as object);
    accessor(
      `on${type}`,
      (self) => getEventHandler(checked(self), type),
      (self, value) => setEventHandler(checked(self), type, value),
    );
  }
  if (members.stringifier) defineOperation(scope, target, "toString", 0, (self) => String(innerOf(self)));
  for (const kind of ["operations", "promises"] as const) {
    for (const [name, converters] of Object.entries((members[kind] ?? {}) as Record<string, AnyConverters>)) {
      const steps = (self: unknown, args: unknown[]) => {
        if (isOnGlobal && !mayBeGlobal(self)) throw new IllegalInvocation();
        const object = inner(self);
        return (object[name] as AnyFunction).apply(object, convertArguments(converters, args));
      };
      defineOperation(
        scope,
        target,
        name,
        requiredCount(converters),
        kind === "promises"
          ? rejecting(scope, steps, () => failedTo.execute(name, ownerOf(scope, target, name)))
          : steps,
      );
    }
  }
}

/** Defines members of one object of ours on the global, or on any object that needs no brand check. */
export function exposeMembers<Inner>(
  scope: Scope,
  inner: Inner,
  members: Members<NoInfer<Inner>>,
  target: object = scope.global,
): void {
  defineMembers(scope, target, members, () => inner);
}

export function defineOperation(
  scope: Scope,
  target: object,
  name: string,
  length: number,
  steps: (self: unknown, args: unknown[]) => unknown,
): void {
  defineValue(
    target,
    name,
    scope.createFunction(name, length, (self, args) =>
      forPage(
        scope,
        () => steps(self, args),
        () => failedTo.execute(name, ownerOf(scope, target, name)),
      ),
    ),
  );
}

export function defineAccessor(
  scope: Scope,
  target: object,
  name: string,
  get: (self: unknown) => unknown,
  set?: (self: unknown, value: unknown) => void,
): void {
  if (!scope.ua.implementsApi(name)) return;
  Object.defineProperty(target, name, {
    get: scope.createFunction(`get ${name}`, 0, (self) =>
      forPage(
        scope,
        () => get(self),
        () => failedTo.read(name, ownerOf(scope, target, name)),
      ),
    ),
    set:
      set &&
      scope.createFunction(
        `set ${name}`,
        1,
        (self, args) =>
          void forPage(
            scope,
            () => set(self, args[0]),
            () => failedTo.set(name, ownerOf(scope, target, name)),
          ),
      ),
    enumerable: true,
    configurable: true,
  });
}

export function defineValue(target: object, key: PropertyKey, value: unknown, enumerable = true): void {
  Object.defineProperty(target, key, { value, enumerable, writable: true, configurable: true });
}

function rejecting(
  scope: Scope,
  steps: (self: unknown, args: unknown[]) => unknown,
  call: () => string,
): typeof steps {
  return (self, args) => {
    try {
      return steps(self, args);
    } catch (error) {
      return scope.rejected(scope.toPageError(error, call()));
    }
  };
}
