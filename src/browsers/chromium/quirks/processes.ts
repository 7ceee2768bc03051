import { isHttpUrl } from "../../../infra/url.ts";
import type { Navigation } from "../../../navigables/navigation-record.ts";
import { type Document, parentDocument } from "../../../navigables/records.ts";

declare module "../../../navigables/records.ts" {
  interface Document {
    /** Under the `chromium` patch, for a new tab's blank document, the process that it was made in. */
    process?: string;
  }
}

/** Which renderer process a document is in, among those of its browsing context group. */
function processOf(document: Document): string {
  const { url, isErrorPage, arrival, navigable, origin } = document;
  const parent = parentDocument(document);
  if (document.process !== undefined) return document.process;
  if (isErrorPage && parent === null) return "error pages";
  const wasBlocked = arrival?.response.error?.reason === "csp";
  if (isHttpUrl(url) && !wasBlocked) return url.origin.site;
  const creator = wasBlocked ? parent : navigable.activeEntry.documentState.initiator?.document;
  return creator && creator.id < document.id ? processOf(creator) : origin.site;
}

/** A new tab starts in the process of the page that opens it, or else in one for the first URL that is typed. */
export function assignProcess({ navigable, source, entry: { url } }: Navigation): void {
  const { activeDocument, container, tab } = navigable;
  if (container !== null || tab.opener !== null || !activeDocument.isInitialAboutBlank) return;
  if (source !== null) activeDocument.process ??= processOf(source);
  else if (isHttpUrl(url)) activeDocument.process ??= url.origin.site;
}

export function sharesProcess(a: Document, b: Document): boolean {
  return processOf(a) === processOf(b);
}
