import type { Agent } from "../../../../agent/agent.ts";
import type { ResponseHead } from "../../../../agent/network.ts";
import type { Replacements } from "../../../../agent/patch.ts";
import type { Steps } from "../../../../agent/threads.ts";
import { bodyFromBytes } from "../../../../fetch/body.ts";
import { type FetchParams, isCanceled, withRequest } from "../../../../fetch/records.ts";
import { type Request } from "../../../../fetch/request.ts";
import {
  createResponse,
  headOf,
  isNullBodyStatus,
  networkError,
  type Response,
} from "../../../../fetch/response.ts";
import { noBytes } from "../../../../infra/bytes.ts";
import { type StoredResponse, storesFor } from "../../../../storage/stores.ts";
import { isRedirect } from "../connections.ts";
import { isSniffedBeforeChecks } from "../sniffing.ts";
import { asSent, mayUseAliases, noteAlias } from "./aliases.ts";
import { hasValidators, variesAlike } from "./freshness.ts";
import { hasMember } from "./headers.ts";
import { entryFor, entryUrl, keyOf, removeEntry } from "./keys.ts";
import { awaitEntry, doomActiveEntry, locksOf, restartValidation } from "./locks.ts";
import { disablesCache, VALIDATORS } from "./modes.ts";
import { isResumable } from "./resumption.ts";
import { SharedBody } from "./shared-body.ts";

declare module "../../../../storage/stores.ts" {
  interface StoredResponse {
    /** Under the `chromium` patch, its body while that comes off the network. */
    arriving?: SharedBody;
  }
}

function variedHeaders(
  { headerList: headers }: Pick<Response, "headerList">,
  request: Request,
): StoredResponse["varied"] {
  return (headers.members("vary") ?? []).map((name) => [
    name.toLowerCase(),
    request.headerList.get(name.toLowerCase()),
  ]);
}

/** Only a plain GET can read a body as it arrives. Any other request waits for its end. */
function* readEntry(
  ua: Agent,
  params: FetchParams,
  request: Request,
  stored: StoredResponse,
  validatedHead?: ResponseHead,
): Steps<Response> {
  const { controller, timingInfo } = params;
  const { arriving } = stored;
  if (request.method !== "GET" || request.headerList.has("range") || request.cacheMode === "only-if-cached") {
    yield* awaitEntry(ua, params, () => (arriving?.isArriving ? arriving.ended : undefined));
    if (isCanceled(params)) return ua.appropriateNetworkError(params);
    if (!stored.isComplete)
      return yield* ua.forwardRequest(params, request, null, ua.includesCredentials(request));
  }
  const why = validatedHead ? null : ua.whyCacheIsUsed(request, stored);
  const how = why === null ? "validated" : why.reason === "cache-fresh" ? "fresh" : "stale";
  ua.emit({ type: "cache-used", fetch: params.id, url: stored.url, how, ...why });
  ua.explainSharedEntry(request, stored);
  if (!validatedHead)
    timingInfo.finalNetworkRequestStartTime = timingInfo.finalNetworkResponseStartTime = ua.now;
  const body = arriving?.isArriving
    ? arriving.join(controller, (reason) => ua.abortFetchController(controller, reason))
    : bodyFromBytes(stored.body);
  return {
    ...createResponse(validatedHead ?? stored.head, body),
    cacheState: validatedHead ? "validated" : "local",
  };
}

/** A response that is not about the resource leaves its entry alone. */
function sparesEntry(
  { method, headerList: headers }: Request,
  { status }: Response,
  isValidation: boolean,
): boolean {
  if (status === 407 || (status === 401 && isValidation)) return true;
  if (status === 401) return false;
  if (isValidation && headers.has("range")) return ![200, 206, 416].includes(status);
  return method === "GET" ? [206, 416].includes(status) : method !== "HEAD" && status > 399;
}

function* askServer(
  ua: Agent,
  params: FetchParams,
  request: Request,
  stored: StoredResponse | null,
  includeCredentials: boolean,
): Steps<Response> {
  const { cacheTransaction: own } = request;
  const isOwnValidation = own?.access === "update";
  if (stored && !isOwnValidation) ua.appendValidators(request, stored);
  const isValidation =
    stored !== null && Object.keys(VALIDATORS).some((name) => request.headerList.has(name));
  if (own) own.isAsking = true;
  const response = yield* ua.httpNetworkFetch(withRequest(params, asSent(request)), includeCredentials);
  if (own) own.isAsking = false;
  if (own?.mustRestart) return response;
  if (stored && isCanceled(params)) removeEntry(ua, request, stored);
  if (response.error !== null) return response;
  ua.invalidateStoredResponses(request, response);
  if (isValidation && response.status === 304) {
    const { head } = ua.freshenStoredResponse(stored, response);
    Object.assign(stored, { varied: variedHeaders({ headerList: head.headers }, request) });
    if (hasMember(head.headers, "cache-control", "no-store")) removeEntry(ua, request, stored);
    else if (mayUseAliases(request)) noteAlias(storesFor(ua, request), stored);
    if (isOwnValidation) return response;
    ua.dropConnection(params.controller);
    return yield* readEntry(ua, params, request, stored, head);
  }
  if (stored && !sparesEntry(request, response, isValidation)) removeEntry(ua, request, stored);
  ua.storeResponse(request, response);
  shareBody(ua, params, request, response);
  return response;
}

/** If the response has gone into the cache, its fetch becomes the first of the body's readers. */
function shareBody(ua: Agent, { controller }: FetchParams, request: Request, response: Response): void {
  const stored = entryFor(ua, request);
  if (
    !stored ||
    stored !== request.cacheTransaction?.written ||
    stored.isComplete ||
    controller.exchange === null
  )
    return;
  stored.arriving = new SharedBody(controller.exchange);
  response.body = stored.arriving.join(controller, (reason) => ua.abortFetchController(controller, reason));
}

export const entries: Replacements = (base) => ({
  selectStoredResponse(ua, request) {
    const access = request.cacheTransaction?.access ?? "none";
    return access === "none" || access === "write" ? null : (entryFor(ua, request) ?? null);
  },

  /** Reading an entry can mean waiting for it, so that is left to `forwardRequest`. */
  serveFromCache: () => null,

  *forwardRequest(ua, params, request, stored, includeCredentials) {
    const mayRead = stored !== null && request.cacheTransaction?.access !== "update";
    const state = mayRead ? ua.storedResponseFreshness(stored, request) : "stale";
    if (stored && state === "stale-while-revalidate") params.request.wasServedStale = true;
    if (stored && state !== "stale") return yield* readEntry(ua, params, request, stored);
    if (request.cacheMode === "only-if-cached") return networkError("only-if-cached-miss");
    return yield* askServer(ua, params, request, stored, includeCredentials);
  },

  appendValidators(ua, request, stored) {
    if (!hasValidators(stored) || (request.method !== "GET" && request.method !== "HEAD")) return;
    base.appendValidators(ua, request, stored);
    if (!variesAlike(stored, request)) request.headerList.delete("if-modified-since");
  },

  /** Any status is kept, since going back can use it. A body that is promised and cannot come is as one that broke off. */
  isStorableResponse: (_ua, request, { status, headerList: headers }) =>
    request.method === "GET" &&
    ![206, 401, 407, 416].includes(status) &&
    !(status === 304 && request.headerList.has("range")) &&
    !(isNullBodyStatus(status) && Number(headers.get("content-length")) > 0) &&
    !hasMember(headers, "cache-control", "no-store"),

  storeResponse(ua, request, response) {
    const key = keyOf(ua, request);
    const { cacheTransaction: own } = request;
    const mayWrite = own !== undefined && own.access !== "none" && locksOf(ua, request).get(key) === own;
    if (!mayWrite || !ua.isStorableResponse(request, response))
      return ua.noteCacheWrite(request, response, null);
    const { status, statusMessage: statusText, headerList: headers, body } = response;
    const stored: StoredResponse = {
      url: entryUrl(request),
      partition: ua.networkPartitionKey(request),
      varied: variedHeaders(response, request),
      head: { status, statusText, headers: ua.headersToStore(headers) },
      body: noBytes,
      isComplete: isNullBodyStatus(status) || isRedirect(headOf(response)),
      storedAt: ua.now,
      responseDelay: response.responseDelay,
      isCleared: own.isCleared,
    };
    storesFor(ua, request).httpCache.set(key, [stored]);
    own.written = stored;
    ua.noteCacheWrite(request, response, stored);
    // A whole response to a range request is stored like any other.
    noteAlias(storesFor(ua, request), stored);
    ua.emit({
      type: "cache-stored",
      url: stored.url,
      partition: stored.partition,
      isIsolated: request.isolatedStores !== null,
    });
    if (stored.isComplete) return;
    body?.stream.observe({
      end: () => Object.assign(stored, { body: body.stream.bytes, isComplete: true }),
      fail() {
        const { length } = body.stream.bytes;
        restartValidation(ua, request, stored);
        if (length > 0 && isResumable(stored)) stored.truncatedAt = length;
        else {
          removeEntry(ua, request, stored);
          doomActiveEntry(ua, request);
        }
      },
    });
  },

  /** An entry needs its body to be read to the end, even an empty one, and CORS or a resource policy refuses before that. */
  fetchResponseHandover(ua, params, response) {
    const { request } = params;
    const written = /^cor[sp]/.test(response.error?.reason ?? "")
      ? request.cacheTransaction?.written
      : undefined;
    base.fetchResponseHandover(ua, params, response);
    if (written && !isRedirect(written.head) && !isSniffedBeforeChecks(request, written.head))
      removeEntry(ua, request, written);
  },

  /** A POST, and only for its own URL. The other methods that invalidate go through the entry itself. */
  invalidateStoredResponses(ua, request, response) {
    if (request.method !== "POST" || response.status > 399 || disablesCache(request)) return;
    locksOf(ua, request).delete(keyOf(ua, request));
    base.invalidateStoredResponses(ua, request, {
      ...response,
      headerList: response.headerList.filter(() => false),
    });
  },
});
