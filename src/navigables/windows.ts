import type { Agent } from "../agent/agent.ts";
import type { Navigable, Tab } from "./records.ts";

// With `sharedWindows`, a popup is a tab in its opener's window, and a window shows one tab at a time.

function firstOfWindow(tab: Tab): Tab {
  return tab.openedFrom ? firstOfWindow(tab.openedFrom) : tab;
}

otherTabsOfWindow.spec = "https://html.spec.whatwg.org/multipage/interaction.html#system-visibility-state";
export function otherTabsOfWindow(ua: Agent, tab: Tab): Tab[] {
  if (!ua.settings.sharedWindows) return [];
  return ua.tabs.filter((other) => other !== tab && firstOfWindow(other) === firstOfWindow(tab));
}

/** The tab that comes to the front when another closes: one that it opened, one opened with it, or its opener. */
successorOfTab.spec = "https://html.spec.whatwg.org/multipage/interaction.html#system-visibility-state";
export function successorOfTab(ua: Agent, closed: Tab): Tab | undefined {
  const others = closed.visibility === "visible" ? ua.otherTabsOfWindow(closed) : [];
  return (
    others.findLast(({ openedFrom }) => openedFrom === closed) ??
    others.findLast(({ openedFrom }) => openedFrom !== null && openedFrom === closed.openedFrom) ??
    others.find((other) => other === closed.openedFrom) ??
    others.at(-1)
  );
}

/** A tab that was opened only for a download closes, unless its window would go with it. */
closeTabOfDownload.spec = "https://html.spec.whatwg.org/multipage/links.html#downloading-resources";
export function closeTabOfDownload(ua: Agent, { container, tab, activeDocument }: Navigable): void {
  const isUnused = container === null && activeDocument.isInitialAboutBlank;
  if (isUnused && ua.otherTabsOfWindow(tab).length > 0) ua.destroyTab(tab);
}
