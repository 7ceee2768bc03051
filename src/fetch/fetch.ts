import type { Agent } from "../agent/agent.ts";
import { assertSpec } from "../agent/errors.ts";
import { isSameOrigin } from "../infra/origin.ts";
import { isHttpUrl } from "../infra/url.ts";
import {
  createFetchParams,
  type FetchCallbacks,
  type FetchController,
  type FetchParams,
  fetchActor,
  type TaskDestination,
} from "./records.ts";
import type { Request } from "./request.ts";
import type { Response } from "./response.ts";
import { createTimingInfo } from "./timing-info.ts";

/** The spec's optional parameters are the members of `callbacks`. */
fetch.spec = "https://fetch.spec.whatwg.org/#concept-fetch";
fetch.omits = "Accept-Language, priorities and WebDriver BiDi.";
export function fetch(ua: Agent, request: Request, callbacks: FetchCallbacks = {}): FetchController {
  // 1
  assertSpec(
    request.mode === "navigate" || !callbacks.processEarlyHintsResponse,
    "Only a navigation can process early hints",
    "https://fetch.spec.whatwg.org/#concept-fetch",
  );
  let taskDestination: TaskDestination | null = null; // 2
  // 3 left out: the clock is virtual, so no time is coarsened
  // 4 left out: `createRequest` has populated it from its client already
  if (request.client !== null) taskDestination = request.client; // 5, 5.1
  // 5.2 left out: no time is coarsened
  if (callbacks.useParallelQueue) taskDestination = ua.runtime.newParallelQueue(fetchActor(request)); // 6
  const timingInfo = createTimingInfo(ua.now); // 7
  timingInfo.renderBlocking = request.renderBlocking; // 7
  const fetchParams = createFetchParams(ua.nextId(), request, timingInfo, callbacks, taskDestination); // 8
  // Ours
  request.fetch = fetchParams.id;
  logStart(ua, fetchParams);
  // 9 left out: a request's body is never a bare byte sequence
  // 10 left out: WebDriver BiDi
  ua.usePreloadedResource(fetchParams); // 11
  // Ours
  if (ua.settings.memoryCache && fetchParams.preloadedResponseCandidate === null)
    ua.consultMemoryCache(fetchParams);
  if (ua.settings.staleOnRevisit && request.cacheMode === "default" && ua.isForRevisitedPage(request))
    request.cacheMode = "force-cache";
  // 12
  if (!request.headerList.has("accept")) {
    const value = ua.defaultAcceptValue(request); // 12.1-12.3
    request.headerList.append("Accept", value); // 12.4
  }
  // 13 left out: WebDriver BiDi
  // 14 left out: only a live network sends Accept-Language, and adds it itself
  // 15 left out: a request's priority changes nothing in the model
  ua.addFetchRecord(fetchParams); // 16
  ua.runtime.begin(fetchActor(request), "fetch", ua.mainFetch(fetchParams)); // 17
  return fetchParams.controller; // 18
}

function logStart(ua: Agent, { id, request, taskDestination }: FetchParams): void {
  ua.emit({
    type: "fetch-started",
    fetch: id,
    client: request.client?.id ?? null,
    source: request.source,
    record: request.record,
    method: request.method,
    url: request.urlList[0],
    origin: request.origin,
    destination: request.destination,
    mode: request.mode,
    credentials: request.credentialsMode,
    referrerPolicy: request.referrerPolicy || request.policyContainer.referrerPolicy,
    initiator: request.initiator,
    initiatorType: request.initiatorType,
    keepalive: request.keepalive,
    isPreload: request.isPreload,
    passedOn: request.passedOn?.fetch,
    body: request.body?.source ?? null,
    bodyLength: request.body?.length ?? null,
    onParallelQueue: taskDestination?.kind === "parallel-queue",
  });
}

usePreloadedResource.spec = "https://fetch.spec.whatwg.org/#concept-fetch";
usePreloadedResource.steps = "11";
export function usePreloadedResource(ua: Agent, fetchParams: FetchParams): void {
  const { request } = fetchParams;
  const { client } = request;
  // 11 erratum: keepalive-takes-preload. That condition and the one on headers are in `preloadServes`
  if (!client?.document?.preloads) return;
  if (!isHttpUrl(request.urlList[0]) || request.method !== "GET") return;
  if (request.mode === "navigate" || request.mode === "websocket") return;
  // 11.1
  assertSpec(
    isSameOrigin(request.origin, client.origin),
    "A request that may take a preload has its client's origin",
    "https://fetch.spec.whatwg.org/#concept-fetch",
  );
  // 11.2
  const onPreloadedResponseAvailable = (response: Response): void =>
    ua.setPreloadedResponseCandidate(fetchParams, response);
  const foundPreloadedResource = ua.consumePreloadedResource(request, onPreloadedResponseAvailable); // 11.3
  if (foundPreloadedResource) fetchParams.preloadedResponseCandidate ??= "pending"; // 11.4
}

setPreloadedResponseCandidate.spec = "https://fetch.spec.whatwg.org/#concept-fetch";
setPreloadedResponseCandidate.steps = "11.2";
export function setPreloadedResponseCandidate(
  _ua: Agent,
  fetchParams: FetchParams,
  response: Response,
): void {
  const { request, controller } = fetchParams;
  fetchParams.preloadedResponseCandidate = response; // 11.2
  // Ours: a redirect that the response took to another origin taints this request too.
  if (response.urlList.some(({ origin }) => !isSameOrigin(origin, request.origin)))
    request.responseTainting = request.mode === "cors" ? "cors" : "opaque";
  controller.changed.fire();
}

defaultAcceptValue.spec = "https://fetch.spec.whatwg.org/#concept-fetch";
defaultAcceptValue.steps = "12.1-12.3";
export function defaultAcceptValue(ua: Agent, request: Request): string {
  let value = "*/*"; // 12.1
  if (request.initiator === "prefetch") {
    value = ua.constants.documentAccept; // 12.2
  } else {
    // 12.3
    switch (request.destination) {
      case "document":
      case "frame":
      case "iframe":
        value = ua.constants.documentAccept; // 12.3.1
        break;
      case "image":
        value = "image/png,image/svg+xml,image/*;q=0.8,*/*;q=0.5"; // 12.3.2
        break;
      case "json":
        value = "application/json,*/*;q=0.5"; // 12.3.3
        break;
      case "style":
        value = "text/css,*/*;q=0.1"; // 12.3.4
        break;
      case "text":
        value = "text/plain,*/*;q=0.5"; // 12.3.5
        break;
      default:
    }
  }
  return value;
}

/** `actor` and `kind` are ours: they name the task in schedule keys. */
queueFetchTask.spec = "https://fetch.spec.whatwg.org/#queue-a-fetch-task";
export function queueFetchTask(
  ua: Agent,
  algorithm: () => void,
  taskDestination: TaskDestination | null,
  actor: string,
  kind: string,
): void {
  // Ours: a fetch that has no client has no destination, and its tasks are the agent's own.
  if (taskDestination === null) return ua.runtime.soon(actor, kind, algorithm);
  if (taskDestination.kind === "parallel-queue")
    ua.runtime.enqueue(taskDestination, kind, algorithm); // 1
  else ua.runtime.queueTask(taskDestination, "networking", algorithm, actor, kind); // 2
}
