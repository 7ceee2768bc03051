import type { Agent } from "../../agent/agent.ts";
import { WebException } from "../../agent/errors.ts";
import type { Replacements } from "../../agent/patch.ts";
import type { Url } from "../../infra/url.ts";
import type { NavigateOptions } from "../../navigables/navigation-record.ts";
import type { Document, Navigable } from "../../navigables/records.ts";

/** Keeps a frame from navigating its tab with no gesture, unless `mayNavigateTab` lets it. */
export function refusingFrameBusting(mayNavigateTab: (source: Document, url: Url) => boolean): Replacements {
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

  return (base) => ({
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
  });
}
