import { type Check, defineInvariant } from "./invariant.ts";
import type { CheckerState } from "./state/checker-state.ts";
import type { TrackedContext, TrackedNavigation } from "./state/tree.ts";

export const specAssertionsHold = defineInvariant({
  id: "spec-assertions-hold",
  summary:
    "No assertion in a spec fails, and no record makes a state transition that its life cycle does not allow.",
  on: {
    "spec-violation"({ message, spec }, check) {
      check.fail(`${message} (${spec})`);
    },
  },
});

function faultInFrames({ frames, state }: TrackedContext): string | null {
  for (const { active, isDestroyed } of frames) {
    const expected = isDestroyed ? "destroyed" : state;
    if (active && active.state !== expected)
      return `is ${state}, and its frame ${active.label} is ${active.state}`;
  }
  return null;
}

export const documentsFollowTheTree = defineInvariant({
  id: "documents-follow-the-tree",
  summary:
    "A tab or frame has one active document at a time. Frames are cached, restored and destroyed with the document above them, and no document outlives its tab or frame.",
  spec: "https://html.spec.whatwg.org/multipage/document-lifecycle.html#destroying-documents",
  on: {
    "document-activated"({ document: id }, check) {
      const document = check.books.tree.contexts.get(id);
      const previous = document?.navigable.previous;
      if (document?.state === "destroyed")
        check.fail(`${document.label} was made active after it was destroyed`);
      if (previous?.state === "active" && previous !== document)
        check.fail(`${previous.label} is still active behind ${document?.url.href}`);
    },
    "navigable-destroyed"({ navigable: id }, check) {
      const navigable = check.books.tree.navigables.get(id);
      const left = navigable?.documents.find(
        (document) => document.navigable === navigable && document.state !== "destroyed",
      );
      if (left && navigable?.created.isPrerender !== true)
        check.fail(`${left.label} is ${left.state}, though its tab or frame is gone`);
    },
  },
  settled(check) {
    for (const context of check.books.changed.contexts) {
      const fault = faultInFrames(context);
      if (fault !== null) check.fail(`${context.label} ${fault}`);
    }
  },
});

function faultInNavigation(
  { state, fetch, isHeld, navigable }: TrackedNavigation,
  { records }: CheckerState,
): string | null {
  if (state === "canceled")
    return fetch?.openHop ? `was canceled, and ${fetch.openHop.label} is still open` : null;
  if (state === "committed" || isHeld || navigable.parent?.state === "cached") return null;
  if (navigable.isDestroyed) return "goes on, though its tab or frame is gone";
  // One that may be waiting for a prefetch record is left to speculation-ends.
  return (fetch === null ? records.size > 0 : fetch.isWaiting) ? null : "waits for nothing";
}

function demandSound(navigation: TrackedNavigation | null, check: Check): void {
  const fault = navigation && faultInNavigation(navigation, check.books);
  if (fault) check.fail(`the navigation to ${navigation?.started.url.href} ${fault}`);
}

export const navigationEnds = defineInvariant({
  id: "navigation-ends",
  summary:
    "A navigation continues only while it has something to wait for. A canceled navigation leaves no request open.",
  spec: "https://html.spec.whatwg.org/multipage/browsing-the-web.html#ongoing-navigation",
  settled(check) {
    const { navigations, fetches } = check.books.changed;
    for (const navigation of navigations) demandSound(navigation, check);
    for (const { navigation } of fetches) demandSound(navigation, check);
  },
});
