import type { Agent } from "../agent/agent.ts";
import { type Refusal, refusal } from "../fetch/response.ts";
import { isHttpUrl } from "../infra/url.ts";
import { documentsListeningFor } from "./listeners.ts";
import { type Document, inclusiveDescendantDocuments, topLevelDocument } from "./records.ts";

// HTML lets a browser keep any page out of the back/forward cache. With `bfcacheBlockers`, the agent has browsers' usual reasons.

/** One whose body broke off never finishes. */
function awaitsBody({ loadController, isErrorPage, isCompletelyLoaded }: Document): boolean {
  const state = loadController?.exchange?.stream.state ?? "closed";
  return !isErrorPage && !isCompletelyLoaded && state !== "closed";
}

/** Why a tab's page cannot go into the back/forward cache, if it cannot. */
blockBfcache.spec =
  "https://html.spec.whatwg.org/multipage/document-lifecycle.html#concept-document-salvageable";
export function blockBfcache(ua: Agent, root: Document): Refusal | null {
  if (!ua.settings.bfcache) return refusal("bfcache-off");
  if (root.notRestoredReason !== null) return root.notRestoredReason;
  const documents = inclusiveDescendantDocuments(root);
  for (const { notRestoredReason, isErrorPage, navigable } of documents.slice(1)) {
    const frame = `the frame ${navigable.name}`;
    if (notRestoredReason !== null && !isErrorPage) return refusal(notRestoredReason.reason, frame);
    if (navigable.ongoingNavigation !== null) return refusal("bfcache-loading", frame);
  }
  const locked = ua.lockManagers.size > 0 ? ua.blockBfcacheByLocks(root) : null;
  if (locked !== null || !ua.settings.bfcacheBlockers) return locked;
  return (
    ua.blockBfcacheByResponse(root) ??
    ua.blockBfcacheByGroup(root) ??
    (documents.some(awaitsBody) ? refusal("bfcache-loading", "a body") : null)
  );
}

/** Only a 200 that answered a GET is kept. */
blockBfcacheByResponse.spec =
  "https://html.spec.whatwg.org/multipage/document-lifecycle.html#concept-document-salvageable";
export function blockBfcacheByResponse(_ua: Agent, { url, arrival, navigable }: Document): Refusal | null {
  const status = arrival?.response.status;
  if (!isHttpUrl(url)) return refusal("bfcache-response", `its scheme is ${url.scheme}`);
  if (status !== 200) return refusal("bfcache-response", `its status is ${status}`);
  const isPost = navigable.activeEntry.documentState.resource !== null;
  return isPost ? refusal("bfcache-response", "it answered a POST") : null;
}

/** A popup or an opener in the page's browsing context group could script it while it is away. */
blockBfcacheByGroup.spec =
  "https://html.spec.whatwg.org/multipage/document-sequences.html#browsing-context-group";
export function blockBfcacheByGroup(ua: Agent, { navigable }: Document): Refusal | null {
  const { group } = navigable.activeEntry.documentState;
  const other = ua.tabs.find((tab) => tab !== navigable.tab && tab.group === group);
  return other ? refusal("bfcache-related-tab", other.navigable.name) : null;
}

/** A cached page would never get the `unload` event that it waits for. */
blockBfcacheByUnloadListener.spec =
  "https://html.spec.whatwg.org/multipage/document-lifecycle.html#concept-document-salvageable";
export function blockBfcacheByUnloadListener(ua: Agent, root: Document): Refusal | null {
  if (!ua.settings.bfcacheBlockers || ua.host === null) return null;
  const listener = documentsListeningFor(root, ["unload"]).find((document) => ua.getsUnloadEvent(document));
  if (listener === undefined) return null;
  return refusal(
    "bfcache-unload-listener",
    listener === root ? "" : `in the frame ${listener.navigable.name}`,
  );
}

/** The listeners that ran as a page was cached may have given it a reason not to be, too late for `unload` to fire. */
recheckCachedPage.spec = "https://html.spec.whatwg.org/multipage/document-lifecycle.html#unload-a-document";
export function recheckCachedPage(ua: Agent, root: Document): void {
  if (!ua.settings.bfcacheBlockers) return;
  const spoiled = inclusiveDescendantDocuments(root).find(
    ({ notRestoredReason, isErrorPage }) => notRestoredReason && !isErrorPage,
  );
  const blocked = spoiled?.notRestoredReason ?? ua.blockBfcacheByUnloadListener(root);
  if (blocked) ua.evictDocument(root, blocked);
}

/** A broadcast, or a shared worker's message, is for a document in the back/forward cache. The specs let the page stay. */
handleMessageInBfcache.spec =
  "https://html.spec.whatwg.org/multipage/web-messaging.html#eligible-for-messaging";
export function handleMessageInBfcache(ua: Agent, { environment }: Document, sender: string): void {
  const page = ua.settings.bfcacheBlockers ? topLevelDocument(environment) : null;
  if (page) ua.evictDocument(page, refusal("bfcache-message", sender));
}
