/**
 * fake-indexeddb does the work of object stores, indexes, cursors and keys. It would run transactions and open
 * databases on Node's timers and promises, so that part is ours. These are the members that we use, some of them private.
 */
import * as library from "fake-indexeddb";

export type KeyPath = string | string[];
export type Mode = "readonly" | "readwrite" | "versionchange";

export interface EngineRequest {
  readyState: "pending" | "done";
  result: unknown;
  error: Error | null;
  /** Null for the library's own work, such as filling a new index, and for a request to open a database. */
  source: object | null;
  transaction: EngineTransaction | null;
}

export interface EngineStore {
  createIndex(name: string, keyPath: KeyPath): void;
  add(value: unknown, key: unknown): void;
}

export interface EngineTransaction {
  _state: "active" | "inactive" | "committing" | "finished";
  readonly _scope: Set<string>;
  readonly _requests: { readonly operation: () => unknown; readonly request: EngineRequest }[];
  readonly _rollbackLog: (() => void)[];
  readonly mode: Mode;
  error: Error | null;
  objectStore(name: string): EngineStore;
  _abort(errorName: string | null): void;
}

export interface EngineDatabase {
  readonly name: string;
  version: number;
  readonly rawObjectStores: Map<string, { getAllRecords(): { key: unknown; value: unknown }[] }>;
  readonly connections: EngineConnection[];
  readonly transactions: EngineTransaction[];
}

export interface EngineConnection {
  version: number;
  readonly objectStoreNames: Iterable<string>;
  _closePending: boolean;
  _runningVersionchangeTransaction: boolean;
  createObjectStore(name: string, options: object): EngineStore;
  transaction(storeNames: string[], mode: Mode, options: object): EngineTransaction;
  _createTransaction(storeNames: string[], mode: Mode, durability: string): EngineTransaction;
  close(): void;
}

interface Engine {
  readonly IDBDatabase: new (database: EngineDatabase) => EngineConnection;
  readonly IDBTransaction: new (
    storeNames: string[],
    mode: Mode,
    durability: string,
    connection: EngineConnection,
  ) => EngineTransaction;
  readonly IDBOpenDBRequest: new () => EngineRequest;
  readonly IDBKeyRange: Record<
    "only" | "lowerBound" | "upperBound" | "bound",
    (...args: unknown[]) => object
  >;
  readonly indexedDB: { cmp(first: unknown, second: unknown): number };
}

export const engine = library as unknown as Engine;
