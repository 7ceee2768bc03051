import type { Agent } from "../../../agent/agent.ts";
import { Signal } from "../../../agent/threads.ts";
import { fetchActor } from "../../../fetch/records.ts";
import { currentUrl } from "../../../fetch/request.ts";
import { headOf, refusal } from "../../../fetch/response.ts";
import { isHttpUrl } from "../../../infra/url.ts";
import { latestUrlOf, type Navigation } from "../../../navigables/navigation-record.ts";
import { topLevelDocument } from "../../../navigables/records.ts";
import type { LockRequest } from "../../../storage/locks.ts";
import type { Quirk } from "../../quirk.ts";
import { isRedirect } from "./connections.ts";
import { isInProcessOf } from "./processes.ts";

/** The limits on a cached page's requests were measured. */
export const bfcacheSettings = {
  bfcacheBlockers: true,
  bfcacheNoStoreRules: true,
  bfcachePageLimit: 6,
  bfcacheLifetime: 600_000,
  bfcacheNoStoreLifetime: 180_000,
  bfcacheRequestLifetime: 60_000,
  bfcacheBufferLimit: 1_024_000,
};

const fetchesOutliveStart: Quirk = {
  id: "fetches-run-on-during-navigation",
  summary:
    "A page's fetches are not aborted when it starts to navigate, and run on in the back/forward cache.",
  source: "observed",
  algorithms: () => ({ abortDocumentForNavigation() {} }),
};

/** When the user types another site's URL, and whenever that lets the old page be cached. */
function needsNewGroup(ua: Agent, navigation: Navigation): boolean {
  const { navigable, source, historyHandling, finalUrl } = navigation;
  const { activeDocument: page, tab } = navigable;
  if (finalUrl === null) return true;
  if (source === null && isHttpUrl(finalUrl) && !isInProcessOf(page, finalUrl)) return true;
  // A navigation that a prefetch serves is told of no redirect, so one to another site counts as leaving.
  const leavesSite = !isInProcessOf(page, latestUrlOf(navigation));
  return (
    historyHandling === "push" &&
    (leavesSite || finalUrl.hrefWithoutFragment !== page.url.hrefWithoutFragment) &&
    (page.notRestoredReason ?? ua.blockBfcacheByResponse(page)) === null &&
    !ua.tabs.some((other) => other !== tab && other.group === tab.group)
  );
}

const cacheNeedsNewGroup: Quirk = {
  id: "bfcache-needs-new-group",
  summary:
    "A page is cached only if its tab moves to another browsing context group, as it does for most new URLs and on going back.",
  source: "observed",
  settings: { bfcacheBlockers: true },
  algorithms: (base) => ({
    groupForNavigation(ua, navigation) {
      const { navigable, entry, historyHandling } = navigation;
      const { group } = navigable.tab;
      if (historyHandling === "reload" || group !== navigable.activeEntry.documentState.group) return group;
      if (historyHandling === "traverse") return entry.documentState.group ?? group;
      return needsNewGroup(ua, navigation) ? { eventLoops: new Map() } : group;
    },

    blockBfcacheByGroup(ua, root) {
      const { tab, activeEntry } = root.navigable;
      const stays = tab.group === activeEntry.documentState.group;
      return base.blockBfcacheByGroup(ua, root) ?? (stays ? refusal("bfcache-same-group") : null);
    },
  }),
};

const unreachablePages: Quirk = {
  id: "bfcache-keeps-unreachable-pages",
  summary:
    "A page can stay in the back/forward cache, with its fetches, when no history entry leads to it any more.",
  source: "observed",
  needs: [cacheNeedsNewGroup.id, fetchesOutliveStart.id],
  settings: { bfcachePageLimit: bfcacheSettings.bfcachePageLimit },
  algorithms: () => ({
    mayCacheOnLeaving: () => true,
    discardUnreachablePage(_ua, documentState) {
      documentState.document = null;
    },
  }),
};

const redirectEvicts: Quirk = {
  id: "redirect-evicts-cached-page",
  summary:
    "A page is evicted from the back/forward cache when one of its fetches is redirected, unless that is keepalive.",
  source: "observed",
  needs: [fetchesOutliveStart.id],
  after: ["redirect-asks-page"],
  algorithms: (base) => ({
    /** By the time that the page's process hears of it, the network has gone on with its other requests. */
    *followRedirect(ua, params, response) {
      const { request } = params;
      const { client, keepalive, source, destination } = request;
      const isPagesOwn = !keepalive && source !== "speculation" && destination !== "worker";
      const page = client?.activity === "frozen" && isPagesOwn ? topLevelDocument(client) : null;
      if (page && isRedirect(headOf(response))) {
        const heard = new Signal();
        ua.runtime.whenIdle(fetchActor(request), "evict", () => heard.fire());
        yield heard;
        ua.keepOutOfBfcache(page, refusal("bfcache-request", `${currentUrl(request).href} was redirected`));
      }
      return yield* base.followRedirect(ua, params, response);
    },
  }),
};

const ownOverwriteCounts: Quirk = {
  id: "no-store-page-overwrites-cookie",
  summary:
    "A `no-store` page is not restored from the back/forward cache if its own response overwrote a cookie.",
  source: "observed",
  settings: { bfcacheNoStoreRules: true },
  algorithms: (base) => ({
    noteCookieChange: (ua, change) =>
      base.noteCookieChange(ua, change.isOverwrite ? { ...change, fetch: null } : change),
  }),
};

/** The locks are free at once, though the page is evicted only when the script that asked has ended. */
function evictHolders(ua: Agent, locks: LockRequest[]): void {
  for (const lock of locks) {
    const page = topLevelDocument(lock.client);
    if (page?.state !== "cached") continue;
    ua.releaseLock(lock);
    ua.runtime.queueMicrotask(() => ua.evictDocument(page, refusal("bfcache-lock", lock.name)));
  }
}

const locksKept: Quirk = {
  id: "bfcache-keeps-locks",
  summary:
    "A page is cached with its Web Locks. It is evicted when another page then needs one of them, or queries the locks.",
  source: "observed",
  algorithms: (base) => ({
    blockBfcacheByLocks: () => null,

    requestLock(ua, request) {
      const { held } = ua.obtainLockManager(request.client);
      if (!request.steal) evictHolders(ua, ua.locksInTheWay({ held, pending: [] }, request));
      base.requestLock(ua, request);
    },

    snapshotLockState(ua, client) {
      const snapshot = base.snapshotLockState(ua, client);
      evictHolders(ua, snapshot.held);
      return snapshot;
    },
  }),
};

export const bfcache = [
  locksKept,
  fetchesOutliveStart,
  cacheNeedsNewGroup,
  unreachablePages,
  redirectEvicts,
  ownOverwriteCounts,
];
