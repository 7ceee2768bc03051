import type { Protocol } from "../agent/network.ts";
import type { Signal } from "../agent/threads.ts";
import { removeItem } from "../infra/lists.ts";
import type { ConnectionTimingInfo } from "./timing-info.ts";

/** So many of the oldest waiting requests race for a free connection. Waking all of a long queue would take quadratic time. */
const CONTENDERS = 8;

/** The connections that have one network partition key, one origin, and the same use of credentials. */
export class ConnectionGroup {
  readonly key: string;
  readonly credentials: boolean;
  readonly connections: PooledConnection[] = [];
  /** What wakes each request that waits for room, oldest first. */
  #waiting: Set<Signal> | null = null;

  constructor(key: string, credentials: boolean) {
    this.key = key;
    this.credentials = credentials;
  }

  /** Whether a request can go at once, on one of these or on a new connection. */
  hasRoom(limit: number): boolean {
    return this.connections.length < limit || this.available() !== undefined;
  }

  available(): PooledConnection | undefined {
    return this.connections.find(hasRoom);
  }

  joinQueue(signal: Signal): void {
    (this.#waiting ??= new Set()).add(signal);
  }

  /** There may be room for a request that was too far back to be woken. */
  leaveQueue(signal: Signal): void {
    if (this.#waiting?.delete(signal) && this.#waiting.size >= CONTENDERS) this.wakeQueue();
  }

  wakeQueue(): void {
    if (this.#waiting === null) return;
    let left = CONTENDERS;
    for (const signal of this.#waiting) {
      signal.fire();
      if (--left === 0) break;
    }
  }
}

function hasRoom({ requests, capacity }: PooledConnection): boolean {
  return requests < capacity;
}

/** https://fetch.spec.whatwg.org/#concept-connection-pool */
export class ConnectionPool {
  readonly #byOrigin = new Map<string, ConnectionGroup[]>();

  /** Every request comes here, so it builds no string. */
  group(key: string, origin: string, credentials: boolean): ConnectionGroup {
    const groups = this.#byOrigin.get(origin);
    if (groups)
      for (const group of groups) if (group.key === key && group.credentials === credentials) return group;
    const group = new ConnectionGroup(key, credentials);
    if (groups) groups.push(group);
    else this.#byOrigin.set(origin, [group]);
    return group;
  }

  closeAll(): void {
    for (const { connections } of [...this.#byOrigin.values()].flat())
      for (const connection of [...connections]) connection.close();
  }
}

/** https://fetch.spec.whatwg.org/#concept-connection */
export class PooledConnection {
  /** How many requests it can carry at a time. */
  readonly capacity: number;
  /** Null if no route says. It then carries one request at a time. */
  readonly protocol: Protocol | null;
  readonly timingInfo: ConnectionTimingInfo;
  requests = 0;
  /** Whether a request has been sent on it. */
  wasUsed = false;
  /** When a request last ended on it. */
  idleSince: number;
  isOpen = true;
  readonly #group: ConnectionGroup;

  constructor(
    group: ConnectionGroup,
    capacity: number,
    protocol: Protocol | null,
    timingInfo: ConnectionTimingInfo,
  ) {
    this.#group = group;
    this.capacity = capacity;
    this.protocol = protocol;
    this.timingInfo = timingInfo;
    this.idleSince = timingInfo.connectionEndTime;
  }

  take(): this {
    this.requests++;
    return this;
  }

  release(now: number): void {
    this.requests--;
    this.idleSince = now;
    this.#group.wakeQueue();
  }

  /** Takes it out of the pool. */
  close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    removeItem(this.#group.connections, this);
    this.#group.wakeQueue();
  }
}
