import type { Agent } from "../agent/agent.ts";
import { apiBaseUrl, type Environment } from "../agent/environment.ts";
import type { Steps } from "../agent/threads.ts";
import { isSameOrigin } from "../infra/origin.ts";
import { isHttpUrl, parseUrl, type Url } from "../infra/url.ts";
import { storesFor } from "../storage/stores.ts";
import { type ConnectionGroup, PooledConnection } from "./connection-pool.ts";
import type { Exchange } from "./exchange.ts";
import { type FetchParams, isCanceled } from "./records.ts";
import { createRequest, currentUrl, type Request } from "./request.ts";
import { type Refusal, refusal } from "./response.ts";
import type { ConnectionTimingInfo } from "./timing-info.ts";

// https://fetch.spec.whatwg.org/#resolve-an-origin left out: connections, since the network has no DNS

/** Requests share connections only if this is the same for them. */
connectionPartitionKey.spec = "https://fetch.spec.whatwg.org/#concept-http-network-fetch";
connectionPartitionKey.steps = "5";
export function connectionPartitionKey(ua: Agent, request: Request): string | null {
  return ua.determineRequestNetworkPartitionKey(request); // 5
}

/** How many connections one group may have. The spec leaves that to the user agent. */
connectionLimit.spec = "https://httpwg.org/specs/rfc9112.html#persistent.concurrency";
export function connectionLimit(ua: Agent, url: Url): number {
  const { protocol } = ua.network.serverAt(url);
  const { connectionsPerOrigin } = ua.settings;
  if (protocol === "h2") return 1;
  return protocol === null || Number.isFinite(connectionsPerOrigin)
    ? connectionsPerOrigin
    : ua.constants.http1Connections;
}

/** The caller releases the connection. `fetchParams` is ours: the wait for a free connection ends if it is canceled. */
obtainConnection.spec = "https://fetch.spec.whatwg.org/#concept-connection-obtain";
obtainConnection.omits = "Proxies, DNS, unreliable transport, and the priorities of waiting requests.";
export function* obtainConnection(
  ua: Agent,
  key: string | null,
  url: Url,
  credentials: boolean,
  newConnection: "no" | "yes",
  fetchParams: FetchParams,
): Steps<PooledConnection | "failure"> {
  const group = storesFor(ua, fetchParams.request).connectionPool.group(
    key ?? "",
    url.origin.serialized,
    credentials,
  );
  // Ours
  let available = ua.findAvailableConnection(group);
  if (!available && group.connections.length > 0 && !group.hasRoom(ua.connectionLimit(url))) {
    yield* ua.awaitFreeConnection(fetchParams, group, ua.connectionLimit(url));
    available = ua.findAvailableConnection(group);
  }
  if (isCanceled(fetchParams)) return "failure";
  // 1
  if (newConnection === "no") {
    // 1.1 left out: connections, for WebTransport
    if (available) return available.take(); // 1.2-1.3
    // 1.4 left out: connections, for WebTransport
  }
  // 2 left out: connections, since there are no proxies
  // 3, 4: the one proxy is "DIRECT", and `createConnection` makes the timing info
  // 4.1-4.5 left out: connections, since the network has no DNS
  const connection = ua.createConnection(group, url, fetchParams.request); // 4.6
  // 4.7
  if (connection !== "failure") {
    // Ours: a connection that was passed over makes way, so that the limit holds.
    available?.close();
    group.connections.push(connection); // 4.8: at once, so that it counts while it is being set up
    connection.take(); // Ours
    return connection; // 4.9
  }
  return "failure"; // 5
}

/** A connection that has been idle for too long is closed first. */
findAvailableConnection.spec = "https://httpwg.org/specs/rfc9112.html#persistent.failures";
export function findAvailableConnection(ua: Agent, group: ConnectionGroup): PooledConnection | undefined {
  for (let connection = group.available(); connection; connection = group.available()) {
    if (connection.requests > 0 || ua.now - connection.idleSince < ua.constants.idleConnectionLifetime)
      return connection;
    connection.close();
  }
  return undefined;
}

awaitFreeConnection.spec = "https://httpwg.org/specs/rfc9112.html#persistent.concurrency";
export function* awaitFreeConnection(
  ua: Agent,
  fetchParams: FetchParams,
  group: ConnectionGroup,
  limit: number,
): Steps {
  const { changed } = fetchParams.controller;
  explain(ua, fetchParams, "connection-awaited", refusal("connection-limit", `the limit is ${limit}`));
  group.joinQueue(changed);
  while (!group.hasRoom(limit) && !isCanceled(fetchParams)) yield changed;
  group.leaveQueue(changed);
}

/** Opens a connection ahead of need. `crossOrigin` is the link's attribute. */
preconnect.spec = "https://html.spec.whatwg.org/multipage/links.html#preconnect";
export function preconnect(ua: Agent, client: Environment, href: string, crossOrigin: string | null): void {
  const url = parseUrl(href, apiBaseUrl(client));
  if (url === null || !isHttpUrl(url)) return;
  const isAnonymous = crossOrigin !== null && crossOrigin.toLowerCase() !== "use-credentials";
  const credentials = !isAnonymous || isSameOrigin(url.origin, client.origin);
  const request = createRequest(url, client);
  const group = ua.stores.connectionPool.group(
    ua.connectionPartitionKey(request) ?? "",
    url.origin.serialized,
    credentials,
  );
  if (ua.findAvailableConnection(group) || group.connections.length > 0) return;
  const connection = ua.createConnection(group, url, request);
  if (connection !== "failure") group.connections.push(connection);
}

/** A WebSocket shares no connection, and only one at a time may be connecting to a host and port. */
obtainWebSocketConnection.spec = "https://websockets.spec.whatwg.org/#concept-websocket-connection-obtain";
export function* obtainWebSocketConnection(
  ua: Agent,
  url: Url,
  fetchParams: FetchParams,
): Steps<PooledConnection | "failure"> {
  const connecting = ua.stores.connectionPool.group("websocket", url.origin.serialized, true);
  if (!connecting.hasRoom(1)) yield* ua.awaitFreeConnection(fetchParams, connecting, 1);
  // One that was given up before its handshake serves no other socket.
  connecting.available()?.close();
  const connection = isCanceled(fetchParams)
    ? "failure"
    : ua.createConnection(connecting, url, fetchParams.request);
  if (connection !== "failure") connecting.connections.push(connection.take());
  return connection;
}

/** The group stands for the key, the origin and the credentials. The connection is ready at its end time. */
createConnection.spec = "https://fetch.spec.whatwg.org/#create-a-connection";
createConnection.omits = "TLS, and the sharing of an HTTP/2 connection by several hosts.";
export function createConnection(
  ua: Agent,
  group: ConnectionGroup,
  url: Url,
  { client, mode }: Request,
): PooledConnection | "failure" {
  const protocol = mode === "websocket" ? "http/1.1" : ua.network.serverAt(url).protocol;
  const capacity = protocol === "h2" ? ua.constants.http2Streams : 1;
  const timingInfo = ua.recordConnectionTimingInfo(url, ua.now); // 1
  if (ua.isOffline(client)) return "failure";
  const connection = new PooledConnection(group, capacity, protocol, timingInfo); // 2
  timingInfo.alpnNegotiatedProtocol = protocol ?? "http/1.1"; // 3
  return connection; // 4
}

/** All of a route's `connectDelay` counts as the handshakes of TCP and TLS, which begin together. */
recordConnectionTimingInfo.spec = "https://fetch.spec.whatwg.org/#record-connection-timing-info";
export function recordConnectionTimingInfo(ua: Agent, url: Url, startTime: number): ConnectionTimingInfo {
  return {
    domainLookupStartTime: startTime,
    domainLookupEndTime: startTime,
    connectionStartTime: startTime,
    connectionEndTime: startTime + ua.network.serverAt(url).connectDelay,
    secureConnectionStartTime: url.scheme === "https" ? startTime : null,
    alpnNegotiatedProtocol: "",
  };
}

clampConnectionTimingInfo.spec = "https://fetch.spec.whatwg.org/#clamp-and-coarsen-connection-timing-info";
export function clampConnectionTimingInfo(
  _ua: Agent,
  timingInfo: ConnectionTimingInfo,
  defaultStartTime: number,
): ConnectionTimingInfo {
  // 1 erratum: a connection without TLS has no secure start time, even when it is reused
  if (timingInfo.connectionStartTime < defaultStartTime) {
    return {
      domainLookupStartTime: defaultStartTime,
      domainLookupEndTime: defaultStartTime,
      connectionStartTime: defaultStartTime,
      connectionEndTime: defaultStartTime,
      secureConnectionStartTime: timingInfo.secureConnectionStartTime === null ? null : defaultStartTime,
      alpnNegotiatedProtocol: timingInfo.alpnNegotiatedProtocol,
    };
  }
  return timingInfo; // 2 erratum: the text gives the end time for the secure start time. No time is coarsened
}

/** Waits until a connection has been set up, or has closed. */
awaitConnectionReady.spec = "https://httpwg.org/specs/rfc9112.html#persistent.establishment";
export function* awaitConnectionReady(
  ua: Agent,
  fetchParams: FetchParams,
  connection: PooledConnection,
): Steps {
  const [{ changed }, readyAt] = [fetchParams.controller, connection.timingInfo.connectionEndTime];
  explain(ua, fetchParams, "connection-awaited", refusal("connection-opening", `${readyAt - ua.now} ms`));
  const timer = ua.runtime.startTimer(readyAt - ua.now, () => changed.fire());
  while (ua.now < readyAt && !isCanceled(fetchParams)) yield changed;
  timer.fire = null;
}

/** Runs once the response has ended or the browser has hung up, even if nobody is listening. */
releaseConnection.spec = "https://httpwg.org/specs/rfc9112.html#persistent.connections";
export function releaseConnection(ua: Agent, connection: PooledConnection, exchange: Exchange | null): void {
  const isSpent =
    connection.protocol === "h2"
      ? exchange?.failure?.reason === "connection-dropped"
      : exchange !== null &&
        (!exchange.isWhole || exchange.head?.headers.members("connection")?.some(isClose));
  if (isSpent) connection.close();
  connection.release(ua.now);
}

/**
 * A server may close an idle connection just as a request goes out on it, so browsers send that request again,
 * whatever its method. It says whether this one must be, and then gives its connection up.
 */
repeatsRequest.spec = "https://httpwg.org/specs/rfc9112.html#persistent.retrying.requests";
export function repeatsRequest(
  ua: Agent,
  fetchParams: FetchParams,
  connection: PooledConnection,
  { head, failure }: Exchange,
): boolean {
  const hasTimedOut = head?.status === 408 && connection.protocol !== "h2";
  if (!hasTimedOut && failure?.reason !== "connection-dropped") return false;
  explain(
    ua,
    fetchParams,
    "request-repeated",
    refusal("connection-stale", hasTimedOut ? "it answered 408" : ""),
  );
  connection.close();
  ua.dropConnection(fetchParams.controller);
  return true;
}

/** A new connection cannot have been stale. */
mayRepeatRequest.spec = "https://httpwg.org/specs/rfc9112.html#persistent.retrying.requests";
export function mayRepeatRequest(_ua: Agent, request: Request): boolean {
  return request.isOnReusedConnection;
}

function isClose(option: string): boolean {
  return option.toLowerCase() === "close";
}

function explain(
  ua: Agent,
  { id, request }: FetchParams,
  what: "connection-awaited" | "request-repeated",
  why: Refusal,
): void {
  ua.emit({ type: "explanation", what, fetch: id, url: currentUrl(request), ...why });
}
