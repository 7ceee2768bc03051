import type { Agent } from "../agent/agent.ts";
import { isSameOrigin } from "../infra/origin.ts";
import { type Document, inclusiveDescendantDocuments, parentDocument } from "./records.ts";

// With `transientActivation`, a press on a link also counts for the navigations that soon follow, whoever starts them.

/** The document, those above it, and those of its origin below it. */
documentsToActivate.spec = "https://html.spec.whatwg.org/multipage/interaction.html#activation-notification";
export function documentsToActivate(_ua: Agent, document: Document): Document[] {
  const documents = inclusiveDescendantDocuments(document).filter(({ origin }) =>
    isSameOrigin(origin, document.origin),
  );
  for (let above: Document | null = document; above !== null; above = parentDocument(above))
    documents.push(above);
  return documents;
}

notifyActivation.spec = "https://html.spec.whatwg.org/multipage/interaction.html#activation-notification";
export function notifyActivation(ua: Agent, document: Document): void {
  if (!ua.settings.transientActivation) return;
  for (const each of ua.documentsToActivate(document)) {
    each.lastActivationTimestamp = ua.now;
    each.hasStickyActivation = true;
  }
}

hasTransientActivation.spec = "https://html.spec.whatwg.org/multipage/interaction.html#transient-activation";
export function hasTransientActivation(ua: Agent, { lastActivationTimestamp }: Document): boolean {
  return ua.now < lastActivationTimestamp + ua.constants.transientActivationDuration;
}

consumeUserActivation.spec =
  "https://html.spec.whatwg.org/multipage/interaction.html#consume-user-activation";
export function consumeUserActivation(_ua: Agent, { navigable }: Document): void {
  for (const document of inclusiveDescendantDocuments(navigable.tab.navigable.activeDocument))
    document.lastActivationTimestamp = Number.NEGATIVE_INFINITY;
}
