import type { Agent } from "../agent/agent.ts";
import { isSameOrigin } from "../infra/origin.ts";
import { isHttpUrl, urlOf } from "../infra/url.ts";
import type { Document } from "../navigables/records.ts";
import { type Cookie, type CookieAccess, cookieCoversUrl, isThirdParty, jarKey } from "./cookie.ts";
import type { Stores } from "./stores.ts";

/** Null for a document that has no cookies. An about:blank or srcdoc document uses its creator's URL. */
cookieAccessOfDocument.spec = "https://html.spec.whatwg.org/multipage/dom.html#dom-document-cookie";
export function cookieAccessOfDocument(
  _ua: Agent,
  { url, origin, environment }: Document,
): CookieAccess | null {
  if (origin.isOpaque) return null;
  const inherited =
    isSameOrigin(environment.creationUrl.origin, origin) && isHttpUrl(environment.creationUrl);
  const thirdParty = isThirdParty(environment, origin);
  return {
    url: isHttpUrl(url) ? url : inherited ? environment.creationUrl : urlOf(origin.serialized),
    partition: environment.topLevelOrigin.site,
    isThirdParty: thirdParty,
    isScript: true,
    reads: thirdParty ? "none" : "strict",
    setsAny: !thirdParty,
  };
}

retrieveCookies.spec =
  "https://httpwg.org/http-extensions/draft-ietf-httpbis-rfc6265bis.html#name-retrieval-algorithm";
export function retrieveCookies(ua: Agent, stores: Stores, access: CookieAccess): Cookie[] {
  const takesUnpartitioned = ua.settings.thirdPartyCookies || !access.isThirdParty;
  const isReadable = (cookie: Cookie): boolean =>
    cookie.expiry > ua.now &&
    cookieCoversUrl(cookie, access.url) &&
    !(cookie.isHttpOnly && access.isScript) &&
    (cookie.partition === null ? takesUnpartitioned : cookie.partition === access.partition) &&
    ua.sameSiteAllowsCookie(cookie, access);
  const jar = stores.cookies.get(jarKey(access.url.origin.host)) ?? [];
  return jar.filter(isReadable).sort((a, b) => b.path.length - a.path.length);
}

/** A cookie without SameSite is Lax. */
sameSiteAllowsCookie.spec =
  "https://httpwg.org/http-extensions/draft-ietf-httpbis-rfc6265bis.html#name-retrieval-algorithm";
export function sameSiteAllowsCookie(_ua: Agent, { sameSite }: Cookie, { reads }: CookieAccess): boolean {
  return sameSite === "none" || reads === "strict" || (reads === "lax" && sameSite !== "strict");
}
