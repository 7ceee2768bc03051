import type { Replacements } from "../../../agent/patch.ts";
import type { ReasonCode } from "../../../agent/reasons.ts";
import { currentUrl, type Request } from "../../../fetch/request.ts";
import { refusal } from "../../../fetch/response.ts";
import { committedDocument } from "./loaders.ts";
import { settleReferrer } from "./referrers.ts";

/** The refusals that leave a frame as it was, with no error page. So does `form-action`, in a tab too. */
const SILENT: readonly ReasonCode[] = ["mixed-content", "redirect-userinfo", "recursive-frame"];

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

export const navigation: Replacements = (base) => ({
  /** Fetches run on until their document is destroyed. */
  abortDocumentForNavigation() {},

  /** Only what the user began holds a page off, and a gesture gets past that too. */
  yieldsToOngoingNavigation: (ua, ongoing, options) =>
    ongoing.source === null &&
    !options.hasUserActivation &&
    base.yieldsToOngoingNavigation(ua, ongoing, options),

  /** A refresh to the page's own URL is a reload, and one that takes over a second adds an entry. */
  performRefresh(ua, document, url, seconds) {
    if (url.href === document.url.href && url.fragment === null) ua.reload(document.navigable, document);
    else if (seconds > 1) ua.navigate(document.navigable, url, { source: document });
    else base.performRefresh(ua, document, url, seconds);
  },

  /** For a frame, CSP comes first. */
  blockMixedContent(ua, request) {
    if (isInsecureForm(request)) return refusal("insecure-form");
    return request.mode === "navigate" && ua.blockRequestByCsp(request)
      ? null
      : base.blockMixedContent(ua, request);
  },

  /** The referrer is settled before the upgrade, except for a form, and neither a tab's redirects nor a prerender are upgraded. */
  upgradeInsecureRequest(ua, params) {
    const { request } = params;
    const isFirstHop = request.urlList.length === 1;
    if (request.source === "navigation" && isFirstHop && !isFormSubmission(request))
      settleReferrer(ua, request);
    const isPrerender = request.reservedClient?.navigable.tab.prerender?.state === "loading";
    if (isPrerender) request.headerList.set("Upgrade-Insecure-Requests", "1");
    else if (isFirstHop || request.destination !== "document") base.upgradeInsecureRequest(ua, params);
  },

  wouldNestForever: () => false,

  /** Every hop of every navigation in a frame is held against the URLs above it, after the other checks. */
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

  /** A response that makes no document need not be fit for framing. */
  checkNavigationResponse(ua, navigation, result, params) {
    const { response, url } = result;
    if (!ua.responseMakesNoDocument(response))
      return base.checkNavigationResponse(ua, navigation, result, params);
    return navigation.navigable.container ? null : ua.checkNavigationRedirect(navigation, response, url);
  },

  finishNavigation(ua, navigation, result) {
    const { error } = result.response;
    const isFormAction = error?.reason === "csp" && error.detail.startsWith("form-action");
    if (error === null || !(isFormAction || SILENT.includes(error.reason)))
      base.finishNavigation(ua, navigation, result);
    else if (navigation.navigable.ongoingNavigation === navigation)
      ua.cancelNavigation(navigation.navigable, error.reason, error.detail);
  },

  /** A tab that has had no page is no secure context, so its frames have no embedder policy. */
  determinePolicyContainer(ua, navigation, result) {
    const own = base.determinePolicyContainer(ua, navigation, result);
    const { container, tab } = navigation.navigable;
    const isInBlankTab = container !== null && committedDocument(tab.navigable.activeDocument) === null;
    return isInBlankTab ? { ...own, embedderPolicy: "unsafe-none" } : own;
  },

  /** A sandboxed frame is judged by its URL's origin. */
  checkXFrameOptions: (ua, container, params) =>
    base.checkXFrameOptions(ua, container, { ...params, origin: params.url.origin }),

  /** Only a sandbox that the tab was opened with conflicts with an opener policy. */
  checkOpenerPolicyAgainstSandbox: (ua, navigation, response, url) =>
    navigation.sandboxFlags.size === 0
      ? null
      : base.checkOpenerPolicyAgainstSandbox(ua, navigation, response, url),
});
