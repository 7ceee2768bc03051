import type { Agent } from "../../agent/agent.ts";
import type { Environment } from "../../agent/environment.ts";
import { WebException } from "../../agent/errors.ts";
import type { Settlers } from "../../agent/host.ts";
import type { RequestInfo, RequestObject, ResponseObject } from "../../fetch/api/objects.ts";
import type { ScriptRealm } from "../../fetch/api/realm.ts";
import type { FetchController } from "../../fetch/records.ts";
import { type Request, requestWith } from "../../fetch/request.ts";
import { isOkStatus, type Response, unfiltered } from "../../fetch/response.ts";
import type { Bytes } from "../../infra/bytes.ts";
import { splitHeaderValue } from "../../infra/http-syntax.ts";
import { isHttpUrl } from "../../infra/url.ts";
import {
  type CacheBatchOperation,
  type CacheQueryOptions,
  copyResponse,
  type RequestResponseList,
} from "./records.ts";

function refused(message: string, shown = message): WebException {
  return new WebException("TypeError", "cache-refused", message).shownAs(shown);
}

function checkRequest({ urlList: [url], method }: Request): void {
  if (!isHttpUrl(url)) throw refused(`Request scheme '${url.scheme}' is unsupported`);
  if (method !== "GET") throw refused(`Request method '${method}' is unsupported`);
}

function faultOfResponse({ status, headerList }: Response): WebException | null {
  if (status === 206) return refused("Partial response (status code 206) is unsupported");
  return splitHeaderValue(headerList.get("vary") ?? "").includes("*")
    ? refused("Vary header contains *")
    : null;
}

/** Runs a batch, and then settles the promise in a task, with the number of items that it added or removed. */
function runBatch(
  ua: Agent,
  client: Environment,
  cache: RequestResponseList,
  operations: readonly CacheBatchOperation[],
  resolve: (count: number) => void,
  promise: Settlers<never>,
): void {
  let settle: () => void;
  try {
    const items = ua.batchCacheOperations(cache, operations);
    const change = operations[0]?.type ?? "put";
    for (const { request } of items)
      ua.emit({ type: "cache-api-changed", environment: client.id, url: request.urlList[0], change });
    settle = () => resolve(items.length);
  } catch (error) {
    if (!(error instanceof WebException)) throw error;
    settle = () => promise.reject(error);
  }
  ua.runtime.queueTask(client, "dom-manipulation", settle);
}

cacheAdd.spec = "https://w3c.github.io/ServiceWorker/#dom-cache-add";
export function cacheAdd(
  ua: Agent,
  client: Environment,
  cache: RequestResponseList,
  request: RequestInfo,
  promise: Settlers<undefined>,
): void {
  const requests = [request]; // 1
  ua.cacheAddAll(client, cache, requests, promise); // 2-3
}

cacheAddAll.spec = "https://w3c.github.io/ServiceWorker/#dom-cache-addall";
export function cacheAddAll(
  ua: Agent,
  client: Environment,
  cache: RequestResponseList,
  requests: readonly RequestInfo[],
  promise: Settlers<undefined>,
): void {
  // 1-2, 5.1, 5.4: as in browsers, every request is made and checked before the first is fetched
  const requestObjects = requests.map((request) => ua.constructRequest(client, request, {}));
  for (const { request } of requestObjects) checkRequest(request); // 3, 3.1-3.2, 5.2, 5.2.1-5.2.2
  const fetchControllers: FetchController[] = []; // 4
  const operations: CacheBatchOperation[] = [];
  let pending = requestObjects.length;
  let hasFailed = false;
  const reject = (error: unknown): void => {
    if (hasFailed) return;
    hasFailed = true;
    promise.reject(error);
    for (const fetchController of fetchControllers) ua.abortFetchController(fetchController, undefined);
  };
  // 6-7, 7.1-7.7, 7.3.1-7.3.6, 7.6.1-7.6.3, 7.6.3.1-7.6.3.2: these run when the last response is complete
  const store = (): void =>
    runBatch(ua, client, cache, operations, () => promise.resolve(undefined), promise);
  if (pending === 0) store();
  // 5
  for (const [index, requestObject] of requestObjects.entries()) {
    // Ours: fetching adds headers to a request, and the cache keeps it as the script gave it.
    const request = ua.cloneRequest(requestObject.request);
    // 5.5-5.7
    const controller = ua.fetchForCache(client, requestObject, {
      reject,
      resolve(response) {
        operations[index] = { type: "put", request, response };
        if (--pending === 0 && !hasFailed) store();
      },
    });
    if (controller === null) return;
    fetchControllers.push(controller);
  }
}

/** It goes through `fetch()`'s steps, as in browsers, so that the request's signal counts. */
fetchForCache.spec = "https://w3c.github.io/ServiceWorker/#dom-cache-addall";
fetchForCache.steps = "5.3, 5.6";
export function fetchForCache(
  ua: Agent,
  client: Environment,
  requestObject: RequestObject,
  responsePromise: Settlers<Response>,
): FetchController | null {
  // 5.3, 5.6: `fetch()` keeps a service worker's requests from going to a service worker
  return ua.fetchMethod(
    client,
    requestObject,
    {},
    {
      reject: (error) => responsePromise.reject(error),
      resolve({ response }) {
        const { href } = requestObject.request.urlList[0];
        // 5.6.1-5.6.4, 5.6.2.1-5.6.2.2, 5.6.2.2.1, 5.6.2.2.1.1-5.6.2.2.1.3: the caller aborts the other fetches
        const fault = isOkStatus(response.status)
          ? faultOfResponse(response)
          : refused(`its status is ${response.status}`, "Request failed");
        if (fault === null) return readInternalBody(ua, client, response, responsePromise);
        ua.warn("cache-refused", `${href}: ${fault.message}`); // Ours: the page is not told which request it was
        responsePromise.reject(fault);
      },
    },
  );
}

/** Gives a copy of the response once the model's own stream has all of its body. */
function readInternalBody(
  ua: Agent,
  client: Environment,
  response: Response,
  promise: Settlers<Response>,
): void {
  const { body } = unfiltered(response);
  if (body === null) return promise.resolve(copyResponse(response));
  ua.fullyReadBody(body, {
    destination: client,
    actor: client.label,
    processBody: (bytes) => promise.resolve(copyResponse(response, bytes)),
    processBodyError: (failure) => promise.reject(ua.fetchException(failure)),
  });
}

cachePut.spec = "https://w3c.github.io/ServiceWorker/#dom-cache-put";
export function cachePut(
  ua: Agent,
  client: Environment,
  cache: RequestResponseList,
  request: RequestInfo,
  response: ResponseObject,
  promise: Settlers<undefined>,
  realm: ScriptRealm,
): void {
  // 1-3, 3.1-3.2
  const innerRequest = (typeof request === "string" ? ua.constructRequest(client, request, {}) : request)
    .request;
  checkRequest(innerRequest); // 4
  const innerResponse = response.response; // 5
  const fault = faultOfResponse(innerResponse); // 6-7, 7.1-7.2, 7.2.1
  if (fault !== null) throw fault;
  if (ua.isBodyUnusable(response)) throw refused("Response body is already used"); // 8
  const clonedResponse = { ...innerResponse, headerList: innerResponse.headerList.clone() }; // 9: its body follows
  const clonedRequest = ua.cloneRequest(requestWith(innerRequest, { body: null }));
  // 10, 12-19, 19.1-19.2, 19.2.1-19.2.3, 19.2.3.1-19.2.3.2: these run when the body has been read
  const bodyReadPromise: Settlers<Response> = {
    reject: (error) => promise.reject(error),
    resolve(whole) {
      const operations = [{ type: "put", request: clonedRequest, response: whole } as const];
      runBatch(ua, client, cache, operations, () => promise.resolve(undefined), promise);
    },
  };
  // 11: an opaque response has no body for a script, but the cache keeps its internal one
  if (innerResponse.body === null) return readInternalBody(ua, client, clonedResponse, bodyReadPromise);
  // 11.1-11.3
  realm.readableOf(innerResponse.body).readAll(
    (bytes: Bytes) => bodyReadPromise.resolve(copyResponse(clonedResponse, bytes)),
    (error) => bodyReadPromise.reject(error),
  );
}

cacheDelete.spec = "https://w3c.github.io/ServiceWorker/#dom-cache-delete";
export function cacheDelete(
  ua: Agent,
  client: Environment,
  cache: RequestResponseList,
  request: RequestInfo,
  options: CacheQueryOptions,
  promise: Settlers<boolean>,
): void {
  const r = ua.requestOfCacheQuery(client, request, options); // 1-3, 2.1-2.2, 3.1
  if (r === null) return promise.resolve(false);
  const operations = [{ type: "delete", request: r, options } as const]; // 4-9
  // 10-13, 12.1-12.3, 12.3.1-12.3.2, 12.3.1.1-12.3.1.2
  runBatch(ua, client, cache, operations, (count) => promise.resolve(count > 0), promise);
}
