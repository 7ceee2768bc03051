import { defineAccessor, exposeMembers } from "../idl/members.ts";
import * as idl from "../idl/types.ts";
import { DomError } from "../scope.ts";
import type { WindowScope } from "./window-scope.ts";

/** An object that lets through only the properties that `allowed` has, and those that `more` gives. */
export function crossOriginHandler(
  viewer: WindowScope,
  allowed: object,
  writable: string,
  more?: (key: string) => unknown,
): Required<
  Pick<
    ProxyHandler<object>,
    | "get"
    | "set"
    | "has"
    | "ownKeys"
    | "getOwnPropertyDescriptor"
    | "defineProperty"
    | "deleteProperty"
    | "getPrototypeOf"
  >
> {
  const refuse = (key: PropertyKey): never => {
    throw viewer.domException("SecurityError", `A window of another origin does not share '${String(key)}'.`);
  };
  const get = (_: object, key: PropertyKey) => {
    if (typeof key !== "string") return undefined;
    if (Object.hasOwn(allowed, key)) return Reflect.get(allowed, key);
    return more?.(key) ?? (key === "then" ? undefined : refuse(key));
  };
  return {
    get,
    set: (_, key, value) => (key === writable ? Reflect.set(allowed, key, value) : refuse(key)),
    has: (target, key) =>
      typeof key === "string" && (Object.hasOwn(allowed, key) || get(target, key) !== undefined),
    ownKeys: () => Reflect.ownKeys(allowed),
    getOwnPropertyDescriptor: (target, key) =>
      typeof key === "string" && !key.startsWith("_")
        ? { configurable: true, get: () => get(target, key) }
        : undefined,
    defineProperty: (_, key) => refuse(key),
    deleteProperty: (_, key) => refuse(key),
    getPrototypeOf: () => null,
  };
}

export function crossOriginLocation(
  viewer: WindowScope,
  go: (url: unknown, replace: boolean) => void,
): object {
  const allowed = {};
  const refuse = () => {
    throw new DomError("SecurityError", "A window of another origin does not share its URL.");
  };
  defineAccessor(viewer, allowed, "href", refuse, (_, url) => go(url, false));
  exposeMembers(
    viewer,
    { replace: (url: string) => go(url, true) },
    { operations: { replace: [idl.USVString] } },
    allowed,
  );
  return new Proxy({}, crossOriginHandler(viewer, allowed, "href"));
}
