import type { Protocol } from "puppeteer-core";
import { defaultSettings } from "../../../agent/settings.ts";
import type { Step } from "../../../scenario/types.ts";
import { settle } from "../../driving/settle.ts";
import { ignore } from "../../driving/waiting.ts";
import { pointerCall } from "../../input-script.ts";
import { type Facts, NotObservable } from "../../observation.ts";
import { pageCall } from "../../page-script.ts";
import { evaluate, type Realm } from "./realms.ts";
import type { Target } from "./targets.ts";
import type { BrowserView } from "./view.ts";

interface Point {
  readonly x: number;
  readonly y: number;
}

/** Where the scenario has left the pointer. */
export interface Rest {
  readonly realm: Realm;
  readonly selector: string;
  readonly since: number;
}

/** How much longer than a rule needs the pointer is left on a link. */
const MARGIN = 50;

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

function areaOf([left = 0, top = 0, , , right = 0, bottom = 0]: readonly number[]): number {
  return (right - left) * (bottom - top);
}

async function centreOf(realm: Realm, selector: string, verb = "hover"): Promise<Point | null> {
  const quads = await realm.target.use(async (session) => {
    const { result } = await evaluate(realm, session, {
      expression: pointerCall(pageCall("pointAt", { selector }), verb),
    });
    if (result.subtype !== "node") return null;
    return (
      (await session.send("DOM.getContentQuads", { objectId: result.objectId }).catch(ignore))?.quads ?? []
    );
  });
  if (quads === null) return null;
  // A label's first box may be that of a checkbox which is shrunk out of sight.
  const [left = 0, top = 0, , , right = 0, bottom = 0] =
    quads.toSorted((a, b) => areaOf(b) - areaOf(a))[0] ?? [];
  if (right <= left) throw new NotObservable("that element has no box for a real pointer to reach");
  const [x, y] = await offsetOf(realm.target);
  return { x: x + (left + right) / 2, y: y + (top + bottom) / 2 };
}

type Gesture = "mouseMoved" | "mousePressed" | "mouseReleased" | "away";

function eventOf(type: Gesture, point: Point): Protocol.Input.DispatchMouseEventRequest {
  if (type === "away") return { type: "mouseMoved", x: 0, y: 0 };
  return type === "mouseMoved" ? { type, ...point } : { type, ...point, button: "left", clickCount: 1 };
}

async function dispatch(
  view: BrowserView,
  { page, target }: Realm,
  point: Point,
  gestures: readonly Gesture[],
): Promise<void> {
  // A frame in another process can be hit only once it has been drawn where it now is.
  if (target !== page && (gestures[0] === "mouseMoved" || gestures[0] === "mousePressed")) {
    await view.timetable.sleep(150 * view.slowness);
    await settle(view, 0);
  }
  await page.use((session) =>
    Promise.allSettled(
      gestures.map((gesture) => session.send("Input.dispatchMouseEvent", eventOf(gesture, point))),
    ),
  );
}

/**
 * Steps take no time in the model, so a pointer left on a link would rest there for too long. Unless a script
 * could notice, it is kept aside, and `dwell` brings it back when the scenario waits.
 */
export async function point(
  view: BrowserView,
  { verb, selector, in: name }: Step<"click" | "hover" | "press">,
): Promise<Facts> {
  const realm = (name === undefined && view.ownerOf(selector)) || view.realm(name);
  const centre = await centreOf(realm, selector, verb);
  if (centre === null) return { failed: true };
  const { hasScripts } = view.timetable;
  if (view.rest?.selector !== selector)
    view.rest = hasScripts ? null : { realm, selector, since: view.web.now };
  if (verb === "hover" && !hasScripts) return {};
  // A move ahead of the press would set the dwell timers racing it.
  const approach: Gesture[] = hasScripts ? ["mouseMoved"] : [];
  await dispatch(view, realm, centre, verb === "hover" ? approach : [...approach, "mousePressed"]);
  if (verb === "click") {
    // As under a real finger, what the press starts has time to get going.
    if (!hasScripts) await settle(view, performance.now());
    await dispatch(view, realm, centre, ["mouseReleased", "away"]);
  } else if (!hasScripts) await dispatch(view, realm, centre, ["away"]);
  return {};
}

/** Rests the pointer on its link for as long as the rules need that fall due between two times. */
export async function dwell(view: BrowserView, from: number, to: number): Promise<void> {
  if (view.rest === null) return;
  const { realm: old, selector, since } = view.rest;
  const { eagerDwell, moderateDwell } = defaultSettings;
  const time = [moderateDwell, eagerDwell].find((time) => from < since + time && since + time <= to);
  const realm = view.realms.find(({ frame }) => frame?.loaderId === old.frame?.loaderId);
  const centre = time === undefined || realm === undefined ? null : await centreOf(realm, selector);
  if (time === undefined || realm === undefined || centre === null) return;
  await dispatch(view, realm, centre, ["mouseMoved"]);
  await view.timetable.sleep(time + MARGIN);
  await dispatch(view, realm, centre, ["away"]);
}
