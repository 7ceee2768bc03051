import { memoize } from "../infra/memo.ts";
import { parseUrl, withoutCredentials } from "../infra/url.ts";

/** The URL of a route key, in the form that requests have. */
export interface UrlPattern {
  readonly url: string;
  /** Whether any rest may follow. */
  readonly prefix: boolean;
}

function normalize(text: string): string | undefined {
  const url = parseUrl(text);
  return url ? withoutCredentials(url).hrefWithoutFragment : undefined;
}

function normalizePrefix(text: string): string | undefined {
  if (/^([a-z][a-z\d+.-]*:\/{0,2})?$/i.test(text)) return text.toLowerCase();
  if (/^[a-z]+:\/\/[^/?]*$/i.test(text)) return normalize(text)?.replace(/\/$/, "");
  // A letter stands for the rest, so that a last "." or space is not taken for the URL's end.
  return normalize(`${text}x`)?.slice(0, -1);
}

/** Reads an absolute URL, one with a trailing `*`, or `*` alone. Null if it is none of them. */
export const parseUrlPattern: (text: string) => UrlPattern | null = memoize(4096, (text) => {
  const prefix = text.endsWith("*") && !text.includes("#");
  const url = prefix ? normalizePrefix(text.slice(0, -1)) : normalize(text);
  return url === undefined ? null : { url, prefix };
});

export function withoutQuery(url: string): string {
  const start = url.indexOf("?");
  return start < 0 ? url : url.slice(0, start);
}

/** Whether a serialized URL without a fragment fits. A pattern with no query takes any. */
export function matchesUrl(pattern: UrlPattern, url: string): boolean {
  if (pattern.prefix) return url.startsWith(pattern.url);
  return url === pattern.url || withoutQuery(url) === pattern.url;
}

/** `post` stands for `POST`. But `PATCH` does not stand for `patch`, which browsers send as it is. */
export function matchesMethod(wanted: string | undefined, method: string): boolean {
  return wanted === undefined || wanted === method || wanted.toUpperCase() === method;
}

/** Splits `OPTIONS https://api.example/x` into its method and URL. */
export function splitRouteKey(key: string): { method?: string; url: string } {
  const [, method, url] = /^([\w!#$%&'+.^`|~-]+)\s+(\S.*)$/s.exec(key.trim()) ?? [];
  return method === undefined || url === undefined ? { url: key.trim() } : { method, url };
}

/** A route's key, such as `OPTIONS https://api.example/*`. */
export function routeKey({ method, url }: { method?: string; url: string }): string {
  return method === undefined ? url : `${method} ${url}`;
}
