import type { Agent } from "../../agent/agent.ts";
import type { Environment } from "../../agent/environment.ts";
import { WebException } from "../../agent/errors.ts";
import { definePatch } from "../../agent/patch.ts";
import type { DeferredFetchRecord } from "../../fetch/deferred/records.ts";
import { inclusiveDescendantDocuments, type Tab } from "../../navigables/records.ts";
import { bodiesOnly, bytesOf, requireQuota } from "./deferred-drafts.ts";

/** A shared worker answers to the tab of each of its owners. */
function tabsOf({ document, owners }: Environment): Tab[] {
  return document === null ? owners.flatMap(tabsOf) : [document.navigable.tab];
}

function pendingIn({ navigable }: Tab): DeferredFetchRecord[] {
  const clients = new Set(
    inclusiveDescendantDocuments(navigable.activeDocument).map(({ environment }) => environment),
  );
  for (const { workers } of clients) for (const worker of workers) clients.add(worker);
  return [...clients]
    .flatMap(({ fetchGroup }) => fetchGroup.deferredRecords)
    .filter(({ state }) => state === "pending");
}

/** The draft's smaller limit adds up the records aimed at the caller's origin, not at the new request's. */
function roomFor({ constants }: Agent, client: Environment): { inTab: number; forOrigin: number } {
  const pending = tabsOf(client).map(pendingIn);
  const most = (origin?: Environment["origin"]) =>
    Math.max(0, ...pending.map((records) => bytesOf(records, origin)));
  return {
    inTab: Math.max(0, constants.deferredFetchTabQuota - most()),
    forOrigin: Math.max(0, constants.deferredFetchOriginQuota - most(client.origin)),
  };
}

export default definePatch({
  id: "deferred-draft-640k",
  summary: "The later fetchLater draft, with workers: 640 KiB of bodies for a whole tab, and no reservations",
  constants: { deferredFetchUntrustworthyError: "SecurityError" },
  algorithms: (base) => ({
    ...bodiesOnly,

    isFetchLaterExposed: (_ua, { isSecureContext }) => isSecureContext,

    validateDeferredRequest(ua, client, request, activateAfter) {
      base.validateDeferredRequest(ua, client, request, activateAfter);
      if (request.body === null)
        throw new WebException("TypeError", "invalid-request", "fetchLater needs a body");
    },

    availableDeferredFetchQuota(ua, { environment }, origin) {
      const { inTab, forOrigin } = roomFor(ua, environment);
      return origin === null ? inTab : Math.min(inTab, forOrigin);
    },

    enforceDeferredFetchQuota(ua, client, request) {
      const { inTab, forOrigin } = roomFor(ua, client);
      requireQuota("quota-pool", inTab, ua.totalRequestLength(request));
      requireQuota("quota-origin", forOrigin, ua.totalRequestLength(request));
    },
  }),
});
