import type { CheckerState, Updates } from "./checker-state.ts";
import type { TrackedContext } from "./tree.ts";

export function moveContext(books: CheckerState, id: number, state: TrackedContext["state"]): void {
  const context = books.tree.contexts.get(id);
  if (context === undefined) return;
  context.state = state;
  books.changed.contexts.push(context);
  if (state === "destroyed") books.tops.delete(context);
  if (state === "active") for (const { started } of context.parked.splice(0)) books.touch(started.fetch);
}

export const treeUpdates: Updates = {
  "navigable-created": ({ tree, verb }, event) =>
    tree.addNavigable(event, verb === "open" && event.parent === null && event.opener === null),
  "document-created": ({ tree }, event) => tree.addDocument(event),
  "worker-created": ({ tree }, event) => tree.addWorker(event),
  "registration-created": ({ tree }, event) => tree.addRegistration(event),
  "worker-terminated": (books, { worker }) => moveContext(books, worker, "destroyed"),
  "navigable-destroyed"({ tree, quota }, event) {
    const navigable = tree.navigables.get(event.navigable);
    if (navigable === undefined) return;
    navigable.isDestroyed = true;
    quota.recount(navigable);
  },
  "document-activated"({ tree, quota, tops }, event) {
    const document = tree.activate(event);
    if (document === undefined) return;
    quota.activate(document);
    if (document.parent === null) tops.add(document);
  },
  "url-changed"({ tree }, event) {
    const document = tree.contexts.get(event.document);
    if (document) document.url = event.url;
  },
  "navigation-started"({ tree, changed }, event) {
    const navigation = tree.addNavigation(event);
    if (navigation) changed.navigations.push(navigation);
  },
  "navigation-ended"({ tree, changed }, event) {
    const navigation = tree.navigations.get(event.navigation);
    if (navigation === undefined) return;
    navigation.state = event.reason === null ? "committed" : "canceled";
    if (event.reason !== null) changed.navigations.push(navigation);
  },
  "quota-reserved"({ tree, quota }, event) {
    const frame = tree.navigables.get(event.navigable);
    if (frame) quota.reserve(frame, event);
  },
  "deferred-queued"({ tree, quota, now }, event) {
    const client = tree.contexts.get(event.client);
    if (client) quota.queue(event, client, now);
  },
};
