import { Cookie as ToughCookie } from "tough-cookie";
import { isOneOf } from "../infra/lists.ts";
import { memoize } from "../infra/memo.ts";
import type { Cookie } from "./cookie.ts";

/** A Set-Cookie line as written. Attributes that are absent or unusable are null. */
export interface SetCookieLine
  extends Pick<Cookie, "name" | "value" | "isSecure" | "isHttpOnly" | "sameSite"> {
  readonly domain: string | null;
  readonly path: string | null;
  readonly maxAge: number | null;
  /** Unix time in milliseconds. */
  readonly expires: number | null;
  readonly isPartitioned: boolean;
}

export const parseSetCookieLine: (line: string) => SetCookieLine | null = memoize(512, (line) => {
  const parsed = /[\0-\x08\n-\x1f\x7f]/.test(line) ? undefined : ToughCookie.parse(line, { loose: true });
  if (parsed === undefined || parsed.key + parsed.value === "") return null;
  const { sameSite, maxAge, expires } = parsed;
  return {
    name: parsed.key,
    value: parsed.value,
    isSecure: parsed.secure,
    isHttpOnly: parsed.httpOnly,
    sameSite: isOneOf(["strict", "lax", "none"], sameSite) ? sameSite : "default",
    domain: parsed.domain,
    path: parsed.path,
    maxAge: maxAge === null ? null : Number(maxAge),
    expires: typeof expires === "object" && expires !== null ? expires.getTime() : null,
    isPartitioned: parsed.extensions?.some((attribute) => /^partitioned\s*(=|$)/i.test(attribute)) ?? false,
  };
});
