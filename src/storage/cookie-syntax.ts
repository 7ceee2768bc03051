import { parseDate } from "tough-cookie";
import { trimHttpWhitespace } from "../infra/http-syntax.ts";
import { isOneOf } from "../infra/lists.ts";
import { memoize } from "../infra/memo.ts";
import type { Cookie } from "./cookie.ts";

/** A Set-Cookie line as written. Attributes that are absent or unusable are null. */
export interface SetCookieLine
  extends Pick<Cookie, "name" | "value" | "isSecure" | "isHttpOnly" | "sameSite"> {
  readonly domain: string | null;
  /** It is empty for a `Path` that asks for the default. */
  readonly path: string | null;
  readonly maxAge: number | null;
  /** Unix time in milliseconds. */
  readonly expires: number | null;
  readonly isPartitioned: boolean;
  /** All of them, in order, with their names in lower case. */
  readonly attributes: readonly (readonly [name: string, value: string])[];
}

const ATTRIBUTE_SIZE_LIMIT = 1024;

function splitAt(text: string, index: number): [string, string] {
  return [trimHttpWhitespace(text.slice(0, Math.max(0, index))), trimHttpWhitespace(text.slice(index + 1))];
}

/**
 * tough-cookie's parser is not used: it trims the byte 0xA0, which ends many UTF-8 characters, and misreads a
 * nameless cookie. https://httpwg.org/http-extensions/draft-ietf-httpbis-rfc6265bis.html#name-the-set-cookie-header-field
 */
export const parseSetCookieLine: (line: string) => SetCookieLine | null = memoize(4096, (line) => {
  const [pair = "", ...rest] = line.split(";");
  const [name, value] = splitAt(pair, pair.indexOf("="));
  if (/[\0-\x08\n-\x1f\x7f]/.test(line) || name + value === "") return null;
  const attributes = rest
    .map((text) => splitAt(text, `${text}=`.indexOf("=")))
    .filter(([, text]) => text.length <= ATTRIBUTE_SIZE_LIMIT)
    .map(([key, text]) => [key.toLowerCase(), text] as const);
  const all = (wanted: string) => attributes.flatMap(([key, text]) => (key === wanted ? text : []));
  const [sameSite, path] = [all("samesite").at(-1)?.toLowerCase(), all("path").at(-1)];
  const maxAge = all("max-age").findLast((text) => /^-?\d+$/.test(text));
  const expires = all("expires").flatMap((text) => parseDate(text) ?? []);
  return {
    name,
    value,
    isSecure: all("secure").length > 0,
    isHttpOnly: all("httponly").length > 0,
    sameSite: isOneOf(["strict", "lax", "none"], sameSite) ? sameSite : "default",
    domain: all("domain").at(-1)?.replace(/^\./, "").toLowerCase() || null,
    path: path === undefined ? null : path.startsWith("/") ? path : "",
    maxAge: maxAge === undefined ? null : Number(maxAge),
    expires: expires.at(-1)?.getTime() ?? null,
    isPartitioned: all("partitioned").length > 0,
    attributes,
  };
});
