import type { Agent } from "../../../agent/agent.ts";
import { isHttpUrl } from "../../../infra/url.ts";
import type { Navigation } from "../../../navigables/navigation-record.ts";
import type { Quirk } from "../../quirk.ts";

declare module "../../../navigables/navigation-record.ts" {
  interface Navigation {
    /** An earlier navigation has used up the gesture that it began with. */
    hasSpentGesture?: boolean;
  }
}

declare module "../../../navigables/records.ts" {
  interface Navigable {
    /** How many navigations pages have begun in it, other than by forms and traversals. */
    scriptedNavigations?: number;
  }
}

/** Whether a script or a page's parser has begun it, for the network, and it has yet to make its request. */
function isAboutToLeave({ controller, source, entry, historyHandling, ...navigation }: Navigation): boolean {
  if (navigation.inheritedEntries) return controller === null && entry.documentState.resource === null;
  if (controller !== null || !source?.environment.page || navigation.isFormSubmission) return false;
  if (navigation.navigable.tab.prerender !== null || navigation.prefetchRecords.length > 0) return false;
  return (historyHandling === "push" || historyHandling === "replace") && isHttpUrl(entry.url);
}

/** It follows no redirect, and is hung up on unless the network is instant. */
function sendInVain(ua: Agent, navigation: Navigation): void {
  const { name } = navigation.navigable;
  if (ua.runtime.choose(name, "superseded-in-time", 2) === 1) return;
  const request = ua.createRequestForNavigation(navigation);
  request.reservedClient = ua.createReservedClient(navigation.navigable);
  const controller = ua.fetch(request, { useParallelQueue: true });
  ua.runtime.whenIdle(name, "supersede", () => ua.abortFetchController(controller));
}

const sentInVain: Quirk = {
  id: "superseded-navigation-is-sent",
  summary: "When one script starts two navigations, the first usually makes its request too.",
  source: "observed",
  algorithms: (base) => ({
    beginNavigation(ua, navigable, entry, historyHandling, options) {
      const earlier = navigable.ongoingNavigation;
      const isOvertaken = earlier !== null && options.source !== null && isAboutToLeave(earlier);
      if (isOvertaken) sendInVain(ua, earlier);
      const navigation = base.beginNavigation(ua, navigable, entry, historyHandling, options);
      navigation.hasSpentGesture = isOvertaken && navigable.container === null;
      return navigation;
    },

    createRequestForNavigation(ua, navigation) {
      const request = base.createRequestForNavigation(ua, navigation);
      if (navigation.hasSpentGesture) request.userActivation = false;
      return request;
    },
  }),
};

const droppedForm: Quirk = {
  id: "location-drops-submitted-form",
  summary:
    "A form that has just been submitted is never sent if the same script goes on to navigate its target.",
  source: "observed",
  algorithms: (base) => ({
    beginNavigation(ua, navigable, entry, historyHandling, options) {
      if (options.source !== null && !options.isFormSubmission && historyHandling !== "traverse")
        navigable.scriptedNavigations = (navigable.scriptedNavigations ?? 0) + 1;
      return base.beginNavigation(ua, navigable, entry, historyHandling, options);
    },

    planToNavigate(ua, source, target, start) {
      const before = target.scriptedNavigations;
      base.planToNavigate(ua, source, target, () => {
        if (target.scriptedNavigations === before) start();
        else ua.warn("superseded", "a form that was submitted just before is never sent");
      });
    },
  }),
};

export const superseded = [sentInVain, droppedForm];
