import type { Agent } from "../agent/agent.ts";
import type { Environment } from "../agent/environment.ts";
import type { EventOf } from "../agent/events.ts";
import { parseDirectives } from "../infra/http-syntax.ts";
import { isIpAddress, isLoopback } from "../infra/origin.ts";
import { isLocalUrl, isPotentiallyTrustworthyUrl, type Url, withScheme } from "../infra/url.ts";
import { storesFor } from "../storage/stores.ts";
import type { FetchParams } from "./records.ts";
import {
  currentUrl,
  embeddingEnvironment,
  isNavigationRequest,
  isTopLevelNavigation,
  type Request,
  replaceCurrentUrl,
} from "./request.ts";
import { type Refusal, type Response, refusal, responseUrl } from "./response.ts";

function upgrade(ua: Agent, { id, request }: FetchParams, by: EventOf<"url-upgraded">["by"]): void {
  const url = withScheme(currentUrl(request), "https");
  replaceCurrentUrl(request, url);
  ua.emit({ type: "url-upgraded", fetch: id, url, by });
}

/** A frame's navigation is judged by its parent, as browsers do. The text asks the document that starts it. */
function isMixed(ua: Agent, request: Request, url: Url): boolean {
  if (isPotentiallyTrustworthyUrl(url) || isLocalUrl(url)) return false;
  const environment = embeddingEnvironment(request);
  return environment !== null && ua.prohibitsMixedSecurityContexts(environment);
}

prohibitsMixedSecurityContexts.spec =
  "https://w3c.github.io/webappsec-mixed-content/#categorize-settings-object";
export function prohibitsMixedSecurityContexts(
  ua: Agent,
  { origin, creationUrl, parent }: Environment,
): boolean {
  const isTrustworthy = origin.isOpaque ? creationUrl.origin.isTrustworthy : origin.isTrustworthy;
  return isTrustworthy || (parent !== null && ua.prohibitsMixedSecurityContexts(parent));
}

upgradeMixedContent.spec = "https://w3c.github.io/webappsec-mixed-content/#upgrade-algorithm";
export function upgradeMixedContent(ua: Agent, fetchParams: FetchParams): void {
  const { request } = fetchParams;
  const url = currentUrl(request);
  if (url.scheme !== "http" || isIpAddress(url.origin.host) || request.initiator === "imageset") return;
  const isUpgradable = ["image", "audio", "video"].includes(request.destination);
  if (isUpgradable && isMixed(ua, request, url)) upgrade(ua, fetchParams, "mixed-content");
}

blockMixedContent.spec = "https://w3c.github.io/webappsec-mixed-content/#should-block-fetch";
export function blockMixedContent(ua: Agent, request: Request): Refusal | null {
  return isMixed(ua, request, currentUrl(request)) ? refusal("mixed-content") : null;
}

blockMixedContentResponse.spec = "https://w3c.github.io/webappsec-mixed-content/#should-block-response";
export function blockMixedContentResponse(ua: Agent, request: Request, response: Response): Refusal | null {
  return isMixed(ua, request, responseUrl(response) ?? currentUrl(request))
    ? refusal("mixed-content-response")
    : null;
}

upgradeInsecureRequest.spec = "https://w3c.github.io/webappsec-upgrade-insecure-requests/#upgrade-request";
export function upgradeInsecureRequest(ua: Agent, fetchParams: FetchParams): void {
  const { request } = fetchParams;
  if (isNavigationRequest(request)) request.headerList.appendIfAbsent("Upgrade-Insecure-Requests", "1");
  if (ua.shouldUpgradeRequest(request)) upgrade(ua, fetchParams, "upgrade-insecure-requests");
}

shouldUpgradeRequest.spec = "https://w3c.github.io/webappsec-upgrade-insecure-requests/#upgrade-request";
export function shouldUpgradeRequest(ua: Agent, request: Request): boolean {
  const isLinkOut = isTopLevelNavigation(request) && request.body === null;
  return ua.shouldUpgradeForClient(request.client, currentUrl(request), isLinkOut);
}

/** `isLinkOut` is for a tab's navigation that posts nothing, which is upgraded only within the host that asks. */
shouldUpgradeForClient.spec =
  "https://w3c.github.io/webappsec-upgrade-insecure-requests/#should-upgrade-for-client";
export function shouldUpgradeForClient(
  _ua: Agent,
  client: Environment | null,
  url: Url,
  isLinkOut: boolean,
): boolean {
  if (url.scheme !== "http" || url.origin.isTrustworthy) return false;
  for (let environment = client; environment !== null; environment = environment.parent) {
    const { origin, policyContainer } = environment;
    const asks = policyContainer.cspList.some(({ directives }) =>
      directives.has("upgrade-insecure-requests"),
    );
    if (asks && (!isLinkOut || (origin.host === url.host && origin.port === url.port))) return true;
  }
  return false;
}

isKnownHstsHost.spec = "https://www.rfc-editor.org/rfc/rfc6797#section-8.2";
isKnownHstsHost.omits = "The preload list and HTTPS DNS records.";
export function isKnownHstsHost(ua: Agent, host: string): boolean {
  if (isLoopback(host)) return false;
  for (const [known, { expiry, includesSubdomains }] of ua.stores.strictTransportHosts) {
    const matches = host === known || (includesSubdomains && host.endsWith(`.${known}`));
    if (matches && expiry > ua.now) return true;
  }
  return false;
}

upgradeByHsts.spec = "https://www.rfc-editor.org/rfc/rfc6797#section-8.3";
export function upgradeByHsts(ua: Agent, fetchParams: FetchParams): void {
  const { scheme, origin } = currentUrl(fetchParams.request);
  if (scheme === "http" && ua.isKnownHstsHost(origin.host)) upgrade(ua, fetchParams, "hsts");
}

noteStrictTransportSecurity.spec = "https://www.rfc-editor.org/rfc/rfc6797#section-8.1";
export function noteStrictTransportSecurity(ua: Agent, request: Request, response: Response): void {
  if (!response.headerList.has("strict-transport-security")) return;
  const { scheme, origin } = currentUrl(request);
  const members = response.headerList.lines("strict-transport-security")[0]?.split(";") ?? [];
  const directives = parseDirectives(members);
  const count = (name: string) => members.filter((member) => parseDirectives([member]).has(name)).length;
  if (count("max-age") > 1 || count("includesubdomains") > 1 || directives.get("includesubdomains")) return;
  const maxAge = directives.get("max-age") ?? "";
  if (scheme !== "https" || isIpAddress(origin.host) || !/^\d+$/.test(maxAge)) return;
  storesFor(ua, request).strictTransportHosts.set(origin.host, {
    expiry: ua.now + Number(maxAge) * 1000,
    includesSubdomains: directives.has("includesubdomains"),
  });
}
