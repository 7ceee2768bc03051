import type { Agent } from "../../agent/agent.ts";
import { refusal } from "../../fetch/response.ts";
import { getOrCreate, removeItem } from "../../infra/lists.ts";
import { topLevelDocument } from "../../navigables/records.ts";
import type { StoredDatabase } from "../../storage/databases.ts";
import type { Scope } from "../scope.ts";
import { Connection } from "./connection.ts";
import type { EngineDatabase, EngineRequest } from "./engine.ts";
import { fire, fireVersionChange } from "./events.ts";
import type { Transaction } from "./transaction.ts";
import { valueAsJson } from "./values.ts";

/** Steps that yield each condition that they have to wait for. */
type Waiting = Generator<() => boolean, void, void>;

/** A request to open or delete the database. */
interface Turn {
  readonly scope: Scope;
  readonly steps: Waiting;
  canGoOn: () => boolean;
}

function overlap(one: Transaction, other: Transaction): boolean {
  if (one.mode === "readonly" && other.mode === "readonly") return false;
  return [...one._scope].some((name) => other._scope.has(name));
}

/** Decides whose turn it is, among all the pages that use one database. https://w3c.github.io/IndexedDB/#database */
export class Database implements EngineDatabase, StoredDatabase {
  readonly name: string;
  /** An upgrade changes it only as it ends. */
  version = 0;
  readonly rawObjectStores: EngineDatabase["rawObjectStores"] = new Map();
  connections: Connection[] = [];
  readonly transactions: Transaction[] = [];
  /** https://w3c.github.io/IndexedDB/#connection-queue */
  #queue: Turn[] = [];
  readonly #users = new WeakSet<Scope>();
  #isAdvancing = false;

  constructor(name: string) {
    this.name = name;
  }

  static named(ua: Agent, key: string, name: string): Database {
    const databases = getOrCreate(ua.stores.databases, key, () => new Map());
    return getOrCreate(databases, name, () => new Database(name)) as Database;
  }

  serialize(): string {
    const stores = [...this.rawObjectStores].map(([name, store]) => [
      name,
      store.getAllRecords().map(({ key, value }) => ({ key, value })),
    ]);
    return valueAsJson(Object.fromEntries(stores));
  }

  wipe(): void {
    for (const connection of this.connections) connection.closeByForce();
    this.#erase();
    this.advance();
  }

  open(scope: Scope, version: number | undefined, request: EngineRequest): void {
    this.#enqueue(scope, this.#open(scope, version, request));
  }

  delete(scope: Scope, request: EngineRequest): void {
    this.#enqueue(scope, this.#delete(scope, request));
  }

  remove(transaction: Transaction): void {
    removeItem(this.transactions, transaction);
  }

  /** https://w3c.github.io/IndexedDB/#transaction-scheduling */
  startTransactions(): void {
    for (const transaction of [...this.transactions]) {
      if (transaction.isStarted || transaction._state === "finished") continue;
      const blocker = this.transactions.find((other) => other === transaction || overlap(other, transaction));
      if (blocker === transaction) transaction.start();
      else if (blocker) this.#evictIfCached(blocker.connection.scope, transaction.connection.scope);
    }
  }

  /** Goes on with whatever no longer has to wait. */
  advance(): void {
    if (this.#isAdvancing) return;
    this.#isAdvancing = true;
    for (let turn = this.#queue[0]; turn?.canGoOn(); turn = this.#queue[0]) {
      const next = turn.steps.next();
      if (next.done) removeItem(this.#queue, turn);
      else turn.canGoOn = next.value;
    }
    this.connections = this.connections.filter(({ isClosed }) => !isClosed);
    this.#isAdvancing = false;
    this.startTransactions();
  }

  #enqueue(scope: Scope, steps: Waiting): void {
    if (scope.isGone) return;
    if (!this.#users.has(scope)) scope.on("destroy", () => this.#losePage(scope));
    this.#users.add(scope);
    const [first] = this.#queue;
    this.#queue.push({ scope, steps, canGoOn: () => true });
    if (first) this.#evictIfCached(first.scope, scope);
    this.advance();
  }

  #losePage(scope: Scope): void {
    this.#queue = this.#queue.filter((turn) => turn.scope !== scope);
    for (const connection of this.connections) if (connection.scope === scope) connection.losePage();
    this.advance();
  }

  /** A page in the back/forward cache cannot answer, so it may not hold up one that is running. */
  #evictIfCached({ ua, environment }: Scope, waiting: Scope): void {
    if (environment.activity !== "frozen" || waiting.environment.activity !== "running") return;
    const page = topLevelDocument(environment.owners[0] ?? environment);
    if (page) ua.runtime.queueMicrotask(() => ua.evictDocument(page, refusal("bfcache-database", this.name)));
  }

  #erase(): void {
    this.version = 0;
    this.rawObjectStores.clear();
  }

  /** Runs `steps` as a task of the scope, and waits for that. */
  *#inTask(scope: Scope, steps: () => void): Waiting {
    let hasRun = false;
    scope.queueTask(() => {
      steps();
      hasRun = true;
      this.advance();
    });
    yield () => hasRun || scope.isGone;
  }

  /** https://w3c.github.io/IndexedDB/#open-a-database-connection */
  *#open(scope: Scope, wanted: number | undefined, request: EngineRequest): Waiting {
    const fail = (name: string, message: string): Waiting =>
      this.#inTask(scope, () => {
        const error = new DOMException(message, name);
        Object.assign(request, { readyState: "done", result: undefined, transaction: null, error });
        fire(scope, "error", request);
      });
    const version = wanted ?? (this.version || 1);
    if (version < this.version) {
      const message = `The requested version (${version}) is less than the existing version (${this.version}).`;
      return yield* fail("VersionError", message);
    }
    if (version > this.version) yield* this.#closeConnections(scope, request, version);
    const connection = new Connection(scope, this);
    if (version > this.version) {
      const upgrade = connection.upgrade(version, request);
      yield () => upgrade.outcome !== null;
      request.transaction = null;
      if (upgrade.outcome === "abort") {
        connection.close();
        return yield* fail(
          "AbortError",
          "Version change transaction was aborted in upgradeneeded event handler.",
        );
      }
      if (connection._closePending) return yield* fail("AbortError", "The connection was closed.");
    }
    scope.queueTask(() => {
      Object.assign(request, { readyState: "done", result: connection });
      fire(scope, "success", request);
    });
  }

  /** https://w3c.github.io/IndexedDB/#delete-a-database */
  *#delete(scope: Scope, request: EngineRequest): Waiting {
    const oldVersion = this.version;
    yield* this.#closeConnections(scope, request, null);
    this.#erase();
    scope.queueTask(() => {
      Object.assign(request, { readyState: "done", result: undefined });
      fireVersionChange(scope, "success", request, { oldVersion, newVersion: null });
    });
  }

  /** Asks the open connections to close, and waits until they have. */
  *#closeConnections(scope: Scope, request: EngineRequest, newVersion: number | null): Waiting {
    const versions = { oldVersion: this.version, newVersion };
    const others = [...this.connections];
    for (const other of others) {
      if (other.isClosed) continue;
      this.#evictIfCached(other.scope, scope);
      yield* this.#inTask(other.scope, () => {
        if (!other._closePending) fireVersionChange(other.scope, "versionchange", other, versions);
      });
    }
    if (others.some((other) => !other._closePending && !other.scope.isGone))
      scope.queueTask(() => fireVersionChange(scope, "blocked", request, versions));
    yield () => others.every(({ isClosed }) => isClosed);
  }
}
