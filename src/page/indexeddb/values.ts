/** Carries keys and values between a page and the engine, which copies them with Node's `structuredClone`. */
import { types } from "node:util";
import { utf8Decode } from "../../infra/bytes.ts";
import { getOrCreate } from "../../infra/lists.ts";
import { type Serialized, serialize } from "../api/structured-clone.ts";
import type { Browser } from "../browser.ts";
import { innerOf, PlatformObject } from "../idl/interface.ts";
import { defineValue } from "../idl/members.ts";
import { BufferSource, isBufferSource, isObject } from "../idl/types.ts";
import { isDomObject } from "../jsdom/interfaces.ts";
import type { Scope } from "../scope.ts";

/** Node cannot copy a page's `Blob` and its kin. The engine holds a stand-in, which has their index in this list. */
const platformObjects = new WeakMap<Browser, Serialized[]>();
const INDEX = "\0index";

/** What a key path may read of a `Blob` or a `File`. */
const KEY_PATH_ATTRIBUTES = ["size", "type", "name", "lastModified"];

/** Changes a fresh clone in place. */
function replaceObjects(root: unknown, replace: (value: object) => unknown): unknown {
  const seen = new Map<object, unknown>();
  const visit = (value: unknown): unknown => {
    if (!isObject(value) || ArrayBuffer.isView(value)) return value;
    if (seen.has(value)) return seen.get(value);
    const replacement = replace(value);
    seen.set(value, replacement);
    if (replacement !== value) return replacement;
    if (types.isMap(value) || types.isSet(value)) {
      const entries = [...value.entries()];
      value.clear();
      for (const [key, item] of entries)
        if (types.isMap(value)) value.set(visit(key), visit(item));
        else value.add(visit(item));
    } else {
      for (const [key, item] of Object.entries(value))
        if (isObject(item)) defineValue(value, key, visit(item));
    }
    return value;
  };
  return visit(root);
}

export function toEngineValue(scope: Scope, value: unknown): unknown {
  return replaceObjects(serialize(value)(scope).value, (object) => {
    const inner = innerOf(object, PlatformObject);
    if (inner === null && !isDomObject(object)) return object;
    const list = getOrCreate(platformObjects, scope.browser, () => []);
    const attributes = KEY_PATH_ATTRIBUTES.filter((name) => name in object).map((name) => [
      name,
      Reflect.get(object, name),
    ]);
    return { ...Object.fromEntries(attributes), [INDEX]: list.push(serialize(object)) - 1 };
  });
}

export function toPageValue(scope: Scope, value: unknown): unknown {
  const copy = serialize(value)(scope).value;
  const list = platformObjects.get(scope.browser);
  if (list === undefined) return copy;
  return replaceObjects(copy, (object) => list[Reflect.get(object, INDEX)]?.(scope).value ?? object);
}

/** The engine knows only Node's own `ArrayBuffer`. It refuses whatever is no key, so that needs no check here. */
export function toEngineKey(key: unknown): unknown {
  if (!isObject(key)) return key;
  try {
    return structuredClone(key);
  } catch {
    return {};
  }
}

/** JSON for expectations, in which bytes are read as UTF-8 and a cycle ends in null. */
export function valueAsJson(root: unknown): string {
  const ancestors: unknown[] = [];
  return JSON.stringify(root, function (this: unknown, key, value: unknown) {
    if (key === INDEX) return undefined;
    if (typeof value === "bigint") return String(value);
    if (!isObject(value)) return value;
    if (isBufferSource(value)) return utf8Decode(BufferSource(value));
    ancestors.length = ancestors.lastIndexOf(this) + 1;
    if (ancestors.includes(value)) return null;
    const shown = types.isMap(value) || types.isSet(value) ? [...value] : value;
    ancestors.push(value, shown);
    return shown;
  });
}
