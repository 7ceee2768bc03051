import { parseDate } from "tough-cookie";
import type { Request } from "../fetch/request.ts";
import type { HeaderList } from "../infra/header-list.ts";
import { parseDirectives, splitHeaderValue } from "../infra/http-syntax.ts";
import { memoize } from "../infra/memo.ts";
import type { StoredResponse } from "./stores.ts";

/** Each `no-cache` adds its header names to the others', and one that has none outweighs them all. */
const parseCacheControl = memoize(256, (value) => {
  const members = splitHeaderValue(value);
  const directives = parseDirectives(members);
  const lists = members.flatMap((member) => parseDirectives([member]).get("no-cache") ?? []);
  if (lists.length > 1) directives.set("no-cache", lists.includes("") ? "" : lists.join());
  return directives;
});

const noDirectives = parseCacheControl("");

export function cacheControl(headers: HeaderList): ReadonlyMap<string, string> {
  const value = headers.get("cache-control");
  return value === null ? noDirectives : parseCacheControl(value);
}

/** Reads a number of seconds, and gives milliseconds. */
export function deltaSeconds(value: string | null | undefined): number | null {
  return value && /^\d+$/.test(value) ? Number(value) * 1000 : null;
}

const parseHttpDate = memoize(256, (value) => parseDate(value)?.getTime() ?? null);

/** Gives Unix time in milliseconds. */
export function httpDate(value: string | null): number | null {
  return value === null ? null : parseHttpDate(value);
}

export function isSafeMethod(method: string): boolean {
  return method === "GET" || method === "HEAD" || method === "OPTIONS" || method === "TRACE";
}

/** Whether one of a header's members is just this word, in any case. */
export function hasMember(headers: HeaderList, key: string, word: string): boolean {
  return headers.members(key)?.some((member) => member.toLowerCase() === word) === true;
}

export function saysNoStore(headers: HeaderList): boolean {
  return cacheControl(headers).has("no-store");
}

export function saysNoCache(headers: HeaderList): boolean {
  return hasMember(headers, "cache-control", "no-cache") || hasMember(headers, "pragma", "no-cache");
}

/** Each request header that asks whether a response is still good, with the response header that it repeats. */
export const validators = [
  ["if-none-match", "etag"],
  ["if-modified-since", "last-modified"],
] as const;

export function hasValidator(headers: HeaderList): boolean {
  return headers.has("if-none-match") || headers.has("if-modified-since");
}

/** These conditions are for the origin server alone. */
export function hasPrecondition(headers: HeaderList): boolean {
  return headers.has("if-match") || headers.has("if-unmodified-since") || headers.has("if-range");
}

/** Whether a request goes past the cache, whatever its method. */
export function disablesCache({ cacheMode, headerList }: Request): boolean {
  return cacheMode === "no-store" || hasPrecondition(headerList) || headerList.has("range");
}

export function variedHeaders(responseHeaders: HeaderList, request: Request): StoredResponse["varied"] {
  const keys = (responseHeaders.members("vary") ?? []).map((name) => name.toLowerCase());
  return keys.map((key) => [key, request.headerList.get(key)]);
}

export function variesAlike({ varied }: StoredResponse, request: Request): boolean {
  return varied.every(([key, value]) => key !== "*" && request.headerList.get(key) === value);
}
