import { WebException } from "../../../agent/errors.ts";
import type { Replacements } from "../../../agent/patch.ts";
import { parentDocument } from "../../../navigables/records.ts";

export const deferredFetches: Replacements = (base) => ({
  validateDeferredRequest(ua, client, request, init) {
    try {
      base.validateDeferredRequest(ua, client, request, init);
    } catch (error) {
      if (!(error instanceof WebException) || error.reason !== "deferred-untrustworthy") throw error;
      throw new WebException("SecurityError", error.reason, error.message);
    }
  },

  abortDeferredFetch(ua, record) {
    base.abortDeferredFetch(ua, record);
    if (record.controller !== null) ua.abortFetchController(record.controller);
  },

  baseDeferredFetchQuota(ua, control) {
    const isTopWithoutMinimal =
      parentDocument(control) === null && !ua.isAllowedToUse(control, "deferred-fetch-minimal");
    return isTopWithoutMinimal ? 0 : base.baseDeferredFetchQuota(ua, control);
  },

  /** Minimal reservations count, and so does every element further down, once for each ancestor in the family. */
  quotaChargedForContainer(ua, { reservation, navigable }) {
    const { deferredFetchNormalQuota: normal, deferredFetchMinimalQuota: minimal } = ua.constants;
    const own = { normal, minimal, none: 0 }[reservation];
    return navigable.activeDocument.containers.reduce(
      (sum, nested) => sum + ua.quotaChargedForContainer(nested),
      own,
    );
  },

  hasRoomForNormalQuota: () => true,

  deferredFetchGrant: (_ua, document) => document.navigable.container?.reservation ?? "none",

  /** A sandboxed frame reserves for the opaque origin that it will have. */
  chooseReservation(ua, container, origin) {
    const isOpaque = ua.creationSandboxFlags(container.navigable).has("origin");
    return base.chooseReservation(ua, container, isOpaque ? ua.newOpaqueOrigin() : origin);
  },
});
