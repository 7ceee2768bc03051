import { DomError, type Scope } from "../scope.ts";
import type { Database } from "./database.ts";
import { type EngineRequest, type EngineTransaction, engine, type Mode } from "./engine.ts";
import { fire, fireVersionChange } from "./events.ts";
import { Transaction } from "./transaction.ts";

/** What an `IDBDatabase` stands for. https://w3c.github.io/IndexedDB/#connection */
export class Connection extends engine.IDBDatabase {
  readonly scope: Scope;
  readonly database: Database;

  constructor(scope: Scope, database: Database) {
    super(database);
    this.scope = scope;
    this.database = database;
  }

  get transactions(): Transaction[] {
    return this.database.transactions.filter(({ connection }) => connection === this);
  }

  get isClosed(): boolean {
    return this._closePending && this.transactions.length === 0;
  }

  /** Libraries match the words of the second error, and then open the database again. */
  override transaction(storeNames: string[], mode: Mode, options: object): EngineTransaction {
    if (this._runningVersionchangeTransaction)
      throw new DomError("InvalidStateError", "A version change transaction is running.");
    if (this._closePending) throw new DomError("InvalidStateError", "The database connection is closing.");
    return super.transaction(storeNames, mode, options);
  }

  override _createTransaction(storeNames: string[], mode: Mode, durability: string): Transaction {
    const transaction = new Transaction(this, storeNames, mode, durability);
    this.database.startTransactions();
    return transaction;
  }

  /** https://w3c.github.io/IndexedDB/#upgrade-a-database */
  upgrade(newVersion: number, request: EngineRequest): Transaction {
    const oldVersion = this.version;
    const transaction = new Transaction(this, [...this.objectStoreNames], "versionchange", "default", () => {
      this.version = newVersion;
      transaction._rollbackLog.push(() => (this.version = oldVersion));
      Object.assign(request, { readyState: "done", result: this, transaction });
      fireVersionChange(this.scope, "upgradeneeded", request, { oldVersion, newVersion });
    });
    this._runningVersionchangeTransaction = true;
    transaction.start();
    return transaction;
  }

  endUpgrade(): void {
    this._runningVersionchangeTransaction = false;
    this.database.version = this.version;
  }

  override close(): void {
    this._closePending = true;
    this.database.advance();
  }

  /** https://w3c.github.io/IndexedDB/#close-a-database-connection, with the forced flag. */
  closeByForce(): void {
    const wasOpen = !this._closePending;
    this._closePending = true;
    for (const transaction of this.transactions) transaction._abort("AbortError");
    // An upgrade that this has aborted must not bring back the old version.
    if (this._runningVersionchangeTransaction) this.version = 0;
    if (wasOpen) this.scope.queueTask(() => fire(this.scope, "close", this));
  }

  losePage(): void {
    this._closePending = true;
    for (const transaction of this.transactions) transaction.losePage();
  }
}
