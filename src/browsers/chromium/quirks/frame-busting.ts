import { isSameOrigin, isSameSite } from "../../../infra/origin.ts";
import type { Url } from "../../../infra/url.ts";
import type { Document } from "../../../navigables/records.ts";
import { refusingFrameBusting } from "../../common/frame-busting.ts";
import type { Quirk } from "../../quirk.ts";

/** A `sandbox` attribute that allows it passes on the right that the parent has. */
function mayNavigateTab({ navigable, origin, hasStickyActivation }: Document, url: Url): boolean {
  const { container, tab } = navigable;
  const top = tab.navigable.activeDocument.origin;
  if (container === null || hasStickyActivation) return true;
  if (isSameOrigin(origin, top) || isSameSite(url.origin, top)) return true;
  return container.sandbox !== null && mayNavigateTab(container.document, url);
}

const needsGesture: Quirk = {
  id: "frame-busting-needs-gesture",
  summary:
    "Another origin's frame cannot send its tab to another site until the user has interacted with it.",
  source: "observed",
  after: ["noopener-loads-about-blank", "upgrade-as-navigation-starts"],
  algorithms: refusingFrameBusting(mayNavigateTab),
};

export const frameBusting = [needsGesture];
