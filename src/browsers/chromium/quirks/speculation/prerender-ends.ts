import { refusal } from "../../../../fetch/response.ts";
import type { Quirk } from "../../../quirk.ts";
import { isMedia } from "../content-types.ts";
import { isForbiddenFrame } from "../special-urls.ts";
import { afterOtherWork } from "./records.ts";

const failedFrame: Quirk = {
  id: "failed-frame-ends-prerender",
  summary: "A prerender ends when one of its frames shows an error page, is a download or is mixed content.",
  source: "observed",
  after: ["sandboxed-frames-wait", "rules-wait-for-style"],
  algorithms: (base) => ({
    /** Mixed content, and what CSP forbids, is refused without waiting for activation. */
    isFrameHeldByPrerender: (ua, prerender, frame, url) =>
      (url.origin.isTrustworthy || prerender.record.url.scheme !== "https") &&
      !isForbiddenFrame(ua, frame, url) &&
      base.isFrameHeldByPrerender(ua, prerender, frame, url),

    completelyFinishLoading(ua, document, isBeingLeft) {
      const { prerender } = document.navigable.tab;
      base.completelyFinishLoading(ua, document, isBeingLeft);
      if (prerender && document.isErrorPage)
        ua.destroyPrerender(prerender, "network-error", document.url.href);
    },

    cancelNavigation(ua, navigable, reason, detail) {
      const { prerender } = navigable.tab;
      const hadOne = base.cancelNavigation(ua, navigable, reason, detail);
      if (prerender && (reason === "download" || reason === "mixed-content"))
        ua.destroyPrerender(prerender, reason, detail);
      return hadOne;
    },
  }),
};

const brokenBody: Quirk = {
  id: "broken-body-ends-prerender",
  summary: "A prerender ends when the body of its page breaks off, even if the page asked the server itself.",
  source: "observed",
  needs: ["prerender-outlives-prefetch"],
  algorithms: (base) => ({
    loadDocument(ua, document, response) {
      const { tab, container } = document.navigable;
      const { prerender } = tab;
      base.loadDocument(ua, document, response);
      if (prerender === null || container !== null) return;
      response.body?.stream.observe({
        fail: () =>
          afterOtherWork(ua, prerender.record, "broken-body", () =>
            ua.destroyPrerender(prerender, "network-error"),
          ),
      });
    },
  }),
};

const media: Quirk = {
  id: "media-is-not-prerendered",
  summary: "A URL that gives audio or video is not prerendered.",
  source: "observed",
  algorithms: (base) => ({
    /** A player stops its document's load, which counts as a failure. */
    checkPrerenderResponse(ua, navigation, result, failure) {
      const { tab, container } = navigation.navigable;
      const isPlayer = tab.prerender !== null && container === null && isMedia(ua, result.response);
      return (
        base.checkPrerenderResponse(ua, navigation, result, failure) ??
        (isPlayer ? refusal("network-error") : null)
      );
    },
  }),
};

const status3xx: Quirk = {
  id: "prerender-may-be-3xx",
  summary: "A prerendered page that asks the server itself may have a 3xx status that is not a redirect.",
  source: "observed",
  needs: ["prerender-outlives-prefetch"],
  algorithms: (base) => ({
    checkPrerenderResponse(ua, navigation, result, failure) {
      const { response } = result;
      const is3xx = response.status >= 300 && response.status < 400;
      const judged = is3xx ? { ...result, response: { ...response, status: 200 } } : result;
      return base.checkPrerenderResponse(ua, navigation, judged, failure);
    },
  }),
};

export const prerenderEnds = [failedFrame, brokenBody, media, status3xx];
