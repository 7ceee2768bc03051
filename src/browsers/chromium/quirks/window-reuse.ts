import type { Replacements } from "../../../agent/patch.ts";
import type { DeferredFetchRecord } from "../../../fetch/deferred/records.ts";
import { isSameOrigin } from "../../../infra/origin.ts";

declare module "../../../navigables/records.ts" {
  interface Navigable {
    /** Under the `chromium` patch, whether it is a frame that began by going to about:blank, which is a page like any other. */
    beganBlank?: boolean;
    /** Under the `chromium` patch, the deferred fetches of the window that its next document may take over. */
    windowsFetches?: DeferredFetchRecord[];
  }
}

/** Deferred fetches belong to the window, which a frame's first page keeps if it has the origin of the initial about:blank. */
export const windowReuse: Replacements = (base) => ({
  processIframeAttributes(ua, container, initialInsertion) {
    base.processIframeAttributes(ua, container, initialInsertion);
    const { navigable, src } = container;
    if (initialInsertion) navigable.beganBlank = !src || /^about:blank/i.test(src);
  },

  leaveActiveDocument(ua, navigation) {
    const { navigable } = navigation;
    const { isInitialAboutBlank, environment } = navigable.activeDocument;
    if (!isInitialAboutBlank || navigable.beganBlank !== false)
      return base.leaveActiveDocument(ua, navigation);
    const records = environment.fetchGroup.deferredRecords.splice(0);
    const isStillThere = base.leaveActiveDocument(ua, navigation);
    if (isStillThere) navigable.windowsFetches = records;
    else for (const record of records) ua.processDeferredFetch(record);
    return isStillThere;
  },

  createDocument(ua, navigable, params, timeOrigin) {
    const document = base.createDocument(ua, navigable, params, timeOrigin);
    for (const record of navigable.windowsFetches?.splice(0) ?? []) {
      if (isSameOrigin(record.client.origin, document.origin))
        document.environment.fetchGroup.deferredRecords.push(record);
      else ua.processDeferredFetch(record);
    }
    return document;
  },
});
