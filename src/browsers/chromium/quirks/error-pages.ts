import type { Replacements } from "../../../agent/patch.ts";
import { urlOf } from "../../../infra/url.ts";
import { separateEntry } from "../../../navigables/history-entries.ts";
import { isOngoing, type Navigation } from "../../../navigables/navigation-record.ts";
import { unionOfFlags } from "../../../navigables/sandbox-flags.ts";

declare module "../../../navigables/history-entries.ts" {
  interface SessionHistoryEntry {
    /** Under the `chromium` patch, a traversal to it was redirected and failed. */
    isDiverted?: boolean;
  }
}

/** Where an error page believes it is. Nothing there can be fetched or navigated to. */
const ERROR_PAGE = "chrome-error://chromewebdata/";

/** A tab's traversal that is redirected and then fails ends in the entry that it began at, now and whenever it fails again. */
function divertTraversal(navigation: Navigation): void {
  const { entry, historyHandling, navigable, latestUrl } = navigation;
  if (historyHandling !== "traverse" || navigable.container !== null) return;
  if (latestUrl === undefined && !entry.isDiverted) return;
  Object.assign(navigation, {
    entry: { ...entry, isDiverted: false },
    historyHandling: "replace",
    targetStep: null,
  });
  separateEntry(Object.assign(entry, { url: latestUrl ?? entry.url, isDiverted: true }));
}

export const errorPages: Replacements = (base) => ({
  createDocument(ua, navigable, params, timeOrigin) {
    const document = base.createDocument(ua, navigable, params, timeOrigin);
    if (document.isErrorPage) document.baseElementUrl = urlOf(ERROR_PAGE);
    return document;
  },

  /** It has no sandbox itself, but its frames get that of the frame that it is in. */
  creationSandboxFlags(ua, navigable) {
    const [own, parent] = [base.creationSandboxFlags(ua, navigable), navigable.container?.document];
    return parent?.isErrorPage ? unionOfFlags(own, ua.creationSandboxFlags(parent.navigable)) : own;
  },

  /** A failure at the URL that is showing takes the place of its entry, and no other entry shares an error page. */
  finishNavigation(ua, navigation, result) {
    if (result.response.error && isOngoing(navigation)) divertTraversal(navigation);
    const isSameUrl = result.url.href === navigation.navigable.activeDocument.url.href;
    if (result.response.error && isSameUrl && navigation.historyHandling === "push")
      Object.assign(navigation, { historyHandling: "replace" });
    if (result.response.error && isOngoing(navigation)) separateEntry(navigation.entry);
    base.finishNavigation(ua, navigation, result);
  },
});
