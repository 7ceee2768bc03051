import { memoize } from "../infra/memo.ts";
import { parseUrl, withoutCredentials } from "../infra/url.ts";
import { compileWildcards } from "./wildcards.ts";

/** The URL of a route key, in the form that requests have. */
export interface UrlPattern {
  /** The whole URL, or what comes before its first wildcard. */
  readonly url: string;
  /** Whether more may follow. */
  readonly prefix: boolean;
  /** What must follow, unless any rest will do. */
  readonly rest?: {
    readonly regExp: RegExp;
    /** The whole pattern, normalised. */
    readonly text: string;
    /** How many of its characters are spelt out. */
    readonly length: number;
  };
}

function normalize(text: string): string | undefined {
  const url = parseUrl(text);
  return url ? withoutCredentials(url).hrefWithoutFragment : undefined;
}

function normalizePrefix(text: string): string | undefined {
  // The start of an IPv4 address would be taken for a whole one.
  if (/^([a-z][a-z\d+.-]*:(\/{0,2}|\/\/[\d.]+))?$/i.test(text)) return text.toLowerCase();
  if (/^[a-z]+:\/\/[^/?]*$/i.test(text)) return normalize(text)?.replace(/\/$/, "");
  // A letter stands for the rest, so that a last "." or space is not taken for the URL's end.
  return normalize(`${text}x`)?.slice(0, -1);
}

/** The URL parser takes no `*` for a scheme or a port, nor in an address, so stand-ins go through it in their place. */
function normalizeWildcards(text: string): string | undefined {
  const [, scheme, host = "", port = "", rest = ""] =
    /^(\*|https?):\/\/(\[[^\]]*\]|[^/?:@]*)(:\*|:\d+|)([/?].*|)$/is.exec(text) ?? [];
  if (scheme === undefined) return /^\*|^[^/]*\/\/[^/?]*\*/.test(text) ? undefined : normalize(text);
  const isWild = host.includes("*");
  const origin = `${scheme === "*" ? "http" : scheme}://${isWild ? `${host}.x` : host}`;
  const url = parseUrl(origin + (port === ":*" ? "" : port) + rest);
  if (url === null || /xn--[^.]*\*/.test(url.origin.host)) return undefined;
  const { host: name, serialized } = url.origin;
  const start = scheme === "*" || port === ":*" ? `${scheme.toLowerCase()}://${name}${port}` : serialized;
  const isOpen = rest === "" && text.endsWith("*");
  return (
    (isWild ? start.replace(name, () => name.slice(0, -2)) : start) +
    (isOpen ? "" : url.hrefWithoutFragment.slice(serialized.length))
  );
}

/** Whether a pattern ends in an empty fragment, which says that it is to be taken as it stands. */
export function isLiteral(text: string): boolean {
  return text.endsWith("#");
}

/** The pattern for a URL that may hold a `*` of its own. */
export function literalPattern(url: string): string {
  return url.includes("*") ? `${url.replace(/#.*/s, "")}#` : url;
}

/** The pattern for the URLs in which a regular expression finds a match. */
export function regExpPattern({ source, flags }: RegExp): string {
  return `regexp:/${source}/${flags.replace(/[gy]/g, "")}`;
}

export function isRegExpPattern(text: string): boolean {
  return text.startsWith("regexp:");
}

function parseRegExp(text: string): UrlPattern | null {
  const [, source, flags] = /^regexp:\/(.*)\/([dimsuv]*)$/s.exec(text) ?? [];
  try {
    return source
      ? { url: "", prefix: true, rest: { regExp: new RegExp(source, flags), text, length: 1 } }
      : null;
  } catch {
    return null;
  }
}

/** Reads an absolute URL, which may have wildcards, or `*` alone. Null if it is neither. */
export const parseUrlPattern: (text: string) => UrlPattern | null = memoize(4096, (given) => {
  // The handshake of a WebSocket is an HTTP request.
  const written = given.replace(/^\s*ws(s?):/i, "http$1:");
  if (isRegExpPattern(written)) return parseRegExp(written);
  const text = written.replace(/#.*/s, "").trim();
  const star = isLiteral(written) ? -1 : text.indexOf("*");
  if (star >= 0 && /[^*]/.test(text.slice(star))) {
    const normal = normalizeWildcards(text);
    return normal === undefined ? null : compileWildcards(normal);
  }
  const url = star < 0 ? normalize(written) : normalizePrefix(text.slice(0, star));
  return url === undefined ? null : { url, prefix: star >= 0 };
});

/** One spelling for all the patterns that mean the same. */
export function patternText({ url, prefix, rest }: UrlPattern): string {
  return rest?.text ?? (prefix ? `${url}*` : literalPattern(url));
}

/** Of two patterns that match a URL, the one that spells out more of it wins. */
export function specificity({ url, rest }: UrlPattern): number {
  return rest?.length ?? url.length;
}

export function withoutQuery(url: string): string {
  const start = url.indexOf("?");
  return start < 0 ? url : url.slice(0, start);
}

/** Whether a serialized URL without a fragment fits. A pattern with no query takes any. */
export function matchesUrl(pattern: UrlPattern, url: string): boolean {
  if (!pattern.prefix) return url === pattern.url || withoutQuery(url) === pattern.url;
  return url.startsWith(pattern.url) && (pattern.rest?.regExp.test(url.slice(pattern.url.length)) ?? true);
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

/** Whether a URL fits a pattern as it is written. One that does not parse matches nothing. */
export function matchesUrlText(written: string, href: string): boolean {
  const pattern = parseUrlPattern(written);
  return pattern !== null && matchesUrl(pattern, href);
}
