import type { Step } from "../../../scenario/types.ts";
import { missing } from "../../driving/view.ts";
import { ignore, until } from "../../driving/waiting.ts";
import { type Facts, NotObservable } from "../../observation.ts";
import type { BrowserView } from "./view.ts";

export async function open(view: BrowserView, { url, as }: Step<"open">): Promise<void> {
  const { tabs } = view;
  const name = as ?? (view.opened.length === 0 || view.boundTab("tab") === undefined ? "tab" : undefined);
  // A window of its own lets the other tabs stay visible.
  const { targetId } = await tabs.root.send("Target.createTarget", {
    url,
    forTab: true,
    newWindow: true,
  });
  const tab =
    (await until(() => tabs.all.find(({ info, page }) => info.targetId === targetId && page))) ??
    missing(name);
  view.bind(name, tab);
  view.opened.push(tab);
  await until(() => tab.page?.loading.size !== 0 || tab.page.contexts.size > 0, 1000);
}

export function goto(view: BrowserView, step: Step<"goto">): void {
  view.page(step.in).session.send("Page.navigate", { url: step.url, transitionType: "typed" }).catch(ignore);
}

export async function traverse(view: BrowserView, { verb, tab }: Step<"back" | "forward">): Promise<Facts> {
  const { session } = view.page(tab);
  const { entries, currentIndex } = await session.send("Page.getNavigationHistory");
  const entry = entries[currentIndex + (verb === "back" ? -1 : 1)];
  if (entry === undefined) return { failed: true };
  await session.send("Page.navigateToHistoryEntry", { entryId: entry.id });
  return {};
}

export function reload(view: BrowserView, { tab }: Step<"reload">): void {
  view.page(tab).session.send("Page.reload").catch(ignore);
}

export async function close(view: BrowserView, { tab }: Step<"close">): Promise<void> {
  const page = view.page(tab);
  const isClosed = () => !view.tabs.all.some((open) => open === page.parent);
  // Only this command runs `beforeunload`, but it does not close a page that is navigating.
  if (!page.isHeld) page.session.send("Page.close").catch(ignore);
  if (!page.isHeld && (await until(isClosed, 3000))) return;
  await view.tabs.root.send("Target.closeTarget", { targetId: page.info.targetId }).catch(ignore);
  await until(isClosed);
}

export async function setVisibility(view: BrowserView, { verb, tab }: Step<"hide" | "show">): Promise<void> {
  const { root } = view.tabs;
  const { targetId } = view.page(tab).info;
  const { windowId } = await root.send("Browser.getWindowForTarget", { targetId });
  await root.send("Browser.setWindowBounds", {
    windowId,
    bounds: { windowState: verb === "hide" ? "minimized" : "normal" },
  });
  if (verb === "show") await root.send("Target.activateTarget", { targetId });
}

export async function crash(view: BrowserView, { tab }: Step<"crash">): Promise<void> {
  const page = view.page(tab);
  if (view.tabs.all.length > 1)
    throw new NotObservable("a crash takes down every tab that shares the process");
  page.session.send("Page.crash").catch(ignore);
  await until(() => page.hasCrashed);
}

/** Chromium empties the cache when memory is short, for all tabs at once. */
export async function evict(view: BrowserView): Promise<void> {
  if (view.tabs.all.length > 1)
    throw new NotObservable("Chromium cannot be made to evict one tab's pages alone");
  await view.tabs.root.send("Memory.simulatePressureNotification", { level: "critical" });
  await view.timetable.sleep(100 * view.slowness);
}
