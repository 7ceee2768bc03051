import { isHttpUrl } from "../../../../infra/url.ts";
import { isOngoing } from "../../../../navigables/navigation-record.ts";
import { isPrerendering } from "../../../../speculation/records.ts";
import type { Quirk } from "../../../quirk.ts";
import { isPreflight } from "../preflights.ts";

declare module "../../../../fetch/request.ts" {
  interface Request {
    /** It began, or was queued, before its page was activated. */
    isFromPrerender?: boolean;
  }
}

const noOptIn: Quirk = {
  id: "cross-origin-frames-always-wait",
  summary:
    "`Supports-Loading-Mode: prerender-cross-origin-frames` is ignored, so a prerendered page's cross-origin frames always wait for activation.",
  source: "observed",
  algorithms: (base) => ({
    getSupportedLoadingModes: (ua, response) =>
      base.getSupportedLoadingModes(ua, response).filter((mode) => mode !== "prerender-cross-origin-frames"),
  }),
};

const sandboxed: Quirk = {
  id: "sandboxed-frames-wait",
  summary:
    "In a prerendered page, a frame waits for activation if a sandbox gives it, or the page, an opaque origin.",
  source: "observed",
  algorithms: (base) => ({
    isFrameHeldByPrerender: (ua, prerender, frame, url) =>
      base.isFrameHeldByPrerender(ua, prerender, frame, url) ||
      (isHttpUrl(url) && frame.tab.navigable.activeDocument.origin.isOpaque),

    /** A frame whose origin turns out to be opaque has its response, and waits with it, unless that is refused. */
    *obtainNavigationResult(ua, navigation) {
      const result = yield* base.obtainNavigationResult(ua, navigation);
      const { navigable, changed } = navigation;
      const { container } = navigable;
      if (!result || result.response.error || !container || !navigable.tab.prerender) return result;
      const params = isHttpUrl(result.url) ? ua.createDocumentParams(navigation, result) : null;
      if (!params?.origin.isOpaque || ua.checkNavigationResponse(navigation, result, params)) return result;
      ua.runWhenNotPrerendering(container.document, () => changed.fire());
      while (navigable.tab.prerender !== null && isOngoing(navigation)) yield changed;
      return result;
    },
  }),
};

const workers: Quirk = {
  id: "worker-script-waits-for-activation",
  summary: "A prerendered page does not request a worker's script until it is activated.",
  source: "observed",
  algorithms: (base) => ({
    fetchElementResource(ua, client, load, done) {
      const { document } = client;
      if (load.destination !== "worker" || document === null || !isPrerendering(document))
        return base.fetchElementResource(ua, client, load, done);
      ua.runWhenNotPrerendering(document, () => base.fetchElementResource(ua, client, load, done));
      return null;
    },
  }),
};

const lastingLabel: Quirk = {
  id: "prerender-label-outlasts-activation",
  summary:
    "A request that a page began or queued while it was prerendered has `Sec-Purpose` even if it is sent after activation.",
  source: "observed",
  breaks: { "speculation-is-labelled": "A request that waited for activation still has Sec-Purpose" },
  algorithms: (base) => ({
    createRequestForNavigation(ua, navigation) {
      const request = base.createRequestForNavigation(ua, navigation);
      if (navigation.navigable.tab.prerender !== null)
        request.headerList.set("Sec-Purpose", "prefetch;prerender");
      return request;
    },

    queueDeferredFetch(ua, request, ...rest) {
      const document = request.client?.document;
      if (document && isPrerendering(document)) request.isFromPrerender = true;
      return base.queueDeferredFetch(ua, request, ...rest);
    },

    addFetchRecord(ua, fetchParams) {
      const { request } = fetchParams;
      const document = request.reservedClient === null ? request.client?.document : null;
      if (document && isPrerendering(document) && request.initiator !== "prefetch")
        request.isFromPrerender = true;
      base.addFetchRecord(ua, fetchParams);
    },

    appendPurposeHeader(ua, request) {
      if (request.isFromPrerender) request.headerList.set("Sec-Purpose", "prefetch;prerender");
      else base.appendPurposeHeader(ua, request);
    },
  }),
};

const preflights: Quirk = {
  id: "prerender-preflight-has-no-label",
  summary: "A prerendered page's CORS preflights have no `Sec-Purpose`.",
  source: "observed",
  after: [lastingLabel.id],
  breaks: { "speculation-is-labelled": "A prerendered page's preflights have no Sec-Purpose" },
  algorithms: (base) => ({
    appendPurposeHeader(ua, request) {
      if (!isPreflight(request)) base.appendPurposeHeader(ua, request);
    },
  }),
};

export const prerenderRequests = [noOptIn, sandboxed, workers, lastingLabel, preflights];
