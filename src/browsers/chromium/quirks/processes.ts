import { isHttpUrl, type Url } from "../../../infra/url.ts";
import { type Document, parentDocument } from "../../../navigables/records.ts";

/** Which renderer process a document is in, among those of its browsing context group. */
function processOf(document: Document): string {
  const { url, isErrorPage, arrival, navigable, origin } = document;
  const parent = parentDocument(document);
  if (isErrorPage && parent === null) return "error pages";
  const wasBlocked = arrival?.response.error?.reason === "csp";
  if (isHttpUrl(url) && !wasBlocked) return url.origin.site;
  const creator = wasBlocked ? parent : navigable.activeEntry.documentState.initiator?.document;
  return creator && creator.id < document.id ? processOf(creator) : origin.site;
}

export function sharesProcess(a: Document, b: Document): boolean {
  return processOf(a) === processOf(b);
}

/** A sandboxed page has an opaque origin, but is still in its site's process. */
export function isInProcessOf(document: Document, url: Url): boolean {
  return processOf(document) === url.origin.site;
}
