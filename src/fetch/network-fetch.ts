import type { Agent } from "../agent/agent.ts";
import type { ResponseHead, WireRequest } from "../agent/network.ts";
import type { Steps } from "../agent/threads.ts";
import { withFragment, withoutCredentials } from "../infra/url.ts";
import { type Body, bodyFromStream } from "./body.ts";
import { queueCallback } from "./callbacks.ts";
import { Exchange } from "./exchange.ts";
import { type FetchParams, isCanceled } from "./records.ts";
import { currentUrl, type Request } from "./request.ts";
import { createResponse, networkError, type Response } from "./response.ts";

httpNetworkFetch.spec = "https://fetch.spec.whatwg.org/#concept-http-network-fetch";
httpNetworkFetch.omits =
  "Connections and their timing, and client certificates. Only the live network undoes content codings. The upload ends before the response starts, and an upload stream's AbortError is a failure like any other.";
export function* httpNetworkFetch(
  ua: Agent,
  params: FetchParams,
  request: Request,
  includeCredentials: boolean,
): Steps<Response> {
  if (!ua.online) return networkError("offline");
  if (request.body?.source === null) {
    if (currentUrl(request).scheme === "http") return networkError("stream-needs-h2");
    yield* awaitStreamedBody(params, request.body);
    if (request.body.stream.state === "errored") return networkError("upload-failed");
  }
  if (isCanceled(params)) return ua.appropriateNetworkError(params);
  const exchange = ua.makeHttpRequest(params, request, includeCredentials);
  while (exchange.head === null && exchange.failure === null && !isCanceled(params))
    yield params.controller.changed;
  if (isCanceled(params)) return ua.appropriateNetworkError(params);
  if (exchange.head === null)
    return networkError(exchange.refusal ?? exchange.failure ?? "connection-failed");
  ua.emit({ type: "response-received", request: exchange.id, head: exchange.head });
  const response = receiveResponse(ua, params, exchange, exchange.head);
  ua.processResponseHeaders(request, response, includeCredentials);
  return isCanceled(params) ? ua.appropriateNetworkError(params) : response;
}

function* awaitStreamedBody(params: FetchParams, { stream }: Body): Steps {
  const { changed } = params.controller;
  stream.observe({ end: () => changed.fire(), fail: () => changed.fire() });
  while (stream.state === "readable" && !isCanceled(params)) yield changed;
}

function receiveResponse(
  ua: Agent,
  { controller, timingInfo }: FetchParams,
  { stream }: Exchange,
  head: ResponseHead,
): Response {
  const response = createResponse(head, bodyFromStream(stream));
  const { bodyInfo } = response;
  timingInfo.finalNetworkResponseStartTime = ua.now;
  response.responseDelay = ua.now - (timingInfo.finalNetworkRequestStartTime ?? ua.now);
  stream.onCancel = (reason) => ua.abortFetchController(controller, reason);
  stream.observe({
    chunk({ length }) {
      bodyInfo.encodedSize += length;
      bodyInfo.decodedSize += length;
    },
  });
  return response;
}

makeHttpRequest.spec = "https://fetch.spec.whatwg.org/#concept-http-network-fetch";
export function makeHttpRequest(
  ua: Agent,
  params: FetchParams,
  request: Request,
  includeCredentials: boolean,
): Exchange {
  const { controller } = params;
  const wire: WireRequest = {
    id: ua.nextId(),
    fetch: params.id,
    isPreflight: params.id !== controller.id,
    method: request.method,
    url: withFragment(withoutCredentials(currentUrl(request)), null),
    headers: request.headerList,
    body: request.body?.stream.bytes ?? null,
  };
  const exchange = new Exchange(wire.id, request, controller.changed, {
    uploaded: () => ua.processRequestBodySent(params, wire.body?.length ?? 0),
    interim: (head) => ua.processInterimResponse(params, head),
  });
  if (controller.isSuspended) exchange.suspend();
  controller.exchange = exchange;
  params.timingInfo.finalNetworkRequestStartTime = ua.now;
  const isIsolated = request.isolatedStores !== null;
  ua.emit({ type: "request-sent", request: wire, includesCredentials: includeCredentials, isIsolated });
  ua.explainWireRequest(params, request, wire, includeCredentials);
  exchange.connection = ua.network.send(ua, wire, exchange);
  return exchange;
}

processRequestBodySent.spec = "https://fetch.spec.whatwg.org/#concept-http-network-fetch";
export function processRequestBodySent(ua: Agent, params: FetchParams, length: number): void {
  const { processRequestBodyChunkLength: onChunk, processRequestEndOfBody: onEnd } = params.callbacks;
  if (onChunk && length > 0) queueCallback(ua, params, "request-body-chunk", length, () => onChunk(length));
  if (onEnd) queueCallback(ua, params, "request-end-of-body", null, onEnd);
}

processInterimResponse.spec = "https://fetch.spec.whatwg.org/#concept-http-network-fetch";
export function processInterimResponse(ua: Agent, params: FetchParams, head: ResponseHead): void {
  params.timingInfo.firstInterimNetworkResponseStartTime ??= ua.now;
  const onHints = params.callbacks.processEarlyHintsResponse;
  if (head.status !== 103 || !onHints) return;
  queueCallback(ua, params, "early-hints", head.status, () => onHints(createResponse(head, null)));
}

/** What a response changes in the browser as soon as it comes off the network, in this order. */
processResponseHeaders.spec = "https://fetch.spec.whatwg.org/#concept-http-network-fetch";
export function processResponseHeaders(
  ua: Agent,
  request: Request,
  response: Response,
  includeCredentials: boolean,
): void {
  ua.noteStrictTransportSecurity(request, response);
  if (includeCredentials) ua.storeResponseCookies(request, response);
  else if (response.headerList.has("set-cookie")) ua.explainIgnoredCookies(request, response);
  ua.processClearSiteData(request, response, includeCredentials);
}
