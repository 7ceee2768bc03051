import type { Agent } from "../../../../agent/agent.ts";
import type { Environment } from "../../../../agent/environment.ts";
import type { Replacements } from "../../../../agent/patch.ts";
import { currentUrl, embeddingEnvironment, type Request } from "../../../../fetch/request.ts";
import { isSameSite } from "../../../../infra/origin.ts";
import { type Url, withoutCredentials } from "../../../../infra/url.ts";
import { httpCacheKey, type StoredResponse, storesFor } from "../../../../storage/stores.ts";

export function entryUrl(request: Request): Url {
  return request.cacheTransaction?.alias?.url ?? withoutCredentials(currentUrl(request));
}

export function keyOf(ua: Agent, request: Request): string {
  return httpCacheKey(ua.networkPartitionKey(request), entryUrl(request));
}

/** A URL has one entry, whatever it varies on. */
export function entryFor(ua: Agent, request: Request): StoredResponse | undefined {
  return storesFor(ua, request).httpCache.get(keyOf(ua, request))?.[0];
}

export function removeEntry(ua: Agent, request: Request, stored: StoredResponse): void {
  const [{ httpCache }, key] = [storesFor(ua, request), httpCacheKey(stored.partition, stored.url)];
  if (httpCache.get(key)?.[0] === stored) httpCache.delete(key);
}

/** A worker has the key of the document that owns it. */
function keyHolder(client: Environment | null): Environment | null {
  return client?.document === null ? (keyHolder(client.parent) ?? client) : client;
}

/** Nothing is kept for a page with an opaque origin, nor under one. */
export function hasTransientKey(request: Request): boolean {
  return (
    (request.reservedClient === null && keyHolder(request.client)?.origin.isOpaque === true) ||
    embeddingEnvironment(request)?.topLevelOrigin.isOpaque === true
  );
}

/** What the key has beside the top-level site. It is empty for the top-level site's own subresources. */
function finerKey(request: Request): string {
  const { reservedClient, isUserInitiated, origin, source } = request;
  const client = keyHolder(request.client);
  const embedder = embeddingEnvironment(request);
  const target = currentUrl(request).origin;
  if (reservedClient !== null && embedder !== null) return ` frame of ${target.site}`;
  if (reservedClient !== null)
    return isUserInitiated || source === "speculation" || isSameSite(origin, target) ? "" : " from elsewhere";
  return client === null || isSameSite(client.origin, client.topLevelOrigin)
    ? ""
    : ` in ${client.origin.isOpaque ? client.origin.key : client.origin.site}`;
}

export const keys: Replacements = (base) => ({
  networkPartitionKey: (ua, request) => base.networkPartitionKey(ua, request) + finerKey(request),
});
