import type { Agent } from "../../agent/agent.ts";
import type { Replacements } from "../../agent/patch.ts";
import { type FetchGroup, type FetchParams, fetchActor } from "../../fetch/records.ts";

declare module "../../fetch/records.ts" {
  interface FetchController {
    /** A script's ordinary fetch that has not reached a server, and the step that started it. */
    leaving?: { readonly params: FetchParams; readonly step: number } | undefined;
    /** Its page has gone, and the network has yet to hear of that. */
    isOverdue?: boolean;
  }
}

function winsRace(ua: Agent, { request }: FetchParams, usually: boolean): boolean {
  return (ua.runtime.choose(fetchActor(request), "outrun-page", 2) === 0) === usually;
}

/**
 * The network process hears of a page's end a moment after its last requests. On a network that takes no time,
 * each of those may or may not have left by then, so that is a choice of the schedule.
 * `usuallyGetsOut` gives the usual outcome for a group whose fetches are being canceled, or nothing if there is no race.
 */
export function racingLastRequests(usuallyGetsOut: (group: FetchGroup) => boolean | undefined): Replacements {
  return (base) => ({
    addFetchRecord(ua, params) {
      const { request, controller } = params;
      if (request.client?.page && !request.keepalive) controller.leaving = { params, step: ua.log.step };
      base.addFetchRecord(ua, params);
    },

    processRequestBodySent(ua, params, length) {
      params.controller.leaving = undefined;
      base.processRequestBodySent(ua, params, length);
    },

    cancelFetchesOfGroup(ua, group) {
      const usually = usuallyGetsOut(group);
      for (const record of usually !== undefined ? [...group.fetchRecords] : []) {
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
  });
}
