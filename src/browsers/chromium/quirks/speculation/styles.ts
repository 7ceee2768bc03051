import type { Agent } from "../../../../agent/agent.ts";
import { type Document, parentDocument } from "../../../../navigables/records.ts";
import type { Quirk } from "../../../quirk.ts";
import { sharesProcess } from "../processes.ts";

declare module "../../../../speculation/records.ts" {
  interface Speculation {
    /** Set while a pass is put off until the style is next worked out, and `fresh` once it has been. */
    style?: "awaited" | "fresh" | undefined;
  }
}

function updateStyle(ua: Agent, document: Document): void {
  const { speculation } = document;
  if (!speculation?.style && !speculation?.isPassQueued) return;
  speculation.style = "fresh";
  ua.considerSpeculativeLoads(document);
}

/** A frame's layout needs its parent's, as far up as one process reaches. */
function updateLayout(ua: Agent, document: Document): void {
  const parent = parentDocument(document);
  if (parent === null) updateStyle(ua, document);
  else if (sharesProcess(parent, document)) updateLayout(ua, parent);
}

export const rulesWaitForStyle: Quirk = {
  id: "rules-wait-for-style",
  summary:
    "Speculation rules are read when the page's style is next worked out, so in a hidden tab they wait until something forces that.",
  source:
    "third_party/blink/renderer/core/speculation_rules/document_speculation_rules.cc: DocumentSpeculationRules::UpdateSpeculationCandidatesMicrotask",
  after: [
    "speculation-tried-once",
    "speculation-on-pointer-events",
    "prefetch-queue",
    "prerenders-end-in-bfcache",
  ],
  algorithms: (base) => ({
    runSpeculationPass(ua, document) {
      const { speculation, navigable } = document;
      if (speculation === null) return;
      const isUndrawn =
        navigable.tab.visibility === "hidden" && !navigable.tab.prerender && !navigable.container;
      speculation.style = isUndrawn && speculation.style !== "fresh" ? "awaited" : undefined;
      if (speculation.style === undefined) base.runSpeculationPass(ua, document);
    },

    updateVisibilityState(ua, document, visibility) {
      base.updateVisibilityState(ua, document, visibility);
      if (visibility === "visible" && document.speculation?.style) updateStyle(ua, document);
    },

    completelyFinishLoading(ua, document, isBeingLeft) {
      base.completelyFinishLoading(ua, document, isBeingLeft);
      if (document.isCompletelyLoaded) updateLayout(ua, document);
    },

    /** A blank frame finishes loading as it is inserted. */
    processIframeAttributes(ua, container, initialInsertion) {
      base.processIframeAttributes(ua, container, initialInsertion);
      if (initialInsertion && container.navigable.ongoingNavigation === null)
        updateLayout(ua, container.document);
    },

    unregisterRuleSet(ua, document, ruleSet) {
      base.unregisterRuleSet(ua, document, ruleSet);
      updateStyle(ua, document);
    },

    /** These rules come with no element, so they leave the style as it was. */
    processRuleSetResponse(ua, document, url, result) {
      base.processRuleSetResponse(ua, document, url, result);
      if (!document.speculation?.style) updateStyle(ua, document);
    },

    navigateToFragment(ua, navigable, url, handling) {
      base.navigateToFragment(ua, navigable, url, handling);
      updateStyle(ua, navigable.activeDocument);
    },

    reactivateDocument(ua, root) {
      base.reactivateDocument(ua, root);
      updateStyle(ua, root);
    },

    movePointer(ua, document, link) {
      updateLayout(ua, document);
      base.movePointer(ua, document, link);
    },

    pressLink(ua, document, link) {
      updateLayout(ua, document);
      base.pressLink(ua, document, link);
    },
  }),
};
