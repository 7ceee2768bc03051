import type { Replacements } from "../../../agent/patch.ts";
import { isSameOrigin } from "../../../infra/origin.ts";
import { type Document, inclusiveDescendantDocuments, parentDocument } from "../../../navigables/records.ts";
import { sharesProcess } from "./processes.ts";

declare module "../../../navigables/records.ts" {
  interface Document {
    /** Under the `chromium` patch, when the user last pressed a link in it, in one of its frames, or in a document of its origin. */
    pressedAt?: number | undefined;
  }
}

const ACTIVATION_LIFETIME = 5000;

function documentsBeside({ navigable }: Document): Document[] {
  return inclusiveDescendantDocuments(navigable.tab.navigable.activeDocument);
}

/** The user activation that a press leaves behind. */
export const activation: Replacements = (base) => ({
  /** A press on a page that is not being drawn leaves none. */
  pressLink(ua, document, link) {
    const { navigable, isNeverRendered } = document.navigable.tab.navigable.activeDocument;
    if (navigable.tab.visibility === "hidden" || isNeverRendered) return base.pressLink(ua, document, link);
    for (let above: Document | null = document; above !== null; above = parentDocument(above))
      above.pressedAt = ua.now;
    for (const other of documentsBeside(document))
      if (isSameOrigin(other.origin, document.origin)) other.pressedAt = ua.now;
    base.pressLink(ua, document, link);
  },

  /** Opening a tab, or sending one to another document, uses the activation up. */
  navigate(ua, navigable, url, options) {
    if (navigable.tab.prerender !== null) return base.navigate(ua, navigable, url, options);
    const { source, hasUserActivation } = options;
    const isActive = ua.now < (source?.pressedAt ?? Number.NEGATIVE_INFINITY) + ACTIVATION_LIFETIME;
    const before = navigable.ongoingNavigation;
    base.navigate(ua, navigable, url, { ...options, hasUserActivation: isActive || hasUserActivation });
    if (source !== null && navigable.container === null && navigable.ongoingNavigation !== before)
      for (const document of documentsBeside(source)) document.pressedAt = undefined;
  },

  /** The gesture is lost on the way to another process. */
  createNavigationRequest(ua, navigation) {
    const request = base.createNavigationRequest(ua, navigation);
    const { source, navigable } = navigation;
    const { container, activeDocument } = navigable;
    const isNewTab = container === null && activeDocument.isInitialAboutBlank;
    if (source !== null && !isNewTab && !sharesProcess(source, activeDocument))
      request.userActivation = false;
    return request;
  },
});
