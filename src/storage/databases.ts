/** A database of IndexedDB. Only scripts can use one, so the layer of pages makes it, and the model keeps it. */
export interface StoredDatabase {
  /** It is 0 for a database that has been deleted, or is yet to be created. */
  readonly version: number;
  /** Its records as JSON, by object store. */
  serialize(): string;
  /** Closes its connections by force, and deletes it. */
  wipe(): void;
}

type KeyPath = string | string[];

/** A database as a scenario's `state` gives it. */
export interface DatabaseDescription {
  version?: number;
  stores: Record<
    string,
    {
      keyPath?: KeyPath;
      autoIncrement?: boolean;
      indexes?: Record<string, KeyPath>;
      records?: { key?: unknown; value: unknown }[];
    }
  >;
}
