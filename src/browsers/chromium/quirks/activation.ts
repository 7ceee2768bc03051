import type { Replacements } from "../../../agent/patch.ts";
import { isSameOrigin } from "../../../infra/origin.ts";
import { type Document, inclusiveDescendantDocuments, parentDocument } from "../../../navigables/records.ts";
import { sharesProcess } from "./processes.ts";
import { takesInput } from "./styles.ts";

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

function activate(document: Document, time: number): void {
  document.pressedAt = time;
  document.hasStickyActivation = true;
}

function useUp(document: Document): void {
  for (const other of documentsBeside(document)) other.pressedAt = undefined;
}

/** The user activation that a press leaves behind. */
export const activation: Replacements = (base) => ({
  /** A press on a page that is not being drawn leaves none. */
  pressLink(ua, document, link) {
    if (document.navigable.tab.visibility === "hidden" || !takesInput(document))
      return base.pressLink(ua, document, link);
    for (let above: Document | null = document; above !== null; above = parentDocument(above))
      activate(above, ua.now);
    for (const other of documentsBeside(document))
      if (isSameOrigin(other.origin, document.origin)) activate(other, ua.now);
    base.pressLink(ua, document, link);
  },

  /** Nor does a click on it do anything. */
  clickLink(ua, document, link) {
    if (!takesInput(document)) ua.pressLink(document, link);
    else base.clickLink(ua, document, link);
  },

  /** A new tab uses the activation up, even if nothing is loaded into it. Then it is drawn at once. */
  openWindow(ua, source, url, options) {
    const before = ua.tabs.length;
    const navigable = base.openWindow(ua, source, url, options);
    if (navigable === null || ua.tabs.length === before) return navigable;
    useUp(source);
    if (navigable.ongoingNavigation === null) navigable.activeDocument.isNeverRendered = false;
    return navigable;
  },

  /** A tab's own activation is used up as it is sent to another document, unless another process sends it. */
  navigate(ua, navigable, url, options) {
    if (navigable.tab.prerender !== null) return base.navigate(ua, navigable, url, options);
    const { source, hasUserActivation } = options;
    const isActive = ua.now < (source?.pressedAt ?? Number.NEGATIVE_INFINITY) + ACTIVATION_LIFETIME;
    const before = navigable.ongoingNavigation;
    base.navigate(ua, navigable, url, { ...options, hasUserActivation: isActive || hasUserActivation });
    if (source === null || navigable.container !== null || navigable.ongoingNavigation === before) return;
    if (navigable.activeDocument.isInitialAboutBlank) useUp(source);
    else if (sharesProcess(source, navigable.activeDocument)) useUp(navigable.activeDocument);
  },

  /** The gesture is lost on the way to another process. */
  createRequestForNavigation(ua, navigation) {
    const request = base.createRequestForNavigation(ua, navigation);
    const { source, navigable } = navigation;
    const { container, activeDocument } = navigable;
    const isNewTab = container === null && activeDocument.isInitialAboutBlank;
    if (source !== null && !isNewTab && !sharesProcess(source, activeDocument))
      request.userActivation = false;
    return request;
  },
});
