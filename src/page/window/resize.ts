import { defineInterface, exposeInterfaces, PlatformObject, signature } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import { type DomElement, wrapperOf } from "../jsdom/nodes.ts";
import type { Scope } from "../scope.ts";
import { ElementObserver, element, rectangle } from "./element-observer.ts";

class ResizeObserverEntry extends PlatformObject {
  readonly target: object | null;
  readonly contentRect = rectangle(this.scope, 0, 0);
  readonly contentBoxSize = Object.freeze(
    this.scope.createArray([this.scope.createObject({ inlineSize: 0, blockSize: 0 })]),
  );
  readonly borderBoxSize = this.contentBoxSize;
  readonly devicePixelContentBoxSize = this.contentBoxSize;

  constructor(scope: Scope, target: DomElement) {
    super(scope);
    this.target = wrapperOf(target);
  }
}

/** With no layout, a size changes only as its element starts or ceases to be rendered. https://drafts.csswg.org/resize-observer/ */
class ResizeObserver extends ElementObserver {
  createEntry(target: DomElement): PlatformObject {
    return new ResizeObserverEntry(this.scope, target);
  }
}

defineInterface(ResizeObserverEntry, {
  name: "ResizeObserverEntry",
  attributes: ["target", "contentRect", "borderBoxSize", "contentBoxSize", "devicePixelContentBoxSize"],
});

defineInterface(ResizeObserver, {
  name: "ResizeObserver",
  construct: signature([idl.callback], (scope, callback) => new ResizeObserver(scope, callback)),
  operations: { observe: [element], unobserve: [element], disconnect: [] },
});

export function exposeResizeObserver(scope: Scope): void {
  exposeInterfaces(scope, ResizeObserver, ResizeObserverEntry);
}
