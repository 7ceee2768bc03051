import { type Document, inclusiveDescendantDocuments, type Navigable } from "../../navigables/records.ts";
import { entryRealm } from "../realm/script-stack.ts";
import type { WindowScope } from "./window-scope.ts";

/** The window whose script is running, which is the source of a navigation and the base for its URL. */
export function entryWindow(fallback: WindowScope): WindowScope {
  const entry = entryRealm();
  return entry !== null && "dom" in entry ? (entry as WindowScope) : fallback;
}

/** https://html.spec.whatwg.org/multipage/nav-history-apis.html#location-object-navigate */
export function navigateLocation(
  source: WindowScope,
  target: Document,
  input: string,
  replace: boolean,
): void {
  const { ua, document, isActivated } = source;
  if (target.state !== "active") return;
  if (!replace) return ua.locationAssign(target.navigable, document, source.encodeUrl(input), isActivated);
  const url = source.requireUrl(source.encodeUrl(input));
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
