import type { Agent } from "../../../agent/agent.ts";
import { type FetchParams, fetchActor } from "../../../fetch/records.ts";
import { type Document, inclusiveDescendantDocuments } from "../../../navigables/records.ts";
import type { Quirk } from "../../quirk.ts";
import { isInProcessOf } from "./processes.ts";

declare module "../../../fetch/records.ts" {
  interface FetchController {
    /** A script's ordinary fetch that has not reached a server, and the step that started it. */
    leaving?: { readonly params: FetchParams; readonly step: number } | undefined;
    /** Its page has gone, and the network has yet to hear of that. */
    isOverdue?: boolean;
  }
  interface FetchGroup {
    /** Once its document is being unloaded: whether its last requests usually get out. */
    usuallyGetsOut?: boolean;
  }
}

/** Measured: most get out if the page's process goes on to show the next, or as the tab closes. Half of a removed frame's do. */
function usuallyGetsOut(document: Document): boolean {
  const { navigable } = document;
  const next = navigable.ongoingNavigation?.finalUrl;
  return next ? isInProcessOf(document, next) : navigable.container === null;
}

function winsRace(ua: Agent, { request }: FetchParams, usually: boolean): boolean {
  return (ua.runtime.choose(fetchActor(request), "outrun-page", 2) === 0) === usually;
}

/**
 * The network process hears of a page's end a moment after its last requests. On a network that takes no time,
 * each of those may or may not have left by then, so that is a choice of the schedule.
 */
const outrunPage: Quirk = {
  id: "last-requests-race-the-page",
  summary:
    "An ordinary request that a page starts just before it is destroyed may still reach a near server, and is then cut off.",
  source: "observed",
  after: ["redirect-evicts-cached-page", "worker-script-outlives-page"],
  algorithms: (base) => ({
    addFetchRecord(ua, params) {
      const { request, controller } = params;
      if (request.client?.page && !request.keepalive) controller.leaving = { params, step: ua.log.step };
      base.addFetchRecord(ua, params);
    },

    processRequestBodySent(ua, params, length) {
      params.controller.leaving = undefined;
      base.processRequestBodySent(ua, params, length);
    },

    unloadDocumentAndDescendants(ua, root, mayCache) {
      const groups =
        ua.host === null
          ? []
          : inclusiveDescendantDocuments(root).map(({ environment }) => environment.fetchGroup);
      for (const group of groups) group.usuallyGetsOut = usuallyGetsOut(root);
      base.unloadDocumentAndDescendants(ua, root, mayCache);
      for (const group of groups) delete group.usuallyGetsOut;
    },

    cancelFetchesOfGroup(ua, group) {
      const { usuallyGetsOut: usually, isTerminated } = group;
      for (const record of isTerminated && usually !== undefined ? [...group.fetchRecords] : []) {
        const { controller, request } = record;
        const { params, step } = controller.leaving ?? {};
        const isFresh = params?.timingInfo.startTime === ua.now && step === ua.log.step;
        if (!isFresh || controller.state !== "ongoing" || !winsRace(ua, params, usually === true)) continue;
        group.fetchRecords.delete(record);
        controller.isOverdue = true;
        ua.runtime.whenIdle(fetchActor(request), "hang-up", () => {
          if (!request.done) ua.terminateFetchController(controller);
        });
      }
      return base.cancelFetchesOfGroup(ua, group);
    },

    /** Only its page could tell it to follow a redirect. */
    *followRedirect(ua, params, response) {
      if (!params.controller.isOverdue) return yield* base.followRedirect(ua, params, response);
      ua.terminateFetchController(params.controller);
      return ua.appropriateNetworkError(params);
    },
  }),
};

export const lastRequests = [outrunPage];
