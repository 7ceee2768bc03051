import { parseDate } from "tough-cookie";
import type { HeaderList } from "../infra/header-list.ts";
import { parseDirectives, splitHeaderValue } from "../infra/http-syntax.ts";
import { memoize } from "../infra/memo.ts";

/** Each `no-cache` adds its header names to the others', and one that has none outweighs them all. */
const parseCacheControl = memoize(256, (value) => {
  const members = splitHeaderValue(value);
  const directives = parseDirectives(members);
  const lists = members.flatMap((member) => parseDirectives([member]).get("no-cache") ?? []);
  if (lists.length > 1) directives.set("no-cache", lists.includes("") ? "" : lists.join());
  return directives;
});

export function cacheControl(headers: HeaderList): ReadonlyMap<string, string> {
  return parseCacheControl(headers.get("cache-control") ?? "");
}

/** Reads a number of seconds, and gives milliseconds. */
export function deltaSeconds(value: string | null | undefined): number | null {
  return value && /^\d+$/.test(value) ? Number(value) * 1000 : null;
}

/** Gives Unix time in milliseconds. */
export function httpDate(value: string | null): number | null {
  return value === null ? null : (parseDate(value)?.getTime() ?? null);
}

export function isSafeMethod(method: string): boolean {
  return method === "GET" || method === "HEAD" || method === "OPTIONS" || method === "TRACE";
}
