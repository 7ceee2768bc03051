import { types } from "node:util";
import { quote } from "./bad-input.ts";
import { describeValue } from "./load/check.ts";
import { isPlainMap, isRecord } from "./load/tree.ts";

/** A place inside a value that is not as wanted. */
export interface Misfit {
  readonly path: readonly string[];
  readonly message: string;
}

/** Such as `expect.any(String)` in vitest and Jest. */
interface AsymmetricMatcher {
  asymmetricMatch(actual: unknown): boolean;
  toAsymmetricMatcher?(): string;
  toString(): string;
}

function isMatcher(value: unknown): value is AsymmetricMatcher {
  return isRecord(value) && typeof value.asymmetricMatch === "function";
}

function show(value: unknown): string {
  if (value === undefined) return "nothing";
  if (types.isRegExp(value)) return `text that matches ${String(value)}`;
  if (isMatcher(value)) return value.toAsymmetricMatcher?.() ?? value.toString();
  if (typeof value === "string") return quote(value);
  if (isRecord(value) && !isPlainMap(value) && !types.isDate(value)) return describeValue(value);
  const json = typeof value === "object" ? JSON.stringify(value) : String(value as number);
  return json.length > 200 ? `${json.slice(0, 200)}…` : json;
}

function spellPath(path: readonly string[]): string {
  return path.map((key) => (/^\d+$/.test(key) ? `[${key}]` : `.${key}`)).join("");
}

function fitsLeaf(wanted: unknown, actual: unknown): boolean {
  if (types.isRegExp(wanted)) return typeof actual === "string" && actual.search(wanted) >= 0;
  if (types.isDate(wanted)) return wanted.toJSON() === actual;
  return isMatcher(wanted) ? wanted.asymmetricMatch(actual) : wanted === actual;
}

function misfitsOf(wanted: unknown, actual: unknown, path: readonly string[]): Misfit[] {
  const misfit = (expected = show(wanted), found = show(actual)) => [
    { path, message: `body: json${spellPath(path)}: expected ${expected}, but found ${found}` },
  ];
  if (Array.isArray(wanted)) {
    if (!Array.isArray(actual)) return misfit("a list");
    if (actual.length !== wanted.length)
      return misfit(`a list of ${wanted.length}`, `one of ${actual.length}: ${show(actual)}`);
    return wanted.flatMap((item, index) => misfitsOf(item, actual[index], [...path, String(index)]));
  }
  if (Object.prototype.toString.call(wanted) !== "[object Object]" || isMatcher(wanted))
    return fitsLeaf(wanted, actual) ? [] : misfit();
  if (!isRecord(actual)) return misfit("an object");
  return Object.entries(wanted as object).flatMap(([key, item]) =>
    misfitsOf(item, Object.hasOwn(actual, key) ? actual[key] : undefined, [...path, key]),
  );
}

/** Where JSON text differs from a partial value. Its objects may have more keys, but its lists no more items. */
export function jsonMisfits(wanted: unknown, text: string | null): Misfit[] {
  let actual: unknown;
  try {
    actual = JSON.parse(text ?? "");
  } catch {
    return [{ path: [], message: `body: expected JSON, but found ${text === null ? "none" : quote(text)}` }];
  }
  return misfitsOf(wanted, actual, []);
}
