import type { Agent } from "../agent/agent.ts";
import { currentUrl, embeddingEnvironment, isTopLevelNavigation, type Request } from "../fetch/request.ts";
import type { Response } from "../fetch/response.ts";
import { isSameSite } from "../infra/origin.ts";
import type { Url } from "../infra/url.ts";
import { isSafeMethod } from "./cache-policy.ts";
import { type CookieAccess, isThirdParty, serializeCookies } from "./cookie.ts";
import { storesFor } from "./stores.ts";

appendCookieHeader.spec = "https://fetch.spec.whatwg.org/#append-a-request-cookie-header";
export function appendCookieHeader(ua: Agent, request: Request): void {
  // 1: blocking third-party cookies spares the partitioned ones, so `retrieveCookies` sees to it
  const stores = storesFor(ua, request);
  if (stores.cookies.size === 0) return; // Ours: a shortcut
  const access = ua.cookieAccessOfRequest(request); // 2-4
  const cookies = ua.retrieveCookies(stores, access); // 5
  if (cookies.length === 0) return; // 6
  const value = serializeCookies(cookies); // 7
  request.headerList.append("Cookie", value); // 8
}

/** All that the cookie store is told about a request, whether it reads cookies or sets them. */
cookieAccessOfRequest.spec = "https://fetch.spec.whatwg.org/#append-a-request-cookie-header";
cookieAccessOfRequest.steps = "2-4";
export function cookieAccessOfRequest(ua: Agent, request: Request): CookieAccess {
  const sameSite = ua.determineSameSiteMode(request); // 2
  // 3 erratum: the store takes any trustworthy URL for secure, so that localhost has Secure cookies as in browsers
  const url = currentUrl(request);
  return {
    url,
    partition: ua.determineRequestNetworkPartitionKey(request) ?? url.origin.site,
    isThirdParty: isThirdParty(embeddingEnvironment(request), url.origin),
    isScript: false, // 4
    reads: sameSite,
    setsAny: sameSite === "strict" || isTopLevelNavigation(request),
    fetch: request.fetch,
  };
}

storeResponseCookies.spec = "https://fetch.spec.whatwg.org/#parse-and-store-response-set-cookie-headers";
export function storeResponseCookies(ua: Agent, request: Request, response: Response): void {
  // 1: blocking third-party cookies spares the partitioned ones, so `checkCookie` sees to it
  if (!response.headerList.has("set-cookie")) return; // Ours: a shortcut
  // 2: `parseCookie` never lets a public suffix share a cookie
  // 3 erratum: any trustworthy URL is secure, as when cookies are sent
  const access = ua.cookieAccessOfRequest(request); // 4
  // 5 erratum: a top-level navigation may set any cookie too, as in the cookie RFC
  // 6
  for (const header of response.headerList.all) {
    if (header.key !== "set-cookie") continue; // 6.1
    ua.setCookie(storesFor(ua, request), header.value, access); // 6.2
    // 6.3 left out: the store has no limit, and passes over expired cookies whenever it is read
  }
}

/** The modes "strict-or-less", "lax-or-less" and "unset-or-less" are "strict", "lax" and "none". */
determineSameSiteMode.spec = "https://fetch.spec.whatwg.org/#determine-the-same-site-mode";
export function determineSameSiteMode(ua: Agent, request: Request): CookieAccess["reads"] {
  // 1 erratum: a request with any method has cookies. The steps that follow are mended by the cookie RFC
  const { origin } = currentUrl(request);
  // 3 erratum: Lax is not the most that a top-level navigation gets, but what it keeps when it is cross-site
  const crossSiteMode = isTopLevelNavigation(request) && isSafeMethod(request.method) ? "lax" : "none";
  // 2 erratum: this holds for the origin of any request, and for its current URL
  if (!request.isUserInitiated && !isSameSite(request.origin, origin)) return crossSiteMode;
  // 4 erratum: it is also cross-site if its URL is not of the top-level site
  if (isThirdParty(embeddingEnvironment(request), origin)) return crossSiteMode;
  if (!request.isUserInitiated && ua.redirectsMakeCrossSite(request)) return crossSiteMode; // 5
  return "strict"; // 6
}

redirectsMakeCrossSite.spec = "https://fetch.spec.whatwg.org/#determine-the-same-site-mode";
redirectsMakeCrossSite.steps = "5";
export function redirectsMakeCrossSite(ua: Agent, request: Request): boolean {
  return ua.redirectTaint(request) === "cross-site"; // 5
}

serializedCookieDefaultPath.spec = "https://fetch.spec.whatwg.org/#serialized-cookie-default-path";
export function serializedCookieDefaultPath(_ua: Agent, url: Url): string {
  return url.path.slice(0, url.path.lastIndexOf("/")) || "/"; // 1-3: only the path is needed, and it is serialized already
}
