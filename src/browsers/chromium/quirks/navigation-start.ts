import { listensFor } from "../../../navigables/listeners.ts";
import { inclusiveDescendantDocuments } from "../../../navigables/records.ts";
import { cancelLoading, startingAtOnce } from "../../common/navigation-start.ts";
import type { Quirk } from "../../quirk.ts";
import { sharesProcess } from "./processes.ts";

const startsAtOnce: Quirk = {
  id: "navigation-starts-at-once",
  summary:
    "A page that starts a navigation gets `beforeunload`, and stops loading, before its script goes on.",
  source: "observed",
  after: ["duplicate-navigation-ignored", "superseded-navigation-is-sent"],
  algorithms: (base) => ({
    ...startingAtOnce(sharesProcess)(base),

    planToNavigate(ua, source, target, start) {
      base.planToNavigate(ua, source, target, start);
      if (target === source.navigable) cancelLoading(ua, source);
    },
  }),
};

const cachedWhileLoading: Quirk = {
  id: "bfcache-while-loading",
  summary:
    "A page that is left while it loads goes into the back/forward cache, unless its parser had more to do.",
  source: "observed",
  needs: ["fetches-run-on-during-navigation"],
  settings: { bfcacheBlockers: true },
  algorithms: (base) => ({
    /** One that has heard `beforeunload` stays, and never gets its `load` event. */
    recheckCachedPage(ua, root) {
      for (const document of inclusiveDescendantDocuments(root))
        if (document.environment.page?.isParsing || listensFor(document, ["beforeunload"]))
          cancelLoading(ua, document);
      base.recheckCachedPage(ua, root);
    },
  }),
};

const interruptedTraversals: Quirk = {
  id: "page-interrupts-own-reload",
  summary:
    "A page can interrupt a reload or a traversal that a page began, and with a gesture even the user's.",
  source: "observed",
  algorithms: (base) => ({
    yieldsToOngoingNavigation: (ua, ongoing, options) =>
      ongoing.source === null &&
      !options.hasUserActivation &&
      base.yieldsToOngoingNavigation(ua, ongoing, options),
  }),
};

const refresh: Quirk = {
  id: "refresh-reloads-or-pushes",
  summary:
    "A refresh to the page's own URL is a reload, and one that waits for over a second adds a history entry.",
  source:
    "third_party/blink/renderer/core/loader/http_refresh_scheduler.cc: HttpRefreshScheduler::NavigateTask",
  algorithms: (base) => ({
    performRefresh(ua, document, url, seconds) {
      if (url.href === document.url.href && url.fragment === null) ua.reload(document.navigable, document);
      else if (seconds > 1) ua.navigate(document.navigable, url, { source: document });
      else base.performRefresh(ua, document, url, seconds);
    },
  }),
};

export const navigationStart = [startsAtOnce, cachedWhileLoading, interruptedTraversals, refresh];
