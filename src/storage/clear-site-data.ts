import type { Agent } from "../agent/agent.ts";
import { currentUrl, type Request } from "../fetch/request.ts";
import type { Response } from "../fetch/response.ts";
import { splitHeaderValue } from "../infra/http-syntax.ts";
import { isOneOf } from "../infra/lists.ts";
import type { Origin } from "../infra/origin.ts";
import { type ClearType, clearTypes } from "./clear-types.ts";
import { type Stores, storesFor } from "./stores.ts";

/** The text has no partitions. Here a response clears only in the partition of its request. */
export interface ClearScope {
  readonly origin: Origin;
  readonly partition: string;
  readonly stores: Stores;
  readonly request: Request;
}

processClearSiteData.spec = "https://w3c.github.io/webappsec-clear-site-data/#fetch-integration";
export function processClearSiteData(
  ua: Agent,
  request: Request,
  response: Response,
  includeCredentials: boolean,
): void {
  const header = response.headerList.get("clear-site-data");
  if (header === null) return;
  const { origin, href } = currentUrl(request);
  if (!origin.isTrustworthy || !includeCredentials) {
    ua.warn(origin.isTrustworthy ? "clear-without-credentials" : "clear-insecure", href);
    return;
  }
  const types = ua.parseClearSiteData(header);
  if (types.length === 0) return;
  const partition = ua.determineRequestNetworkPartitionKey(request) ?? origin.site;
  ua.emit({ type: "clearing-began", origin, partition, types, isIsolated: request.isolatedStores !== null });
  ua.clearSiteData({ origin, partition, stores: storesFor(ua, request), request }, types);
  ua.emit({ type: "clearing-ended" });
}

parseClearSiteData.spec = "https://w3c.github.io/webappsec-clear-site-data/#parsing";
export function parseClearSiteData(ua: Agent, header: string): ClearType[] {
  const members = splitHeaderValue(header).filter((member) => member !== "");
  const unquoted = members.find((member) => !/^"([^"\\]|\\.)*"$/.test(member));
  if (unquoted !== undefined || members.length === 0) {
    ua.warn("clear-malformed", unquoted ?? header);
    return [];
  }
  const names = members.map((member) => member.slice(1, -1));
  for (const name of names)
    if (name !== "*" && !isOneOf(clearTypes, name)) ua.warn("clear-unknown-type", name);
  return clearTypes.filter((type) => names.includes(type) || names.includes("*"));
}

clearSiteData.spec = "https://w3c.github.io/webappsec-clear-site-data/#clear-response";
export function clearSiteData(ua: Agent, scope: ClearScope, types: readonly ClearType[]): void {
  const has = (...wanted: ClearType[]): boolean => wanted.some((type) => types.includes(type));
  const isReal = scope.stores === ua.stores;
  const neutered = isReal && has("executionContexts") ? ua.neuterDocuments(scope) : [];
  if (has("cache")) ua.clearHttpCache(scope);
  if (has("cookies")) ua.clearCookies(scope);
  if (!isReal) return;
  if (has("storage")) ua.clearStorage(scope);
  if (has("cache", "cookies", "clientHints")) ua.clearClientHints(scope);
  if (has("cache", "prefetchCache")) ua.clearPrefetchCache(scope);
  if (has("cache", "prerenderCache")) ua.clearPrerenderCache(scope);
  if (has("cache")) ua.clearBfcache(scope);
  ua.reloadNeuteredDocuments(neutered, scope);
}
