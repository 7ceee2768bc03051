import { VIEWPORT } from "../../infra/viewport.ts";
import { defineInterface, exposeInterfaces, PlatformObject, signature } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import { type DomElement, wrapperOf } from "../jsdom/nodes.ts";
import type { Scope } from "../scope.ts";
import { ElementObserver, element, rectangle } from "./element-observer.ts";

class IntersectionObserverEntry extends PlatformObject {
  readonly time: number = this.scope.now();
  readonly target: object | null;
  readonly isIntersecting: boolean;
  readonly intersectionRatio: number;
  readonly rootBounds = rectangle(this.scope, VIEWPORT.width, VIEWPORT.height);
  readonly boundingClientRect = rectangle(this.scope, 0, 0);
  readonly intersectionRect = rectangle(this.scope, 0, 0);

  constructor(scope: Scope, target: DomElement, isIntersecting: boolean) {
    super(scope);
    this.target = wrapperOf(target);
    this.isIntersecting = isIntersecting;
    this.intersectionRatio = Number(isIntersecting);
  }
}

/** With no layout, whatever is rendered is in view. https://w3c.github.io/IntersectionObserver/ */
class IntersectionObserver extends ElementObserver {
  createEntry(target: DomElement, isRendered: boolean): PlatformObject {
    return new IntersectionObserverEntry(this.scope, target, isRendered);
  }

  /** Entries are delivered in the frame that finds them, so none ever waits. */
  takeRecords(): object[] {
    return [];
  }
}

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
