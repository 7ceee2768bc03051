import { type Facts, NotObservable } from "../../../compare/observation.ts";
import type { Step } from "../../../scenario/types.ts";
import { missing, type Stage } from "./stage.ts";
import { ignore, until } from "./targets.ts";

export async function open(stage: Stage, { url, as }: Step<"open">): Promise<void> {
  const { tabs } = stage;
  const name = as ?? (stage.opened.length === 0 || stage.boundTab("tab") === undefined ? "tab" : undefined);
  // A window of its own lets the other tabs stay visible.
  const { targetId } = await tabs.root.send("Target.createTarget", {
    url,
    forTab: true,
    newWindow: true,
  });
  const tab =
    (await until(() => tabs.all.find(({ info, page }) => info.targetId === targetId && page))) ??
    missing(name);
  stage.bind(name, tab);
  stage.opened.push(tab);
  await until(() => tab.page?.loading.size !== 0 || tab.page.contexts.size > 0, 1000);
}

export function goto(stage: Stage, step: Step<"goto">): void {
  stage.page(step.in).session.send("Page.navigate", { url: step.url, transitionType: "typed" }).catch(ignore);
}

export async function traverse(stage: Stage, { verb, tab }: Step<"back" | "forward">): Promise<Facts> {
  const { session } = stage.page(tab);
  const { entries, currentIndex } = await session.send("Page.getNavigationHistory");
  const entry = entries[currentIndex + (verb === "back" ? -1 : 1)];
  if (entry === undefined) return { failed: true };
  await session.send("Page.navigateToHistoryEntry", { entryId: entry.id });
  return {};
}

export function reload(stage: Stage, { tab }: Step<"reload">): void {
  stage.page(tab).session.send("Page.reload").catch(ignore);
}

export async function close(stage: Stage, { tab }: Step<"close">): Promise<void> {
  const page = stage.page(tab);
  const isClosed = () => !stage.tabs.all.some((open) => open === page.parent);
  // Only this command runs `beforeunload`, but it does not close a page that is navigating.
  if (!page.isHeld) page.session.send("Page.close").catch(ignore);
  if (!page.isHeld && (await until(isClosed, 3000))) return;
  await stage.tabs.root.send("Target.closeTarget", { targetId: page.info.targetId }).catch(ignore);
  await until(isClosed);
}

export async function setVisibility(stage: Stage, { verb, tab }: Step<"hide" | "show">): Promise<void> {
  const { root } = stage.tabs;
  const { targetId } = stage.page(tab).info;
  const { windowId } = await root.send("Browser.getWindowForTarget", { targetId });
  await root.send("Browser.setWindowBounds", {
    windowId,
    bounds: { windowState: verb === "hide" ? "minimized" : "normal" },
  });
  if (verb === "show") await root.send("Target.activateTarget", { targetId });
}

export async function crash(stage: Stage, { tab }: Step<"crash">): Promise<void> {
  const page = stage.page(tab);
  if (stage.tabs.all.length > 1)
    throw new NotObservable("a crash takes down every tab that shares the process");
  page.session.send("Page.crash").catch(ignore);
  await until(() => page.hasCrashed);
}

/** Chromium empties the cache when memory is short, for all tabs at once. */
export async function evict(stage: Stage): Promise<void> {
  if (stage.tabs.all.length > 1)
    throw new NotObservable("Chromium cannot be made to evict one tab's pages alone");
  await stage.tabs.root.send("Memory.simulatePressureNotification", { level: "critical" });
  await stage.timetable.sleep(100 * stage.slowness);
}
