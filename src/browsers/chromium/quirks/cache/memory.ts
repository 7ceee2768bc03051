import type { Agent } from "../../../../agent/agent.ts";
import type { Replacements } from "../../../../agent/patch.ts";
import type { FetchParams } from "../../../../fetch/records.ts";
import type { Request } from "../../../../fetch/request.ts";
import { headOf, isNullBodyStatus, type Response, refusal, unfiltered } from "../../../../fetch/response.ts";
import type { HeaderList } from "../../../../infra/header-list.ts";
import { isSameOrigin, isSameSite } from "../../../../infra/origin.ts";
import { isHttpUrl } from "../../../../infra/url.ts";
import { cacheControl, validators } from "../../../../storage/cache-policy.ts";
import type { Quirk } from "../../../quirk.ts";
import { withOwnBody } from "../preloads.ts";
import { isUsable, wantsRevalidation } from "./memory-freshness.ts";
import { isForRevisitedPage } from "./modes.ts";
import { forget, isShareable, policyFor, type Resource, remember, resourceFor } from "./resources.ts";

declare module "../../../../fetch/request.ts" {
  interface Request {
    /** Under the `chromium` patch, what it is loading, or as a revalidation what it makes obsolete. */
    resource?: Resource | undefined;
    /** Under the `chromium` patch, the response in memory that it is asking about. */
    validated?: Response | undefined;
    /** Under the `chromium` patch, that response's headers after a 304. The checks on a response do not see them. */
    freshened?: HeaderList;
  }
}

function serve(params: FetchParams, response: Response): void {
  const { request, controller } = params;
  if (response.urlList.some(({ origin }) => !isSameOrigin(origin, request.origin)))
    request.responseTainting = request.mode === "cors" ? "cors" : "opaque";
  params.preloadedResponseCandidate = { ...withOwnBody(response), cacheState: "local" };
  controller.changed.fire();
}

/** The page that uses it repeats the request that loaded it, which may have been another page's. */
function revalidateIfStale(ua: Agent, resource: Resource, { client }: Request): void {
  const { request, response, redirects, receivedAt } = resource;
  if (response === null || response.error !== null || resource.isRevalidating || !request.repeatable) return;
  if (![...redirects, headOf(response)].some((head) => wantsRevalidation(ua, head, receivedAt))) return;
  resource.isRevalidating = true;
  const { referrer } = client === request.client ? request.repeatable : request;
  ua.fetchRevalidation({ ...request.repeatable, resource, client, referrer });
}

function whyInMemory(ua: Agent, { response, receivedAt, isParked }: Resource, request: Request): string {
  if (response === null || isParked || response.body?.stream.state === "readable")
    return "the page is already loading it";
  if (isForRevisitedPage(request)) return "a page that was gone back to takes whatever is there";
  if (isUsable(ua, headOf(response), receivedAt, false))
    return cacheControl(response.headerList).has("max-age") || response.headerList.has("expires")
      ? "it is within its lifetime"
      : "it has neither max-age nor Expires, so it lasts a tenth of the time since its Last-Modified";
  return isUsable(ua, headOf(response), receivedAt, true)
    ? "stale-while-revalidate lets it serve"
    : "a page that is still loading asks for nothing twice";
}

function use(ua: Agent, params: FetchParams, resource: Resource): void {
  if (params.request.client === resource.request.client) params.request.initiatorType = null;
  params.preloadedResponseCandidate = "pending";
  ua.emit({
    type: "explanation",
    what: "memory-used",
    fetch: params.id,
    url: params.request.urlList[0],
    ...refusal("cache-memory", whyInMemory(ua, resource, params.request)),
  });
  if (resource.response === null) resource.waiting.push(params);
  else serve(params, resource.response);
  revalidateIfStale(ua, resource, params.request);
}

/** To the HTTP cache, this is a page's own validation. */
function askAbout(request: Request, response: Response): void {
  for (const [asked, given] of validators)
    if (response.headerList.has(given)) request.headerList.set(asked, response.headerList.get(given) ?? "");
  Object.assign(request, {
    validated: response,
    cacheMode: "no-cache",
    preventNoCacheCacheControlHeaderModification: true,
  });
}

function settle(ua: Agent, resource: Resource, response: Response): void {
  const hasBody = !isNullBodyStatus(response.status);
  resource.response = { ...response, body: hasBody ? response.body : null };
  resource.receivedAt = ua.now;
  if (response.error !== null) forget(resource);
  const { client } = resource.request;
  if (client?.document?.state === "cached") {
    resource.isParked = true;
    ua.runtime.queueTask(client, "networking", () =>
      ua.runtime.whenIdle(client.label, "unpark", () => (resource.isParked = false)),
    );
  }
  for (const params of resource.waiting.splice(0)) serve(params, resource.response);
}

/** A renderer keeps what its elements load, and looks there before it asks the HTTP cache. */
const algorithms: Replacements = (base) => ({
  whyCacheIsNotUsed(ua, request, httpRequest) {
    if (!request.validated) return base.whyCacheIsNotUsed(ua, request, httpRequest);
    const saysNoCache = cacheControl(request.validated.headerList).has("no-cache");
    return refusal(saysNoCache ? "cache-no-cache" : "cache-stale", "it is held in memory");
  },

  /** A document shares the process of its parent, its opener or the one before it, if that is of its site. */
  createDocument(ua, navigable, params, timeOrigin) {
    const { container, tab, activeDocument } = navigable;
    const document = base.createDocument(ua, navigable, params, timeOrigin);
    const relative = [container?.document, tab.opener?.activeDocument, activeDocument].find(
      (other) => other && isSameSite(other.origin, document.origin),
    );
    document.memoryCache = relative?.memoryCache ?? new Map();
    return document;
  },

  /** Only the latest request for a URL is remembered, and that may be a script's. */
  usePreloadedResource(ua, params) {
    const { request } = params;
    const preloads = [...(request.client?.document?.preloads ?? [])];
    base.usePreloadedResource(ua, params);
    if (params.preloadedResponseCandidate !== null) {
      const taken = preloads.find(([key]) => !request.client?.document?.preloads?.has(key))?.[1];
      if (taken?.request.resource) revalidateIfStale(ua, taken.request.resource, request);
      return;
    }
    if (/^(navigation|speculation|deferred|revalidation)$/.test(request.source)) return;
    if (!isHttpUrl(request.urlList[0]) || request.destination.endsWith("worker")) return;
    const known = resourceFor(request);
    const policy = known && isShareable(request) ? policyFor(ua, known, request) : "reload";
    if (known && policy === "use") return use(ua, params, known);
    if (known?.response && policy === "revalidate") askAbout(request, known.response);
    forget(known);
    request.resource = { request, redirects: [], waiting: [], response: null, receivedAt: ua.now };
    if (isShareable(request)) remember(request.resource);
  },

  *httpNetworkOrCacheFetch(ua, params, ...rest) {
    const { validated } = params.request;
    const response = yield* base.httpNetworkOrCacheFetch(ua, params, ...rest);
    if (validated === undefined || response.status !== 304) return response;
    ua.dropConnection(params.controller);
    params.request.freshened = ua.updateStoredHeaders(validated.headerList, response.headerList);
    return withOwnBody(validated);
  },

  /** The validators go along, and to CORS they are now like a script's headers. */
  applyRedirect(ua, params, response, location) {
    const { request } = params;
    request.resource?.redirects.push(headOf(response));
    if (request.validated) Object.assign(request, { validated: undefined, unsafeRequest: true });
    return base.applyRedirect(ua, params, response, location);
  },

  applyResponseTainting(ua, request, response) {
    const { resource, freshened, source } = request;
    const internal = unfiltered(response);
    if (resource && source !== "revalidation")
      settle(ua, resource, { ...internal, headerList: freshened ?? internal.headerList });
    return base.applyResponseTainting(ua, request, response);
  },

  /** A stale resource serves until its revalidation has ended. */
  setDoneFlag(ua, params) {
    if (params.request.source === "revalidation") forget(params.request.resource);
    base.setDoneFlag(ua, params);
  },
});

export const memory: Quirk = {
  id: "memory-cache",
  summary: "A renderer keeps what its elements load, and looks there before it asks the HTTP cache.",
  source: "observed",
  needs: ["page-revalidates-stale"],
  after: ["opaque-origins-have-no-cache"],
  algorithms,
};
