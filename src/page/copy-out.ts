import { types } from "node:util";
import { describeValue, isError } from "./describe.ts";
import { isObject } from "./idl/types.ts";

function copyBuiltIn(value: object): unknown {
  if (types.isDate(value) || types.isRegExp(value) || types.isArrayBuffer(value) || ArrayBuffer.isView(value))
    return structuredClone(value);
  return isError(value) ? Object.assign(new Error(value.message), { name: value.name }) : undefined;
}

/**
 * A page's value for a test to keep, made of the host's own classes. What has no copy, such as an element or a
 * function, becomes the text that a console shows for it. It runs the page's getters.
 */
export function copyOut(value: unknown, copies = new Map<object, unknown>()): unknown {
  if (!isObject(value)) return value;
  const known = copies.get(value) ?? copyBuiltIn(value);
  if (known !== undefined) return known;
  const copy = (item: unknown) => copyOut(item, copies);
  const noted = <Made>(made: Made): Made => (copies.set(value, made), made);
  if (types.isMap(value)) {
    const map = noted(new Map());
    for (const [key, item] of value) map.set(copy(key), copy(item));
    return map;
  }
  if (types.isSet(value)) {
    const set = noted(new Set());
    for (const item of value) set.add(copy(item));
    return set;
  }
  if (Array.isArray(value)) return Object.assign(noted([]), Array.from(value, copy));
  if (Object.prototype.toString.call(value) !== "[object Object]")
    return typeof value.toJSON === "function" ? copy(value.toJSON()) : describeValue(value);
  const record = noted({});
  for (const [key, item] of Object.entries(value))
    Object.defineProperty(record, key, {
      value: copy(item),
      enumerable: true,
      writable: true,
      configurable: true,
    });
  return record;
}
