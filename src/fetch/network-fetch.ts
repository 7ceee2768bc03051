import type { Agent } from "../agent/agent.ts";
import type { Environment } from "../agent/environment.ts";
import type { Steps } from "../agent/threads.ts";
import { bodyFromStream } from "./body.ts";
import type { PooledConnection } from "./connection-pool.ts";
import { type FetchParams, isCanceled } from "./records.ts";
import { currentUrl, type Request } from "./request.ts";
import { headOf, networkError, type Refusal, type Response, refusal } from "./response.ts";

httpNetworkFetch.spec = "https://fetch.spec.whatwg.org/#concept-http-network-fetch";
httpNetworkFetch.omits =
  "Connection timing, client certificates and backpressure. Only the live network undoes content codings. The upload ends before the response starts.";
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
  let connection: PooledConnection | "failure" | null = null;
  // Ours: without a limit no request waits for another, so no pool is kept.
  if (ua.settings.connectionsPerOrigin !== Number.POSITIVE_INFINITY && request.mode !== "websocket") {
    const networkPartitionKey = ua.connectionPartitionKey(request); // 5
    const newConnection = forceNewConnection ? "yes" : "no"; // 6
    // 7: a WebSocket has a connection of its own, and no request has the mode webtransport
    connection = yield* ua.obtainConnection(
      networkPartitionKey,
      currentUrl(request),
      includeCredentials,
      newConnection,
      fetchParams,
    );
  }

  // 8
  if (connection === "failure") return connectionFailure(ua, fetchParams); // 8.1
  // 8.2 left out: connections, which take no time to set up
  let refused: Refusal | null = null;
  if (request.body?.source === null) {
    // 8.3: plain HTTP is the one case in which the connection is known to be HTTP/1.x
    if (currentUrl(request).scheme === "http") refused = refusal("stream-needs-h2");
    // 8.5.10.3-8.5.10.4: the network takes a body whole, so a stream is read first
    else refused = yield* ua.readStreamedRequestBody(fetchParams, request.body);
  }
  if (refused !== null || isCanceled(fetchParams)) {
    connection?.release();
    return refused ? networkError(refused) : ua.appropriateNetworkError(fetchParams);
  }
  timingInfo.finalNetworkRequestStartTime = ua.now; // 8.4
  const exchange = ua.makeHttpRequest(fetchParams, includeCredentials); // 8.5
  connection?.releaseAfter(exchange);
  while (exchange.response === null && exchange.failure === null && !isCanceled(fetchParams))
    yield controller.changed;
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

/** A request gets no connection if it is canceled, or the browser goes offline, while it waits for one. */
function connectionFailure(ua: Agent, fetchParams: FetchParams): Response {
  return ua.isOffline(fetchParams.request.client)
    ? networkError("offline")
    : ua.appropriateNetworkError(fetchParams);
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
