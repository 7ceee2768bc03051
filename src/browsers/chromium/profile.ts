import type { BrowserProfile } from "../profile.ts";
import { bfcacheSettings } from "./quirks/bfcache.ts";
import { CONNECTIONS_PER_ORIGIN } from "./quirks/connections.ts";
import { DUPLICATE_WINDOW } from "./quirks/duplicates.ts";
import { quirks } from "./quirks/index.ts";
import { ORPHAN_LIFETIME } from "./quirks/keepalive-limits.ts";
import { sharesProcess } from "./quirks/processes.ts";
import { UPDATE_DELAY } from "./quirks/service-workers/life-cycle.ts";

export const chromium: BrowserProfile = {
  id: "chromium",
  name: "Chromium",
  summary: "Where Chromium 156 departs from the specs, behaves as Chromium does",
  settings: {
    ...bfcacheSettings,
    historyLimit: 50,
    frameRestoration: true,
    transientActivation: true,
    sharedWindows: true,
    navigationRestrictions: true,
    postResponseCache: true,
    connectionsPerOrigin: CONNECTIONS_PER_ORIGIN,
    httpAuthentication: true,
    lowEntropyClientHints: true,
    cacheTransactions: true,
    memoryCache: true,
    heuristicFreshness: true,
    staleOnRevisit: true,
    defaultIcon: true,
  },
  quirks,
  timeLimits: {
    cachedPage: bfcacheSettings.bfcacheLifetime,
    cachedNoStorePage: bfcacheSettings.bfcacheNoStoreLifetime,
    cachedRequest: bfcacheSettings.bfcacheRequestLifetime,
    orphanedRequest: ORPHAN_LIFETIME,
    duplicateNavigation: DUPLICATE_WINDOW,
    prefetchWait: 1000,
    updateCheck: UPDATE_DELAY,
  },
  sharesProcess,
  createDriver: async (path) => new (await import("./driver/browser.ts")).ChromiumDriver(path),
};
