import type { FetchController } from "../../../fetch/records.ts";
import type { Quirk } from "../../quirk.ts";

declare module "../../../fetch/records.ts" {
  interface FetchController {
    /** For `preflight-ends-with-request`, that of its latest preflight. */
    preflight?: FetchController;
    /** For `abort-misses-redirected-fetch`: it has been redirected, and has no response yet. */
    isOutOfReach?: boolean;
    /** Carries out an abort that came meanwhile. */
    abortLate?: () => void;
  }
}

declare module "../../../fetch/request.ts" {
  interface Request {
    /** For `preflight-ends-with-request`, the controller of the fetch that it is the preflight of, or that it is. */
    preflighted?: FetchController;
  }
}

const preflightEnds: Quirk = {
  id: "preflight-ends-with-request",
  summary: "A preflight is cut off when its request is aborted, or ends with its page.",
  source: "observed",
  algorithms: (base) => ({
    runPreflight(ua, params) {
      params.request.preflighted = params.controller;
      return base.runPreflight(ua, params);
    },

    createPreflightRequest: (ua, request) =>
      Object.assign(base.createPreflightRequest(ua, request), { preflighted: request.preflighted }),

    httpNetworkOrCacheFetch(ua, params, ...rest) {
      const { request, controller } = params;
      if (request.preflighted && request.preflighted !== controller)
        request.preflighted.preflight = controller;
      return base.httpNetworkOrCacheFetch(ua, params, ...rest);
    },

    cancelTransfer(ua, controller) {
      base.cancelTransfer(ua, controller);
      const { preflight } = controller;
      if (preflight?.exchange) ua.terminateFetchController(preflight);
    },
  }),
};

const abortMisses: Quirk = {
  id: "abort-misses-redirected-fetch",
  summary:
    "Aborting a `fetch()` that has been redirected rejects its promise, but the request goes on until its final response comes.",
  source: "observed",
  algorithms: (base) => ({
    followRedirect(ua, params, response) {
      const { initiatorType, keepalive, client } = params.request;
      if (initiatorType === "fetch" && !keepalive && client?.document) params.controller.isOutOfReach = true;
      return base.followRedirect(ua, params, response);
    },

    abortFetchController(ua, controller, error) {
      const abort = () => base.abortFetchController(ua, controller, error);
      if (controller.isOutOfReach) controller.abortLate ??= abort;
      else abort();
    },

    fetchResponseHandover(ua, params, response) {
      const { controller } = params;
      controller.isOutOfReach = false;
      controller.abortLate?.();
      base.fetchResponseHandover(
        ua,
        params,
        controller.abortLate ? ua.appropriateNetworkError(params) : response,
      );
    },
  }),
};

export const canceling = [preflightEnds, abortMisses];
