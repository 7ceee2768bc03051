import type { Agent } from "../agent/agent.ts";
import { getOrCreate } from "../infra/lists.ts";
import type { Tab } from "../navigables/records.ts";
import type { StorageAreas } from "./stores.ts";

/** One kind of data that scripts keep under a storage key. Clearing, expectations and `diff` know them only from here. */
export interface StorageType {
  /** What it is called in a message. */
  readonly noun: string;
  /** Whether each tab has its own. */
  readonly isPerTab?: true;
  /** By storage key, the name of each item, and its contents as text. */
  contents(ua: Agent, tab?: Tab): StorageAreas;
  clear(ua: Agent, key: string): void;
}

function asText<Item>(
  byKey: ReadonlyMap<string, ReadonlyMap<string, Item>>,
  describe: (item: Item) => string | null,
): StorageAreas {
  const areas: StorageAreas = new Map();
  for (const [key, items] of byKey) {
    const area = new Map<string, string>();
    for (const [name, item] of items) {
      const text = describe(item);
      if (text !== null) area.set(name, text);
    }
    areas.set(key, area);
  }
  return areas;
}

const types = {
  local: {
    noun: "local storage",
    contents: (ua) => ua.stores.localStorage,
    clear: (ua, key) => ua.stores.localStorage.get(key)?.clear(),
  },
  session: {
    noun: "session storage",
    isPerTab: true,
    contents: (_ua, tab) => tab?.sessionStorage ?? new Map(),
    clear(ua, key) {
      for (const tab of ua.tabs) tab.sessionStorage.get(key)?.clear();
    },
  },
  databases: {
    noun: "IndexedDB",
    contents: (ua) =>
      asText(ua.stores.databases, (database) => (database.version > 0 ? database.serialize() : null)),
    clear(ua, key) {
      for (const database of ua.stores.databases.get(key)?.values() ?? []) database.wipe();
    },
  },
  caches: {
    noun: "cache storage",
    contents: (ua) =>
      asText(ua.stores.caches, (cache) => cache.map(({ request }) => request.urlList[0].href).join(" ")),
    clear: (ua, key) => ua.stores.caches.get(key)?.clear(),
  },
  serviceWorkers: {
    noun: "service worker registrations",
    contents(ua) {
      const areas: StorageAreas = new Map();
      for (const registration of ua.serviceWorkers?.registrationMap.values() ?? []) {
        const worker = registration.active ?? ua.getNewestWorker(registration);
        if (worker)
          getOrCreate(areas, registration.storageKey, () => new Map()).set(
            registration.scopeUrl.href,
            worker.scriptUrl.href,
          );
      }
      return areas;
    },
    clear: (ua, key) => ua.clearServiceWorkerRegistrations(key),
  },
} satisfies Record<string, StorageType>;

/** It is also the type's key in a `storage` expectation. */
export type StorageTypeName = keyof typeof types;

export const storageTypes: Readonly<Record<StorageTypeName, StorageType>> = types;

export const storageTypeNames = Object.keys(types) as readonly StorageTypeName[];
