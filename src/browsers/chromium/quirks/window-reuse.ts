import type { DeferredFetchRecord } from "../../../fetch/deferred/records.ts";
import { isSameOrigin } from "../../../infra/origin.ts";
import type { Quirk } from "../../quirk.ts";

declare module "../../../navigables/records.ts" {
  interface Navigable {
    /** Whether it is a frame that began by going to about:blank, which is a page like any other. */
    beganBlank?: boolean;
    /** The deferred fetches of the window that its next document may take over. */
    windowsFetches?: DeferredFetchRecord[];
  }
}

const keptWindow: Quirk = {
  id: "deferred-fetches-pass-to-first-page",
  summary:
    "The deferred fetches of a frame's initial `about:blank` pass to its first page, if that has the same origin.",
  source: "observed",
  breaks: {
    "deferred-delivered": "The deferred fetches of a frame's initial about:blank pass to its first page",
  },
  algorithms: (base) => ({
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
  }),
};

export const windowReuse = [keptWindow];
