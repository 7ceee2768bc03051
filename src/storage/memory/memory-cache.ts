import type { Agent } from "../../agent/agent.ts";
import type { FetchParams } from "../../fetch/records.ts";
import type { Request } from "../../fetch/request.ts";
import {
  headOf,
  isNullBodyStatus,
  type Response,
  refusal,
  unfiltered,
  withOwnBody,
} from "../../fetch/response.ts";
import { isSameSite, type Origin } from "../../infra/origin.ts";
import { isHttpUrl } from "../../infra/url.ts";
import type { Navigable } from "../../navigables/records.ts";
import { validators } from "../cache-policy.ts";
import {
  forgetResource,
  type MemoryCache,
  type MemoryResource,
  memoryCacheOf,
  memoryKeyOf,
} from "./records.ts";

/** A new document shares the process of its parent, its opener or the one before it, if that is of its site. */
obtainMemoryCache.spec = "https://httpwg.org/specs/rfc9111.html#relationship.to.applications";
export function obtainMemoryCache(_ua: Agent, navigable: Navigable, origin: Origin): MemoryCache {
  const { container, tab, activeDocument } = navigable;
  const relative = [container?.document, tab.opener?.activeDocument, activeDocument].find(
    (other) => other && isSameSite(other.origin, origin),
  );
  return relative?.memoryCache ?? new Map();
}

/**
 * Answers a fetch from memory, as a preload would, or else begins a new resource for it.
 * Only the latest load of a URL is remembered, so even a script's fetch displaces an element's resource.
 */
consultMemoryCache.spec = "https://httpwg.org/specs/rfc9111.html#relationship.to.applications";
export function consultMemoryCache(ua: Agent, fetchParams: FetchParams): void {
  const { request } = fetchParams;
  if (/^(navigation|speculation|deferred|revalidation)$/.test(request.source)) return;
  if (!isHttpUrl(request.urlList[0]) || request.destination.endsWith("worker")) return;
  const [cache, key] = [memoryCacheOf(request), memoryKeyOf(request)];
  const known = cache?.get(key);
  const policy = known && ua.memoryCachePolicy(known, request);
  if (known && policy === "use") return ua.useMemoryResource(fetchParams, known);
  request.memoryResource = {
    request,
    repeatable: request.method === "GET" ? ua.cloneRequest(request) : null,
    redirects: [],
    waiting: [],
    validating: null,
    freshenedHeaders: null,
    response: null,
    receivedAt: ua.now,
    isRevalidating: false,
    isParked: false,
  };
  // A service worker is given no validators.
  if (known?.response && policy === "revalidate" && !request.client?.activeServiceWorker)
    askAbout(request.memoryResource, known.response);
  if (ua.isKeptInMemory(request)) cache?.set(key, request.memoryResource);
  else cache?.delete(key);
}

/** To the HTTP cache, this is a page's own validation. */
function askAbout(resource: MemoryResource, stale: Response): void {
  const { request } = resource;
  for (const [asked, given] of validators) {
    const value = stale.headerList.get(given);
    if (value !== null) request.headerList.set(asked, value);
  }
  request.cacheMode = "no-cache";
  request.preventNoCacheCacheControlHeaderModification = true;
  resource.validating = stale;
}

function serve(ua: Agent, fetchParams: FetchParams, response: Response): void {
  ua.setPreloadedResponseCandidate(fetchParams, { ...withOwnBody(response), cacheState: "local" });
}

/** A page gets no second timing entry for what it has loaded itself. */
useMemoryResource.spec = "https://httpwg.org/specs/rfc9111.html#relationship.to.applications";
export function useMemoryResource(ua: Agent, fetchParams: FetchParams, resource: MemoryResource): void {
  const { id, request } = fetchParams;
  if (request.client === resource.request.client) request.initiatorType = null;
  fetchParams.preloadedResponseCandidate = "pending";
  const why = refusal("cache-memory", ua.whyResourceIsUsed(resource, request));
  ua.emit({ type: "explanation", what: "memory-used", fetch: id, url: request.urlList[0], ...why });
  if (resource.response === null) resource.waiting.push(fetchParams);
  else serve(ua, fetchParams, resource.response);
  ua.revalidateResourceIfStale(resource, request);
}

/** The page that uses it repeats the request that loaded it, which may have been another page's. */
revalidateResourceIfStale.spec = "https://httpwg.org/specs/rfc5861.html#rfc.section.3";
export function revalidateResourceIfStale(ua: Agent, resource: MemoryResource, { client }: Request): void {
  const { request, repeatable, response, redirects, receivedAt } = resource;
  if (response === null || response.error !== null || resource.isRevalidating || repeatable === null) return;
  if (![...redirects, headOf(response)].some((head) => ua.asksForRevalidation(head, receivedAt))) return;
  resource.isRevalidating = true;
  const { referrer } = client === request.client ? repeatable : request;
  ua.fetchRevalidation({ ...repeatable, memoryResource: resource, client, referrer });
}

/** Gives the response that takes the place of a 304, which is the one in memory if that was asked about. */
freshenMemoryResource.spec = "https://httpwg.org/specs/rfc9111.html#freshening.responses";
export function freshenMemoryResource(ua: Agent, fetchParams: FetchParams, notModified: Response): Response {
  const resource = fetchParams.request.memoryResource;
  if (!resource?.validating) return notModified;
  ua.dropConnection(fetchParams.controller);
  resource.freshenedHeaders = ua.updateStoredHeaders(resource.validating.headerList, notModified.headerList);
  return withOwnBody(resource.validating);
}

/** Validators follow a redirect, and to CORS they are then like a script's own headers. */
noteResourceRedirect.spec = "https://httpwg.org/specs/rfc9111.html#relationship.to.applications";
export function noteResourceRedirect(_ua: Agent, resource: MemoryResource, redirect: Response): void {
  resource.redirects.push(headOf(redirect));
  if (resource.validating !== null) resource.request.unsafeRequest = true;
  resource.validating = null;
}

/** Keeps the response that a request has come to, and passes it to the fetches that share the load. */
settleMemoryResource.spec = "https://httpwg.org/specs/rfc9111.html#relationship.to.applications";
export function settleMemoryResource(ua: Agent, resource: MemoryResource, response: Response): void {
  const internal = unfiltered(response);
  resource.response = {
    ...internal,
    headerList: resource.freshenedHeaders ?? internal.headerList,
    body: isNullBodyStatus(internal.status) ? null : internal.body,
  };
  resource.receivedAt = ua.now;
  resource.validating = null;
  if (internal.error !== null) forgetResource(resource);
  const { client } = resource.request;
  if (client?.document?.state === "cached") {
    resource.isParked = true;
    ua.runtime.queueTask(client, "networking", () =>
      ua.runtime.whenIdle(client.label, "unpark", () => (resource.isParked = false)),
    );
  }
  for (const fetchParams of resource.waiting.splice(0)) serve(ua, fetchParams, resource.response);
}
