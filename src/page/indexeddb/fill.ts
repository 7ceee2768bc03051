import type { Agent } from "../../agent/agent.ts";
import type { DatabaseDescription } from "../../storage/databases.ts";
import { Database } from "./database.ts";
import { engine } from "./engine.ts";

/** Makes a database before any page has run. It gives the reason if IndexedDB would refuse a part of it. */
export function fillDatabase(
  ua: Agent,
  key: string,
  name: string,
  { version = 1, stores }: DatabaseDescription,
): string | null {
  const database = Database.named(ua, key, name);
  database.version = version;
  const transactions: InstanceType<typeof engine.IDBTransaction>[] = [];
  const { rawObjectStores } = database;
  const connection = new engine.IDBDatabase({
    name,
    version,
    rawObjectStores,
    connections: [],
    transactions,
  });
  const upgrade = new engine.IDBTransaction([], "versionchange", "default", connection);
  transactions.push(upgrade);
  connection._runningVersionchangeTransaction = true;
  const runRequests = (): void => {
    for (const { operation } of upgrade._requests.splice(0)) operation();
  };
  for (const [storeName, { indexes = {}, records = [], ...options }] of Object.entries(stores)) {
    let place = `the store ${storeName}`;
    try {
      const store = connection.createObjectStore(storeName, options);
      for (const [indexName, keyPath] of Object.entries(indexes)) store.createIndex(indexName, keyPath);
      runRequests();
      for (const [index, record] of records.entries()) {
        place = `record ${index + 1} of the store ${storeName}`;
        store.add(record.value, record.key);
        runRequests();
      }
    } catch (error) {
      if (!(error instanceof DOMException)) throw error;
      return `IndexedDB refuses ${place} with a ${error.name}; check its key and its key paths`;
    }
  }
  return null;
}
