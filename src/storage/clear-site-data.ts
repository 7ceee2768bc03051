import type { Agent } from "../agent/agent.ts";
import { currentUrl, embeddingEnvironment, type Request } from "../fetch/request.ts";
import type { Response } from "../fetch/response.ts";
import { splitHeaderValue } from "../infra/http-syntax.ts";
import { isOneOf } from "../infra/lists.ts";
import type { Origin } from "../infra/origin.ts";
import { type ClearType, clearTypes } from "./clear-types.ts";
import { type Stores, storesFor } from "./stores.ts";

export interface ClearSiteDataHeader {
  /** The types that it names, with `"*"` spelled out. */
  readonly named: readonly ClearType[];
  /** Those, and the types that they imply. */
  readonly types: readonly ClearType[];
}

/** It stands for the spec's origin. The text has no partitions; here a response clears only in that of its request. */
export interface ClearScope {
  readonly origin: Origin;
  /** The top-level site. */
  readonly partition: string;
  readonly stores: Stores;
  readonly request: Request;
  readonly named: readonly ClearType[];
}

processClearSiteData.spec = "https://w3c.github.io/webappsec-clear-site-data/#fetch-integration";
export function processClearSiteData(
  ua: Agent,
  request: Request,
  response: Response,
  includeCredentials: boolean,
): void {
  if (!response.headerList.has("clear-site-data")) return;
  if (includeCredentials) return ua.clearSiteDataForResponse(response, request); // 1
  // Ours
  const { origin, href } = currentUrl(request);
  ua.warn(origin.isTrustworthy ? "clear-without-credentials" : "clear-insecure", href);
}

parseClearSiteDataHeader.spec =
  "https://w3c.github.io/webappsec-clear-site-data/#abstract-opdef-parse-responses-clear-site-data-header";
export function parseClearSiteDataHeader(ua: Agent, response: Response): ClearSiteDataHeader {
  const types = new Set<ClearType>(); // 1
  const value = response.headerList.get("clear-site-data");
  const header = value === null ? null : ua.extractClearSiteDataValues(value); // 2
  if (header === null || header === "failure") return { named: [], types: [] }; // 3
  // 4: with the types that Prefetch and Prerendering add
  for (const type of header) {
    types.add(type);
    if (type === "cache" || type === "cookies") types.add("clientHints");
    if (type === "cache") types.add("prefetchCache").add("prerenderCache");
  }
  return { named: header, types: clearTypes.filter((type) => types.has(type)) }; // 5: once each, in a fixed order
}

/** Gives the known types that the header's value names, with `"*"` spelled out, and warns of the rest. */
extractClearSiteDataValues.spec =
  "https://w3c.github.io/webappsec-clear-site-data/#abstract-opdef-parse-responses-clear-site-data-header";
extractClearSiteDataValues.steps = "2";
export function extractClearSiteDataValues(ua: Agent, value: string): ClearType[] | "failure" {
  // 2: the grammar is a list of one or more quoted strings
  const members = splitHeaderValue(value).filter((member) => member !== "");
  const unquoted = members.find((member) => !/^"([^"\\]|\\.)*"$/.test(member));
  if (unquoted !== undefined || members.length === 0) {
    ua.warn("clear-malformed", unquoted ?? value);
    return "failure";
  }
  const names = members.map((member) => member.slice(1, -1));
  for (const name of names)
    if (name !== "*" && !isOneOf(clearTypes, name)) ua.warn("clear-unknown-type", name);
  return clearTypes.filter((type) => names.includes(type) || names.includes("*"));
}

/** The response has no URL of its own yet, so its request gives that, and the partition too. */
clearSiteDataForResponse.spec =
  "https://w3c.github.io/webappsec-clear-site-data/#abstract-opdef-clear-site-data-for-response";
export function clearSiteDataForResponse(ua: Agent, response: Response, request: Request): void {
  const url = currentUrl(request);
  if (!url.origin.isTrustworthy) return ua.warn("clear-insecure", url.href); // 1
  const { named, types } = ua.parseClearSiteDataHeader(response); // 2
  if (types.length === 0) return;
  const { origin } = url; // 3
  // Ours
  const partition = (embeddingEnvironment(request)?.topLevelOrigin ?? origin).site;
  const scope = { origin, partition, stores: storesFor(ua, request), request, named };
  const isIsolated = request.isolatedStores !== null;
  const key = ua.determineRequestNetworkPartitionKey(request) ?? partition;
  ua.emit({ type: "clearing-began", origin, partition: key, types: named, isIsolated });
  const browsingContexts = ua.prepareToClearOriginData(scope, types); // 4
  // 5
  for (const type of types) {
    // Ours: an isolated prefetch has a cache and cookies of its own, and reaches nothing else.
    if (isIsolated && type !== "cache" && type !== "cookies") continue;
    // 5.1
    if (type === "cache") ua.clearCacheForOrigin(scope);
    else if (type === "cookies") ua.clearCookiesForOrigin(scope);
    else if (type === "storage") ua.clearDomAccessibleStorageForOrigin(scope);
    else if (type === "clientHints") ua.clearClientHints(scope);
    else if (type === "prefetchCache") ua.clearPrefetchCache(scope);
    else if (type === "prerenderCache") ua.clearPrerenderCache(scope);
  }
  // Ours: cached pages go last, so that their prefetches are cleared and not just lost with them.
  if (types.includes("cache") && !isIsolated) ua.clearBfcache(scope);
  if (types.includes("executionContexts")) ua.reloadBrowsingContexts(browsingContexts, scope); // 6
  ua.emit({ type: "clearing-ended" });
}
