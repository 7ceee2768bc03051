import { isSameOrigin } from "../../../infra/origin.ts";
import { inclusiveDescendantDocuments } from "../../../navigables/records.ts";
import type { Quirk } from "../../quirk.ts";
import { sharesProcess } from "./processes.ts";

const sameOriginActivation: Quirk = {
  id: "activation-of-same-origin-frames",
  summary:
    "A press gives user activation to every document of its origin in the tab, even in a sibling frame.",
  source: "third_party/blink/renderer/core/frame/frame.cc: Frame::NotifyUserActivationInFrameTree",
  settings: { transientActivation: true },
  algorithms: (base) => ({
    documentsToActivate: (ua, document) => [
      ...base.documentsToActivate(ua, document),
      ...inclusiveDescendantDocuments(document.navigable.tab.navigable.activeDocument).filter(({ origin }) =>
        isSameOrigin(origin, document.origin),
      ),
    ],
  }),
};

const navigationUsesActivation: Quirk = {
  id: "navigation-uses-activation-up",
  summary:
    "Sending a tab to another document uses up its user activation, unless another site's frame sends it.",
  source: "observed",
  settings: { transientActivation: true },
  algorithms: (base) => ({
    navigate(ua, navigable, url, options) {
      const { source } = options;
      const { container, tab, ongoingNavigation: before } = navigable;
      base.navigate(ua, navigable, url, options);
      if (source === null || container || tab.prerender || navigable.ongoingNavigation === before) return;
      const { activeDocument } = navigable;
      if (activeDocument.isInitialAboutBlank) ua.consumeUserActivation(source);
      else if (sharesProcess(source, activeDocument)) ua.consumeUserActivation(activeDocument);
    },
  }),
};

const gestureLostAcrossSites: Quirk = {
  id: "gesture-lost-across-sites",
  summary: "A click that navigates a frame or tab showing another site sends no `Sec-Fetch-User`.",
  source: "observed",
  algorithms: (base) => ({
    createRequestForNavigation(ua, navigation) {
      const request = base.createRequestForNavigation(ua, navigation);
      const { source, navigable } = navigation;
      const { container, activeDocument } = navigable;
      const isNewTab = container === null && activeDocument.isInitialAboutBlank;
      if (source !== null && !isNewTab && !sharesProcess(source, activeDocument))
        request.userActivation = false;
      return request;
    },
  }),
};

export const activation = [sameOriginActivation, navigationUsesActivation, gestureLostAcrossSites];
