import type { ReasonCode } from "../../../agent/reasons.ts";
import { currentUrl, type Request } from "../../../fetch/request.ts";
import { refusal } from "../../../fetch/response.ts";
import type { Quirk } from "../../quirk.ts";
import { settleReferrer } from "./referrers.ts";

// The checks on a navigation's request and response.

function isFormSubmission({ reservedClient }: Request): boolean {
  return reservedClient?.navigable.ongoingNavigation?.isFormSubmission === true;
}

/** A redirect counts only if it passes the form's data on. */
function isInsecureForm(request: Request): boolean {
  const { destination, origin, urlList, method } = request;
  const url = currentUrl(request);
  if (destination !== "document" || origin.scheme !== "https" || url.scheme !== "http") return false;
  return (
    isFormSubmission(request) && !url.origin.isTrustworthy && (urlList.length === 1 || method === "POST")
  );
}

const SILENT: readonly ReasonCode[] = ["mixed-content", "redirect-userinfo", "recursive-frame"];

const silentRefusals: Quirk = {
  id: "refusal-without-error-page",
  summary:
    "A navigation that is refused as mixed content, by `form-action` or for credentials in its URL leaves the old document in place.",
  source: "observed",
  after: ["opener-policy-without-response"],
  algorithms: (base) => ({
    finishNavigation(ua, navigation, result) {
      const { error } = result.response;
      const isFormAction = error?.reason === "csp" && error.detail.startsWith("form-action");
      if (error === null || !(isFormAction || SILENT.includes(error.reason)))
        base.finishNavigation(ua, navigation, result);
      else if (navigation.navigable.ongoingNavigation === navigation)
        ua.cancelNavigation(navigation.navigable, error.reason, error.detail);
    },

    /** What CSP forbids too is left for CSP to refuse, with an error page. */
    blockMixedContent: (ua, request) =>
      request.mode === "navigate" && ua.blockRequestByCsp(request)
        ? null
        : base.blockMixedContent(ua, request),
  }),
};

const insecureForms: Quirk = {
  id: "insecure-form-warning",
  summary: "A form that an `https:` page submits to `http:` is not sent, and its tab shows a warning.",
  source:
    "components/security_interstitials/content/insecure_form_navigation_throttle.cc: InsecureFormNavigationThrottle::GetThrottleResultForMixedForm",
  after: [silentRefusals.id],
  algorithms: (base) => ({
    blockMixedContent: (ua, request) =>
      isInsecureForm(request) ? refusal("insecure-form") : base.blockMixedContent(ua, request),
  }),
};

const earlyUpgrade: Quirk = {
  id: "navigation-upgraded-once",
  summary:
    "`upgrade-insecure-requests` acts on a navigation after its referrer is chosen, and not on a tab's redirects or a prerender.",
  source: "observed",
  algorithms: (base) => ({
    upgradeInsecureRequest(ua, params) {
      const { request } = params;
      const isFirstHop = request.urlList.length === 1;
      if (request.source === "navigation" && isFirstHop && !isFormSubmission(request))
        settleReferrer(ua, request);
      const isPrerender = request.reservedClient?.navigable.tab.prerender?.state === "loading";
      if (isPrerender) request.headerList.set("Upgrade-Insecure-Requests", "1");
      else if (isFirstHop || request.destination !== "document") base.upgradeInsecureRequest(ua, params);
    },
  }),
};

const recursiveFrames: Quirk = {
  id: "recursive-frame-on-every-hop",
  summary:
    "Every hop of every navigation in a frame is refused if two documents above the frame already have its URL.",
  source: "observed",
  needs: [silentRefusals.id],
  after: ["no-credentials-in-subresource-url"],
  algorithms: (base) => ({
    wouldNestForever: () => false,

    prepareRequest(ua, params) {
      const { request } = params;
      const container = request.reservedClient?.navigable.container;
      const repeats =
        container && request.method === "GET" && base.wouldNestForever(ua, container, currentUrl(request));
      return (
        base.prepareRequest(ua, params) ??
        (repeats ? refusal("recursive-frame", currentUrl(request).href) : null)
      );
    },
  }),
};

const uncheckedWithoutDocument: Quirk = {
  id: "no-framing-check-without-document",
  summary:
    "A frame's response that makes no document, such as a 204 or a download, is not checked for whether it may be framed.",
  source: "content/browser/renderer_host/ancestor_throttle.cc: AncestorThrottle::ProcessResponseImpl",
  algorithms: (base) => ({
    checkNavigationResponse: (ua, navigation, result, params) =>
      navigation.navigable.container && ua.responseMakesNoDocument(result.response)
        ? null
        : base.checkNavigationResponse(ua, navigation, result, params),
  }),
};

const frameOptionsByUrl: Quirk = {
  id: "x-frame-options-by-url",
  summary:
    "`X-Frame-Options: SAMEORIGIN` goes by the origin of a frame's URL, even if a sandbox makes its document's opaque.",
  source: "content/browser/renderer_host/ancestor_throttle.cc: AncestorThrottle::EvaluateXFrameOptions",
  algorithms: (base) => ({
    checkXFrameOptions: (ua, container, params) =>
      base.checkXFrameOptions(ua, container, { ...params, origin: params.url.origin }),
  }),
};

export const navigation = [
  silentRefusals,
  insecureForms,
  earlyUpgrade,
  recursiveFrames,
  uncheckedWithoutDocument,
  frameOptionsByUrl,
];
