import { networkError } from "../../../fetch/response.ts";
import { peek } from "../../common/sniffing.ts";
import type { Quirk } from "../../quirk.ts";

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

export const navigation = [
  emptyFailures,
  silentRefusals,
  formActionOnce,
  reloadKeepsInitiator,
  interruptsReload,
];
