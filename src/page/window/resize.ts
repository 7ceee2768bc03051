import { defineInterface, exposeInterfaces, PlatformObject, signature } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import { type DomElement, wrapperOf } from "../jsdom/nodes.ts";
import type { Scope } from "../scope.ts";
import { sizeOf } from "../style/boxes.ts";
import { ElementObserver, element, rectangle } from "./element-observer.ts";

class ResizeObserverEntry extends PlatformObject {
  readonly target: object | null;
  readonly contentRect: object;
  readonly contentBoxSize: object;
  readonly borderBoxSize: object;
  readonly devicePixelContentBoxSize: object;

  constructor(scope: Scope, target: DomElement) {
    super(scope);
    const size = sizeOf(target);
    const box = scope.createObject({ inlineSize: size.width, blockSize: size.height });
    this.target = wrapperOf(target);
    this.contentRect = rectangle(scope, size);
    this.contentBoxSize =
      this.borderBoxSize =
      this.devicePixelContentBoxSize =
        Object.freeze(scope.createArray([box]));
  }
}

/** https://drafts.csswg.org/resize-observer/ */
class ResizeObserver extends ElementObserver {
  measure(target: DomElement): string {
    return JSON.stringify(sizeOf(target));
  }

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
