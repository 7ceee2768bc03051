import type { Environment } from "../agent/environment.ts";
import { isSameSite, isWithinDomain, type Origin, schemelessSiteOf } from "../infra/origin.ts";
import type { Url } from "../infra/url.ts";

export interface Cookie {
  readonly name: string;
  readonly value: string;
  readonly domain: string;
  readonly isHostOnly: boolean;
  readonly path: string;
  readonly isSecure: boolean;
  readonly isHttpOnly: boolean;
  readonly sameSite: "strict" | "lax" | "none" | "default";
  /** The top-level site of a Partitioned cookie. */
  readonly partition: string | null;
  /** In the agent's time. Infinity for a session cookie. */
  readonly expiry: number;
  readonly createdAt: number;
}

/** Who is reading or setting cookies, and from where. */
export interface CookieAccess {
  readonly url: Url;
  readonly partition: string;
  readonly isThirdParty: boolean;
  readonly isScript: boolean;
  /** The same-site mode: the most restricted kind of cookie that it may read. */
  readonly reads: "strict" | "lax" | "none";
  /** Whether it may set cookies other than `SameSite=None`. */
  readonly setsAny: boolean;
  /** The number of the fetch that it is for, for the log. */
  readonly fetch?: number;
}

export function isThirdParty(embedder: Environment | null, origin: Origin): boolean {
  return embedder !== null && (embedder.hasCrossSiteAncestor || !isSameSite(origin, embedder.topLevelOrigin));
}

/** Every cookie that a host can see is kept under this one key. */
export function jarKey(host: string): string {
  return schemelessSiteOf(host);
}

export function cookiePathMatches(cookiePath: string, path: string): boolean {
  if (!path.startsWith(cookiePath)) return false;
  return path.length === cookiePath.length || cookiePath.endsWith("/") || path[cookiePath.length] === "/";
}

export function cookieCoversUrl(cookie: Cookie, { origin, path }: Url): boolean {
  const coversHost = cookie.isHostOnly
    ? origin.host === cookie.domain
    : isWithinDomain(origin.host, cookie.domain);
  return coversHost && cookiePathMatches(cookie.path, path) && (!cookie.isSecure || origin.isTrustworthy);
}

export function isSameCookie(a: Cookie, b: Cookie): boolean {
  return (
    a.name === b.name &&
    a.domain === b.domain &&
    a.isHostOnly === b.isHostOnly &&
    a.path === b.path &&
    a.partition === b.partition
  );
}

export function serializeCookies(cookies: readonly Cookie[]): string {
  return cookies.map(({ name, value }) => (name === "" ? value : `${name}=${value}`)).join("; ");
}
