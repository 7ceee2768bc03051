import type { Step } from "../../scenario/types.ts";
import { type Facts, NotObservable } from "../observation.ts";
import { pageCall } from "./page-script.ts";
import { evaluate, type Realm } from "./realms.ts";
import { missing, type Stage } from "./stage.ts";
import { ignore, type Target, until } from "./targets.ts";

export async function open(stage: Stage, { url, as }: Step<"open">): Promise<void> {
  const { tabs } = stage;
  const name = as ?? (stage.opened.length === 0 || stage.boundTab("tab") === undefined ? "tab" : undefined);
  // A window of its own lets the other tabs stay visible.
  const { targetId } = await tabs.root.send("Target.createTarget", {
    url,
    forTab: true,
    newWindow: tabs.all.length > 0,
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

/** Where a process's own top frame lies in its page. */
async function offsetOf(target: Target): Promise<[number, number]> {
  const { parent } = target;
  if (target.info.type !== "iframe" || parent === null) return [0, 0];
  const [x = 0, y = 0] = await parent.use(async (session) => {
    const { backendNodeId } = await session.send("DOM.getFrameOwner", { frameId: target.info.targetId });
    return (await session.send("DOM.getBoxModel", { backendNodeId })).model.content;
  });
  const [left, top] = await offsetOf(parent);
  return [x + left, y + top];
}

async function centreOf(realm: Realm, selector: string): Promise<{ x: number; y: number } | null> {
  const quads = await realm.target.use(async (session) => {
    const { result } = await evaluate(realm, session, { expression: pageCall("pointAt", { selector }) });
    if (result.subtype !== "node") return null;
    return (
      (await session.send("DOM.getContentQuads", { objectId: result.objectId }).catch(ignore))?.quads ?? []
    );
  });
  if (quads === null) return null;
  const [left = 0, top = 0, , , right = 0, bottom = 0] = quads[0] ?? [];
  if (right <= left) throw new NotObservable("that element has no box for a real pointer to reach");
  const [x, y] = await offsetOf(realm.target);
  return { x: x + (left + right) / 2, y: y + (top + bottom) / 2 };
}

export async function point(stage: Stage, step: Step<"click" | "hover" | "press">): Promise<Facts> {
  const realm = (step.in === undefined && stage.ownerOf(step.selector)) || stage.realm(step.in);
  const centre = await centreOf(realm, step.selector);
  if (centre === null) return { failed: true };
  // A frame in another process can be hit only once it has been drawn where it now is.
  if (realm.target !== realm.page) await stage.timetable.sleep(150 * stage.slowness);
  const button = { ...centre, button: "left", clickCount: 1 } as const;
  await realm.page.use(async (session) => {
    const sent = [session.send("Input.dispatchMouseEvent", { type: "mouseMoved", ...centre })];
    if (step.verb !== "hover")
      sent.push(session.send("Input.dispatchMouseEvent", { type: "mousePressed", ...button }));
    if (step.verb === "click") {
      sent.push(session.send("Input.dispatchMouseEvent", { type: "mouseReleased", ...button }));
      // Left where it is, the pointer would hover over whatever the next page puts there.
      sent.push(session.send("Input.dispatchMouseEvent", { type: "mouseMoved", x: 0, y: 0 }));
    }
    await Promise.allSettled(sent);
  });
  return {};
}
