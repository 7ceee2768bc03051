import type { Agent } from "../agent/agent.ts";
import type { Request } from "../fetch/request.ts";
import { type Document, parentDocument } from "../navigables/records.ts";

/** Whether the user went back or forward to it, or to a page above it, and it has yet to finish loading. */
isBeingRevisited.spec = "https://httpwg.org/specs/rfc9111.html#history.lists";
export function isBeingRevisited(ua: Agent, document: Document | null | undefined): boolean {
  if (!ua.settings.staleOnRevisit || !document || document.isCompletelyLoaded) return false;
  return document.arrival?.historyHandling === "traverse" || ua.isBeingRevisited(parentDocument(document));
}

/** Such a page's own requests take whatever the caches have. What a `Link` header names does not. */
isForRevisitedPage.spec = "https://httpwg.org/specs/rfc9111.html#history.lists";
export function isForRevisitedPage(ua: Agent, { source, client, isFromLinkHeader }: Request): boolean {
  return (
    (source === "fetch" || source === "element") && !isFromLinkHeader && ua.isBeingRevisited(client?.document)
  );
}
