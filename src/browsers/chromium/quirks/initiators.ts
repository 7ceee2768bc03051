import type { Origin } from "../../../infra/origin.ts";
import type { DocumentState, SessionHistoryEntry } from "../../../navigables/history-entries.ts";
import type { Quirk } from "../../quirk.ts";
import { effectivePolicy } from "./referrers.ts";

// Who is taken to have asked for a reload or a traversal.

declare module "../../../navigables/history-entries.ts" {
  interface SessionHistoryEntry {
    /** For an entry that was made within a document: the origin of the page that made it, or null for the user. */
    ownInitiator?: Origin | null;
    /** It is a fragment that the user typed, or one reached from that. */
    hasNoReferrer?: boolean;
    /** Whether it counts as typed, where its document's initiator does not tell. */
    wasTyped?: boolean;
  }
}

declare module "../../../navigables/navigation-record.ts" {
  interface Navigation {
    /** What its history entry keeps, if a script replaces a page by it. */
    laterReferrer?: Pick<DocumentState, "referrer" | "referrerPolicy">;
  }
}

declare module "../../../navigables/records.ts" {
  interface Document {
    /** Whether the fragments that it goes to, and the frames that it restores, count as typed. */
    wasTyped?: boolean;
  }
}

function wasTyped(entry: SessionHistoryEntry): boolean {
  return entry.wasTyped ?? entry.documentState.initiator === null;
}

const typedEntries: Quirk = {
  id: "traversal-by-user-only-if-typed",
  summary: "Going back or forward sends `Sec-Fetch-User` only for an entry that the user typed or reloaded.",
  source: "observed",
  algorithms: (base) => ({
    createRequestForNavigation(ua, navigation) {
      const request = base.createRequestForNavigation(ua, navigation);
      const { navigable, targetStep, inheritedEntries } = navigation;
      const { entries, activeDocument } = navigable.tab.navigable;
      const top = entries.findLast(({ step }) => step <= (targetStep ?? -1));
      if (top) request.userActivation &&= wasTyped(top);
      if (inheritedEntries) request.userActivation &&= !!activeDocument.wasTyped;
      return request;
    },

    finalizeCrossDocumentNavigation(ua, navigation, document) {
      const { entry, historyHandling, source } = navigation;
      if (historyHandling === "reload") entry.wasTyped = source === null;
      document.wasTyped = historyHandling !== "reload" && wasTyped(entry);
      base.finalizeCrossDocumentNavigation(ua, navigation, document);
    },

    navigate(ua, navigable, url, options) {
      const before = navigable.activeEntry;
      base.navigate(ua, navigable, url, options);
      const { activeEntry, activeDocument } = navigable;
      if (activeEntry !== before) activeEntry.wasTyped = options.source === null || !!activeDocument.wasTyped;
    },

    updateUrlAndHistory(ua, document, url, handling, classicState) {
      const { wasTyped: typed } = document.navigable.activeEntry;
      base.updateUrlAndHistory(ua, document, url, handling, classicState);
      if (handling === "replace" && typed !== undefined) document.navigable.activeEntry.wasTyped = typed;
    },
  }),
};

const ownInitiators: Quirk = {
  id: "entry-has-own-initiator",
  summary:
    "Whoever goes to a fragment, or calls `pushState` or `reload`, is the initiator when that history entry is loaded again.",
  source: "observed",
  algorithms: (base) => ({
    createRequestForNavigation(ua, navigation) {
      const request = base.createRequestForNavigation(ua, navigation);
      const { ownInitiator, hasNoReferrer } = navigation.entry;
      if (ownInitiator !== undefined) request.isUserInitiated = ownInitiator === null;
      if (ownInitiator) request.origin = ownInitiator;
      if (hasNoReferrer) request.referrer = "no-referrer";
      return request;
    },

    reload(ua, navigable, source) {
      if (source) Object.assign(navigable.activeEntry, { ownInitiator: source.origin, hasNoReferrer: false });
      return base.reload(ua, navigable, source);
    },

    navigate(ua, navigable, url, options) {
      const before = navigable.activeEntry;
      base.navigate(ua, navigable, url, options);
      if (navigable.activeEntry === before) return;
      navigable.activeEntry.ownInitiator = options.source?.origin ?? null;
      navigable.activeEntry.hasNoReferrer = options.source === null || !!before.hasNoReferrer;
    },

    updateUrlAndHistory(ua, document, url, handling, classicState) {
      const { navigable, origin } = document;
      const { hasNoReferrer = false } = navigable.activeEntry;
      base.updateUrlAndHistory(ua, document, url, handling, classicState);
      Object.assign(navigable.activeEntry, { ownInitiator: origin, hasNoReferrer });
    },
  }),
};

const reloadReferrer: Quirk = {
  id: "reload-refers-to-itself",
  summary: "A page that reloads itself is the `Referer` of that request.",
  source: "observed",
  after: [ownInitiators.id],
  algorithms: (base) => ({
    createRequestForNavigation(ua, navigation) {
      const request = base.createRequestForNavigation(ua, navigation);
      if (navigation.historyHandling === "reload" && navigation.source)
        request.referrer = navigation.source.url;
      return request;
    },
  }),
};

const clientRedirect: Quirk = {
  id: "replaced-page-becomes-referrer",
  summary:
    "When a script replaces a page, as `location.replace()` does, the old page is the `Referer` of later reloads of the new one, whoever asked for it.",
  source: "content/browser/renderer_host/navigation_request.cc: NavigationRequest::StartNavigation",
  algorithms: (base) => ({
    navigate(ua, navigable, url, options) {
      const { activeDocument: page, ongoingNavigation: earlier } = navigable;
      const { source, historyHandling, referrerPolicy = "" } = options;
      base.navigate(ua, navigable, url, options);
      const navigation = navigable.ongoingNavigation;
      if (!source || historyHandling !== "replace" || page.isInitialAboutBlank) return;
      if (navigation === null || navigation === earlier) return;
      navigation.laterReferrer = {
        referrer: page.url,
        referrerPolicy: effectivePolicy(ua, referrerPolicy, source.environment.policyContainer),
      };
    },

    finalizeCrossDocumentNavigation(ua, navigation, document) {
      Object.assign(navigation.entry.documentState, navigation.laterReferrer);
      base.finalizeCrossDocumentNavigation(ua, navigation, document);
    },
  }),
};

export const initiators = [typedEntries, ownInitiators, reloadReferrer, clientRedirect];
