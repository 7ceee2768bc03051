import type { Agent } from "../../../agent/agent.ts";
import type { Replacements } from "../../../agent/patch.ts";
import { type Document, parentDocument } from "../../../navigables/records.ts";
import { sharesProcess } from "./processes.ts";

declare module "../../../navigables/records.ts" {
  interface Document {
    /** Under the `chromium` patch, it is a blank tab that is not drawn, since a page was expected in its place. */
    isNeverRendered?: boolean;
  }
}

declare module "../../../speculation/records.ts" {
  interface Speculation {
    /** Under the `chromium` patch, a pass is put off. Being shown ends that only if it was put off while hidden. */
    awaitsStyle?: "while hidden" | "while visible" | undefined;
    /** Under the `chromium` patch, the next pass finds the style up to date. */
    hasFreshStyle?: boolean;
  }
}

function updateStyle(ua: Agent, document: Document): void {
  const { speculation } = document;
  if (speculation === null || !(speculation.awaitsStyle || speculation.isPassQueued)) return;
  speculation.hasFreshStyle = true;
  ua.considerSpeculativeLoads(document);
}

/** A frame's layout needs its parent's, as far up as one process reaches. */
function updateLayout(ua: Agent, document: Document): void {
  const parent = parentDocument(document);
  if (parent === null) updateStyle(ua, document);
  else if (sharesProcess(parent, document)) updateLayout(ua, parent);
}

export function takesInput({ navigable }: Document): boolean {
  return !navigable.tab.navigable.activeDocument.isNeverRendered;
}

/** Rules are read when the document's style is next worked out. In a page that is not being drawn, something must force that. */
export const styles: Replacements = (base) => ({
  runSpeculationPass(ua, document) {
    const { speculation, navigable, isNeverRendered } = document;
    if (speculation === null) return;
    const { visibility, prerender } = navigable.tab;
    const isUndrawn = (visibility === "hidden" || isNeverRendered) && !prerender && !navigable.container;
    if (isUndrawn && !speculation.hasFreshStyle) {
      if (speculation.awaitsStyle !== "while hidden") speculation.awaitsStyle = `while ${visibility}`;
      return;
    }
    speculation.awaitsStyle = undefined;
    speculation.hasFreshStyle = false;
    base.runSpeculationPass(ua, document);
  },

  performNavigation(ua, navigation) {
    const { activeDocument } = navigation.navigable;
    if (activeDocument.isInitialAboutBlank) activeDocument.isNeverRendered ??= true;
    return base.performNavigation(ua, navigation);
  },

  updateVisibilityState(ua, document, visibility) {
    base.updateVisibilityState(ua, document, visibility);
    if (visibility === "visible" && document.speculation?.awaitsStyle === "while hidden")
      updateStyle(ua, document);
  },

  completelyFinishLoading(ua, document) {
    base.completelyFinishLoading(ua, document);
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
    if (!document.speculation?.awaitsStyle) updateStyle(ua, document);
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
    if (takesInput(document)) base.movePointer(ua, document, link);
  },

  pressLink(ua, document, link) {
    updateLayout(ua, document);
    if (takesInput(document)) base.pressLink(ua, document, link);
  },
});
