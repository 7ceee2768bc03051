/** The interfaces of IndexedDB that stand for the engine's objects. https://w3c.github.io/IndexedDB/#async-api */
import { types } from "node:util";
import { innerOf, signature } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import { engine } from "./engine.ts";
import { defineHandle, Handle, handleOf, storedValue, withDomErrors } from "./handles.ts";
import { toEngineKey } from "./values.ts";

class KeyRange extends Handle {}
class IdbRequest extends Handle {}
class OpenRequest extends IdbRequest {}
class IdbDatabase extends Handle {}
class IdbTransaction extends Handle {}
class ObjectStore extends Handle {}
class Index extends Handle {}
class Cursor extends Handle {}
class CursorWithValue extends Cursor {}
class IdbRecord extends Handle {}

export const engineInterfaces = [
  KeyRange,
  IdbRequest,
  OpenRequest,
  IdbDatabase,
  IdbTransaction,
  ObjectStore,
  Index,
  Cursor,
  CursorWithValue,
  IdbRecord,
];

const key: idl.Converter<unknown> = toEngineKey;
const query = (value: unknown): unknown => innerOf(value, KeyRange)?.engine ?? key(value);
const strings = (value: unknown): string | string[] =>
  idl.trySequence(value, idl.DOMString) ?? idl.DOMString(value);
const flag = idl.optional(idl.boolean, false);
const direction = idl.enumeration("IDBCursorDirection", "next", "nextunique", "prev", "prevunique");
const getAllOptions = idl.dictionary("IDBGetAllOptions", { query, count: idl.enforcedSize, direction });

function queryOrOptions(value: unknown): unknown {
  const isKey =
    !idl.isObject(value) || Array.isArray(value) || types.isDate(value) || idl.isBufferSource(value);
  return isKey || innerOf(value, KeyRange) ? query(value) : getAllOptions(value);
}

const range = (method: keyof typeof engine.IDBKeyRange, ...converters: idl.Converter<unknown>[]) =>
  signature(converters, (scope, ...args) =>
    handleOf(
      scope,
      withDomErrors(() => engine.IDBKeyRange[method](...args)),
    ),
  );

defineHandle(
  KeyRange,
  {
    name: "IDBKeyRange",
    statics: {
      only: range("only", key),
      lowerBound: range("lowerBound", key, flag),
      upperBound: range("upperBound", key, flag),
      bound: range("bound", key, key, flag, flag),
    },
  },
  { reads: ["lower", "upper", "lowerOpen", "upperOpen"], calls: { includes: [key] } },
);

defineHandle(
  IdbRequest,
  { name: "IDBRequest", inherits: "EventTarget", handlers: ["success", "error"] },
  { reads: ["result", "error", "source", "transaction", "readyState"] },
);

defineHandle(
  OpenRequest,
  { name: "IDBOpenDBRequest", handlers: ["blocked", "upgradeneeded"] },
  { reads: [] },
);

defineHandle(
  IdbDatabase,
  { name: "IDBDatabase", inherits: "EventTarget", handlers: ["abort", "close", "error", "versionchange"] },
  {
    reads: ["name", "version", "objectStoreNames"],
    calls: {
      transaction: [
        strings,
        idl.optional(idl.enumeration("IDBTransactionMode", "readonly", "readwrite", "versionchange")),
        idl.dictionary("IDBTransactionOptions", {
          durability: idl.enumeration("IDBTransactionDurability", "default", "strict", "relaxed"),
        }),
      ],
      close: [],
      createObjectStore: [
        idl.DOMString,
        idl.dictionary("IDBObjectStoreParameters", {
          keyPath: idl.nullable(strings),
          autoIncrement: idl.boolean,
        }),
      ],
      deleteObjectStore: [idl.DOMString],
    },
  },
);

defineHandle(
  IdbTransaction,
  { name: "IDBTransaction", inherits: "EventTarget", handlers: ["abort", "complete", "error"] },
  {
    reads: ["objectStoreNames", "mode", "durability", "db", "error"],
    calls: { objectStore: [idl.DOMString], commit: [], abort: [] },
  },
);

/** Object stores and indexes both have these. */
const retrieval = {
  get: [query],
  getKey: [query],
  getAll: [idl.optional(queryOrOptions), idl.optional(idl.enforcedSize)],
  getAllKeys: [idl.optional(queryOrOptions), idl.optional(idl.enforcedSize)],
  getAllRecords: [getAllOptions],
  count: [idl.optional(query)],
  openCursor: [idl.optional(query), idl.optional(direction)],
  openKeyCursor: [idl.optional(query), idl.optional(direction)],
};

defineHandle(
  ObjectStore,
  { name: "IDBObjectStore" },
  {
    reads: ["keyPath", "indexNames", "transaction", "autoIncrement"],
    canBeRenamed: true,
    calls: {
      ...retrieval,
      put: [storedValue, idl.optional(key)],
      add: [storedValue, idl.optional(key)],
      delete: [query],
      clear: [],
      index: [idl.DOMString],
      createIndex: [
        idl.DOMString,
        strings,
        idl.dictionary("IDBIndexParameters", { unique: idl.boolean, multiEntry: idl.boolean }),
      ],
      deleteIndex: [idl.DOMString],
    },
  },
);

defineHandle(
  Index,
  { name: "IDBIndex" },
  { reads: ["objectStore", "keyPath", "multiEntry", "unique"], canBeRenamed: true, calls: retrieval },
);

defineHandle(
  Cursor,
  { name: "IDBCursor" },
  {
    reads: ["source", "direction", "key", "primaryKey", "request"],
    calls: {
      advance: [idl.enforcedSize],
      continue: [idl.optional(key)],
      continuePrimaryKey: [key, key],
      update: [storedValue],
      delete: [],
    },
  },
);

defineHandle(CursorWithValue, { name: "IDBCursorWithValue" }, { reads: ["value"] });

defineHandle(IdbRecord, { name: "IDBRecord" }, { reads: ["key", "primaryKey", "value"] });
