import type { Agent } from "../agent/agent.ts";
import type { Steps } from "../agent/threads.ts";
import { getOrCreate } from "../infra/lists.ts";
import type { Url } from "../infra/url.ts";
import { storesFor } from "../storage/stores.ts";
import { ConnectionGroup, PooledConnection } from "./connection-pool.ts";
import { type FetchParams, isCanceled } from "./records.ts";
import type { Request } from "./request.ts";

// https://fetch.spec.whatwg.org/#resolve-an-origin left out: connections, since the network has no DNS
// https://fetch.spec.whatwg.org/#record-connection-timing-info left out: connections, which take no time to set up
// https://fetch.spec.whatwg.org/#clamp-and-coarsen-connection-timing-info left out: connections, which take no time to set up

/** Requests share connections only if this is the same for them. */
connectionPartitionKey.spec = "https://fetch.spec.whatwg.org/#concept-http-network-fetch";
connectionPartitionKey.steps = "5";
export function connectionPartitionKey(ua: Agent, request: Request): string {
  return ua.determineRequestNetworkPartitionKey(request) ?? ""; // 5
}

/** The caller releases the connection. `fetchParams` is ours: the wait for a free connection ends if it is canceled. */
obtainConnection.spec = "https://fetch.spec.whatwg.org/#concept-connection-obtain";
obtainConnection.omits = "Proxies, DNS, timing and unreliable transport.";
export function* obtainConnection(
  ua: Agent,
  key: string,
  url: Url,
  credentials: boolean,
  newConnection: "no" | "yes",
  fetchParams: FetchParams,
): Steps<PooledConnection | "failure"> {
  const { request, controller } = fetchParams;
  const { connectionPool } = storesFor(ua, request);
  const groupKey = `${key} ${url.origin.serialized} ${credentials}`;
  const group = getOrCreate(connectionPool, groupKey, () => new ConnectionGroup());
  // Ours: the spec leaves the size of the pool to the user agent.
  while (!group.hasRoom(ua.settings.connectionsPerOrigin) && !isCanceled(fetchParams)) {
    group.freed.onNextFire(() => controller.changed.fire());
    yield controller.changed;
  }
  if (isCanceled(fetchParams)) return "failure";

  // Going offline has closed every connection.
  const available = ua.isOffline(request.client) ? undefined : group.available();
  // 1
  if (newConnection === "no") {
    // 1.1 left out: connections, for WebTransport
    if (available) return available.take(); // 1.2-1.3
    // 1.4 left out: connections, for WebTransport
  }
  // 2-3 left out: connections, since there are no proxies and setting up takes no time
  // 4: the one proxy is "DIRECT"
  // 4.1-4.5 left out: connections, since the network has no DNS
  const connection = ua.createConnection(group, request); // 4.6
  // 4.7
  if (connection !== "failure") {
    // Ours: a connection that was passed over makes way, so that the limit holds.
    if (available) group.connections.delete(available);
    group.connections.add(connection); // 4.8
    return connection.take(); // 4.9
  }
  return "failure"; // 5
}

/** The group stands for the key, the origin and the credentials. */
createConnection.spec = "https://fetch.spec.whatwg.org/#create-a-connection";
createConnection.omits = "Timing, TLS and HTTP/2: a connection carries one request at a time.";
export function createConnection(
  ua: Agent,
  group: ConnectionGroup,
  { client }: Request,
): PooledConnection | "failure" {
  // 1 left out: connections, which take no time to set up
  const connection = ua.isOffline(client) ? "failure" : new PooledConnection(group, 1); // 2
  // 3 left out: connections, which negotiate no protocol
  return connection; // 4
}
