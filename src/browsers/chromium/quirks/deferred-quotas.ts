import { isSameOrigin } from "../../../infra/origin.ts";
import { parentDocument } from "../../../navigables/records.ts";
import { noSandboxFlags } from "../../../navigables/sandbox-flags.ts";
import type { Quirk } from "../../quirk.ts";
import { sharesProcess } from "./processes.ts";

const util = "third_party/blink/renderer/core/fetch/fetch_later_util.cc: FetchLaterUtil::";
const chargesTooMuch = "It charges the top level's pool more than its frames hold";

const needsMinimalFeature: Quirk = {
  id: "quota-needs-minimal-feature",
  summary:
    "A top-level page that turns off the `deferred-fetch-minimal` feature has no deferred-fetch quota at all.",
  source: `${util}GetReservedDeferredFetchQuota`,
  algorithms: (base) => ({
    baseDeferredFetchQuota(ua, control) {
      const isTopWithoutMinimal =
        parentDocument(control) === null && !ua.isAllowedToUse(control, "deferred-fetch-minimal");
      return isTopWithoutMinimal ? 0 : base.baseDeferredFetchQuota(ua, control);
    },
  }),
};

const chargesDescendants: Quirk = {
  id: "quota-charges-descendants",
  summary:
    "Each document that shares a deferred-fetch quota charges it for every frame below it that its process can see, 8 KiB frames included.",
  source: `${util}GetAvailableDeferredFetchQuota`,
  breaks: {
    "quota-admitted": chargesTooMuch,
    "quota-conserved": chargesTooMuch,
    "quota-not-lost": chargesTooMuch,
  },
  algorithms: () => ({
    quotaChargedForContainer(ua, { reservation, navigable: { activeDocument }, document }) {
      const { deferredFetchNormalQuota: normal, deferredFetchMinimalQuota: minimal } = ua.constants;
      const nested = sharesProcess(activeDocument, document) ? activeDocument.containers : [];
      const own = { normal, minimal, none: 0 }[reservation];
      return nested.reduce((sum, container) => sum + ua.quotaChargedForContainer(container), own);
    },
  }),
};

const ignoresRoom: Quirk = {
  id: "quota-reserved-without-room",
  summary:
    "A frame that is allowed `deferred-fetch` gets its 64 KiB even when its parent has less than that left.",
  source: `${util}GetContainerDeferredFetchPolicyOnNavigation`,
  breaks: { "tab-quota": "A frame gets its 64 KiB even when the pool has less" },
  algorithms: () => ({ hasRoomForNormalQuota: () => true }),
};

const followsElement: Quirk = {
  id: "quota-follows-element",
  summary:
    "A frame's deferred-fetch quota changes as soon as its parent starts to navigate it, even if that navigation never commits.",
  source: `${util}GetReservedDeferredFetchQuota`,
  algorithms: () => ({
    deferredFetchGrant: (_ua, document) => document.navigable.container?.reservation ?? "none",
  }),
};

const sandboxedOrigin: Quirk = {
  id: "quota-for-opaque-origin",
  summary:
    "Deferred-fetch quota is reserved for the opaque origin that a sandboxed frame will have, not for its URL's.",
  source: "observed",
  algorithms: (base) => ({
    reserveDeferredFetchQuota(ua, container, origin) {
      const isOpaque = ua.declaredOrigin(container) === null;
      base.reserveDeferredFetchQuota(ua, container, isOpaque ? ua.newOpaqueOrigin() : origin);
    },
  }),
};

const notAcrossProcesses: Quirk = {
  id: "quota-kept-across-processes",
  summary:
    "A frame that shows another site's document keeps its deferred-fetch reservation when its parent navigates it.",
  source: "observed",
  after: [sandboxedOrigin.id],
  algorithms: (base) => ({
    reserveDeferredFetchQuota(ua, container, origin) {
      const present = container.navigable.activeDocument;
      if (present.isInitialAboutBlank || sharesProcess(present, container.document))
        base.reserveDeferredFetchQuota(ua, container, origin);
    },
  }),
};

const blankFrames: Quirk = {
  id: "quota-for-blank-sandboxed-frames",
  summary:
    "A sandboxed frame that stays blank has deferred-fetch quota reserved for it, as if it had been navigated.",
  source: "observed",
  needs: [followsElement.id, chargesDescendants.id],
  after: ["rules-wait-for-style"],
  algorithms: (base) => ({
    processIframeAttributes(ua, container, initialInsertion) {
      base.processIframeAttributes(ua, container, initialInsertion);
      const { activeDocument, ongoingNavigation } = container.navigable;
      const staysBlank = initialInsertion && ongoingNavigation === null && activeDocument.isInitialAboutBlank;
      if (staysBlank && !isSameOrigin(activeDocument.origin, container.document.origin))
        ua.reserveDeferredFetchQuota(container, activeDocument.origin);
    },
  }),
};

const bareAllow: Quirk = {
  id: "allow-covers-sandboxed-frames",
  summary:
    "A feature that a sandboxed frame's `allow` attribute names with no origins, or with `'src'`, is allowed in it.",
  source: "observed",
  algorithms: (base) => ({
    containerAllowlist(ua, container, feature) {
      const { allow } = container;
      const isBare = allow && new RegExp(`(^|;)\\s*${feature}\\s*($|;)|${feature}\\s[^;]*'src'`).test(allow);
      return isBare && ua.declaredOrigin(container) === null
        ? "*"
        : base.containerAllowlist(ua, container, feature);
    },
  }),
};

const ownSandboxOnly: Quirk = {
  id: "allow-ignores-inherited-sandbox",
  summary:
    "A frame's `allow` attribute is read against the origin of its URL when the frame only inherits its sandbox.",
  source: "observed",
  algorithms: (base) => ({
    declaredOrigin: (ua, container) =>
      base.declaredOrigin(ua, {
        ...container,
        document: { ...container.document, sandboxFlags: noSandboxFlags },
      }),
  }),
};

export const deferredQuotas = [
  needsMinimalFeature,
  chargesDescendants,
  ignoresRoom,
  followsElement,
  sandboxedOrigin,
  notAcrossProcesses,
  blankFrames,
  bareAllow,
  ownSandboxOnly,
];
