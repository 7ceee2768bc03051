import { keepaliveShortfall } from "../../fetch/refused-call.ts";
import { currentUrl } from "../../fetch/request.ts";
import { refusal } from "../../fetch/response.ts";
import { type Document, inclusiveDescendantDocuments } from "../../navigables/records.ts";
import type { Quirk } from "../quirk.ts";

export const parentUnloadsFirst: Quirk = {
  id: "parent-unloads-first",
  summary: "A document gets `pagehide` and `unload` before its frames do.",
  source: "observed",
  algorithms: () => ({ unloadOrder: (_ua, root) => inclusiveDescendantDocuments(root) }),
};

declare module "../../fetch/request.ts" {
  interface Request {
    /** For `keepalive-budget-taken-at-start`, what it took. */
    keepaliveBytes?: number;
  }
}

export const keepaliveBudgetTakenAtStart: Quirk = {
  id: "keepalive-budget-taken-at-start",
  summary:
    "A keepalive request takes its share of the 64 KiB as it starts, and keeps that share until it is done.",
  source: "observed",
  breaks: { "keepalive-admitted": "A body keeps its share of the budget after a redirect has dropped it" },
  algorithms: (base) => ({
    prepareRequest(ua, fetchParams) {
      const { request } = fetchParams;
      const refused = base.prepareRequest(ua, fetchParams);
      if (refused || !request.keepalive || ua.admitKeepaliveRequest(request)) return refused;
      return refusal("keepalive-cap", keepaliveShortfall(ua, request));
    },

    admitKeepaliveRequest(ua, request) {
      if (request.keepaliveBytes !== undefined || currentUrl(request).scheme === "data") return true;
      if (!base.admitKeepaliveRequest(ua, request)) return false;
      request.keepaliveBytes = ua.isSubjectToKeepaliveQuota(request) ? (request.body?.length ?? 0) : 0;
      return true;
    },

    inflightKeepaliveBytes: (_ua, { fetchRecords }) =>
      [...fetchRecords].reduce((sum, { request }) => sum + (request.keepaliveBytes ?? 0), 0),
  }),
};

export const pagehideBeforeLoad: Quirk = {
  id: "pagehide-before-load",
  summary: "A page gets `pagehide` even if it never finished loading.",
  source: "observed",
  algorithms: () => ({
    firePagehide(_ua, document, persisted) {
      document.environment.page?.notify({ type: "pagehide", persisted, forced: true });
    },
  }),
};

/** The longest timers, in milliseconds, that were seen to run each time before a page was unloaded. */
export const BEFORE_UNLOADING = 5;
export function advanceTimers({ environment }: Document, by: number): void {
  environment.page?.notify({ type: "advance-timers", by });
}

export const timersAfterBeforeunload: Quirk = {
  id: "timers-after-beforeunload",
  summary: "Timers that are due within 5 ms of `beforeunload` still run before the page is left.",
  source: "observed",
  algorithms: (base) => ({
    fireBeforeUnloadAt(ua, document) {
      base.fireBeforeUnloadAt(ua, document);
      advanceTimers(document, BEFORE_UNLOADING);
    },
  }),
};

export const timersRunOn: Quirk = {
  id: "cached-time-counts-for-timers",
  summary: "The time that a page spends in the back/forward cache counts towards its timers.",
  source: "observed",
  algorithms: () => ({ pausesTimersInBfcache: () => false }),
};
