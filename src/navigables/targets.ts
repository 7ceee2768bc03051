import type { Agent } from "../agent/agent.ts";
import { apiBaseUrl } from "../agent/environment.ts";
import { WebException } from "../agent/errors.ts";
import { splitOnAsciiWhitespace } from "../infra/http-syntax.ts";
import { isSameOrigin } from "../infra/origin.ts";
import { matchesAboutBlank, parseUrl, type Url } from "../infra/url.ts";
import { parseLinkRelations } from "./link-relations.ts";
import type { NavigateOptions } from "./navigation-record.ts";
import { type Document, inclusiveDescendantDocuments, type Navigable, parentNavigable } from "./records.ts";

/** A link's attributes, null when absent. */
export interface Hyperlink {
  readonly href: string;
  readonly target: string | null;
  readonly rel: string | null;
  readonly referrerPolicy: string | null;
  readonly ping: string | null;
}

export interface WindowOptions extends Pick<NavigateOptions, "referrerPolicy" | "hasUserActivation"> {
  readonly target?: string | undefined;
  readonly noopener?: boolean | undefined;
}

locationAssign.spec = "https://html.spec.whatwg.org/multipage/nav-history-apis.html#dom-location-assign";
export function locationAssign(
  ua: Agent,
  navigable: Navigable,
  source: Document,
  input: string,
  hasUserActivation = false,
): void {
  const url = parseUrl(input, apiBaseUrl(source.environment));
  if (url === null) {
    ua.warn("invalid-url", input);
    throw new WebException("SyntaxError", "invalid-url", `"${input}" is not a URL`).shownAs(
      `'${input}' is not a valid URL.`,
    );
  }
  const historyHandling =
    navigable.activeDocument.isCompletelyLoaded || hasUserActivation ? "auto" : "replace";
  ua.navigate(navigable, url, { source, historyHandling, hasUserActivation });
}

findNavigableByTargetName.spec =
  "https://html.spec.whatwg.org/multipage/document-sequences.html#find-a-navigable-by-target-name";
export function findNavigableByTargetName(ua: Agent, source: Document, name: string): Navigable | null {
  const { tab } = source.navigable;
  const related = ua.tabs.filter((other) => other !== tab && other.group === tab.group);
  const roots = [source, ...[tab, ...related].map(({ navigable }) => navigable.activeDocument)];
  const found = roots
    .flatMap((root) => inclusiveDescendantDocuments(root))
    .find(({ navigable }) => navigable.targetName === name);
  if (found === undefined) return null;
  const { navigable } = found;
  if (!ua.settings.navigationRestrictions) return navigable;
  return ua.isFamiliarWith(source, navigable) && ua.isAllowedToNavigate(source, navigable, true)
    ? navigable
    : null;
}

/** A frame of another origin cannot bring a popup into a tab that has isolated itself. */
function mustOpenWithoutOpener({ navigable, origin }: Document): boolean {
  const top = navigable.tab.navigable.activeDocument;
  const isIsolated = top.openerPolicy === "same-origin" || top.openerPolicy === "same-origin-plus-coep";
  return isIsolated && !isSameOrigin(origin, top.origin);
}

function broughtForward(ua: Agent, source: Document, chosen: Navigable): Navigable {
  if (ua.settings.sharedWindows && chosen.tab !== source.navigable.tab)
    ua.setTabVisibility(chosen.tab, "visible");
  return chosen;
}

/** A new tab is called by its target name, or else `popup1`, `popup2` and so on. There is no popup blocker. */
chooseNavigable.spec =
  "https://html.spec.whatwg.org/multipage/document-sequences.html#the-rules-for-choosing-a-navigable";
export function chooseNavigable(
  ua: Agent,
  source: Document,
  name: string,
  noopener: boolean,
): Navigable | null {
  const { navigable, sandboxFlags } = source;
  const keyword = name.toLowerCase();
  if (keyword === "" || keyword === "_self") return navigable;
  if (keyword === "_parent") return parentNavigable(navigable) ?? navigable;
  if (keyword === "_top") return navigable.tab.navigable;
  const targetName = keyword === "_blank" ? "" : name;
  const existing = targetName === "" || noopener ? null : ua.findNavigableByTargetName(source, name);
  if (existing !== null) return broughtForward(ua, source, existing);
  if (sandboxFlags.has("auxiliary-navigation") || navigable.tab.prerender !== null) {
    ua.warn("sandbox-popup", name);
    return null;
  }
  const isCutOff = mustOpenWithoutOpener(source);
  const tab = ua.createTab(targetName || ua.nextName("popup"), {
    openedFrom: navigable.tab,
    opener: noopener || isCutOff ? undefined : source,
    targetName: isCutOff ? "" : targetName,
    sandboxFlags: sandboxFlags.has("propagates") ? sandboxFlags : undefined,
  });
  return broughtForward(ua, source, tab.navigable);
}

/** A new tab is not navigated to about:blank, which it has already. It only takes the URL's query and fragment. */
openWindow.spec = "https://html.spec.whatwg.org/multipage/nav-history-apis.html#window-open-steps";
export function openWindow(
  ua: Agent,
  source: Document,
  url: Url | null,
  { target = "_blank", noopener = false, ...options }: WindowOptions,
): Navigable | null {
  if (url !== null && ua.ignoresNavigation(source, url, null)) return null;
  const tabs = ua.tabs.length;
  const navigable = ua.chooseNavigable(source, target, noopener);
  if (navigable === null) return null;
  const isNew = ua.tabs.length > tabs;
  if (isNew && url !== null && matchesAboutBlank(url))
    ua.updateUrlAndHistory(navigable.activeDocument, url, "replace", null);
  else if (url !== null) ua.navigate(navigable, url, { ...options, source });
  if (isNew) ua.consumeUserActivation(source);
  return navigable;
}

followHyperlink.spec = "https://html.spec.whatwg.org/multipage/links.html#following-hyperlinks-2";
export function followHyperlink(
  ua: Agent,
  source: Document,
  link: Hyperlink,
  hasUserActivation: boolean,
): void {
  const base = apiBaseUrl(source.environment);
  const url = parseUrl(link.href, base);
  if (url === null || ua.ignoresNavigation(source, url, null)) return;
  const { noreferrer, noopener } = parseLinkRelations(link.rel, link.target);
  const navigable = ua.chooseNavigable(source, link.target ?? "", noopener);
  if (navigable === null) return;
  if (!ua.isAllowedToNavigate(source, navigable, hasUserActivation)) {
    ua.warn("sandbox-navigation", url.href);
    return;
  }
  for (const text of splitOnAsciiWhitespace(link.ping ?? "")) {
    const pingUrl = parseUrl(text, base);
    if (pingUrl !== null) ua.auditHyperlink(source.environment, pingUrl, url);
  }
  const referrerPolicy = noreferrer ? "no-referrer" : ua.parseReferrerPolicyAttribute(link.referrerPolicy);
  ua.navigate(navigable, url, { source, referrerPolicy, hasUserActivation });
}
