import { defineInterface, exposeInterfaces, PlatformObject } from "../idl/interface.ts";
import { exposeMembers } from "../idl/members.ts";
import * as idl from "../idl/types.ts";
import { type DomElement, type DomNode, elementsIn, isHTML } from "../jsdom/nodes.ts";
import { flatParent } from "../jsdom/trees.ts";
import type { AnyFunction } from "../realm/realm.ts";
import type { Scope } from "../scope.ts";
import { Style } from "../style/cascade.ts";

const FRAME_INTERVAL = 16;
const IDLE_PERIOD = 50;

export function nextFrameAfter(time: number): number {
  return time + FRAME_INTERVAL - (time % FRAME_INTERVAL);
}

/** Whether a closed `<details>` hides this child of its own. */
export function isFolded(node: DomNode): boolean {
  const { parentElement: parent } = node;
  if (parent === null || !isHTML(parent, "details") || parent.hasAttribute("open")) return false;
  return node.nodeType !== 1 || !isHTML(node as DomElement, "summary");
}

/** An area has no box of its own: it shows on the images that use its map. */
function imagesShowing(area: DomElement): DomElement[] {
  const map = area.closest("map");
  const names = [map?.getAttribute("name"), map?.getAttribute("id")].filter(Boolean);
  return elementsIn(area.ownerDocument).filter(
    (each) => isHTML(each, "img") && names.includes(/#(.*)/s.exec(each.getAttribute("usemap") ?? "")?.[1]),
  );
}

/** With no layout, an element is rendered unless its style, a closed `<details>` or the lack of a slot hides it. */
export function isRendered(element: DomElement): boolean {
  if (!element.isConnected) return false;
  if (isHTML(element, "area")) return imagesShowing(element).some(isRendered);
  for (let style: Style | null = Style.of(element); style !== null; style = style.parent) {
    const isSkipped = style.element !== element && style.keyword("content-visibility") === "hidden";
    const isLeftOut = isFolded(style.element) || flatParent(style.element) === undefined;
    if (isSkipped || isLeftOut || style.keyword("display") === "none") return false;
  }
  return true;
}

/** A window's animation frames and idle periods. Frames happen only when asked for, and while it is visible. */
export class Rendering {
  readonly observers = new Set<{ update(): void }>();
  /** Runs once, ahead of the callbacks of the next frame. */
  beforeNextFrame: (() => void) | null = null;
  readonly #scope: Scope;
  readonly #frameCallbacks = new Map<number, AnyFunction>();
  readonly #idleCallbacks = new Set<number>();
  #lastId = 0;
  #frameRequested = false;
  #inIdleCallback = false;

  constructor(scope: Scope) {
    this.#scope = scope;
    scope.on("visibilitychange", () => this.requestFrame());
  }

  static of(scope: Scope): Rendering {
    return scope.once(Rendering, () => new Rendering(scope));
  }

  requestFrame(): void {
    if (this.#frameRequested || this.#frameCallbacks.size + this.observers.size === 0) return;
    this.#frameRequested = true;
    const { now } = this.#scope.ua;
    this.#scope.startTimer(nextFrameAfter(now) - now, () => this.#frame());
  }

  /** Runs `steps` in each frame in which something may have changed, until they give true. */
  until(steps: () => boolean): void {
    const observer = { update: () => steps() && this.observers.delete(observer) };
    this.observers.add(observer);
    this.requestFrame();
  }

  /** Runs `steps` now, or in the first frame in which the element is rendered, unless it is no longer wanted by then. */
  whenRendered(element: DomElement, isWanted: () => boolean, steps: () => void): void {
    const attempt = () => !isWanted() || (isRendered(element) && (steps(), true));
    if (!attempt()) this.until(attempt);
  }

  requestAnimationFrame(callback: AnyFunction): number {
    this.#frameCallbacks.set(++this.#lastId, callback);
    this.requestFrame();
    return this.#lastId;
  }

  cancelAnimationFrame(id: number): void {
    this.#frameCallbacks.delete(id);
  }

  requestIdleCallback(callback: AnyFunction): number {
    const id = ++this.#lastId;
    this.#idleCallbacks.add(id);
    this.#scope.startTimer(this.#inIdleCallback ? IDLE_PERIOD : 0, () => {
      this.#inIdleCallback = true;
      if (this.#idleCallbacks.delete(id))
        this.#scope.call(callback, undefined, new IdleDeadline(this.#scope).wrapper);
      this.#inIdleCallback = false;
    });
    return id;
  }

  cancelIdleCallback(id: number): void {
    this.#idleCallbacks.delete(id);
  }

  #frame(): void {
    this.#frameRequested = false;
    if (this.#scope.environment.document?.visibility !== "visible") return;
    const { beforeNextFrame } = this;
    this.beforeNextFrame = null;
    beforeNextFrame?.();
    const time = this.#scope.now();
    for (const [id, callback] of [...this.#frameCallbacks]) {
      if (this.#frameCallbacks.delete(id)) this.#scope.call(callback, undefined, time);
    }
    for (const observer of [...this.observers]) observer.update();
  }
}

class IdleDeadline extends PlatformObject {
  readonly didTimeout = false;
  readonly #deadline = this.scope.now() + IDLE_PERIOD;

  timeRemaining(): number {
    return Math.max(0, this.#deadline - this.scope.readClock());
  }
}

defineInterface(IdleDeadline, {
  name: "IdleDeadline",
  attributes: ["didTimeout"],
  operations: { timeRemaining: [] },
});

export function exposeRendering(scope: Scope): void {
  exposeInterfaces(scope, IdleDeadline);
  exposeMembers(scope, Rendering.of(scope), {
    operations: {
      requestAnimationFrame: [idl.callback],
      cancelAnimationFrame: [idl.unsignedLong],
      requestIdleCallback: [idl.callback],
      cancelIdleCallback: [idl.unsignedLong],
    },
  });
}
