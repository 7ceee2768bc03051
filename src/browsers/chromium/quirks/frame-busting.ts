import type { Agent } from "../../../agent/agent.ts";
import { WebException } from "../../../agent/errors.ts";
import { isSameOrigin, isSameSite } from "../../../infra/origin.ts";
import type { Url } from "../../../infra/url.ts";
import type { NavigateOptions } from "../../../navigables/navigation-record.ts";
import type { Document, Navigable } from "../../../navigables/records.ts";
import type { Quirk } from "../../quirk.ts";

/** A `sandbox` attribute that allows it passes on the right that the parent has. */
function mayNavigateTab({ navigable, origin, hasStickyActivation }: Document, url: Url): boolean {
  const { container, tab } = navigable;
  const top = tab.navigable.activeDocument.origin;
  if (container === null || hasStickyActivation) return true;
  if (isSameOrigin(origin, top) || isSameSite(url.origin, top)) return true;
  return container.sandbox !== null && mayNavigateTab(container.document, url);
}

/** What a sandbox forbids is left for the sandbox to refuse. */
function isBusting(
  ua: Agent,
  target: Navigable,
  url: Url,
  { source, hasUserActivation }: NavigateOptions,
): boolean {
  if (source === null || hasUserActivation || target !== source.navigable.tab.navigable) return false;
  return !mayNavigateTab(source, url) && ua.isAllowedToNavigate(source, target, false);
}

const needsGesture: Quirk = {
  id: "frame-busting-needs-gesture",
  summary:
    "Another origin's frame cannot send its tab to another site until the user has interacted with it.",
  source: "observed",
  after: ["noopener-loads-about-blank", "upgrade-as-navigation-starts"],
  algorithms: (base) => ({
    openWindow(ua, source, url, options) {
      const navigable = base.openWindow(ua, source, url, options);
      return navigable && url && isBusting(ua, navigable, url, { ...options, source }) ? null : navigable;
    },

    navigate(ua, navigable, url, options) {
      if (!isBusting(ua, navigable, url, options)) return base.navigate(ua, navigable, url, options);
      ua.warn("frame-without-gesture", url.href);
      // Links, forms and `open()` bring a referrer policy, and fail quietly. `location` throws.
      if (options.referrerPolicy === undefined)
        throw new WebException(
          "SecurityError",
          "frame-without-gesture",
          `The current window does not have permission to navigate the target frame to '${url.href}'.`,
        );
    },
  }),
};

export const frameBusting = [needsGesture];
