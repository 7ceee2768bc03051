// The work that these methods do in parallel waits for nothing, so it is done at once, in the order of the calls.
import type { Agent } from "../../agent/agent.ts";
import type { Environment } from "../../agent/environment.ts";
import { WebException } from "../../agent/errors.ts";
import type { Settlers } from "../../agent/host.ts";
import { AbortSource } from "../../fetch/abort-signal.ts";
import type { RequestInfo, RequestObject, ResponseObject } from "../../fetch/api/objects.ts";
import type { Request } from "../../fetch/request.ts";
import { unfiltered } from "../../fetch/response.ts";
import { type CacheQueryOptions, copyResponse, type RequestResponseList } from "./records.ts";

cacheMatch.spec = "https://w3c.github.io/ServiceWorker/#dom-cache-match";
export function cacheMatch(
  ua: Agent,
  client: Environment,
  cache: RequestResponseList,
  request: RequestInfo,
  options: CacheQueryOptions,
  promise: Settlers<ResponseObject | undefined>, // 1, 3: the caller makes it, and returns it
): void {
  // 2, 2.1-2.2
  ua.cacheMatchAll(client, cache, request, options, {
    reject: (exception) => promise.reject(exception), // 2.3, 2.3.1
    resolve: (responses) => promise.resolve(responses[0]), // 2.4, 2.4.1, 2.4.1.1, 2.4.2, 2.4.2.1
  });
}

/** The request that a method looks for. It is null where nothing can match. */
requestOfCacheQuery.spec = "https://w3c.github.io/ServiceWorker/#dom-cache-matchall";
requestOfCacheQuery.steps = "1-2";
export function requestOfCacheQuery(
  ua: Agent,
  client: Environment,
  request: RequestInfo,
  options: CacheQueryOptions,
): Request | null {
  // 1-2, 2.1
  if (typeof request !== "string") {
    const r = request.request; // 2.1.1
    return r.method !== "GET" && !options.ignoreMethod ? null : r; // 2.1.2
  }
  return ua.constructRequest(client, request, {}).request; // 2.2, 2.2.1
}

cacheMatchAll.spec = "https://w3c.github.io/ServiceWorker/#dom-cache-matchall";
export function cacheMatchAll(
  ua: Agent,
  client: Environment,
  cache: RequestResponseList,
  request: RequestInfo | undefined,
  options: CacheQueryOptions,
  promise: Settlers<ResponseObject[]>,
): void {
  const r = request === undefined ? undefined : ua.requestOfCacheQuery(client, request, options); // 1-2
  if (r === null) return promise.resolve([]);
  // 3-5: the caller makes the promise, which knows its realm
  const requestResponses = r === undefined ? cache : ua.queryCache(r, options, cache); // 5.1-5.3, 5.2.1, 5.3.1
  const responses = requestResponses.map(({ response }) => copyResponse(response)); // 5.2.1.1, 5.3.2, 5.3.2.1
  const queue = (steps: () => void): void => ua.runtime.queueTask(client, "dom-manipulation", steps);
  // 5.4
  for (const response of responses) {
    if (response.type !== "opaque") continue;
    const blocked = ua.crossOriginResourcePolicyCheck(client.origin, client, "", unfiltered(response)); // 5.4.1
    if (blocked === null) continue;
    const error = new WebException("TypeError", blocked.reason, blocked.detail);
    return queue(() => promise.reject(error.shownAs("Failed Cross-Origin-Resource-Policy check.")));
  }
  // 5.5
  queue(() => {
    const responseList = responses.map((response) => ua.createResponseObject(response, "immutable")); // 5.5.1-5.5.2, 5.5.2.1
    promise.resolve(responseList); // 5.5.3
  });
  // 6: the caller returns the promise
}

cacheKeys.spec = "https://w3c.github.io/ServiceWorker/#dom-cache-keys";
export function cacheKeys(
  ua: Agent,
  client: Environment,
  cache: RequestResponseList,
  request: RequestInfo | undefined,
  options: CacheQueryOptions,
  promise: Settlers<RequestObject[]>,
): void {
  const r = request === undefined ? undefined : ua.requestOfCacheQuery(client, request, options); // 1-2, 2.1-2.2, 2.1.1-2.1.2, 2.2.1
  if (r === null) return promise.resolve([]);
  // 3-5: the caller makes the promise, which knows its realm
  const requestResponses = r === undefined ? cache : ua.queryCache(r, options, cache); // 5.1-5.3, 5.2.1, 5.3.1
  const requests = requestResponses.map((item) => ua.cloneRequest(item.request)); // 5.2.1.1, 5.3.2, 5.3.2.1
  // 5.4
  ua.runtime.queueTask(client, "dom-manipulation", () => {
    // 5.4.1-5.4.2, 5.4.2.1
    const requestList = requests.map((each) => ua.createRequestObject(each, "immutable", new AbortSource()));
    promise.resolve(requestList); // 5.4.3
  });
  // 6: the caller returns the promise
}
