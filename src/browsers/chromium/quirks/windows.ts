import type { Agent } from "../../../agent/agent.ts";
import type { Replacements } from "../../../agent/patch.ts";
import type { Tab } from "../../../navigables/records.ts";

declare module "../../../navigables/records.ts" {
  interface Tab {
    /** Under the `chromium` patch, the tab that opened it, even with `noopener`. They share a window. */
    openedFrom?: Tab;
  }
}

function firstOfWindow(tab: Tab): Tab {
  return tab.openedFrom ? firstOfWindow(tab.openedFrom) : tab;
}

function neighbours(ua: Agent, tab: Tab): Tab[] {
  return ua.tabs.filter((other) => other !== tab && firstOfWindow(other) === firstOfWindow(tab));
}

/** The tab that comes to the front when another closes: one that it opened, one opened with it, or its opener. */
function successor(closed: Tab, others: Tab[]): Tab | undefined {
  return (
    others.findLast(({ openedFrom }) => openedFrom === closed) ??
    others.findLast(({ openedFrom }) => openedFrom !== undefined && openedFrom === closed.openedFrom) ??
    others.find((other) => other === closed.openedFrom) ??
    others.at(-1)
  );
}

/** A popup is a tab in its opener's window, and a window shows one tab at a time. */
export const windows: Replacements = (base) => ({
  chooseNavigable(ua, source, name, noopener) {
    const before = ua.tabs.length;
    const chosen = base.chooseNavigable(ua, source, name, noopener);
    if (chosen === null || chosen.tab === source.navigable.tab) return chosen;
    if (ua.tabs.length > before) chosen.tab.openedFrom = source.navigable.tab;
    ua.setTabVisibility(chosen.tab, "visible");
    return chosen;
  },

  setTabVisibility(ua, tab, visibility) {
    for (const other of neighbours(ua, tab)) base.setTabVisibility(ua, other, "hidden");
    base.setTabVisibility(ua, tab, visibility);
  },

  /** A tab that was opened only for a download closes, unless its window would go with it. */
  cancelNavigation(ua, navigable, reason, detail) {
    const hadOne = base.cancelNavigation(ua, navigable, reason, detail);
    const { container, tab, activeDocument } = navigable;
    const isUnused = container === null && activeDocument.isInitialAboutBlank;
    if (reason === "download" && isUnused && neighbours(ua, tab).length > 0) ua.destroyTab(tab);
    return hadOne;
  },

  destroyTab(ua, tab) {
    const next =
      tab.visibility === "visible" && !tab.navigable.isDestroyed
        ? successor(tab, neighbours(ua, tab))
        : undefined;
    base.destroyTab(ua, tab);
    if (next) ua.setTabVisibility(next, "visible");
  },
});
