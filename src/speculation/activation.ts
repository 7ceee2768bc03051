import type { Agent } from "../agent/agent.ts";
import { assertSpec } from "../agent/errors.ts";
import type { Steps } from "../agent/threads.ts";
import { removeItem } from "../infra/lists.ts";
import { isSameOrigin, type Origin } from "../infra/origin.ts";
import type { Url } from "../infra/url.ts";
import { isOngoing, type Navigation } from "../navigables/navigation-record.ts";
import { inclusiveDescendantDocuments, type Tab } from "../navigables/records.ts";
import { isReadyForActivation, type Prerender, prerenderLifeCycle } from "./records.ts";

const spec = "https://wicg.github.io/nav-speculation/prerendering.html#prerendering-traversable-activate";

/** Says whether a prerender takes the navigation over. */
activateMatchingPrerender.spec =
  "https://wicg.github.io/nav-speculation/prerendering.html#navigate-activation";
export function* activateMatchingPrerender(ua: Agent, navigation: Navigation): Steps<boolean> {
  const { navigable, historyHandling, entry } = navigation;
  // HTML's reloads and traversals do not go through the algorithm that is patched.
  if (!isOngoing(navigation) || historyHandling === "reload" || historyHandling === "traverse") return false;
  // https://wicg.github.io/nav-speculation/prerendering.html#navigate-activation "navigate activate patch"
  const record = yield* ua.waitForMatchingPrerenderedPrefetchRecord(
    navigable,
    entry.url,
    entry.documentState.resource,
  ); // 1
  if (!record?.prerenderingTraversable) return false; // 2
  const matchingPrerenderedNavigable = record.prerenderingTraversable; // 2.1
  const startingURL = record.url; // 2.2
  ua.activatePrerender(matchingPrerenderedNavigable, navigable.tab, startingURL, entry.url, navigation); // 2.3
  return true; // 2.4
}

/** `navigation` has the history handling and the navigation ID. If the prerender is lost on the way, it starts over. */
activatePrerender.spec =
  "https://wicg.github.io/nav-speculation/prerendering.html#prerendering-traversable-activate";
export function activatePrerender(
  ua: Agent,
  successorTraversable: Prerender,
  predecessorTraversable: Tab,
  startingURL: Url,
  activationURL: Url,
  navigation: Navigation,
): void {
  const { navigable } = predecessorTraversable;
  assertSpec(successorTraversable.state === "ready", "Only a prerender that has a page is activated", spec); // 1
  // 2 left out: only a navigation activates a prerender, so there is always an ID
  const referrerOrigin = successorTraversable.record.owner.origin; // 3: that document lists the record
  // 4, 5.1, 5.3 left out: the navigation has already done these for itself
  // 5: as one task, like any other commit
  ua.queueNavigationTask(navigable, () => {
    if (!isOngoing(navigation)) return; // 5.2
    if (isReadyForActivation(successorTraversable))
      ua.commitPrerender(successorTraversable, startingURL, activationURL, referrerOrigin, navigation); // 5.4-5.5
    else ua.runtime.inParallel(navigable.name, "navigate", ua.performNavigation(navigation));
  });
}

commitPrerender.spec =
  "https://wicg.github.io/nav-speculation/prerendering.html#prerendering-traversable-activate";
commitPrerender.steps = "5.4-5.5";
export function commitPrerender(
  ua: Agent,
  successorTraversable: Prerender,
  startingURL: Url,
  activationURL: Url,
  referrerOrigin: Origin,
  navigation: Navigation,
): void {
  const { record, tab: successor } = successorTraversable;
  const predecessorTraversable = navigation.navigable.tab;
  // 5.5.1-5.5.2: first, so that a failure leaves both tabs as they are
  assertSpec(
    successor?.currentStep === 0 && successor.navigable.entries.length === 1,
    "A prerender has one history entry",
    spec,
  );
  ua.takePrerenderedRecord(navigation, record);
  const { activeDocument: shown, activeEntry: shownEntry } = successor.navigable;
  ua.firePageswap(navigation, isSameOrigin(shown.origin, referrerOrigin) ? shownEntry : null);
  // The old page is unloaded before the new one is touched, since its handlers can still end the navigation.
  if (!ua.leaveActiveDocument(navigation)) {
    ua.destroyPrerender(successorTraversable, "navigation-canceled");
    return;
  }
  ua.transition(prerenderLifeCycle, successorTraversable, "activate");
  ua.updateSuccessorForActivation(successor, startingURL, activationURL); // 5.4
  // 5.5: within the same task
  const { activeDocument: document, activeEntry: successorEntry } = successor.navigable; // 5.5.3
  document.source = "prerender";
  document.loadController ??= record.fetchController;
  ua.adoptPrerenderedDocument(predecessorTraversable, successor); // 5.5.4
  ua.finalizeCrossDocumentNavigation({ ...navigation, entry: successorEntry }, document); // 5.5.5
  // 5.5.6 left out: there is no user interface
  ua.finalizeActivation(predecessorTraversable, referrerOrigin); // 5.5.7: that tab now has the successor's documents
  // 5.5.8 left out: WebDriver BiDi
}

updateSuccessorForActivation.spec =
  "https://wicg.github.io/nav-speculation/prerendering.html#prerendering-traversable-update-the-successor-for-activation";
export function updateSuccessorForActivation(
  ua: Agent,
  successorTraversable: Tab,
  startingURL: Url,
  activationURL: Url,
): void {
  const successorDocument = successorTraversable.navigable.activeDocument; // 1
  // 2
  if (startingURL.href === successorDocument.url.href && startingURL.href !== activationURL.href) {
    // 2.1: URLs that match differ only in their queries and fragments
    const request = {
      navigationType: "replace",
      url: activationURL,
      isSameDocument: true,
      source: successorDocument,
    } as const;
    const goesOn = ua.fireNavigateEvent(successorDocument, request); // 2.2-2.3
    const { classicState } = successorTraversable.navigable.activeEntry;
    // 2.4: the page keeps its `history.state`
    if (goesOn) ua.updateUrlAndHistory(successorDocument, activationURL, "replace", classicState);
  }
}

/** Moves the hidden tab's documents into the visible one, in their own browsing context group. */
adoptPrerenderedDocument.spec =
  "https://wicg.github.io/nav-speculation/prerendering.html#prerendering-traversable-activate";
adoptPrerenderedDocument.steps = "5.5.4";
export function adoptPrerenderedDocument(ua: Agent, tab: Tab, hidden: Tab): void {
  const document = hidden.navigable.activeDocument;
  document.navigable = tab.navigable;
  for (const { navigable } of inclusiveDescendantDocuments(document)) navigable.tab = tab;
  for (const other of ua.tabs) if (other.opener?.tab === tab) other.opener = null;
  tab.group = hidden.group;
  hidden.prerender = null;
  // 5.5.4: the emptied tab goes at once
  removeItem(ua.tabs, hidden);
  ua.destroyNavigable(hidden.navigable);
}

finalizeActivation.spec =
  "https://wicg.github.io/nav-speculation/prerendering.html#prerendering-traversable-finalize-activation";
export function finalizeActivation(ua: Agent, traversable: Tab, origin: Origin): void {
  // 1, 1.3
  for (const doc of inclusiveDescendantDocuments(traversable.navigable.activeDocument)) {
    // 1.4-1.5: ahead of the task, since `prerendering` is false from now on
    if (isSameOrigin(doc.origin, origin)) doc.activationStart = ua.now;
    ua.runtime.queueTask(doc.environment, "navigation", () => {
      ua.updateVisibilityState(doc, doc.navigable.tab.visibility);
      doc.environment.page?.notify({ type: "prerenderingchange" }); // 1.6
      // 1.1, 1.1.1, 1.2, 1.2.1-1.2.2: storing the hints and unblocking the scripts are in this list too
      for (const steps of doc.postPrerenderingActivationStepsList?.splice(0) ?? []) steps(); // 1.7, 1.7.1
      // 1.7.2: what a page's steps throw is reported to the page, and does not get here
      ua.considerSpeculativeLoads(doc);
    });
  }
}
