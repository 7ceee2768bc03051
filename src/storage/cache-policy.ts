import { parseDate } from "tough-cookie";
import type { HeaderList } from "../infra/header-list.ts";
import { parseDirectives, splitHeaderValue } from "../infra/http-syntax.ts";
import { memoize } from "../infra/memo.ts";

const parseCacheControl = memoize(256, (value) => parseDirectives(splitHeaderValue(value)));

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
