import { Signal } from "../agent/threads.ts";
import type { Exchange } from "./exchange.ts";

/** The connections that have one network partition key, one origin, and the same use of credentials. */
export class ConnectionGroup {
  readonly connections = new Set<PooledConnection>();
  /** Fires when one of them has room for another request. */
  readonly freed = new Signal();

  /** Whether a request can go at once, on one of these or on a new connection. */
  hasRoom(limit: number): boolean {
    return this.connections.size < limit || this.available() !== undefined;
  }

  available(): PooledConnection | undefined {
    return [...this.connections].find(({ requests, capacity }) => requests < capacity);
  }
}

/** https://fetch.spec.whatwg.org/#concept-connection */
export class PooledConnection {
  /** How many requests it can carry at a time. */
  readonly capacity: number;
  requests = 0;
  readonly #group: ConnectionGroup;

  constructor(group: ConnectionGroup, capacity: number) {
    this.#group = group;
    this.capacity = capacity;
  }

  take(): this {
    this.requests++;
    return this;
  }

  release(): void {
    this.requests--;
    this.#group.freed.fire();
  }

  /** A connection is busy until its response ends or the browser hangs up, even if nobody is listening. */
  releaseAfter(exchange: Exchange): void {
    exchange.onClose(() => this.release());
  }
}
