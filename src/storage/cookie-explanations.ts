import type { Agent } from "../agent/agent.ts";
import type { WireRequest } from "../agent/network.ts";
import { currentUrl, embeddingEnvironment, isTopLevelNavigation, type Request } from "../fetch/request.ts";
import { type Refusal, type Response, refusal } from "../fetch/response.ts";
import { getOrCreate } from "../infra/lists.ts";
import { isSameSite, isWithinDomain, type Origin } from "../infra/origin.ts";
import {
  type Cookie,
  type CookieAccess,
  cookiePathMatches,
  isSameCookie,
  jarKey,
  serializeCookies,
} from "./cookie.ts";
import { parseSetCookieLine } from "./cookie-syntax.ts";
import { type Stores, storesFor } from "./stores.ts";

const sameSiteAttributes = {
  strict: "SameSite=Strict",
  lax: "SameSite=Lax",
  none: "SameSite=None",
  default: "no SameSite, so Lax",
};

function describeOrigin({ isOpaque, serialized }: Origin): string {
  return isOpaque ? "an opaque origin" : serialized;
}

/** What makes a request a third party's: the top-level site, or a frame on the way up to it. */
function thirdPartyCause(request: Request): string | null {
  const { origin } = currentUrl(request);
  const embedder = embeddingEnvironment(request);
  if (embedder !== null && !isSameSite(origin, embedder.topLevelOrigin))
    return `the top-level page is at ${describeOrigin(embedder.topLevelOrigin)}`;
  for (let above = embedder; above !== null; above = above.parent)
    if (!isSameSite(origin, above.origin))
      return `it is made within a frame of ${describeOrigin(above.origin)}`;
  return null;
}

function initiatorCause(request: Request): string {
  const { origin } = currentUrl(request);
  if (isSameSite(origin, request.origin)) {
    const detour = request.urlList.find((url) => !isSameSite(url.origin, origin));
    return detour ? `it was redirected by way of ${detour.hrefWithoutFragment}` : "it counts as cross-site";
  }
  const initiator = describeOrigin(request.origin);
  const handling = request.reservedClient?.navigable.ongoingNavigation?.historyHandling;
  if (request.client === null && (handling === "reload" || handling === "traverse"))
    return `${handling === "reload" ? "a reload" : "going back or forward"} repeats a navigation that ${initiator} started`;
  const redirects = request.urlList.length > 1 ? ", and its redirects do not change that" : "";
  return `${initiator} started the ${request.mode === "navigate" ? "navigation" : "request"}${redirects}`;
}

function describeSameSite(ua: Agent, request: Request, cookie: Cookie, access: CookieAccess): string {
  const isUnsafe = cookie.sameSite !== "strict" && isTopLevelNavigation(request);
  const isTooOld = isUnsafe && ua.sameSiteAllowsCookie({ ...cookie, createdAt: ua.now }, access);
  const age = isTooOld ? ` once the cookie is ${(ua.now - cookie.createdAt) / 1000} s old` : "";
  const method = isUnsafe ? `; Lax does not cover a ${request.method}${age}` : "";
  return `${sameSiteAttributes[cookie.sameSite]}; ${thirdPartyCause(request) ?? initiatorCause(request)}${method}`;
}

function whyNoCredentials(ua: Agent, request: Request): string {
  if (request.credentialsMode === "omit") return "its credentials mode is omit";
  return request.credentialsMode === "same-origin" || ua.embedderPolicyAllowsCredentials(request)
    ? `its credentials mode is same-origin, and it has left ${describeOrigin(request.origin)}; it needs include`
    : "Cross-Origin-Embedder-Policy is credentialless";
}

function describeDomain({ domain, isHostOnly }: Cookie): string {
  return isHostOnly ? `no Domain, so only for ${domain}` : `Domain=${domain}`;
}

/** Why no request to this URL could have the cookie. */
function whyOutOfScope(ua: Agent, cookie: Cookie, { url: { origin, path } }: CookieAccess): Refusal | null {
  if (cookie.isHostOnly ? origin.host !== cookie.domain : !isWithinDomain(origin.host, cookie.domain))
    return refusal("withheld-domain", describeDomain(cookie));
  if (!cookiePathMatches(cookie.path, path)) return refusal("withheld-path", `its path is ${cookie.path}`);
  return cookie.expiry <= ua.now ? refusal("withheld-expired", `at ${cookie.expiry} ms`) : null;
}

/** Each obstacle is given, since mending one alone would change nothing. */
function obstacles(
  ua: Agent,
  request: Request,
  cookie: Cookie,
  access: CookieAccess,
  includeCredentials: boolean,
): Refusal[] {
  const found: Refusal[] = [];
  if (!includeCredentials) found.push(refusal("withheld-credentials", whyNoCredentials(ua, request)));
  if (cookie.isSecure && !access.url.origin.isTrustworthy) found.push(refusal("withheld-secure"));
  if (cookie.partition !== null && cookie.partition !== access.partition)
    found.push(refusal("withheld-partition", `it is under ${cookie.partition}, not ${access.partition}`));
  if (cookie.partition === null && access.isThirdParty && !ua.settings.thirdPartyCookies)
    found.push(refusal("withheld-third-party", thirdPartyCause(request) ?? ""));
  if (!ua.sameSiteAllowsCookie(cookie, access))
    found.push(refusal("withheld-same-site", describeSameSite(ua, request, cookie, access)));
  return found;
}

/** For a cookie that no rule keeps from the request. */
function whyElse(ua: Agent, request: Request, cookie: Cookie, access: CookieAccess): Refusal {
  const stores = storesFor(ua, request);
  if (!stores.cookies.get(jarKey(cookie.domain))?.includes(cookie)) return refusal("withheld-isolated");
  return refusal(ua.retrieveCookies(stores, access).includes(cookie) ? "withheld-late" : "proposal");
}

/**
 * Logs why a request left without some of its site's cookies. It goes by the header that was sent, so it holds
 * under any patch. A cookie that is for other URLs goes unmentioned when one of its name was sent.
 */
explainWithheldCookies.spec =
  "https://httpwg.org/http-extensions/draft-ietf-httpbis-rfc6265bis.html#name-retrieval-algorithm";
export function explainWithheldCookies(
  ua: Agent,
  request: Request,
  wire: WireRequest,
  includeCredentials: boolean,
): void {
  if (ua.stores.cookies.size === 0 && request.isolatedStores === null) return;
  const key = jarKey(wire.url.origin.host);
  const jar = [...(ua.stores.cookies.get(key) ?? []), ...(request.isolatedStores?.cookies.get(key) ?? [])];
  if (jar.length === 0) return;
  const header = `; ${wire.headers.get("cookie") ?? ""}; `;
  const left = jar.filter((cookie) => !header.includes(`; ${serializeCookies([cookie])}; `));
  if (left.length === 0) return;
  const access = ua.cookieAccessOfRequest(request);
  const groups = new Map<string, Refusal & { cookies: string[] }>();
  for (const cookie of left) {
    const outOfScope = whyOutOfScope(ua, cookie, access);
    if (outOfScope && (!includeCredentials || header.includes(`; ${cookie.name}=`))) continue;
    const causes = outOfScope ? [outOfScope] : obstacles(ua, request, cookie, access, includeCredentials);
    for (const { reason, detail } of causes.length > 0 ? causes : [whyElse(ua, request, cookie, access)])
      getOrCreate(groups, reason + detail, () => ({ reason, detail, cookies: [] })).cookies.push(cookie.name);
  }
  const { id: hop, fetch, url } = wire;
  for (const { reason, detail, cookies } of groups.values())
    ua.emit({ type: "explanation", what: "cookie-withheld", fetch, hop, url, reason, detail, cookies });
}

/** For a response that may set none. Unless `why` says otherwise, its request had no credentials. */
explainIgnoredCookies.spec = "https://fetch.spec.whatwg.org/#concept-request-credentials-mode";
export function explainIgnoredCookies(
  ua: Agent,
  request: Request,
  { headerList: headers }: Response,
  why?: Refusal,
): void {
  const cookies = headers.lines("set-cookie").flatMap((line) => parseSetCookieLine(line)?.name ?? []);
  if (cookies.length === 0 || request.fetch === 0) return;
  ua.emit({
    type: "explanation",
    what: "cookie-ignored",
    fetch: request.fetch,
    url: currentUrl(request),
    ...(why ?? refusal("cookie-without-credentials", whyNoCredentials(ua, request))),
    cookies,
  });
}

const identifyingParts: ((cookie: Cookie) => string)[] = [
  ({ name }) => `the name ${name}`,
  describeDomain,
  ({ path }) => `the path ${path}`,
  ({ partition }) => (partition === null ? "no Partitioned" : `Partitioned under ${partition}`),
];

/** For a cookie that has expired as it is set. Of the stored ones of its name, the most alike was probably meant. */
explainCookieDeletion.spec =
  "https://httpwg.org/http-extensions/draft-ietf-httpbis-rfc6265bis.html#name-storage-model";
export function explainCookieDeletion(
  ua: Agent,
  stores: Stores,
  deletion: Cookie,
  access: CookieAccess,
): void {
  const namesakes = (stores.cookies.get(jarKey(deletion.domain)) ?? []).filter(
    ({ name, expiry }) => expiry > ua.now && name.toLowerCase() === deletion.name.toLowerCase(),
  );
  if (namesakes.some((cookie) => isSameCookie(cookie, deletion))) return;
  const differences = (cookie: Cookie) => identifyingParts.filter((part) => part(cookie) !== part(deletion));
  const [meant] = namesakes.sort((a, b) => differences(a).length - differences(b).length);
  const tell = (cookie: Cookie) =>
    differences(meant ?? deletion)
      .map((part) => part(cookie))
      .join(" and ");
  ua.emit({
    type: "explanation",
    what: "cookie-not-deleted",
    fetch: access.fetch ?? 0,
    url: access.url,
    ...(meant
      ? refusal("deletion-mismatch", `the stored one has ${tell(meant)}; the deletion has ${tell(deletion)}`)
      : refusal("deletion-unknown")),
    cookies: [deletion.name],
  });
}
