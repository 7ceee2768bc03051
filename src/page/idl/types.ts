/** Web IDL's conversions from a page's values: https://webidl.spec.whatwg.org/#js-type-mapping */
import { types } from "node:util";
import type { AnyFunction } from "../realm/realm.ts";
import { failedTo, TypeMismatch } from "./calls.ts";

export type Converter<Value> = ((value: unknown) => Value) & { optional?: boolean; variadic?: boolean };

export function isObject(value: unknown): value is Record<PropertyKey, unknown> {
  return (typeof value === "object" && value !== null) || typeof value === "function";
}

export const any = (value: unknown): unknown => value;
export const boolean = (value: unknown): boolean => Boolean(value);
export const DOMString = (value: unknown): string => `${value as string}`;
export const USVString = (value: unknown): string => DOMString(value).replace(/\p{Surrogate}/gu, "\uFFFD");
export const unrestrictedDouble = (value: unknown): number => +(value as number);
export const long = (value: unknown): number => unrestrictedDouble(value) | 0;
export const unsignedLong = (value: unknown): number => unrestrictedDouble(value) >>> 0;
export const unsignedShort = (value: unknown): number => long(value) & 0xffff;
export const longLong = (value: unknown): number =>
  Number.isFinite((value = unrestrictedDouble(value))) ? Math.trunc(value as number) + 0 : 0;

export function ByteString(value: unknown): string {
  const text = DOMString(value);
  if (/[^\0-\xff]/.test(text)) throw new TypeError("String contains non ISO-8859-1 code point.");
  return text;
}

export function double(value: unknown): number {
  const number = unrestrictedDouble(value);
  if (!Number.isFinite(number)) throw new TypeError("The provided double value is non-finite.");
  return number;
}

/** `[EnforceRange] unsigned long long` */
export function enforcedSize(value: unknown): number {
  const number = Math.trunc(double(value));
  if (number < 0 || number > Number.MAX_SAFE_INTEGER)
    throw new TypeError("Value is outside the 'unsigned long long' value range.");
  return number;
}

/** `[Clamp] long long`, which rounds halves to even. */
export function clampedLongLong(value: unknown): number {
  const number = unrestrictedDouble(value) || 0;
  return Math.abs(number % 1) === 0.5 ? 2 * Math.round(number / 2) : Math.round(number);
}

export function object(value: unknown): object {
  if (!isObject(value)) throw new TypeMismatch("object");
  return value;
}

export function callback(value: unknown): AnyFunction {
  if (typeof value !== "function") throw new TypeMismatch("Function");
  return value as AnyFunction;
}

export function isBufferSource(value: unknown): value is ArrayBuffer | ArrayBufferView {
  return types.isArrayBuffer(value) || ArrayBuffer.isView(value);
}

/** A view of the page's bytes, not a copy. */
export function BufferSource(value: unknown): Uint8Array {
  if (!isBufferSource(value)) throw new TypeMismatch("ArrayBuffer");
  const buffer = ArrayBuffer.isView(value) ? value.buffer : value;
  if (buffer.byteLength === 0) return new Uint8Array();
  return ArrayBuffer.isView(value)
    ? new Uint8Array(buffer, value.byteOffset, value.byteLength)
    : new Uint8Array(buffer);
}

export function enumeration<const Value extends string>(name: string, ...values: Value[]): Converter<Value> {
  return (value) => {
    const text = DOMString(value) as Value;
    if (!values.includes(text))
      throw new TypeError(`The provided value '${text}' is not a valid enum value of type ${name}.`);
    return text;
  };
}

export function optional<Value>(convert: Converter<Value>): Converter<Value | undefined>;
export function optional<Value>(convert: Converter<Value>, fallback: Value): Converter<Value>;
export function optional<Value>(convert: Converter<Value>, fallback?: Value): Converter<Value | undefined> {
  return Object.assign((value: unknown) => (value === undefined ? fallback : convert(value)), {
    optional: true,
  });
}

export function variadic<Value>(convert: Converter<Value>): Converter<Value> {
  return Object.assign((value: unknown) => convert(value), { optional: true, variadic: true });
}

export function nullable<Value>(convert: Converter<Value>): Converter<Value | null> {
  return (value) => (value === null || value === undefined ? null : convert(value));
}

/** The items of an iterable, or null if the value has no iterator method. */
export function trySequence<Value>(value: unknown, convert: Converter<Value>): Value[] | null {
  const method = isObject(value) ? value[Symbol.iterator] : undefined;
  if (method === undefined || method === null) return null;
  const iterator = object(Reflect.apply(callback(method), value, [])) as Iterator<unknown>;
  const next = callback(Reflect.get(iterator, "next"));
  const items: Value[] = [];
  for (;;) {
    const result = object(Reflect.apply(next, iterator, [])) as IteratorResult<unknown>;
    if (result.done) return items;
    items.push(convert(result.value));
  }
}

export function sequence<Value>(convert: Converter<Value>): Converter<Value[]> {
  return (value) => {
    const items = trySequence(value, convert);
    if (items === null) throw new TypeError("The provided value cannot be converted to a sequence.");
    return items;
  };
}

/** `(sequence<sequence<T>> or record<T, T>)`, as lists that should be pairs. */
export function pairs(name: string, convert: Converter<string>): Converter<string[][]> {
  return (value) => {
    if (!isObject(value))
      throw new TypeError(
        `The provided value is not of type '(record<${name}, ${name}> or sequence<sequence<${name}>>)'.`,
      );
    return trySequence(value, sequence(convert)) ?? record(value, convert);
  };
}

export function requirePairs(items: string[][], message: string): [string, string][] {
  if (items.some((item) => item.length !== 2)) throw new TypeError(message);
  return items as [string, string][];
}

function record(value: object, convert: Converter<string>): string[][] {
  const entries = new Map<string, string>();
  for (const key of Reflect.ownKeys(value)) {
    if (!Reflect.getOwnPropertyDescriptor(value, key)?.enumerable) continue;
    entries.set(convert(key), convert(Reflect.get(value, key)));
  }
  return [...entries];
}

type Members = Record<string, Converter<unknown>>;
export type Dictionary<Of extends Members> = { [Name in keyof Of]?: ReturnType<Of[Name]> };

/** An optional dictionary. The result has only the members that were given; inherited ones are read first. */
export function dictionary<Own extends Members, Inherited = unknown>(
  name: string,
  own: Own,
  inherited?: Converter<Inherited>,
): Converter<Dictionary<Own> & Inherited> {
  const members = Object.entries(own).sort(([a], [b]) => (a < b ? -1 : 1));
  const convert = (value: unknown) => {
    if (value === undefined || value === null) return {};
    if (!isObject(value)) throw new TypeError(`The provided value is not of type '${name}'.`);
    const result = (inherited?.(value) ?? {}) as Record<string, unknown>;
    for (const [key, convertMember] of members) {
      const member = value[key];
      try {
        if (member !== undefined) result[key] = convertMember(member);
      } catch (error) {
        throw error instanceof TypeError
          ? new TypeError(`${failedTo.read(key, name)}: ${error.message}`)
          : error;
      }
    }
    return result;
  };
  return Object.assign(convert, { optional: true }) as Converter<Dictionary<Own> & Inherited>;
}

/** A dictionary's member that must be there. */
export function required<Value>(value: Value | undefined, member: string, dictionary: string): Value {
  if (value === undefined)
    throw new TypeError(`${failedTo.read(member, dictionary)}: Required member is undefined.`);
  return value;
}
