/**
 * Tells the host's objects from a page's. `instanceof` cannot: under a test runner the host has several realms,
 * with Node's classes in one, the global classes in another, and a user's patch in a third.
 */
import { types } from "node:util";

const pagePrototypes = new WeakSet<object>();

export function notePageRealm(intrinsics: typeof globalThis): void {
  pagePrototypes.add(intrinsics.Object.prototype);
}

/** Whether its prototypes lead to an `Object.prototype` that is no page's. Runs none of a page's code. */
export function isHostObject(object: object): boolean {
  if (types.isProxy(object)) return false;
  const prototype: object | null = Object.getPrototypeOf(object);
  if (prototype !== null) return isHostObject(prototype);
  return !pagePrototypes.has(object) && Object.hasOwn(object, "isPrototypeOf");
}

export function isHostError(value: unknown): value is Error {
  return types.isNativeError(value) && isHostObject(value);
}

const builtIns = new WeakSet<object>();

/** Notes that a function of ours stands for one of a browser's own. */
export function asBuiltIn<Value extends object>(value: Value): Value {
  builtIns.add(value);
  return value;
}

export function isBuiltIn(value: object): boolean {
  return builtIns.has(value);
}

export function isStackOverflow({ message }: Error): boolean {
  return message === "Maximum call stack size exceeded";
}
