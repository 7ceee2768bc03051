import type { Agent } from "../agent/agent.ts";
import { isSameOrigin, isSameSite } from "../infra/origin.ts";
import { isPotentiallyTrustworthyUrl } from "../infra/url.ts";
import { currentUrl, isNavigationRequest, type Request } from "./request.ts";

appendFetchMetadataHeaders.spec = "https://w3c.github.io/webappsec-fetch-metadata/#fetch-integration";
export function appendFetchMetadataHeaders(ua: Agent, request: Request): void {
  if (!ua.mayCarryFetchMetadata(request)) return;
  request.headerList.set("Sec-Fetch-Dest", request.destination || "empty");
  request.headerList.set("Sec-Fetch-Mode", request.mode);
  request.headerList.set("Sec-Fetch-Site", ua.secFetchSite(request));
  if (isNavigationRequest(request) && request.userActivation) request.headerList.set("Sec-Fetch-User", "?1");
}

/** Erratum trust-checks-first-url: each hop is judged by its own URL. */
mayCarryFetchMetadata.spec = "https://w3c.github.io/webappsec-fetch-metadata/#fetch-integration";
export function mayCarryFetchMetadata(_ua: Agent, request: Request): boolean {
  return isPotentiallyTrustworthyUrl(currentUrl(request));
}

secFetchSite.spec = "https://w3c.github.io/webappsec-fetch-metadata/#sec-fetch-site-header";
export function secFetchSite(
  _ua: Agent,
  request: Request,
): "none" | "same-origin" | "same-site" | "cross-site" {
  if (request.isUserInitiated) return "none";
  if (request.urlList.every(({ origin }) => isSameOrigin(origin, request.origin))) return "same-origin";
  return request.urlList.every(({ origin }) => isSameSite(origin, request.origin))
    ? "same-site"
    : "cross-site";
}
