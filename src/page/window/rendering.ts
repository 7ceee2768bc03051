import { defineInterface, exposeInterfaces, PlatformObject, signature } from "../idl/interface.ts";
import { exposeMembers } from "../idl/members.ts";
import * as idl from "../idl/types.ts";
import { domInterface } from "../jsdom/interfaces.ts";
import {
  computedStyle,
  containerOf,
  type DomElement,
  hasAuthorStyle,
  isHTML,
  unwrapDom,
  wrapperOf,
} from "../jsdom/nodes.ts";
import type { AnyFunction } from "../realm/realm.ts";
import type { Scope } from "../scope.ts";
import { VIEWPORT } from "./media.ts";

const FRAME_INTERVAL = 16;
const IDLE_PERIOD = 50;

function hidesItself(element: DomElement): boolean {
  if (hasAuthorStyle(element)) return computedStyle(element).getPropertyValue("display") === "none";
  const closedDialog = isHTML(element, "dialog") && !element.hasAttribute("open");
  return closedDialog || element.hasAttribute("hidden") || isHTML(element, "head", "datalist", "noscript");
}

/** With no layout, an element is rendered unless `display: none` or a closed `<details>` hides it. */
export function isRendered(element: DomElement): boolean {
  if (!element.isConnected) return false;
  // An area has no box of its own, and goes by its map's.
  for (
    let each = isHTML(element, "area") ? containerOf(element) : element;
    each !== null;
    each = containerOf(each)
  ) {
    const parent = each.parentElement;
    const folded =
      parent !== null &&
      isHTML(parent, "details") &&
      !parent.hasAttribute("open") &&
      !isHTML(each, "summary");
    if (folded || hidesItself(each)) return false;
  }
  return true;
}

/** A window's animation frames and idle periods. Frames happen only when asked for, and while it is visible. */
export class Rendering {
  readonly observers = new Set<IntersectionObserver>();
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
    this.#scope.startTimer(FRAME_INTERVAL - (this.#scope.ua.now % FRAME_INTERVAL), () => this.#frame());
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

class IntersectionObserverEntry extends PlatformObject {
  readonly time: number = this.scope.now();
  readonly target: object | null;
  readonly isIntersecting: boolean;
  readonly intersectionRatio: number;
  readonly rootBounds = this.#rect(VIEWPORT.width, VIEWPORT.height);
  readonly boundingClientRect = this.#rect(0, 0);
  readonly intersectionRect = this.#rect(0, 0);

  constructor(scope: Scope, target: DomElement, isIntersecting: boolean) {
    super(scope);
    this.target = wrapperOf(target);
    this.isIntersecting = isIntersecting;
    this.intersectionRatio = Number(isIntersecting);
  }

  #rect(width: number, height: number): object {
    return Reflect.construct(domInterface(this.scope, "DOMRectReadOnly"), [0, 0, width, height]);
  }
}

/** With no layout, whatever is rendered is in view. https://w3c.github.io/IntersectionObserver/ */
class IntersectionObserver extends PlatformObject {
  readonly #callback: AnyFunction;
  readonly #targets = new Map<DomElement, boolean | null>();

  constructor(scope: Scope, callback: AnyFunction) {
    super(scope);
    this.#callback = callback;
  }

  observe(target: DomElement): void {
    if (!this.#targets.has(target)) this.#targets.set(target, null);
    Rendering.of(this.scope).observers.add(this);
    Rendering.of(this.scope).requestFrame();
  }

  unobserve(target: DomElement): void {
    this.#targets.delete(target);
    if (this.#targets.size === 0) this.disconnect();
  }

  disconnect(): void {
    this.#targets.clear();
    Rendering.of(this.scope).observers.delete(this);
  }

  /** Entries are delivered in the frame that finds them, so none ever waits. */
  takeRecords(): object[] {
    return [];
  }

  update(): void {
    const entries: object[] = [];
    for (const [target, before] of this.#targets) {
      const inView = isRendered(target);
      this.#targets.set(target, inView);
      if (inView !== before) entries.push(new IntersectionObserverEntry(this.scope, target, inView).wrapper);
    }
    if (entries.length > 0)
      this.scope.call(this.#callback, this.wrapper, this.scope.createArray(entries), this.wrapper);
  }
}

const element = (value: unknown) => unwrapDom(value, "Element");

defineInterface(IdleDeadline, {
  name: "IdleDeadline",
  attributes: ["didTimeout"],
  operations: { timeRemaining: [] },
});

defineInterface(IntersectionObserverEntry, {
  name: "IntersectionObserverEntry",
  attributes: [
    "time",
    "target",
    "isIntersecting",
    "intersectionRatio",
    "rootBounds",
    "boundingClientRect",
    "intersectionRect",
  ],
});

defineInterface(IntersectionObserver, {
  name: "IntersectionObserver",
  construct: signature([idl.callback], (scope, callback) => new IntersectionObserver(scope, callback)),
  operations: { observe: [element], unobserve: [element], disconnect: [], takeRecords: [] },
});

export function exposeRendering(scope: Scope): void {
  exposeInterfaces(scope, IdleDeadline, IntersectionObserver, IntersectionObserverEntry);
  exposeMembers(scope, Rendering.of(scope), {
    operations: {
      requestAnimationFrame: [idl.callback],
      cancelAnimationFrame: [idl.unsignedLong],
      requestIdleCallback: [idl.callback],
      cancelIdleCallback: [idl.unsignedLong],
    },
  });
}
