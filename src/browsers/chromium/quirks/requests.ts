import type { Environment } from "../../../agent/environment.ts";
import type { Replacements } from "../../../agent/patch.ts";
import { bodyFromBytes } from "../../../fetch/body.ts";
import { currentUrl, type ReferrerPolicy, type Request } from "../../../fetch/request.ts";
import { networkError, refusal } from "../../../fetch/response.ts";
import { noBytes } from "../../../infra/bytes.ts";
import { HeaderList } from "../../../infra/header-list.ts";
import { isSameOrigin, type Origin } from "../../../infra/origin.ts";
import { userinfoOf, withoutCredentials } from "../../../infra/url.ts";
import { hasBrowserLoaders, isKeptByBrowser } from "./loaders.ts";
import { asksForUpgrades } from "./upgrades.ts";

/** What each policy that minds downgrades does when there is none. */
const withoutDowngrades: Partial<Record<ReferrerPolicy, ReferrerPolicy>> = {
  "no-referrer-when-downgrade": "unsafe-url",
  "strict-origin": "origin",
  "strict-origin-when-cross-origin": "origin-when-cross-origin",
};

function hasChangedOrigin({ urlList }: Request): boolean {
  return urlList.some(({ origin }) => !isSameOrigin(origin, urlList[0].origin));
}

/** Only a tab's or a worker's URL may have credentials in it, and those that repeat their client's. */
function hasEmbeddedCredentials(request: Request): boolean {
  const url = currentUrl(request);
  if (!url.includesCredentials || ["document", "worker"].includes(request.destination)) return false;
  // The browser process follows a keepalive request's redirects, and has no such rule.
  if (isKeptByBrowser(request) && request.urlList.length > 1) return false;
  const frame = request.reservedClient?.navigable?.container;
  const own = frame?.document ?? request.client?.document;
  const home = own?.isErrorPage ? undefined : (own?.url ?? request.client?.creationUrl);
  return !home || !isSameOrigin(home.origin, url.origin) || userinfoOf(home) !== userinfoOf(url);
}

/** An opaque origin remembers the one that it came from. A blank document's came from its creator. */
function precursorOf({ origin, creationUrl, document, id }: Environment): Origin {
  if (!origin.isOpaque) return origin;
  const isBlank = document?.url.scheme === "about" && !document.isErrorPage;
  const creator = isBlank && document.navigable.activeEntry.documentState.initiator;
  return creator && creator.id < id ? precursorOf(creator) : creationUrl.origin;
}

export const requests: Replacements = (base) => ({
  correctXhrCharset: (_ua, contentType) =>
    contentType.replace(/(;\s*charset\s*=\s*["']?)[^\s"';]+/gi, "$1UTF-8"),

  locationHref: (_ua, document) => withoutCredentials(document.url).href,

  defaultAcceptValue(ua, request) {
    if (request.initiator === "prefetch" && !hasBrowserLoaders(request)) return "*/*";
    if (request.initiator === "prefetch" && request.mode === "cors")
      return "application/signed-exchange;v=b3;q=0.7,*/*;q=0.8";
    if (request.destination !== "image") return base.defaultAcceptValue(ua, request);
    return "image/jxl,image/avif,image/webp,image/apng,image/svg+xml,image/*,*/*;q=0.8";
  },

  /** A response that has no body is checked as an empty one. */
  verifyIntegrity(ua, params, response) {
    const isEmpty = response.body === null && (response.type === "basic" || response.type === "cors");
    return base.verifyIntegrity(
      ua,
      params,
      isEmpty ? { ...response, body: bodyFromBytes(noBytes) } : response,
    );
  },

  /** A download is a navigation in all but its destination, and asks for no type. */
  appendFetchMetadataHeaders(ua, request) {
    if (request.initiator !== "download") return base.appendFetchMetadataHeaders(ua, request);
    base.appendFetchMetadataHeaders(ua, { ...request, mode: "navigate" });
    request.headerList.delete("accept");
  },

  /** Passing CORS does not show a body's size. */
  markResourceTiming(ua, fetch, global, entry) {
    const bodyInfo = entry.isOpaque ? { ...entry.bodyInfo, encodedSize: 0, decodedSize: 0 } : entry.bodyInfo;
    base.markResourceTiming(ua, fetch, global, { ...entry, bodyInfo });
  },

  isForbiddenRequestHeader: (ua, name, value) =>
    name.toLowerCase() === "user-agent" || base.isForbiddenRequestHeader(ua, name, value),

  blockBadPort: (ua, request) =>
    [4190, 6679].includes(currentUrl(request).port ?? 0) ? null : base.blockBadPort(ua, request),

  prepareRequest: (ua, params) =>
    base.prepareRequest(ua, params) ??
    (hasEmbeddedCredentials(params.request) ? refusal("redirect-userinfo") : null),

  /** `sendBeacon` says so when the request has those, or is mixed content. One that CSP blocks first is passed off as sent. */
  admitBeacon(ua, beacon) {
    if (ua.blockRequestByCsp(beacon)) return true;
    const isBlocked =
      hasEmbeddedCredentials(beacon) || (!asksForUpgrades(beacon) && ua.blockMixedContent(beacon) !== null);
    return !isBlocked && base.admitBeacon(ua, beacon);
  },

  *schemeFetch(ua, params) {
    const { request } = params;
    const isRefused = currentUrl(request).scheme === "about" && request.mode !== "navigate";
    return isRefused ? networkError("scheme-unsupported") : yield* base.schemeFetch(ua, params);
  },

  referrerPolicyHidesOrigin: (ua, request) =>
    request.mode === "navigate" && base.referrerPolicyHidesOrigin(ua, request),

  /** Outside CORS, any redirect to another origin hides it. */
  serializeRequestOrigin: (ua, request) =>
    request.mode !== "cors" && hasChangedOrigin(request) ? "null" : base.serializeRequestOrigin(ua, request),

  /** Only `https:` counts as secure here, so `http://localhost` is a downgrade. */
  applyReferrerPolicy(ua, request, policy, url, origin) {
    const lax = withoutDowngrades[policy];
    if (lax && url.scheme === "https" && currentUrl(request).scheme === "http") return "no-referrer";
    return base.applyReferrerPolicy(ua, request, lax ?? policy, url, origin);
  },

  parseReferrerPolicyHeader(ua, headers) {
    const lines = headers
      .lines("referrer-policy")
      .map((line) => ["Referrer-Policy", line.toLowerCase()] as const);
    return lines.length === 0 ? "" : base.parseReferrerPolicyHeader(ua, HeaderList.from(lines));
  },

  /** On a redirect, the network stack reads the header, and skips whatever it does not know. */
  setReferrerPolicyOnRedirect(ua, request, { headerList: headers }) {
    const policies = (headers.members("referrer-policy") ?? []).map((token) =>
      ua.parseReferrerPolicyAttribute(token),
    );
    request.referrerPolicy = policies.findLast(Boolean) ?? request.referrerPolicy;
  },

  /** Only `https:` prohibits it, in the document itself or at the top level. */
  prohibitsMixedSecurityContexts(_ua, environment) {
    let top = environment;
    while (top.parent !== null) top = top.parent;
    return [environment, top].some((global) => precursorOf(global).scheme === "https");
  },
});
