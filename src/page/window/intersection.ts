import { defineInterface, exposeInterfaces, PlatformObject, signature } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import { domInterface } from "../jsdom/interfaces.ts";
import { type DomElement, unwrapDom, wrapperOf } from "../jsdom/nodes.ts";
import type { AnyFunction } from "../realm/realm.ts";
import type { Scope } from "../scope.ts";
import { VIEWPORT } from "./media.ts";
import { isRendered, Rendering } from "./rendering.ts";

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

export function exposeIntersectionObserver(scope: Scope): void {
  exposeInterfaces(scope, IntersectionObserver, IntersectionObserverEntry);
}
