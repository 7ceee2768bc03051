import type { Agent } from "../../../agent/agent.ts";
import type { Replacements } from "../../../agent/patch.ts";
import { refusal } from "../../../fetch/response.ts";
import type { Document } from "../../../navigables/records.ts";
import { sharesProcess } from "./processes.ts";

declare module "../../../navigables/navigation-record.ts" {
  interface Navigation {
    /** Under the `chromium` patch, its page had `beforeunload` before it began. */
    wasAnnounced?: boolean;
  }
}

/** See `Document::CancelParsing`. A page whose parser was stopped is never restored. */
export function cancelLoading(ua: Agent, document: Document): void {
  const { page } = document.environment;
  if (page?.isParsing)
    ua.makeDocumentUnsalvageable(document, refusal("bfcache-loading", "its parser was stopped"));
  page?.notify({ type: "cancel-loading" });
}

/** A navigation that a page starts in its own process fires `beforeunload` and ends the loading before the script goes on. */
export const navigationStart: Replacements = (base) => ({
  beginNavigation(ua, navigable, entry, historyHandling, options) {
    const { activeDocument } = navigable;
    const { source } = options;
    const navigation = base.beginNavigation(ua, navigable, entry, historyHandling, options);
    if (ua.host === null || source === null || historyHandling === "traverse") return navigation;
    if (activeDocument.state !== "active" || !sharesProcess(source, activeDocument)) return navigation;
    ua.fireBeforeUnload(activeDocument);
    navigation.wasAnnounced = true;
    if (navigable.ongoingNavigation === navigation) cancelLoading(ua, activeDocument);
    return navigation;
  },

  planToNavigate(ua, source, target, start) {
    base.planToNavigate(ua, source, target, start);
    if (target === source.navigable) cancelLoading(ua, source);
  },

  fireBeforeUnload(ua, root) {
    const navigation = root.navigable.ongoingNavigation;
    if (navigation?.wasAnnounced) navigation.wasAnnounced = false;
    else base.fireBeforeUnload(ua, root);
  },
});
