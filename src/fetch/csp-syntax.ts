import { percentDecode } from "../infra/data-url.ts";
import { splitOnAsciiWhitespace } from "../infra/http-syntax.ts";
import { memoize } from "../infra/memo.ts";
import { isSameOrigin, type Origin } from "../infra/origin.ts";
import { isHttpUrl, type Url } from "../infra/url.ts";

type Directives = ReadonlyMap<string, readonly string[]>;

/** https://w3c.github.io/webappsec-csp/#content-security-policy-object */
export interface CspPolicy {
  readonly directives: Directives;
  readonly selfOrigin: Origin;
  /** As it was written. */
  readonly text: string;
  /** Absent for one from a `<meta>`. */
  readonly isFromHeader?: boolean;
}

/** https://w3c.github.io/webappsec-csp/#parse-serialized-policy */
export const parseCspDirectives: (text: string) => Directives = memoize(256, (text) => {
  const directives = new Map<string, string[]>();
  for (const directive of text.split(";")) {
    const [name, ...sources] = splitOnAsciiWhitespace(directive);
    if (name === undefined || /[^\0-\x7f]/.test(directive) || directives.has(name.toLowerCase())) continue;
    directives.set(name.toLowerCase(), sources);
  }
  return directives;
});

export type InlineType =
  "script" | "script attribute" | "script speculationrules" | "style" | "style attribute" | "navigation";

/** https://w3c.github.io/webappsec-csp/#effective-directive-for-inline-check */
export function inlineDirective(type: InlineType): string {
  if (type === "style") return "style-src-elem";
  if (type === "style attribute") return "style-src-attr";
  return type === "script attribute" ? "script-src-attr" : "script-src-elem";
}

export function parseCspHeader(value: string | null, selfOrigin: Origin): CspPolicy[] {
  const texts = value?.split(",").map((text) => text.trim()) ?? [];
  return texts.map((text) => ({
    directives: parseCspDirectives(text),
    selfOrigin,
    text,
    isFromHeader: true,
  }));
}

export function hasKeyword(sources: readonly string[], keyword: string): boolean {
  return sources.some((source) => source.toLowerCase() === keyword);
}

function schemeMatches(pattern: string, scheme: string): boolean {
  if (pattern === scheme) return true;
  if (pattern === "ws") return scheme === "wss" || scheme === "http" || scheme === "https";
  return (pattern === "http" || pattern === "wss") && scheme === "https";
}

function hostMatches(pattern: string, host: string): boolean {
  return pattern === "*" || (pattern.startsWith("*.") ? host.endsWith(pattern.slice(1)) : pattern === host);
}

function portMatches(pattern: string | undefined, url: Url): boolean {
  if (pattern === undefined) return url.port === null;
  if (pattern === "*") return true;
  const port = url.port ?? (url.scheme === "https" || url.scheme === "wss" ? 443 : 80);
  return Number(pattern) === port || (Number(pattern) === 80 && port === 443);
}

function pathMatches(pattern: string, path: string): boolean {
  const segments = (text: string): string[] => text.split("/").map((piece) => percentDecode(piece).join());
  const [wanted, actual] = [segments(pattern), segments(path)];
  const isPrefix = pattern.endsWith("/");
  if (isPrefix ? wanted.length > actual.length : wanted.length !== actual.length) return false;
  return (isPrefix ? wanted.slice(0, -1) : wanted).every((piece, index) => piece === actual[index]);
}

function selfMatches(self: Origin, url: Url): boolean {
  if (url.scheme === "blob") return false;
  if (isSameOrigin(self, url.origin)) return true;
  const isAsSecure =
    url.scheme === "https" || url.scheme === "wss" || (url.scheme === "ws" && self.scheme === "http");
  return self.host === url.host && self.port === url.port && isAsSecure;
}

const hostSource = /^(?:([a-z][a-z\d+.-]*):\/\/)?((?:\*\.)?[a-z\d.-]+|\*)(?::(\d+|\*))?(\/[^?#]*)?/i;

/** https://w3c.github.io/webappsec-csp/#match-url-to-source-expression */
function sourceMatches(source: string, url: Url, self: Origin, wasRedirected: boolean): boolean {
  if (source === "*") return isHttpUrl(url) || url.scheme === self.scheme;
  if (source.startsWith("'")) return source.toLowerCase() === "'self'" && selfMatches(self, url);
  if (/^[a-z][a-z\d+.-]*:$/i.test(source))
    return schemeMatches(source.slice(0, -1).toLowerCase(), url.scheme);
  const [matched, scheme, host, port, path] = hostSource.exec(source) ?? [];
  if (host === undefined || url.host === null || (matched !== source && path === undefined)) return false;
  return (
    schemeMatches(scheme?.toLowerCase() ?? self.scheme, url.scheme) &&
    hostMatches(host.toLowerCase(), url.host) &&
    portMatches(port, url) &&
    (path === undefined || wasRedirected || pathMatches(path, url.path))
  );
}

/** https://w3c.github.io/webappsec-csp/#match-url-to-source-list */
export function sourceListMatches(
  sources: readonly string[],
  url: Url,
  self: Origin,
  wasRedirected: boolean,
): boolean {
  return sources.some((source) => sourceMatches(source, url, self, wasRedirected));
}
