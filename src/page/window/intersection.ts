import { splitOnAsciiWhitespace } from "../../infra/http-syntax.ts";
import { VIEWPORT } from "../../infra/viewport.ts";
import { defineInterface, exposeInterfaces, PlatformObject, signature } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import { type DomElement, wrapperOf } from "../jsdom/nodes.ts";
import type { AnyFunction } from "../realm/realm.ts";
import type { Scope } from "../scope.ts";
import { sizeOf } from "../style/boxes.ts";
import { ElementObserver, element, rectangle } from "./element-observer.ts";
import { isRendered } from "./rendering.ts";

class IntersectionObserverEntry extends PlatformObject {
  readonly time: number = this.scope.now();
  readonly target: object | null;
  readonly isIntersecting: boolean;
  readonly intersectionRatio: number;
  readonly rootBounds = rectangle(this.scope, VIEWPORT);
  readonly boundingClientRect: object;
  readonly intersectionRect: object;

  constructor(scope: Scope, target: DomElement, isIntersecting: boolean) {
    super(scope);
    this.target = wrapperOf(target);
    this.isIntersecting = isIntersecting;
    this.boundingClientRect = this.intersectionRect = rectangle(scope, sizeOf(target));
    this.intersectionRatio = Number(isIntersecting);
  }
}

const options = idl.dictionary("IntersectionObserverInit", {
  root: idl.any,
  rootMargin: idl.DOMString,
  threshold: (value) => idl.trySequence(value, idl.double) ?? [idl.double(value)],
});

type Options = ReturnType<typeof options>;

/** With no layout, whatever is rendered is in view. https://w3c.github.io/IntersectionObserver/ */
class IntersectionObserver extends ElementObserver {
  readonly root: unknown;
  readonly rootMargin: string;
  readonly thresholds: object;

  constructor(
    scope: Scope,
    callback: AnyFunction,
    { root = null, rootMargin = "0px", threshold = [0] }: Options,
  ) {
    super(scope, callback);
    const [top = "0px", right = top, bottom = top, left = right] = splitOnAsciiWhitespace(rootMargin);
    [this.root, this.rootMargin] = [root, [top, right, bottom, left].join(" ")];
    this.thresholds = Object.freeze(scope.createArray(threshold.sort((a, b) => a - b)));
  }

  measure(target: DomElement): string {
    return String(isRendered(target));
  }

  createEntry(target: DomElement): PlatformObject {
    return new IntersectionObserverEntry(this.scope, target, isRendered(target));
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
  construct: signature([idl.callback, options], (scope, ...args) => new IntersectionObserver(scope, ...args)),
  attributes: ["root", "rootMargin", "thresholds"],
  operations: { observe: [element], unobserve: [element], disconnect: [], takeRecords: [] },
});

export function exposeIntersectionObserver(scope: Scope): void {
  exposeInterfaces(scope, IntersectionObserver, IntersectionObserverEntry);
}
