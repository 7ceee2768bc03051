import type { Agent } from "../agent/agent.ts";
import type { Environment } from "../agent/environment.ts";
import { currentUrl, embeddingEnvironment, isTopLevelNavigation, type Request } from "../fetch/request.ts";
import type { Response } from "../fetch/response.ts";
import { isSameOrigin, isSameSite, type Origin } from "../infra/origin.ts";
import { isHttpUrl, urlOf } from "../infra/url.ts";
import type { Document } from "../navigables/records.ts";
import { isSafeMethod } from "./cache-policy.ts";
import { type Cookie, type CookieAccess, cookieCoversUrl, jarKey, serializeCookies } from "./cookie.ts";
import { type Stores, storesFor } from "./stores.ts";

function isThirdParty(embedder: Environment | null, origin: Origin): boolean {
  return embedder !== null && (embedder.hasCrossSiteAncestor || !isSameSite(origin, embedder.topLevelOrigin));
}

/** Fetch's own "determine the same-site mode" is unusable, so this follows the cookie RFC. */
isSameSiteRequest.spec =
  "https://httpwg.org/http-extensions/draft-ietf-httpbis-rfc6265bis.html#name-same-site-and-cross-site-re";
export function isSameSiteRequest(ua: Agent, request: Request): boolean {
  const { origin } = currentUrl(request);
  if (isThirdParty(embeddingEnvironment(request), origin)) return false;
  return (
    request.isUserInitiated || (isSameSite(origin, request.origin) && !ua.redirectsMakeCrossSite(request))
  );
}

redirectsMakeCrossSite.spec = "https://fetch.spec.whatwg.org/#determine-the-same-site-mode";
export function redirectsMakeCrossSite(ua: Agent, request: Request): boolean {
  return ua.redirectTaint(request) === "cross-site";
}

cookieAccessOfRequest.spec = "https://fetch.spec.whatwg.org/#determine-the-same-site-mode";
export function cookieAccessOfRequest(ua: Agent, request: Request): CookieAccess {
  const url = currentUrl(request);
  const sameSite = ua.isSameSiteRequest(request);
  const isTopLevel = isTopLevelNavigation(request);
  return {
    url,
    partition: ua.networkPartitionKey(request),
    isThirdParty: isThirdParty(embeddingEnvironment(request), url.origin),
    isScript: false,
    reads: sameSite ? "strict" : isTopLevel && isSafeMethod(request.method) ? "lax" : "none",
    setsAny: sameSite || isTopLevel,
    fetch: request.fetch,
  };
}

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

appendCookieHeader.spec = "https://fetch.spec.whatwg.org/#append-a-request-cookie-header";
export function appendCookieHeader(ua: Agent, request: Request): void {
  const stores = storesFor(ua, request);
  if (stores.cookies.size === 0) return;
  const cookies = ua.retrieveCookies(stores, ua.cookieAccessOfRequest(request));
  if (cookies.length > 0) request.headerList.append("Cookie", serializeCookies(cookies));
}

storeResponseCookies.spec = "https://fetch.spec.whatwg.org/#parse-and-store-response-set-cookie-headers";
export function storeResponseCookies(ua: Agent, request: Request, response: Response): void {
  if (!response.headerList.has("set-cookie")) return;
  const access = ua.cookieAccessOfRequest(request);
  for (const line of response.headerList.lines("set-cookie"))
    ua.setCookie(storesFor(ua, request), line, access);
}
