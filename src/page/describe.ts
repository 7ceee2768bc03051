import { inspect, types } from "node:util";
import { isObject } from "./idl/types.ts";
import { isDomObject } from "./jsdom/interfaces.ts";

const MAX_DEPTH = 3;
const MAX_ITEMS = 100;

export function isError(value: unknown): value is Error {
  return types.isNativeError(value) || isDomObject(value, "DOMException");
}

/** A page's value as a console shows it. */
export function describeValue(value: unknown, depth = 0): string {
  if (!isObject(value))
    return typeof value === "string" && depth === 0 ? value : inspect(value, { breakLength: Infinity });
  try {
    return describeObject(value, depth);
  } catch {
    return "[object]";
  }
}

function describeObject(value: object, depth: number): string {
  if (isError(value)) return value.message === "" ? value.name : `${value.name}: ${value.message}`;
  if (typeof value === "function") return `[function ${value.name}]`;
  if (types.isDate(value) || types.isRegExp(value)) return inspect(value);
  const tag = Object.prototype.toString.call(value);
  const list = <Item>(items: Item[], describe: (item: Item) => string) =>
    depth >= MAX_DEPTH
      ? "…"
      : items.slice(0, MAX_ITEMS).map(describe).join(", ") + (items.length > MAX_ITEMS ? ", …" : "");
  if (Array.isArray(value)) return `[${list(value, (item) => describeValue(item, depth + 1))}]`;
  if (tag !== "[object Object]") return tag;
  return `{${list(Object.entries(value), ([key, item]) => `${key}: ${describeValue(item, depth + 1)}`)}}`;
}

const causes = new WeakMap<object, string>();

/** Keeps our own words for a page's exception that has a browser's. */
export function withCause<Made>(made: Made, cause: string | undefined): Made {
  if (cause !== undefined) causes.set(made as object, cause);
  return made;
}

export function causeOf(thrown: unknown): string | undefined {
  return causes.get(thrown as object);
}

/** What follows an exception's message where we, not the page, show it. */
export function causeSuffix(thrown: unknown): string {
  return causeOf(thrown) === undefined ? "" : ` (${causeOf(thrown)})`;
}

/** What an error event's message has after "Uncaught". */
export function stringOfThrown(value: unknown): string {
  try {
    return isError(value) ? describeValue(value) : String(value);
  } catch {
    return "exception";
  }
}
