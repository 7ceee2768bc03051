import type { Agent } from "../agent/agent.ts";
import type { Environment } from "../agent/environment.ts";
import type { Steps } from "../agent/threads.ts";
import { bodyFromStream } from "./body.ts";
import type { Exchange } from "./exchange.ts";
import { type FetchParams, isCanceled } from "./records.ts";
import { currentUrl, type Request } from "./request.ts";
import { headOf, networkError, type Refusal, type Response, refusal } from "./response.ts";

httpNetworkFetch.spec = "https://fetch.spec.whatwg.org/#concept-http-network-fetch";
httpNetworkFetch.omits =
  "Client certificates and backpressure. Only the live network undoes content codings. The upload ends before the response starts.";
export function* httpNetworkFetch(
  ua: Agent,
  fetchParams: FetchParams,
  includeCredentials = false,
  forceNewConnection = false,
): Steps<Response> {
  const { request, controller } = fetchParams; // 1
  if (ua.isOffline(request.client)) return networkError("offline"); // 2
  let response: Response | null = null; // 3
  const { timingInfo } = fetchParams; // 4
  const networkPartitionKey = ua.connectionPartitionKey(request); // 5
  const newConnection = forceNewConnection ? "yes" : "no"; // 6
  const url = currentUrl(request);
  let exchange: Exchange;
  // Ours: HTTP has the request sent again if a connection turns out to be stale.
  for (;;) {
    // 7: no request has the mode webtransport
    const connection = yield* request.mode === "websocket"
      ? ua.obtainWebSocketConnection(url, fetchParams)
      : ua.obtainConnection(networkPartitionKey, url, includeCredentials, newConnection, fetchParams);
    // Ours: a request gets no connection if it is canceled while it waits for one.
    if (connection === "failure" && !ua.isOffline(request.client))
      return ua.appropriateNetworkError(fetchParams);
    // 8
    if (connection === "failure") return networkError("offline"); // 8.1
    // Ours
    if (connection.timingInfo.connectionEndTime > ua.now)
      yield* ua.awaitConnectionReady(fetchParams, connection);
    // 8.2
    timingInfo.finalConnectionTimingInfo = ua.clampConnectionTimingInfo(
      connection.timingInfo,
      timingInfo.postRedirectStartTime,
    );
    let refused: Refusal | null = null;
    if (request.body?.source === null) {
      // 8.3: a secure server that does not say which it has is taken to have HTTP/2
      if (url.scheme === "http" || connection.protocol === "http/1.1") refused = refusal("stream-needs-h2");
      // 8.5.10.3-8.5.10.4: the network takes a body whole, so a stream is read first
      else refused = yield* ua.readStreamedRequestBody(fetchParams, request.body);
    }
    if (ua.isOffline(request.client)) refused ??= refusal("offline");
    if (refused !== null || isCanceled(fetchParams)) {
      ua.releaseConnection(connection, null);
      return refused ? networkError(refused) : ua.appropriateNetworkError(fetchParams);
    }
    timingInfo.finalNetworkRequestStartTime = ua.now; // 8.4
    // Ours
    request.isOnReusedConnection = connection.wasUsed;
    connection.wasUsed = true;
    const sent = ua.makeHttpRequest(fetchParams, includeCredentials); // 8.5
    sent.onClose(() => ua.releaseConnection(connection, sent));
    while (sent.response === null && sent.failure === null && !isCanceled(fetchParams))
      yield controller.changed;
    // Ours: whatever the answer to a handshake is, the next WebSocket may connect.
    if (request.mode === "websocket") connection.close();
    exchange = sent;
    if (
      !ua.mayRepeatRequest(request) ||
      isCanceled(fetchParams) ||
      !ua.repeatsRequest(fetchParams, connection, sent)
    )
      break;
  }
  response = exchange.response;

  // 9, 9.1: `cancelTransfer` has hung up already
  if (isCanceled(fetchParams)) return ua.appropriateNetworkError(fetchParams); // 9.2
  if (response === null) return networkError(exchange.failure ?? "connection-failed");
  ua.emit({ type: "response-received", request: exchange.id, head: headOf(response) }); // Ours

  const { stream } = exchange; // 10-11: the stream is its own buffer, and may have bytes by now
  // 12 left out: the stream is pushed to and has no limit, so nothing pulls
  stream.onCancel = (reason) => ua.abortFetchController(controller, reason); // 13-14
  response.body = bodyFromStream(stream); // 15
  // 16 left out: WebDriver BiDi
  ua.processResponseHeaders(request, response, includeCredentials); // 17
  // 18, 18.1, 18.1.1: the network calls `receiveBodyBytes` for each chunk, until `cancelTransfer` hangs up
  // Ours: Clear-Site-Data can end the fetch's own page.
  if (isCanceled(fetchParams)) return ua.appropriateNetworkError(fetchParams);
  return response; // 19
}

isOffline.spec = "https://fetch.spec.whatwg.org/#is-offline";
export function isOffline(ua: Agent, _environment: Environment | null): boolean {
  return !ua.online;
}

/** What a response changes in the browser as soon as it comes off the network. Other specs add the first and the last. */
processResponseHeaders.spec = "https://fetch.spec.whatwg.org/#concept-http-network-fetch";
processResponseHeaders.steps = "17";
export function processResponseHeaders(
  ua: Agent,
  request: Request,
  response: Response,
  includeCredentials: boolean,
): void {
  ua.noteStrictTransportSecurity(request, response);
  // 17
  if (includeCredentials) ua.storeResponseCookies(request, response);
  else if (response.headerList.has("set-cookie")) ua.explainIgnoredCookies(request, response);
  ua.processClearSiteData(request, response, includeCredentials); // Ours
}
