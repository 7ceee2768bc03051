import { DomStringList } from "../api/dom-string-list.ts";
import { defineInterface, exposeInterfaces, exposeSingleton, PlatformObject } from "../idl/interface.ts";
import { toPage } from "../idl/members.ts";
import * as idl from "../idl/types.ts";
import { DomError, type Scope } from "../scope.ts";
import { Database } from "./database.ts";
import { engine } from "./engine.ts";
import { VersionChangeEvent } from "./events.ts";
import { type Handle, handleOf, withDomErrors } from "./handles.ts";
import { engineInterfaces } from "./interfaces.ts";
import { toEngineKey } from "./values.ts";

/** https://w3c.github.io/IndexedDB/#factory-interface */
class Factory extends PlatformObject {
  open(name: string, version: number | undefined): Handle {
    if (version === 0) throw new TypeError("The version provided must not be 0.");
    const request = new engine.IDBOpenDBRequest();
    Database.named(this.scope.ua, this.#key, name).open(this.scope, version, request);
    return handleOf(this.scope, request);
  }

  deleteDatabase(name: string): Handle {
    const request = new engine.IDBOpenDBRequest();
    Database.named(this.scope.ua, this.#key, name).delete(this.scope, request);
    return handleOf(this.scope, request);
  }

  databases(): Promise<unknown> {
    const { scope } = this;
    const key = this.#key;
    const { promise, resolve } = scope.defer();
    scope.queueTask(() => {
      const list = [...(scope.ua.stores.databases.get(key) ?? [])]
        .filter(([, { version }]) => version > 0)
        .map(([name, { version }]) => ({ name, version }));
      resolve(
        toPage(
          scope,
          list.sort((a, b) => (a.name < b.name ? -1 : 1)),
        ),
      );
    });
    return promise;
  }

  cmp(first: unknown, second: unknown): number {
    return withDomErrors(() => engine.indexedDB.cmp(first, second));
  }

  get #key(): string {
    const { key, hasStorage } = this.scope.ua.storageKey(this.scope.environment);
    if (!hasStorage)
      throw new DomError("SecurityError", "access to the Indexed Database API is denied in this context.");
    return key;
  }
}

defineInterface(Factory, {
  name: "IDBFactory",
  operations: {
    open: [idl.DOMString, idl.optional(idl.enforcedSize)],
    deleteDatabase: [idl.DOMString],
    cmp: [toEngineKey, toEngineKey],
  },
  promises: { databases: [] },
});

export function exposeIndexedDb(scope: Scope): void {
  exposeInterfaces(scope, Factory, VersionChangeEvent, DomStringList, ...engineInterfaces);
  exposeSingleton(scope, "indexedDB", () => new Factory(scope));
}
