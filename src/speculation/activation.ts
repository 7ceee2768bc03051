import type { Agent } from "../agent/agent.ts";
import type { Steps } from "../agent/threads.ts";
import { removeItem } from "../infra/lists.ts";
import { isSameOrigin } from "../infra/origin.ts";
import { isOngoing, type Navigation } from "../navigables/navigation-record.ts";
import { type Document, inclusiveDescendantDocuments, type Tab } from "../navigables/records.ts";
import { type Prerender, prerenderLifeCycle } from "./records.ts";
import { logUnused, recordChange } from "./waiting.ts";

function isReady({ state, tab }: Prerender): boolean {
  return state === "ready" && tab?.navigable.ongoingNavigation === null;
}

/** The prerenders of the tab's present document that the navigation's URL matches, or is expected to. An equal URL is first. */
findMatchingPrerenders.spec =
  "https://wicg.github.io/nav-speculation/prerendering.html#find-a-matching-prerendered-prefetch-record";
export function findMatchingPrerenders(ua: Agent, { navigable, entry }: Navigation): Prerender[] {
  const records = navigable.activeDocument.speculation?.records ?? [];
  return records
    .flatMap((record) =>
      record.prerender !== null && ua.isExpectedToMatchUrl(record, entry.url) ? record.prerender : [],
    )
    .sort(
      (a, b) => Number(b.record.url.href === entry.url.href) - Number(a.record.url.href === entry.url.href),
    );
}

/** Says whether a prerender takes the navigation over. It waits for one that is still loading. */
activateMatchingPrerender.spec =
  "https://wicg.github.io/nav-speculation/prerendering.html#wait-for-a-matching-prerendered-prefetch-record";
export function* activateMatchingPrerender(ua: Agent, navigation: Navigation): Steps<boolean> {
  if (ua.checkNavigationForPrefetch(navigation) !== null) return false;
  while (isOngoing(navigation)) {
    const matches = ua.findMatchingPrerenders(navigation);
    const prerender = matches.find(isReady) ?? matches[0];
    if (prerender === undefined) break;
    if (navigation.isFormSubmission) {
      logUnused(ua, navigation, prerender.record, "form-submission");
      break;
    }
    if (isReady(prerender)) {
      ua.queueNavigationTask(navigation.navigable, () => ua.activatePrerender(navigation, prerender));
      return true;
    }
    yield recordChange(navigation, prerender.record);
  }
  return false;
}

/** If the prerender was lost on the way, the navigation starts over. */
activatePrerender.spec =
  "https://wicg.github.io/nav-speculation/prerendering.html#prerendering-traversable-activate";
export function activatePrerender(ua: Agent, navigation: Navigation, prerender: Prerender): void {
  const { navigable, entry } = navigation;
  const { record, tab: hidden } = prerender;
  if (!isOngoing(navigation)) return;
  if (hidden === null || !isReady(prerender)) {
    ua.runtime.inParallel(navigable.name, "navigate", ua.performNavigation(navigation));
    return;
  }
  const document = hidden.navigable.activeDocument;
  const wasRewritten = document.url.href !== record.url.href;
  ua.emit({
    type: "speculation-used",
    navigation: navigation.id,
    record: record.id,
    url: entry.url,
    as: "prerender",
  });
  ua.removePrefetchRecord(record, "consume");
  if (!ua.leaveActiveDocument(navigation)) {
    ua.destroyPrerender(prerender, "navigation-canceled");
    return;
  }
  ua.transition(prerenderLifeCycle, prerender, "activate");
  if (!wasRewritten) ua.setDocumentUrl(document, entry.url);
  document.source = "prerender";
  document.loadController ??= record.controller;
  const adopted = { ...hidden.navigable.activeEntry, url: document.url };
  ua.adoptPrerenderedDocument(navigable.tab, hidden);
  ua.finalizeCrossDocumentNavigation({ ...navigation, entry: adopted }, document);
  ua.finalizeActivation(prerender, document);
}

/** Moves the hidden tab's documents into the visible one, in their own browsing context group. */
adoptPrerenderedDocument.spec =
  "https://wicg.github.io/nav-speculation/prerendering.html#prerendering-traversable-activate";
export function adoptPrerenderedDocument(ua: Agent, tab: Tab, hidden: Tab): void {
  const document = hidden.navigable.activeDocument;
  document.navigable = tab.navigable;
  for (const { navigable } of inclusiveDescendantDocuments(document)) navigable.tab = tab;
  for (const other of ua.tabs) if (other.opener?.tab === tab) other.opener = null;
  tab.group = hidden.group;
  hidden.prerender = null;
  removeItem(ua.tabs, hidden);
  ua.destroyNavigable(hidden.navigable);
}

finalizeActivation.spec =
  "https://wicg.github.io/nav-speculation/prerendering.html#prerendering-traversable-finalize-activation";
export function finalizeActivation(ua: Agent, { record, heldWork }: Prerender, root: Document): void {
  for (const document of inclusiveDescendantDocuments(root)) {
    if (isSameOrigin(document.origin, record.owner.origin)) document.activationStart = ua.now;
    ua.runtime.queueTask(document.environment, "navigation", () => {
      ua.updateVisibilityState(document, document.navigable.tab.visibility);
      document.environment.page?.notify({ type: "prerenderingchange" });
      for (const held of heldWork) if (held.document === document) held.run();
      ua.considerSpeculativeLoads(document);
    });
  }
}
