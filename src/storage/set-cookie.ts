import type { Agent } from "../agent/agent.ts";
import type { ReasonCode } from "../agent/reasons.ts";
import { getOrCreate } from "../infra/lists.ts";
import { isWithinDomain } from "../infra/origin.ts";
import { type Cookie, type CookieAccess, cookiePathMatches, isSameCookie, jarKey } from "./cookie.ts";
import { parseSetCookieLine } from "./cookie-syntax.ts";
import type { Stores } from "./stores.ts";

function keepsPrefixPromise(
  { name, value, isSecure, isHostOnly, isHttpOnly, path }: Cookie,
  pathAttribute: string | null,
): boolean {
  const prefix = /^__(secure|host-http|host|http)-/i.exec(name || value)?.[1]?.toLowerCase();
  if (prefix === undefined) return true;
  if (name === "" || !isSecure || (prefix.endsWith("http") && !isHttpOnly)) return false;
  return !prefix.startsWith("host") || (isHostOnly && pathAttribute !== null && path === "/");
}

/** A public suffix shares no cookie with the hosts below it. The text forgets an address, which browsers treat alike. */
function mayHaveSubdomains(domain: string): boolean {
  return jarKey(`sub.${domain}`) === jarKey(domain);
}

/** Gives the cookie, or the reason why the line makes none. */
parseCookie.spec =
  "https://httpwg.org/http-extensions/draft-ietf-httpbis-rfc6265bis.html#name-the-set-cookie-header-field";
export function parseCookie(ua: Agent, line: string, { url, partition }: CookieAccess): Cookie | ReasonCode {
  const parsed = parseSetCookieLine(line);
  if (parsed === null || parsed.name.length + parsed.value.length > ua.constants.cookieSizeLimit)
    return "cookie-malformed";
  const { host } = url.origin;
  const domain = parsed.domain ?? host;
  if (!isWithinDomain(host, domain) || jarKey(domain) !== jarKey(host)) return "cookie-domain";
  const { maxAge, expires } = parsed;
  const asked =
    maxAge !== null ? ua.now + maxAge * 1000 : expires === null ? null : expires - ua.runtime.clock.epoch;
  const cookie: Cookie = {
    name: parsed.name,
    value: parsed.value,
    domain,
    isHostOnly: parsed.domain === null || !mayHaveSubdomains(domain),
    path: parsed.path || ua.serializedCookieDefaultPath(url),
    isSecure: parsed.isSecure,
    isHttpOnly: parsed.isHttpOnly,
    sameSite: parsed.sameSite,
    partition: parsed.isPartitioned ? partition : null,
    expiry:
      asked === null
        ? Number.POSITIVE_INFINITY
        : Math.min(asked, ua.now + ua.constants.cookieAgeLimit * 1000),
    createdAt: ua.now,
  };
  return keepsPrefixPromise(cookie, parsed.path) ? cookie : "cookie-prefix";
}

function shadowsSecureCookie(cookie: Cookie, old: Cookie): boolean {
  const overlaps = isWithinDomain(cookie.domain, old.domain) || isWithinDomain(old.domain, cookie.domain);
  return old.isSecure && old.name === cookie.name && overlaps && cookiePathMatches(old.path, cookie.path);
}

/** Why this access may not store the cookie, if it may not. */
checkCookie.spec = "https://httpwg.org/http-extensions/draft-ietf-httpbis-rfc6265bis.html#name-storage-model";
export function checkCookie(
  ua: Agent,
  stores: Stores,
  cookie: Cookie,
  access: CookieAccess,
): ReasonCode | null {
  const others = (stores.cookies.get(jarKey(cookie.domain)) ?? []).filter(({ expiry }) => expiry > ua.now);
  if (
    !access.url.origin.isTrustworthy &&
    (cookie.isSecure || others.some((old) => shadowsSecureCookie(cookie, old)))
  ) {
    return "cookie-insecure";
  }
  if (!cookie.isSecure && (cookie.sameSite === "none" || cookie.partition !== null))
    return "cookie-needs-secure";
  if (
    access.isScript &&
    (cookie.isHttpOnly || others.some((old) => old.isHttpOnly && isSameCookie(old, cookie)))
  ) {
    return "cookie-http-only";
  }
  if (cookie.sameSite !== "none" && !access.setsAny) return "cookie-same-site";
  return access.isThirdParty && !ua.settings.thirdPartyCookies && cookie.partition === null
    ? "cookie-third-party"
    : null;
}

setCookie.spec = "https://httpwg.org/http-extensions/draft-ietf-httpbis-rfc6265bis.html#name-storage-model";
export function setCookie(ua: Agent, stores: Stores, line: string, access: CookieAccess): void {
  const cookie = ua.parseCookie(line, access);
  const refused = typeof cookie === "string" ? cookie : ua.checkCookie(stores, cookie, access);
  if (refused !== null) ua.warn(refused, line);
  if (refused !== null || typeof cookie === "string") return;
  if (cookie.expiry <= ua.now) ua.explainCookieDeletion(stores, cookie, access);
  ua.noteCookieToStore(stores, cookie, access.fetch ?? null);
  ua.storeCookie(stores, cookie);
}

/** A cookie that replaces another takes its place in the order of creation. */
storeCookie.spec = "https://httpwg.org/http-extensions/draft-ietf-httpbis-rfc6265bis.html#name-storage-model";
storeCookie.omits = "Evicting cookies when there are too many.";
export function storeCookie(ua: Agent, stores: Stores, cookie: Cookie): void {
  const jar = getOrCreate(stores.cookies, jarKey(cookie.domain), () => []);
  const index = jar.findIndex((old) => isSameCookie(old, cookie));
  const old = jar[index];
  const isIsolated = stores !== ua.stores;
  const keepsPlace = old !== undefined && old.expiry > ua.now && cookie.expiry > ua.now;
  if (old !== undefined && !keepsPlace) {
    jar.splice(index, 1);
    ua.emit({ type: "cookie-removed", cookie: old, by: "expiry", isIsolated });
  }
  if (cookie.expiry <= ua.now) return;
  jar[keepsPlace ? index : jar.length] = cookie;
  ua.emit({ type: "cookie-stored", cookie, isIsolated });
}
