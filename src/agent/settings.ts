/** What the specs leave to the user agent. Times are in milliseconds. */
export const defaultSettings = {
  bfcache: true,
  /** Whether a page's response, its popups, an `unload` listener or a message can keep it out of the back/forward cache. */
  bfcacheBlockers: false,
  /** Whether a `no-store` page comes back only if its cookies are unchanged, and it has fetched nothing `no-store`. */
  bfcacheNoStoreRules: false,
  /** How many pages a tab keeps in the back/forward cache, oldest out. */
  bfcachePageLimit: Number.POSITIVE_INFINITY,
  /** How long a page stays there, and how long a `no-store` page does. */
  bfcacheLifetime: Number.POSITIVE_INFINITY,
  bfcacheNoStoreLifetime: Number.POSITIVE_INFINITY,
  /** How long a cached page's requests may go on, and how many bytes they may bring, before it is evicted. */
  bfcacheRequestLifetime: Number.POSITIVE_INFINITY,
  bfcacheBufferLimit: Number.POSITIVE_INFINITY,
  /** How many steps a tab's session history has, oldest out. */
  historyLimit: Number.POSITIVE_INFINITY,
  /** Whether a page that a traversal loads again has the frames in its markup put back where they were. */
  frameRestoration: false,
  /** Whether a press on a link gives user activation to any navigation that soon follows, and not only to its own. */
  transientActivation: false,
  /** Whether a popup is a tab in its opener's window, so that only one of them is visible at a time. */
  sharedWindows: false,
  /** Whether a page is kept from navigating unrelated frames and tabs, a tab to `data:`, and anything to another origin's `blob:`. */
  navigationRestrictions: false,
  /** Whether a history entry keeps the response to its form, so that going back can show that without posting again. */
  postResponseCache: false,
  prerender: true,
  thirdPartyCookies: true,
  /** The longest that a preflight's result is kept. */
  preflightMaxAge: 7_200_000,
  /** How long a completed prefetch stays usable. */
  prefetchLifetime: 300_000,
  /** How many records a document may have from `immediate` rules. */
  immediatePrefetchLimit: 50,
  immediatePrerenderLimit: 10,
  /** How many records a document keeps from the other eagerness levels, oldest out. */
  patientPrefetchLimit: 2,
  patientPrerenderLimit: 2,
  /** How long the pointer must rest on a link before a rule of that eagerness is due. */
  eagerDwell: 10,
  moderateDwell: 200,
  /** Whether the agent has a proxy that hides the client's IP address. */
  anonymizingProxy: false,
  /** How many connections to one origin a network partition may have, unless it has HTTP/2. With no limit, a server that says HTTP/1.1 gets six. */
  connectionsPerOrigin: Number.POSITIVE_INFINITY,
  /** Whether a login prompt stays open until it is answered. Otherwise the user cancels it at once. */
  httpAuthentication: false,
  /** Whether secure requests have `Sec-CH-UA`, `Sec-CH-UA-Mobile` and `Sec-CH-UA-Platform` unasked. */
  lowEntropyClientHints: false,
  /** Whether a URL has one cache entry, which requests take turns to lock, and whose body they share as it arrives. */
  cacheTransactions: false,
  /** How long a request waits for a cache entry that another is using, before it goes past the cache. */
  cacheLockTimeout: 20_000,
  /** Whether pages keep the images, scripts, style sheets and fonts that they load, and look there before the HTTP cache. */
  memoryCache: false,
  /** Whether the HTTP cache guesses a lifetime for a response that states none. */
  heuristicFreshness: false,
  /** Whether a page that the user has gone back to takes stale responses from the caches until it has loaded. */
  staleOnRevisit: false,
  /** Whether a tab's page that has markup and links to no icon gets `/favicon.ico`. */
  defaultIcon: false,
  /** How long a service worker runs with no event to handle, and how long one event may take. */
  serviceWorkerIdleTime: 30_000,
  serviceWorkerEventTime: 300_000,
  /** How often a background sync is tried, and the wait before the second try. Each later wait is three times as long. */
  syncAttempts: 3,
  syncRetryDelay: 300_000,
  /** Pages' time zone, by its IANA name, whatever the host has. */
  timeZone: "UTC",
  /** Pages' language, as a BCP 47 tag, whatever the host has. */
  locale: "en-US",
};

export type Settings = typeof defaultSettings;

/** Bounds on one scenario, far above real use, so that one that never stops ends with a message. */
export const defaultLimits = {
  tasks: 2_000_000,
  events: 2_000_000,
  navigables: 20_000,
  frameDepth: 200,
  navigations: 20_000,
};

export type Limits = typeof defaultLimits;
