import { isSameOrigin } from "../../infra/origin.ts";
import { type Document, inclusiveDescendantDocuments, type Navigable } from "../../navigables/records.ts";
import { entryRealm } from "../realm/script-stack.ts";
import { locationOf } from "../realm/stack-traces.ts";
import type { WindowScope } from "./window-scope.ts";

/** The window whose task or script was entered last, which is the base for the URL of a navigation. */
export function entryWindow(fallback: WindowScope): WindowScope {
  const entry = entryRealm();
  return entry !== null && "dom" in entry ? (entry as WindowScope) : fallback;
}

/**
 * The window whose own code is calling a member of `owner`'s, as far as the URL of that code tells. Code that both have
 * is taken to be the owner's. https://html.spec.whatwg.org/multipage/webappapis.html#incumbent
 */
export function callingWindow(owner: WindowScope): WindowScope {
  const entry = entryWindow(owner);
  if (entry === owner) return owner;
  const { url = "" } = locationOf(new owner.intrinsics.Error()) ?? {};
  const windows = [owner, entry, ...owner.browser.scopes].filter((scope) => "dom" in scope) as WindowScope[];
  const isSameSide = ({ document }: WindowScope) => isSameOrigin(document.origin, owner.document.origin);
  return windows.find((window) => window.scriptUrls.has(url) && isSameSide(window)) ?? entry;
}

/** https://html.spec.whatwg.org/multipage/nav-history-apis.html#location-object-navigate */
export function navigateLocation(
  source: WindowScope,
  target: Document,
  input: string,
  replace: boolean,
  entry = source,
): void {
  const { ua, document, isActivated } = source;
  if (target.state !== "active") return;
  const text = entry.encodeUrl(input);
  if (!replace)
    return ua.locationAssign(target.navigable, document, entry.parseUrl(text)?.href ?? text, isActivated);
  const url = entry.requireUrl(text);
  ua.navigate(target.navigable, url, {
    source: document,
    historyHandling: "replace",
    hasUserActivation: isActivated,
  });
}

function hasFeature(features: string, name: string): boolean {
  const [found, value = ""] =
    new RegExp(`(?:^|[\\s,=])${name}(?:\\s*=[\\s=]*([^\\s,=]*))?(?=[\\s,=]|$)`, "i").exec(features) ?? [];
  return found !== undefined && (/^(|yes|true)$/i.test(value) || Boolean(Number.parseInt(value, 10)));
}

/** Gives the navigable if the caller may hold it. https://html.spec.whatwg.org/multipage/nav-history-apis.html#window-open-steps */
export function openWindow(
  scope: WindowScope,
  input: string,
  target: string,
  features: string,
): Navigable | null {
  const { ua, document, browser, isActivated } = scope;
  if (document.isUnloading || document.state !== "active") return null;
  const url =
    input === ""
      ? null
      : scope.requireUrl(scope.encodeUrl(input), `Unable to open a window with invalid URL '${input}'.\n`);
  const hidesReferrer = hasFeature(features, "noreferrer");
  const noopener = hidesReferrer || hasFeature(features, "noopener");
  const tabs = ua.tabs.length;
  const navigable = ua.openWindow(document, url, {
    target: target || "_blank",
    noopener,
    referrerPolicy: hidesReferrer ? "no-referrer" : "",
    hasUserActivation: isActivated,
  });
  if (navigable === null) return null;
  const isNew = ua.tabs.length > tabs;
  for (const each of isNew
    ? inclusiveDescendantDocuments(document.navigable.tab.navigable.activeDocument)
    : []) {
    if (browser.activations.has(each)) browser.activations.set(each, 0);
  }
  return isNew && navigable.tab.opener === null ? null : navigable;
}
