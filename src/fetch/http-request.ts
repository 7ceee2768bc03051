import type { Agent } from "../agent/agent.ts";
import type { ResponseHead, WireRequest } from "../agent/network.ts";
import type { Steps } from "../agent/threads.ts";
import { withFragment, withoutCredentials } from "../infra/url.ts";
import type { Body } from "./body.ts";
import { queueCallback } from "./callbacks.ts";
import { Exchange } from "./exchange.ts";
import { ExchangeListener } from "./exchange-listener.ts";
import { type FetchParams, isCanceled } from "./records.ts";
import { currentUrl } from "./request.ts";
import { createResponse, type Refusal, refusal } from "./response.ts";

/** Puts the request on the wire. The network then calls the other parts of this step, as things happen. */
makeHttpRequest.spec = "https://fetch.spec.whatwg.org/#concept-http-network-fetch";
makeHttpRequest.steps = "8.5";
export function makeHttpRequest(ua: Agent, fetchParams: FetchParams, includeCredentials: boolean): Exchange {
  const { request, controller } = fetchParams;
  const wire: WireRequest = {
    id: ua.nextId(),
    fetch: fetchParams.id,
    isPreflight: fetchParams.id !== controller.id,
    method: request.method,
    url: withFragment(withoutCredentials(currentUrl(request)), null),
    headers: request.headerList,
    body: request.body?.stream.bytes ?? null,
    isReused: request.isOnReusedConnection,
  };
  const exchange = new Exchange(wire.id, request, controller.changed);
  if (controller.isSuspended) exchange.suspend();
  controller.exchange = exchange;
  // Ours
  const isIsolated = request.isolatedStores !== null;
  ua.emit({ type: "request-sent", request: wire, includesCredentials: includeCredentials, isIsolated });
  ua.explainWireRequest(fetchParams, wire, includeCredentials);

  exchange.connection = ua.network.send(ua, wire, new ExchangeListener(ua, fetchParams, exchange)); // 8.5
  // 8.5.7-8.5.8 left out: connections, since no server asks for a client certificate
  return exchange;
}

receiveResponseHead.spec = "https://fetch.spec.whatwg.org/#concept-http-network-fetch";
receiveResponseHead.steps = "8.5.1-8.5.6";
export function receiveResponseHead(
  ua: Agent,
  { timingInfo }: FetchParams,
  exchange: Exchange,
  head: ResponseHead,
): void {
  timingInfo.finalNetworkResponseStartTime = ua.now; // 8.5.1
  const response = createResponse(head, null); // 8.5.2: the network gives a head whole
  response.responseDelay = ua.now - (timingInfo.finalNetworkRequestStartTime ?? ua.now); // Ours
  // 8.5.3 left out: WebDriver BiDi
  // 8.5.4-8.5.5: the network looks at the status, and gives an interim response to `processInterimResponse`
  exchange.respond(head, response); // 8.5.6
}

processInterimResponse.spec = "https://fetch.spec.whatwg.org/#concept-http-network-fetch";
processInterimResponse.steps = "8.5.5";
export function processInterimResponse(ua: Agent, fetchParams: FetchParams, head: ResponseHead): void {
  // 8.5.5
  fetchParams.timingInfo.firstInterimNetworkResponseStartTime ??= ua.now; // 8.5.5.1
  // 8.5.5.2: the network gives the 101 of a WebSocket to `receiveResponseHead`
  const { processEarlyHintsResponse } = fetchParams;
  // 8.5.5.3
  if (head.status === 103 && processEarlyHintsResponse) {
    const response = createResponse(head, null);
    queueCallback(ua, fetchParams, "early-hints", head.status, () => processEarlyHintsResponse(response));
  }
  // 8.5.5.4: the exchange goes on waiting for a head
}

/** Runs once the server has the request, whose body is one chunk of `length` bytes. */
processRequestBodySent.spec = "https://fetch.spec.whatwg.org/#concept-http-network-fetch";
processRequestBodySent.steps = "8.5.9-8.5.10";
export function processRequestBodySent(ua: Agent, fetchParams: FetchParams, length: number): void {
  const { processRequestBodyChunkLength, processRequestEndOfBody } = fetchParams;
  if (fetchParams.request.body === null) {
    // 8.5.9
    if (processRequestEndOfBody)
      queueCallback(ua, fetchParams, "request-end-of-body", null, processRequestEndOfBody);
  } else {
    // 8.5.10, 8.5.10.1
    if (isCanceled(fetchParams)) return; // 8.5.10.1.1
    // 8.5.10.1.2: the bytes went with the request
    // 8.5.10.1.3
    if (processRequestBodyChunkLength && length > 0)
      queueCallback(ua, fetchParams, "request-body-chunk", length, () =>
        processRequestBodyChunkLength(length),
      );
    // 8.5.10.2, 8.5.10.2.1: nothing has run since the check above
    // 8.5.10.2.2
    if (processRequestEndOfBody)
      queueCallback(ua, fetchParams, "request-end-of-body", null, processRequestEndOfBody);
  }
}

/** Waits for the end of a body that comes from a stream, and says why it cannot be sent, if it cannot. */
readStreamedRequestBody.spec = "https://fetch.spec.whatwg.org/#concept-http-network-fetch";
readStreamedRequestBody.steps = "8.5.10.3-8.5.10.4";
export function* readStreamedRequestBody(
  _ua: Agent,
  fetchParams: FetchParams,
  { stream }: Body,
): Steps<Refusal | null> {
  const { changed } = fetchParams.controller;
  // 8.5.10.3 left out: nothing has been sent yet, so any failure of the stream is simply a network error
  stream.observe({ end: () => changed.fire(), fail: () => changed.fire() }); // 8.5.10.4
  while (stream.state === "readable" && !isCanceled(fetchParams)) yield changed;
  return stream.state === "errored" ? refusal("upload-failed") : null;
}
