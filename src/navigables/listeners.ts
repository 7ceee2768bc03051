import { type Document, inclusiveDescendantDocuments } from "./records.ts";

export function listensFor({ environment }: Document, types: readonly string[]): boolean {
  return types.some((type) => environment.page?.listensFor?.(type));
}

/** Those of a document and its frames that have a listener for any of these events, parents first. */
export function documentsListeningFor(root: Document, types: readonly string[]): Document[] {
  return inclusiveDescendantDocuments(root).filter((document) => listensFor(document, types));
}
