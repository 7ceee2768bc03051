/** The events for a document that makes way for another, and for one that is first shown. There are no view transitions. */

import { eventInit, PlatformEvent } from "../idl/event.ts";
import { defineInterface, exposeInterfaces, instanceOf, signature } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import type { Scope } from "../scope.ts";
import { EntryList, NavigationActivation } from "./navigation-api/entries.ts";
import { navigationOf } from "./navigation-api/index.ts";
import { nextFrameAfter, Rendering } from "./rendering.ts";
import type { WindowScope } from "./window-scope.ts";

const swapInit = idl.dictionary(
  "PageSwapEventInit",
  { activation: idl.nullable(instanceOf(NavigationActivation)) },
  eventInit,
);

/** https://html.spec.whatwg.org/multipage/nav-history-apis.html#pageswapevent */
class PageSwapEvent extends PlatformEvent {
  readonly activation: NavigationActivation | null;
  readonly viewTransition = null;

  constructor(scope: Scope, type: string, init: ReturnType<typeof swapInit>) {
    super(scope, type, init);
    this.activation = init.activation ?? null;
  }
}

defineInterface(PageSwapEvent, {
  name: "PageSwapEvent",
  inherits: "Event",
  construct: signature([idl.DOMString, swapInit], (...args) => new PageSwapEvent(...args)),
  attributes: ["activation", "viewTransition"],
});

/** https://html.spec.whatwg.org/multipage/nav-history-apis.html#pagerevealevent */
class PageRevealEvent extends PlatformEvent {
  readonly viewTransition = null;
}

defineInterface(PageRevealEvent, {
  name: "PageRevealEvent",
  inherits: "Event",
  construct: signature([idl.DOMString, eventInit], (...args) => new PageRevealEvent(...args)),
  attributes: ["viewTransition"],
});

/**
 * `pagereveal` starts a document's first frame. That frame is made only for a page that listens or animates.
 * https://html.spec.whatwg.org/multipage/browsing-the-web.html#reveal
 */
export class Reveal {
  readonly #scope: WindowScope;
  /** The time of that frame at the latest, which is unknown until the document is parsed and visible. */
  #due: number | null = null;

  constructor(scope: WindowScope) {
    this.#scope = scope;
    if (!scope.document.isInitialAboutBlank) this.#expect();
    scope.on("visibilitychange", () => this.prepare());
    scope.on("resume", () => this.#expect());
  }

  static of(scope: WindowScope): Reveal {
    return scope.once(Reveal, () => new Reveal(scope));
  }

  /** The document may have become ready to show, or have got a listener. */
  prepare(): void {
    const scope = this.#scope;
    if (scope.isParsing || scope.document.visibility !== "visible") return;
    this.#due ??= nextFrameAfter(scope.ua.now);
    if (scope.ua.now <= this.#due && scope.listensFor("pagereveal")) Rendering.of(scope).until(() => true);
  }

  #expect(): void {
    const scope = this.#scope;
    this.#due = null;
    Rendering.of(scope).beforeNextFrame = () => {
      if (scope.ua.now <= (this.#due ?? scope.ua.now) && scope.ua.implementsApi("onpagereveal"))
        new PageRevealEvent(scope, "pagereveal", {}).dispatchAt(scope.global);
    };
  }
}

export function exposePageTransitions(scope: WindowScope): void {
  exposeInterfaces(scope, PageRevealEvent, PageSwapEvent);
  Reveal.of(scope);
  scope.on("pageswap", ({ entry, historyHandling }) => {
    if (!scope.listensFor("pageswap") || !scope.ua.implementsApi("onpageswap")) return;
    const from = navigationOf(scope).currentEntry;
    const activation =
      entry && from && new NavigationActivation(from, EntryList.of(scope).objectFor(entry), historyHandling);
    new PageSwapEvent(scope, "pageswap", { activation }).dispatchAt(scope.global);
  });
}
