import type { Request } from "../../../fetch/request.ts";
import { type Document, parentDocument } from "../../../navigables/records.ts";

/** An initial about:blank borrows from its parent. In a tab that the user opened, it has nothing to borrow. */
export function committedDocument(document: Document): Document | null {
  if (!document.isInitialAboutBlank) return document;
  const parent = parentDocument(document);
  if (parent !== null) return committedDocument(parent);
  return document.origin.isOpaque ? null : document;
}

/** The browser process loads prefetches and keepalive requests for a page that has committed, and is no error page. */
export function hasBrowserLoaders({ client }: Request): boolean {
  return !!client?.document && committedDocument(client.document)?.isErrorPage === false;
}

export function isKeptByBrowser(request: Request): boolean {
  return request.keepalive && hasBrowserLoaders(request);
}
