import { definePatch } from "../../agent/patch.ts";
import { fetchActor } from "../../fetch/records.ts";
import { removeItem } from "../../infra/lists.ts";
import { bodiesOnly, bytesOf, requireQuota } from "./deferred-drafts.ts";

declare module "../../fetch/deferred/fetch-later.ts" {
  interface DeferredRequestInit {
    /** Only under deferred-draft-per-group. */
    inactiveTimeout?: number;
  }
}

declare module "../../fetch/deferred/records.ts" {
  interface DeferredFetchRecord {
    /** Only under deferred-draft-per-group: how long it waits once its document is in the back/forward cache. */
    inactiveTimeout?: number | undefined;
    inactiveSince?: number;
  }
}

export default definePatch({
  id: "deferred-draft-per-group",
  summary:
    "The fetchLater draft of May 2023: 64 KiB of bodies per origin in each fetch group, and inactiveTimeout",
  adds: { requestOptions: { inactiveTimeout: "duration" } },
  algorithms: (base) => ({
    ...bodiesOnly,

    /** There is no pool, so without an origin this is the most that one request can have. */
    availableDeferredFetchQuota(ua, { environment }, origin) {
      const used = origin === null ? 0 : bytesOf(environment.fetchGroup.deferredRecords, origin);
      return ua.constants.deferredFetchOriginQuota - used;
    },

    enforceDeferredFetchQuota(ua, { fetchGroup }, request) {
      const used = bytesOf(fetchGroup.deferredRecords, request.urlList[0].origin);
      requireQuota(
        "quota-origin",
        ua.constants.deferredFetchOriginQuota - used,
        ua.totalRequestLength(request),
      );
    },

    abortDeferredFetch(ua, record) {
      base.abortDeferredFetch(ua, record);
      removeItem(record.client.fetchGroup.deferredRecords, record);
    },

    fetchLater(ua, client, input, init) {
      const record = base.fetchLater(ua, client, input, init);
      record.inactiveTimeout = init.inactiveTimeout;
      return record;
    },

    /** A record with a timeout leaves only if its document stays in the cache for that long. */
    processDeferredFetches(ua, group) {
      for (const record of group.deferredRecords) {
        if (group.isTerminated || record.inactiveTimeout === undefined) {
          ua.processDeferredFetch(record);
          continue;
        }
        const since = (record.inactiveSince = ua.now);
        const sendIfStillInactive = (): void => {
          if (record.client.activity === "frozen" && record.inactiveSince === since)
            ua.processDeferredFetch(record);
        };
        ua.runtime.startTimer(Math.max(0, record.inactiveTimeout), () =>
          ua.runtime.soon(fetchActor(record.request), "inactive-timeout", sendIfStillInactive),
        );
      }
    },
  }),
});
