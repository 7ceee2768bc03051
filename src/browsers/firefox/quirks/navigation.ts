import { networkError } from "../../../fetch/response.ts";
import { isSameOrigin } from "../../../infra/origin.ts";
import { isOngoing } from "../../../navigables/navigation-record.ts";
import type { Document } from "../../../navigables/records.ts";
import { refusingFrameBusting } from "../../common/frame-busting.ts";
import { startingAtOnce } from "../../common/navigation-start.ts";
import { forgettingPosts, postToOwnUrlAddsEntry } from "../../common/posted-pages.ts";
import { peek } from "../../common/sniffing.ts";
import type { Quirk } from "../../quirk.ts";
import { sharesProcess } from "./sites.ts";

const silentRefusals: Quirk = {
  id: "refusal-keeps-document",
  summary: "A navigation that is refused by CSP or as mixed content leaves the old document in place.",
  source: "observed",
  algorithms: (base) => ({
    finishNavigation(ua, navigation, result) {
      const { error } = result.response;
      if (error?.reason !== "csp" && error?.reason !== "mixed-content")
        base.finishNavigation(ua, navigation, result);
      else if (navigation.navigable.ongoingNavigation === navigation)
        ua.cancelNavigation(navigation.navigable, error.reason, error.detail);
    },
  }),
};

const formActionOnce: Quirk = {
  id: "form-action-ignores-redirects",
  summary:
    "CSP's `form-action` is held against a form's own URL, and not against those that it is redirected to.",
  source: "observed",
  algorithms: (base) => ({
    blockFormAction: (ua, request, url, wasRedirected) =>
      wasRedirected ? null : base.blockFormAction(ua, request, url, false),
  }),
};

const reloadKeepsInitiator: Quirk = {
  id: "reload-keeps-initiator",
  summary:
    "A page that reloads itself repeats its first request's `Sec-Fetch-Site`, and gets the same `SameSite` cookies.",
  source: "observed",
  breaks: { "metadata-truthful": "A reload has the initiator of the page's first request" },
  algorithms: (base) => ({
    createRequestForNavigation(ua, navigation) {
      const isReload = navigation.historyHandling === "reload";
      return base.createRequestForNavigation(ua, isReload ? { ...navigation, source: null } : navigation);
    },
  }),
};

const interruptsReload: Quirk = {
  id: "page-interrupts-reload",
  summary: "A page can navigate away while its reload is under way.",
  source: "observed",
  algorithms: (base) => ({
    yieldsToOngoingNavigation: (ua, ongoing, options) =>
      ongoing.historyHandling !== "reload" && base.yieldsToOngoingNavigation(ua, ongoing, options),
  }),
};

const emptyFailures: Quirk = {
  id: "error-page-for-empty-failure",
  summary:
    "A tab or a frame shows the browser's own error page for a status of 400 or more that has no body.",
  source: "observed",
  algorithms: (base) => ({
    *fetchNavigation(ua, navigation) {
      const result = yield* base.fetchNavigation(ua, navigation);
      if (result === null || result.response.status < 400) return result;
      const { response } = result;
      if ((yield* peek(navigation, response, 1)) > 0) return result;
      return { ...result, response: networkError("error-without-page", String(response.status)) };
    },
  }),
};

declare module "../../../navigables/navigation-record.ts" {
  interface Navigation {
    /** Its page's requests were cut off as it began. */
    hasAborted?: boolean;
  }
}

const startsAtOnce: Quirk = {
  id: "navigation-starts-at-once",
  summary:
    "A script that starts a navigation fires `beforeunload` and cuts off the page's requests at once, so those that it makes afterwards go on.",
  source: "observed",
  algorithms(base) {
    const atOnce = { ...base, ...startingAtOnce(sharesProcess)(base) };
    return {
      fireBeforeUnload: atOnce.fireBeforeUnload,

      beginNavigation(ua, ...rest) {
        const navigation = atOnce.beginNavigation(ua, ...rest);
        if (navigation.wasAnnounced && isOngoing(navigation)) {
          ua.abortDocumentForNavigation(navigation);
          navigation.hasAborted = true;
        }
        return navigation;
      },

      abortDocumentForNavigation(ua, navigation) {
        if (!navigation.hasAborted) base.abortDocumentForNavigation(ua, navigation);
      },
    };
  },
};

const redirectsStayHidden: Quirk = {
  id: "redirects-stay-hidden",
  summary: "A page is not told of its redirects in other origins, even if they have `Timing-Allow-Origin`.",
  source: "observed",
  algorithms: () => ({ revealsRedirects: () => false }),
};

/** A `sandbox` attribute that allows it passes on the right that the parent has. */
function mayNavigateTab({ navigable: { container, tab }, origin }: Document): boolean {
  if (container === null || isSameOrigin(origin, tab.navigable.activeDocument.origin)) return true;
  return container.sandbox !== null && mayNavigateTab(container.document);
}

const frameBusting: Quirk = {
  id: "frame-busting-needs-gesture",
  summary: "Another origin's frame can navigate its tab only just after the user has interacted with it.",
  source: "docshell/base/BrowsingContext.cpp: BrowsingContext::CheckFramebusting",
  algorithms: refusingFrameBusting(mayNavigateTab),
};

const objectsAskNoUpgrade: Quirk = {
  id: "object-asks-for-no-upgrade",
  summary: "The request of an `<object>` or an `<embed>` has no `Upgrade-Insecure-Requests` header.",
  source: "observed",
  algorithms: (base) => ({
    upgradeInsecureRequest(ua, params) {
      const { destination, headerList } = params.request;
      base.upgradeInsecureRequest(ua, params);
      if (destination === "object" || destination === "embed") headerList.delete("upgrade-insecure-requests");
    },
  }),
};

const forgottenPost: Quirk = {
  id: "history-api-forgets-post",
  summary: "After `pushState` or `replaceState`, a page that answered a POST is loaded again with a GET.",
  source: "observed",
  algorithms: forgettingPosts,
};

export const navigation = [
  forgottenPost,
  frameBusting,
  objectsAskNoUpgrade,
  startsAtOnce,
  postToOwnUrlAddsEntry,
  redirectsStayHidden,
  emptyFailures,
  silentRefusals,
  formActionOnce,
  reloadKeepsInitiator,
  interruptsReload,
];
