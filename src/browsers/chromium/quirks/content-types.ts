import type { Agent } from "../../../agent/agent.ts";
import { headOf, isOkStatus, networkError, type Response, refusal } from "../../../fetch/response.ts";
import { essenceOf, peek, SNIFFED_BYTES } from "../../common/sniffing.ts";
import type { Quirk } from "../../quirk.ts";
import { isSniffed } from "./sniffing.ts";

const notModified: Quirk = {
  id: "304-makes-no-document",
  summary:
    "A navigation that gets a 304 with nothing to revalidate leaves the page as it was, as a 204 does.",
  source: "observed",
  algorithms: (base) => ({
    responseMakesNoDocument: (ua, response) =>
      response.status === 304 ? refusal("no-content", "304") : base.responseMakesNoDocument(ua, response),
  }),
};

const sniffedDocuments: Quirk = {
  id: "navigation-waits-to-sniff",
  summary:
    "A navigation to plain text, XML or an untyped response waits for the first 1 KiB of the body, to sniff its type.",
  source: "observed",
  algorithms: (base) => ({
    *fetchNavigation(ua, navigation) {
      const result = yield* base.fetchNavigation(ua, navigation);
      if (result && isSniffed(ua, headOf(result.response)))
        yield* peek(navigation, result.response, SNIFFED_BYTES);
      return result;
    },
  }),
};

const ownErrorPage: Quirk = {
  id: "error-page-for-bare-failure",
  summary:
    "The browser shows its own error page for a failing status that has no body, or that would be a download.",
  source:
    "content/browser/renderer_host/http_error_navigation_throttle.cc: HttpErrorNavigationThrottle::OnBodyReadable",
  after: [sniffedDocuments.id],
  algorithms: (base) => ({
    *fetchNavigation(ua, navigation) {
      const result = yield* base.fetchNavigation(ua, navigation);
      if (result === null) return null;
      const { response } = result;
      const { status } = response;
      const isBare =
        (!isOkStatus(status) && ua.responseMakesNoDocument(response)?.reason === "download") ||
        (status >= 400 &&
          navigation.navigable.container === null &&
          (yield* peek(navigation, response, 1)) === 0);
      return isBare ? { ...result, response: networkError("error-without-page", String(status)) } : result;
    },
  }),
};

const brokenBody: Quirk = {
  id: "broken-document-never-loads",
  summary: "A document whose body breaks off never finishes loading.",
  source: "observed",
  after: ["rules-wait-for-style", "failed-frame-ends-prerender"],
  algorithms: (base) => ({
    completelyFinishLoading(ua, document, isBeingLeft) {
      const body = document.arrival?.response.body;
      const isBroken =
        body?.stream.state === "errored" && (document.loadController?.state ?? "ongoing") === "ongoing";
      if (isBroken && !document.isErrorPage) document.navigable.container?.onSettled?.(false);
      else base.completelyFinishLoading(ua, document, isBeingLeft);
    },
  }),
};

export function isMedia(ua: Agent, response: Response): boolean {
  return /^(audio|video)\//.test(essenceOf(ua, headOf(response)));
}

const mediaPlayer: Quirk = {
  id: "media-document-player",
  summary:
    "A navigation to audio or video gives a page with a player, which requests the file a second time.",
  source: "observed",
  needs: ["media-asks-for-range"],
  after: ["broken-body-ends-prerender", "element-sends-origin"],
  algorithms: (base) => ({
    /** A player is slow to start, so whatever else is pending goes first. */
    loadDocument(ua, document, response) {
      if (!isMedia(ua, response)) return base.loadDocument(ua, document, response);
      const { environment, url } = document;
      const load = { url: url.href, destination: "video", crossOrigin: "anonymous" } as const;
      const request = ua.createElementRequest(environment, url, load);
      ua.stopLoadingBody(document);
      const play = () => document.state === "active" && ua.fetchWholeResource(request, () => {});
      ua.runWhenNotPrerendering(document, () => ua.runtime.whenIdle(url.href, "play", play));
      ua.completelyFinishLoading(document);
    },

    /** Unlike other elements, a player does not tell its own origin who it is. */
    appendOriginHeader(ua, request) {
      if (request.destination !== "video" || request.responseTainting === "cors")
        base.appendOriginHeader(ua, request);
    },
  }),
};

export const contentTypes = [notModified, sniffedDocuments, ownErrorPage, brokenBody, mediaPlayer];
