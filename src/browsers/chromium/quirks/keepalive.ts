import type { Agent } from "../../../agent/agent.ts";
import type { Replacements } from "../../../agent/patch.ts";
import type { FetchParams, FetchRecord } from "../../../fetch/records.ts";
import { keepaliveShortfall } from "../../../fetch/refused-call.ts";
import { currentUrl, type Request } from "../../../fetch/request.ts";
import { refusal } from "../../../fetch/response.ts";
import { isKeptByBrowser } from "./loaders.ts";

declare module "../../../fetch/records.ts" {
  interface FetchController {
    /** Under the `chromium` patch, the keepalive fetch that it can only let go of. */
    handedOver?: FetchParams;
    /** Under the `chromium` patch, whether its response has reached the page. */
    hasResponded?: boolean;
    /** Under the `chromium` patch, whether the page aborted it before that. */
    isForsaken?: boolean;
  }
}

declare module "../../../fetch/request.ts" {
  interface Request {
    /** Under the `chromium` patch, what it took from the keepalive budget when it started. */
    keepaliveBytes?: number;
  }
}

/** A request is kept alive for its response's head. The body is the page's to read, unless the fetch was deferred. */
function endsWithPage({ request, controller }: FetchRecord): boolean {
  if (!request.keepalive || request.source === "deferred") return false;
  return controller.hasResponded === true || !isKeptByBrowser(request);
}

function isOrphan({ keepalive, client }: Request): boolean {
  return keepalive && client?.fetchGroup.isTerminated === true;
}

function passToPage(ua: Agent, { request, controller }: FetchParams): void {
  controller.hasResponded = true;
  if (isOrphan(request) || controller.isForsaken) ua.dropConnection(controller);
}

/** A page hands its keepalive requests to the browser process, and keeps only the budget. */
export const keepalive: Replacements = (base) => ({
  addFetchRecord(ua, params) {
    const { request, controller } = params;
    if (isKeptByBrowser(request) && request.source === "fetch") controller.handedOver = params;
    base.addFetchRecord(ua, params);
  },

  abortFetchController(ua, controller, reason) {
    const { handedOver } = controller;
    if (!handedOver || controller.hasResponded) return base.abortFetchController(ua, controller, reason);
    handedOver.request.keepaliveBytes = 0;
    controller.isForsaken = true;
  },

  cancelFetchesOfGroup(ua, group) {
    for (const record of [...group.fetchRecords])
      if (group.isTerminated && endsWithPage(record)) ua.terminateFetchController(record.controller);
    return base.cancelFetchesOfGroup(ua, group);
  },

  fetchResponseHandover(ua, params, response) {
    base.fetchResponseHandover(ua, params, response);
    passToPage(ua, params);
  },

  verifyIntegrity(ua, params, response) {
    passToPage(ua, params);
    return base.verifyIntegrity(ua, params, response);
  },

  /** Only a page that is still there can object to where a redirect leads. */
  blockMixedContent: (ua, request) => (isOrphan(request) ? null : base.blockMixedContent(ua, request)),

  blockMixedContentResponse: (ua, request, response) =>
    isOrphan(request) ? null : base.blockMixedContentResponse(ua, request, response),

  /** The budget is checked once, before any preflight, and a redirect that drops the body gives nothing back. */
  prepareRequest(ua, params) {
    const { request } = params;
    return (
      base.prepareRequest(ua, params) ??
      (request.keepalive && !ua.admitKeepaliveRequest(request)
        ? refusal("keepalive-cap", keepaliveShortfall(ua, request))
        : null)
    );
  },

  admitKeepaliveRequest(ua, request) {
    if (request.keepaliveBytes !== undefined || currentUrl(request).scheme === "data") return true;
    if (!base.admitKeepaliveRequest(ua, request)) return false;
    request.keepaliveBytes = ua.isSubjectToKeepaliveQuota(request) ? (request.body?.length ?? 0) : 0;
    return true;
  },

  inflightKeepaliveBytes: (_ua, { fetchRecords: records }) =>
    [...records].reduce((sum, { request }) => sum + (request.keepaliveBytes ?? 0), 0),
});
