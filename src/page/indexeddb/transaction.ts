import { DomError, type Scope } from "../scope.ts";
import type { Connection } from "./connection.ts";
import { type EngineRequest, type EngineStore, engine, type Mode } from "./engine.ts";
import { fire } from "./events.ts";

/** So that a bulk import is not taken for a page that never stops. Microtasks still run after each listener. */
const RESULTS_PER_TASK = 100;

const abortError = (): Error =>
  new DOMException("The transaction was aborted, so the request cannot be fulfilled.", "AbortError");

/** https://w3c.github.io/IndexedDB/#transaction-lifecycle */
export class Transaction extends engine.IDBTransaction {
  readonly connection: Connection;
  isStarted = false;
  /** Set once its page has been told how it ended, or cannot be told. */
  outcome: "complete" | "abort" | null = null;
  /** For an upgrade: fires `upgradeneeded`, before any request is run. */
  #firstEvent: (() => void) | null;
  readonly #scope: Scope;

  constructor(
    connection: Connection,
    storeNames: string[],
    mode: Mode,
    durability: string,
    firstEvent?: () => void,
  ) {
    super(storeNames, mode, durability, connection);
    this.connection = connection;
    this.#scope = connection.scope;
    this.#firstEvent = firstEvent ?? null;
    connection.database.transactions.push(this);
    this.#scope.ua.runtime.queueMicrotask(() => this.#deactivate());
  }

  /** The library refuses this while the transaction is inactive, and the spec only once it has finished. */
  override objectStore(name: string): EngineStore {
    const state = this._state;
    if (state === "finished") throw new DomError("InvalidStateError", "The transaction has finished.");
    this._state = "active";
    try {
      return super.objectStore(name);
    } finally {
      this._state = state;
    }
  }

  start(): void {
    this.isStarted = true;
    this.#goOn();
  }

  /** What a page has asked to commit is written without it. The rest is undone. */
  losePage(): void {
    if (this._state === "finished") return this.#end("abort");
    if (this._state === "committing") return this.isStarted ? this.#goOn() : undefined;
    const { ua } = this.#scope;
    const hasWrites = this._rollbackLog.length + this._requests.length > 0;
    if (this.mode === "readwrite" && hasWrites)
      ua.warn("database-write-lost", `${[...this._scope].join(", ")} in ${this.connection.database.name}`);
    this._abort("AbortError");
  }

  /** https://w3c.github.io/IndexedDB/#abort-a-transaction */
  override _abort(errorName: string | null): void {
    this.abortWith(errorName === null ? null : new DOMException("The transaction was aborted.", errorName));
  }

  abortWith(error: Error | null): void {
    if (this._state === "finished") return;
    for (const undo of this._rollbackLog.splice(0).reverse()) undo(); // 2-3
    this._state = "finished"; // 4
    this.error = error; // 5
    const requests = this._requests
      .splice(0)
      .flatMap(({ request }) => (request.source === null ? [] : request));
    if (this.#scope.isGone) return this.#end("abort");
    this.#scope.queueTask(() => {
      for (const request of requests) this.#settle(request, undefined, abortError()); // 6
      this.#end("abort"); // 7
    });
  }

  #deactivate(): void {
    if (this._state === "active") this._state = "inactive";
  }

  #goOn(): void {
    if (this.#scope.isGone) {
      while (this._state === "committing") this.#runNext();
      return;
    }
    this.#scope.queueTask(() => {
      for (let count = 0; count < RESULTS_PER_TASK && this._state !== "finished"; count++) this.#runNext();
      if (this._state !== "finished") this.#goOn();
    });
  }

  /** https://w3c.github.io/IndexedDB/#asynchronously-execute-a-request */
  #runNext(): void {
    const firstEvent = this.#firstEvent;
    this.#firstEvent = null;
    if (firstEvent !== null) return this.#whileActive(firstEvent);
    const next = this._requests.shift();
    if (next === undefined) {
      this._state = "finished";
      return this.#end("complete");
    }
    const { operation, request } = next;
    let result: unknown;
    let error: Error | null = null;
    try {
      result = operation();
    } catch (thrown) {
      if (!(thrown instanceof DOMException)) throw thrown;
      error = thrown;
    }
    const isCommitting = this._state === "committing";
    let isHandled = false;
    if (request.source !== null) this.#whileActive(() => (isHandled = !this.#settle(request, result, error)));
    if (error !== null && (isCommitting || !isHandled)) this.abortWith(error);
  }

  /** False if a listener canceled the event. */
  #settle(request: EngineRequest, result: unknown, error: Error | null): boolean {
    Object.assign(request, { readyState: "done", result, error });
    return (
      this.#scope.isGone || fire(this.#scope, error ? "error" : "success", request, this, this.connection)
    );
  }

  /** https://w3c.github.io/IndexedDB/#fire-a-success-event */
  #whileActive(dispatch: () => void): void {
    const { reportedExceptions } = this.#scope;
    if (this._state === "inactive") this._state = "active";
    dispatch();
    if (this._state !== "active") return;
    this._state = "inactive";
    if (this.#scope.reportedExceptions > reportedExceptions)
      this.abortWith(new DOMException("Uncaught exception in event handler.", "AbortError"));
  }

  #end(outcome: "complete" | "abort"): void {
    if (this.outcome !== null) return;
    this.outcome = outcome;
    if (this.mode === "versionchange") this.connection.endUpgrade();
    if (!this.#scope.isGone) fire(this.#scope, outcome, this, this.connection);
    this.connection.database.remove(this);
    this.connection.database.advance();
  }
}
