import { failedTo } from "../idl/calls.ts";
import { forPage } from "../idl/members.ts";
import { DomError } from "../scope.ts";
import type { WindowScope } from "./window-scope.ts";

function propertyOf(key: PropertyKey): string {
  const name = String(key);
  return /^\d+$/.test(name) ? `an indexed property [${name}]` : `a named property '${name}'`;
}

function blocked(viewer: WindowScope, call?: string): unknown {
  const message = `Blocked a frame with origin "${viewer.document.origin.serialized}" from accessing a cross-origin frame.`;
  return viewer.toPageError(new DomError("SecurityError", message), call);
}

/** An object that lets through only the properties that `allowed` has, and those that `more` gives. */
export function crossOriginHandler(
  viewer: WindowScope,
  owner: "Window" | "Location",
  allowed: object,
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
  const writable = owner === "Window" ? "location" : "href";
  const refuse = (call?: string): never => {
    throw blocked(viewer, call);
  };
  const get = (key: PropertyKey, call?: string) => {
    if (typeof key !== "string") return undefined;
    if (Object.hasOwn(allowed, key)) return Reflect.get(allowed, key);
    return more?.(key) ?? (key === "then" ? undefined : refuse(call));
  };
  return {
    get: (_, key) => get(key, `Failed to read ${propertyOf(key)} from '${owner}'`),
    set: (_, key, value) =>
      key === writable
        ? Reflect.set(allowed, key, value)
        : refuse(`Failed to set ${propertyOf(key)} on '${owner}'`),
    has: (_, key) => typeof key === "string" && (Object.hasOwn(allowed, key) || get(key) !== undefined),
    ownKeys: () => Reflect.ownKeys(allowed),
    getOwnPropertyDescriptor: (_, key) =>
      typeof key === "string" && !key.startsWith("_")
        ? { configurable: true, get: () => get(key) }
        : undefined,
    defineProperty: () => refuse(),
    deleteProperty: () => refuse(),
    getPrototypeOf: () => null,
  };
}

export function crossOriginLocation(
  viewer: WindowScope,
  go: (url: unknown, replace: boolean) => void,
): object {
  const navigate = (url: unknown, replace: boolean, call: string) =>
    forPage(
      viewer,
      () => go(url, replace),
      () => call,
    );
  const allowed = {
    get href(): unknown {
      throw blocked(viewer, `Failed to read ${propertyOf("href")} from 'Location'`);
    },
    set href(url) {
      navigate(url, false, `Failed to set ${propertyOf("href")} on 'Location'`);
    },
    replace: viewer.createFunction("replace", 1, (_, [url]) =>
      navigate(url, true, failedTo.execute("replace", "Location")),
    ),
  };
  return new Proxy({}, crossOriginHandler(viewer, "Location", allowed));
}
