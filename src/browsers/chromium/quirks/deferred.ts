import type { Environment } from "../../../agent/environment.ts";
import { WebException } from "../../../agent/errors.ts";
import type { Replacements } from "../../../agent/patch.ts";
import { fetchActor } from "../../../fetch/records.ts";
import type { Request } from "../../../fetch/request.ts";
import { utf8Decode } from "../../../infra/bytes.ts";
import { isSameOrigin } from "../../../infra/origin.ts";
import { parentDocument } from "../../../navigables/records.ts";
import { noSandboxFlags } from "../../../navigables/sandbox-flags.ts";
import { sharesProcess } from "./processes.ts";

/** An error page, a blank tab and a `data:` document are not secure contexts. Of their frames, only an error page's can be. */
export function isInsecure({ parent, origin, creationUrl: { scheme }, document }: Environment): boolean {
  if (document?.isErrorPage || scheme === "data") return true;
  if (parent === null) return origin.isOpaque && scheme === "about";
  return !(parent.document?.isErrorPage && document?.url.scheme === "https") && isInsecure(parent);
}

function isRefusedByMode({ mode, redirectMode, origin, urlList }: Request): boolean {
  const mustStayHome = mode === "same-origin" || (mode === "no-cors" && redirectMode !== "follow");
  return mustStayHome && !isSameOrigin(origin, urlList[0].origin);
}

export const deferredFetches: Replacements = (base) => ({
  abortDeferredFetch(ua, record) {
    base.abortDeferredFetch(ua, record);
    if (record.controller !== null) ua.abortFetchController(record.controller);
  },

  baseDeferredFetchQuota(ua, control) {
    const isTopWithoutMinimal =
      parentDocument(control) === null && !ua.isAllowedToUse(control, "deferred-fetch-minimal");
    return isTopWithoutMinimal ? 0 : base.baseDeferredFetchQuota(ua, control);
  },

  /**
   * Minimal reservations count, and so does every element further down, once for each ancestor in the family.
   * Those inside another site's frame are in another process, out of sight.
   */
  quotaChargedForContainer(ua, { reservation, navigable, document }) {
    const { deferredFetchNormalQuota: normal, deferredFetchMinimalQuota: minimal } = ua.constants;
    const own = { normal, minimal, none: 0 }[reservation];
    if (!sharesProcess(navigable.activeDocument, document)) return own;
    return navigable.activeDocument.containers.reduce(
      (sum, nested) => sum + ua.quotaChargedForContainer(nested),
      own,
    );
  },

  /** Nothing is reserved anew for a frame that is in another process. */
  reserveDeferredFetchQuota(ua, container, origin) {
    const present = container.navigable.activeDocument;
    if (present.isInitialAboutBlank || sharesProcess(present, container.document))
      base.reserveDeferredFetchQuota(
        ua,
        container,
        ua.declaredOrigin(container) === null ? ua.newOpaqueOrigin() : origin,
      );
  },

  /** A blank frame counts as navigated, and a sandbox keeps it from giving the reservation back. */
  processIframeAttributes(ua, container, initialInsertion) {
    base.processIframeAttributes(ua, container, initialInsertion);
    const { activeDocument, ongoingNavigation } = container.navigable;
    const staysBlank = initialInsertion && ongoingNavigation === null && activeDocument.isInitialAboutBlank;
    if (staysBlank && !isSameOrigin(activeDocument.origin, container.document.origin))
      ua.reserveDeferredFetchQuota(container, activeDocument.origin);
  },

  enforceDeferredFetchQuota(ua, client, request) {
    try {
      base.enforceDeferredFetchQuota(ua, client, request);
    } catch (error) {
      throw error instanceof WebException
        ? new WebException(error.name, error.reason, error.message).shownAs(error.shown)
        : error;
    }
  },

  /** Only the element's own sandbox counts, and not one that it inherits. */
  declaredOrigin: (ua, container) =>
    base.declaredOrigin(ua, {
      ...container,
      document: { ...container.document, sandboxFlags: noSandboxFlags },
    }),

  /** A bare `allow` on a sandboxed frame covers the opaque origin that it will have. */
  containerAllowlist(ua, container, feature) {
    const isBare = new RegExp(`(^|;)\\s*${feature}\\s*($|;)|${feature}\\s[^;]*'src'`).test(
      container.allow ?? "",
    );
    return isBare && ua.declaredOrigin(container) === null
      ? "*"
      : base.containerAllowlist(ua, container, feature);
  },

  isFetchLaterExposed: (ua, client) => base.isFetchLaterExposed(ua, client) && !isInsecure(client),

  /** CSP and the mode are checked at the call, and a request that they block is dropped in silence. None has a timing entry. */
  queueDeferredFetch(ua, request, activateAfter, onActivated) {
    const record = base.queueDeferredFetch(ua, request, activateAfter, onActivated);
    request.initiatorType = null;
    if (isRefusedByMode(request) || ua.blockRequestByCsp(request)) ua.abortDeferredFetch(record);
    return record;
  },

  totalRequestLength(ua, request) {
    const { body } = request;
    const spared = body?.isText && body.source ? body.source.length - utf8Decode(body.source).length : 0;
    return base.totalRequestLength(ua, request) - spared;
  },

  /** A page is frozen only after the next has committed, so that one's preloads leave first. */
  *obtainResponse(ua, params) {
    const { request, controller } = params;
    if (
      request.source === "deferred" &&
      request.urlList.length === 1 &&
      request.client?.activity === "frozen"
    ) {
      ua.runtime.soon(fetchActor(request), "fetch", () => controller.changed.fire());
      yield controller.changed;
    }
    return yield* base.obtainResponse(ua, params);
  },

  hasRoomForNormalQuota: () => true,

  deferredFetchGrant: (_ua, document) => document.navigable.container?.reservation ?? "none",
});
