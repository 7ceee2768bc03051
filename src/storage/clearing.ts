import type { Agent } from "../agent/agent.ts";
import { embeddingEnvironment } from "../fetch/request.ts";
import { removeItem } from "../infra/lists.ts";
import { isSameOrigin } from "../infra/origin.ts";
import { inclusiveDescendantDocuments } from "../navigables/records.ts";
import type { ClearScope } from "./clear-site-data.ts";
import { isThirdParty, jarKey } from "./cookie.ts";
import { storageTypes } from "./storage-types.ts";
import { partitionedStorageKey } from "./stores.ts";

clearCacheForOrigin.spec =
  "https://w3c.github.io/webappsec-clear-site-data/#abstract-opdef-clear-cache-for-origin";
export function clearCacheForOrigin(ua: Agent, scope: ClearScope): void {
  ua.clearNetworkCache(scope); // 1-3
  if (ua.settings.memoryCache && scope.stores === ua.stores) ua.clearMemoryCaches(scope); // 4: and `clearBfcache`, later
}

/** By host, as the algorithm has it, though the prose says origin. */
clearNetworkCache.spec =
  "https://w3c.github.io/webappsec-clear-site-data/#abstract-opdef-clear-cache-for-origin";
clearNetworkCache.steps = "1-3";
export function clearNetworkCache(ua: Agent, { origin, partition, stores }: ClearScope): void {
  const { host } = origin; // 1
  // 2
  const cacheList = [...stores.httpCache].flatMap(([key, [stored]]) =>
    stored?.partition === partition && stored.url.host === host ? { key, url: stored.url } : [],
  );
  // 3
  for (const { key, url } of cacheList) {
    stores.httpCache.delete(key); // 3.1
    ua.emit({ type: "cache-removed", url, partition, by: "clearing", isIsolated: stores !== ua.stores });
  }
}

clearMemoryCaches.spec =
  "https://w3c.github.io/webappsec-clear-site-data/#abstract-opdef-clear-cache-for-origin";
clearMemoryCaches.steps = "4";
export function clearMemoryCaches(ua: Agent, { origin, partition }: ClearScope): void {
  const documents = ua.tabs.flatMap((tab) => inclusiveDescendantDocuments(tab.navigable.activeDocument));
  // 4
  for (const { memoryCache, environment } of documents) {
    if (memoryCache === null || environment.topLevelOrigin.site !== partition) continue;
    for (const [key, { request }] of memoryCache)
      if (isSameOrigin(request.urlList[0].origin, origin)) memoryCache.delete(key);
  }
}

clearCookiesForOrigin.spec =
  "https://w3c.github.io/webappsec-clear-site-data/#abstract-opdef-clear-cookies-for-origin";
export function clearCookiesForOrigin(ua: Agent, scope: ClearScope): void {
  const { origin, stores, request } = scope;
  // Ours: a response clears only the cookies that it could have set.
  const access = ua.cookieAccessOfRequest(request);
  const sparesUnpartitioned = access.isThirdParty && !ua.settings.thirdPartyCookies;
  if (sparesUnpartitioned) ua.warn("clear-third-party", origin.serialized);
  const registered = jarKey(origin.host); // 1
  const jar = stores.cookies.get(registered) ?? [];
  // 2
  const cookieList = jar.filter((cookie) =>
    cookie.partition === null ? !sparesUnpartitioned : cookie.partition === access.partition,
  );
  // 3
  for (const cookie of cookieList) {
    removeItem(jar, cookie); // 3.1
    // Ours
    ua.emit({ type: "cookie-removed", cookie, by: "clearing", isIsolated: stores !== ua.stores });
    if (stores === ua.stores && cookie.expiry > ua.now)
      ua.noteCookieChange({ cookie, isOverwrite: false, fetch: null });
  }
  // 4 left out: the model has no other storage that is like cookies
  // 5 left out: connections, which have no Channel IDs or bound tokens
  ua.clearAuthenticationEntries(scope, registered); // 6
}

clearAuthenticationEntries.spec =
  "https://w3c.github.io/webappsec-clear-site-data/#abstract-opdef-clear-cookies-for-origin";
clearAuthenticationEntries.steps = "6";
export function clearAuthenticationEntries(_ua: Agent, { stores }: ClearScope, registered: string): void {
  stores.authenticationEntries.removeHosts((host) => jarKey(host) === registered); // 6: there are no proxies
}

clearDomAccessibleStorageForOrigin.spec =
  "https://w3c.github.io/webappsec-clear-site-data/#abstract-opdef-clear-dom-accessible-storage-for-origin";
export function clearDomAccessibleStorageForOrigin(
  ua: Agent,
  { origin, partition, request }: ClearScope,
): void {
  const key = partitionedStorageKey(origin, partition, isThirdParty(embeddingEnvironment(request), origin));
  for (const type of Object.values(storageTypes)) type.clear(ua, key); // 1-4, 1.1, 1.1.1, 2.1, 2.1.1, 3.1, 6, 6.1-6.4
  // 5 left out: HTML no longer has application caches
  ua.emit({ type: "storage-cleared", key });
}
