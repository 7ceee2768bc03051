import type { DocumentState } from "../../navigables/history-entries.ts";
import { hasStateToRestore } from "../jsdom/forms.ts";
import type { DomElement } from "../jsdom/nodes.ts";
import type { WindowScope } from "../window/window-scope.ts";

/** The entries whose last document was left with a control changed. */
const edited = new WeakSet<DocumentState>();

function watchControls(scope: WindowScope): Set<DomElement> {
  const { arrival, navigable } = scope.document;
  const state = navigable.activeEntry.documentState;
  const controls = new Set<DomElement>();
  if (edited.delete(state) && (arrival?.historyHandling !== "reload" || arrival.wasDiscarded))
    scope.ua.warn("not-modelled", "restoring the form controls of a page that is loaded again from history");
  let isSaved = false;
  const save = () => {
    if (isSaved) return;
    isSaved = true;
    if ([...controls].some((each) => each.isConnected && hasStateToRestore(each))) edited.add(state);
    else edited.delete(state);
  };
  scope.on("pagehide", save);
  scope.on("destroy", save);
  scope.on("pageshow", () => (isSaved = false));
  return controls;
}

/** Warns where a browser would put back what was entered. https://html.spec.whatwg.org/multipage/browsing-the-web.html#restore-persisted-state */
export function watchFormState(scope: WindowScope, control: DomElement): void {
  scope.once(watchControls, () => watchControls(scope)).add(control);
}
