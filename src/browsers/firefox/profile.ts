import type { BrowserProfile } from "../profile.ts";
import { quirks } from "./quirks/index.ts";
import { UPDATE_DELAY } from "./quirks/service-workers.ts";

const BFCACHE_LIFETIME = 1_800_000;

export const firefox: BrowserProfile = {
  id: "firefox",
  name: "Firefox",
  summary: "Where Firefox 153 departs from the specs, behaves as Firefox does",
  settings: {
    bfcacheBlockers: true,
    bfcachePageLimit: 3,
    bfcacheLifetime: BFCACHE_LIFETIME,
    historyLimit: 50,
    frameRestoration: true,
    transientActivation: true,
    sharedWindows: true,
    navigationRestrictions: true,
    postResponseCache: true,
    preflightMaxAge: 86_400_000,
    connectionsPerOrigin: 6,
    httpAuthentication: true,
    cacheTransactions: true,
    memoryCache: true,
    heuristicFreshness: true,
    staleOnRevisit: true,
    defaultIcon: true,
  },
  quirks,
  timeLimits: {
    cachedPage: BFCACHE_LIFETIME,
    // The profile has none of these limits, so no wait can reach one.
    cachedNoStorePage: 0,
    cachedRequest: 0,
    orphanedRequest: 0,
    duplicateNavigation: 0,
    prefetchWait: 0,
    updateCheck: UPDATE_DELAY,
  },
  // BiDi reaches a document even while its process navigates.
  sharesProcess: () => false,
  createDriver: async (path) => new (await import("./driver/browser.ts")).FirefoxDriver(path),
};
