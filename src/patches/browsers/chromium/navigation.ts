import type { Replacements } from "../../../agent/patch.ts";
import { networkError, refusal } from "../../../fetch/response.ts";
import { isOngoing } from "../../../navigables/navigation-record.ts";
import { type Document, parentDocument } from "../../../navigables/records.ts";

declare module "../../../navigables/records.ts" {
  interface Document {
    /** Under the `chromium` patch, when the user last pressed a link in it or in one of its frames. */
    pressedAt?: number;
  }
}

const ACTIVATION_LIFETIME = 5000;

export const navigation: Replacements = (base) => ({
  /** Fetches run on until their document is destroyed. */
  abortDocumentForNavigation() {},

  pressLink(ua, document, link) {
    for (let above: Document | null = document; above !== null; above = parentDocument(above))
      above.pressedAt = ua.now;
    base.pressLink(ua, document, link);
  },

  navigate(ua, navigable, url, options) {
    const { source, hasUserActivation } = options;
    if (source !== null && navigable.container === null && url.scheme === "data") return;
    const isActive = ua.now < (source?.pressedAt ?? Number.NEGATIVE_INFINITY) + ACTIVATION_LIFETIME;
    base.navigate(ua, navigable, url, { ...options, hasUserActivation: isActive || hasUserActivation });
  },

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
  blockMixedContent: (ua, request) =>
    request.mode === "navigate" && ua.blockRequestByCsp(request) ? null : base.blockMixedContent(ua, request),

  /** Some refusals leave a frame as it was, with no error page. */
  finishNavigation(ua, navigation, result) {
    const { error } = result.response;
    const isDropped = error?.reason === "mixed-content" || error?.reason === "redirect-userinfo";
    if (!isDropped) base.finishNavigation(ua, navigation, result);
    else if (navigation.navigable.ongoingNavigation === navigation)
      ua.cancelNavigation(navigation.navigable, error.reason);
  },

  /** A tab that was opened only for a download closes. */
  cancelNavigation(ua, navigable, reason, detail) {
    const hadOne = base.cancelNavigation(ua, navigable, reason, detail);
    const { container, tab, activeDocument } = navigable;
    if (reason === "download" && container === null && activeDocument.isInitialAboutBlank) ua.destroyTab(tab);
    return hadOne;
  },

  /** A sandboxed frame is judged by its URL's origin. */
  checkXFrameOptions: (ua, container, params) =>
    base.checkXFrameOptions(ua, container, { ...params, origin: params.url.origin }),

  /** Only a sandbox that the tab was opened with conflicts with an opener policy. */
  checkOpenerPolicyAgainstSandbox: (ua, navigation, response, url) =>
    navigation.sandboxFlags.size === 0
      ? null
      : base.checkOpenerPolicyAgainstSandbox(ua, navigation, response, url),

  responseMakesNoDocument: (ua, response) =>
    response.status === 304 ? refusal("no-content", "304") : base.responseMakesNoDocument(ua, response),

  /** A tab shows its own error page for a failure that comes with no body. */
  *fetchNavigation(ua, navigation) {
    const result = yield* base.fetchNavigation(ua, navigation);
    if (result === null || navigation.navigable.container !== null || result.response.status < 400)
      return result;
    const stream = result.response.body?.stream;
    stream?.observe({
      chunk: () => navigation.changed.fire(),
      end: () => navigation.changed.fire(),
      fail: () => navigation.changed.fire(),
    });
    while (stream?.state === "readable" && stream.bytes.length === 0 && isOngoing(navigation))
      yield navigation.changed;
    return stream?.bytes.length ? result : { ...result, response: networkError("connection-failed") };
  },
});
