import type { Agent } from "../agent/agent.ts";
import { isSameOrigin } from "../infra/origin.ts";
import type { Url } from "../infra/url.ts";
import { type Document, type Navigable, parentNavigable } from "./records.ts";

// With `navigationRestrictions`, a page is held to browsers' limits on what it navigates, and where to, beyond HTML's sandbox.

/** Whether it is, or lies within, a document of the source's origin. */
function isWithinOwnOrigin(source: Document, navigable: Navigable | null): boolean {
  return (
    navigable !== null &&
    (isSameOrigin(navigable.activeDocument.origin, source.origin) ||
      isWithinOwnOrigin(source, parentNavigable(navigable)))
  );
}

/** A page reaches what lies within its own origin, its own tab, its opener, and the popups that its origin opened. */
isFamiliarWith.spec = "https://html.spec.whatwg.org/multipage/document-sequences.html#familiar-with";
export function isFamiliarWith(_ua: Agent, source: Document, target: Navigable): boolean {
  const { tab } = source.navigable;
  if (isWithinOwnOrigin(source, target)) return true;
  if (target.container !== null) return false;
  return target.tab === tab || target === tab.opener || isWithinOwnOrigin(source, target.tab.opener);
}

/**
 * A page that asks for another origin's `blob:` URL is ignored, and so is one that sends a tab to a `data:` URL.
 * A link or a popup has no target until one is chosen.
 */
ignoresNavigation.spec = "https://html.spec.whatwg.org/multipage/browsing-the-web.html#navigate";
export function ignoresNavigation(ua: Agent, source: Document, url: Url, target: Navigable | null): boolean {
  if (!ua.settings.navigationRestrictions) return false;
  if (url.scheme === "blob") return !isSameOrigin(source.origin, url.origin);
  return url.scheme === "data" && target?.container === null;
}
