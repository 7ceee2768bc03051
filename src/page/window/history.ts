import { utf8Decode } from "../../infra/bytes.ts";
import { percentDecode } from "../../infra/data-url.ts";
import { isHttpUrl, type Url, urlOf } from "../../infra/url.ts";
import { type SessionHistoryEntry, usedHistorySteps } from "../../navigables/history-entries.ts";
import type { Document } from "../../navigables/records.ts";
import { type Serialized, serialize } from "../api/structured-clone.ts";
import { eventInit, PlatformEvent } from "../idl/event.ts";
import {
  defineInterface,
  exposeInterfaces,
  exposeSingleton,
  PlatformObject,
  signature,
} from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import { moveFocus } from "../input/focus.ts";
import { fireEvent } from "../jsdom/events.ts";
import { type DomElement, elementsIn, isHTML } from "../jsdom/nodes.ts";
import { DomError, type Scope } from "../scope.ts";
import type { WindowScope } from "./window-scope.ts";

/** https://html.spec.whatwg.org/multipage/nav-history-apis.html#can-have-its-url-rewritten */
export function canRewrite(from: Url, to: Url): boolean {
  const authority = ({ scheme, host, port, record }: Url) =>
    JSON.stringify([scheme, record.username, record.password, host, port]);
  return (
    authority(from) === authority(to) &&
    (isHttpUrl(to) || from.hrefWithoutFragment === to.hrefWithoutFragment)
  );
}

/** https://html.spec.whatwg.org/multipage/nav-history-apis.html#the-history-interface */
class History extends PlatformObject {
  declare readonly scope: WindowScope;
  #state: { entry: SessionHistoryEntry; value: unknown } | null = null;

  get length(): number {
    return usedHistorySteps(this.#document.navigable.tab).length;
  }

  get scrollRestoration(): string {
    return this.#document.navigable.activeEntry.scrollRestoration;
  }

  set scrollRestoration(mode: string) {
    const { activeEntry } = this.#document.navigable;
    if (mode === "auto" || mode === "manual") activeEntry.scrollRestoration = mode;
  }

  get state(): unknown {
    const entry = this.#document.navigable.activeEntry;
    if (this.#state?.entry !== entry)
      this.#state = { entry, value: (entry.classicState as Serialized | null)?.(this.scope).value };
    return entry.classicState === null ? null : this.#state.value;
  }

  go(delta: number): void {
    const document = this.#document;
    if (delta === 0) this.scope.ua.reload(document.navigable, document);
    else this.scope.ua.traverseHistory(document.navigable.tab, delta, document);
  }

  back(): void {
    this.go(-1);
  }

  forward(): void {
    this.go(1);
  }

  pushState(data: unknown, _title: string, url: string | null): void {
    this.#update(data, url, "push");
  }

  replaceState(data: unknown, _title: string, url: string | null): void {
    this.#update(data, url, "replace");
  }

  get #document(): Document {
    if (this.scope.document.state !== "active")
      throw new DomError(
        "SecurityError",
        "May not use a History object associated with a Document that is not fully active",
      );
    return this.scope.document;
  }

  #update(data: unknown, input: string | null, handling: "push" | "replace"): void {
    const document = this.#document;
    const state = serialize(data);
    const url = input ? this.scope.parseUrl(this.scope.encodeUrl(input)) : document.url;
    if (url === null || !canRewrite(document.url, url))
      throw new DomError(
        "SecurityError",
        `A history state object with URL '${url?.href ?? input}' cannot be created in a document with origin '${document.origin.serialized}' and URL '${document.url.href}'.`,
      );
    const request = {
      navigationType: handling,
      url,
      isSameDocument: true,
      source: document,
      classicState: state,
    };
    if (this.scope.ua.fireNavigateEvent(document, request))
      this.scope.ua.updateUrlAndHistory(document, url, handling, state);
  }
}

const maybeUrl = idl.optional(idl.nullable(idl.USVString), null);

defineInterface(History, {
  name: "History",
  attributes: ["length", "state"],
  writable: { scrollRestoration: idl.DOMString },
  operations: {
    go: [idl.optional(idl.long, 0)],
    back: [],
    forward: [],
    pushState: [idl.any, idl.DOMString, maybeUrl],
    replaceState: [idl.any, idl.DOMString, maybeUrl],
  },
});

const popStateInit = idl.dictionary(
  "PopStateEventInit",
  { state: idl.any, hasUAVisualTransition: idl.boolean },
  eventInit,
);

/** https://html.spec.whatwg.org/multipage/nav-history-apis.html#popstateevent */
class PopStateEvent extends PlatformEvent {
  readonly state: unknown;
  readonly hasUAVisualTransition: boolean;

  constructor(scope: Scope, type: string, init: ReturnType<typeof popStateInit>) {
    super(scope, type, init);
    this.state = init.state ?? null;
    this.hasUAVisualTransition = init.hasUAVisualTransition ?? false;
  }
}

defineInterface(PopStateEvent, {
  name: "PopStateEvent",
  inherits: "Event",
  construct: signature([idl.DOMString, popStateInit], (...args) => new PopStateEvent(...args)),
  attributes: ["state", "hasUAVisualTransition"],
});

/** https://html.spec.whatwg.org/multipage/browsing-the-web.html#the-indicated-part-of-the-document */
function indicatedElement({ dom, url: { fragment } }: WindowScope): DomElement | undefined {
  const find = (name: string) =>
    dom.getElementById(name) ??
    elementsIn(dom).find((each) => isHTML(each, "a") && each.getAttribute("name") === name);
  return fragment ? (find(fragment) ?? find(utf8Decode(percentDecode(fragment)))) : undefined;
}

export function exposeHistory(scope: WindowScope): void {
  const history = new History(scope);
  exposeInterfaces(scope, History, PopStateEvent);
  exposeSingleton(scope, "history", () => history);
  scope.on("fragment-navigated", () => {
    const target = indicatedElement(scope);
    if (target) moveFocus(scope.dom, target);
  });
  scope.on("history-traversed", ({ oldUrl }) => {
    const { href, fragment } = scope.url;
    new PopStateEvent(scope, "popstate", { state: history.state }).dispatchAt(scope.global);
    if (urlOf(oldUrl).fragment === fragment) return;
    scope.queueTask(() =>
      fireEvent(scope.global, "hashchange", { as: "HashChangeEvent", oldURL: oldUrl, newURL: href }),
    );
  });
}
