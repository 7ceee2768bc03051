import type { Agent } from "../../agent/agent.ts";
import type { Replacements } from "../../agent/patch.ts";
import { refusal } from "../../fetch/response.ts";
import type { Document } from "../../navigables/records.ts";

declare module "../../navigables/navigation-record.ts" {
  interface Navigation {
    /** Its page had `beforeunload` before it began. */
    wasAnnounced?: boolean;
  }
}

/** A page whose parser was stopped is never restored. */
export function cancelLoading(ua: Agent, document: Document): void {
  const { page } = document.environment;
  if (page?.isParsing)
    ua.makeDocumentUnsalvageable(document, refusal("bfcache-loading", "its parser was stopped"));
  page?.notify({ type: "cancel-loading" });
}

/** A page that navigates a document of its own process fires `beforeunload` there, and stops its loading, within the call. */
export function startingAtOnce(sharesProcess: (a: Document, b: Document) => boolean): Replacements {
  return (base) => ({
    beginNavigation(ua, navigable, entry, historyHandling, options) {
      const { activeDocument } = navigable;
      const { source } = options;
      const navigation = base.beginNavigation(ua, navigable, entry, historyHandling, options);
      if (ua.host === null || source === null || historyHandling === "traverse") return navigation;
      if (navigation.isJavaScriptResult) return navigation;
      if (activeDocument.state !== "active" || !sharesProcess(source, activeDocument)) return navigation;
      ua.fireBeforeUnload(activeDocument);
      navigation.wasAnnounced = true;
      if (navigable.ongoingNavigation === navigation) cancelLoading(ua, activeDocument);
      return navigation;
    },

    fireBeforeUnload(ua, root) {
      const navigation = root.navigable.ongoingNavigation;
      if (navigation?.wasAnnounced) navigation.wasAnnounced = false;
      else base.fireBeforeUnload(ua, root);
    },
  });
}
