import { isHttpUrl, type Url, urlOf } from "../../infra/url.ts";
import { type SessionHistoryEntry, usedHistorySteps } from "../../navigables/history-entries.ts";
import type { Document } from "../../navigables/records.ts";
import { type Serialized, serialize } from "../api/structured-clone.ts";
import { defineInterface, exposeInterfaces, exposeSingleton, PlatformObject } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import { fireEvent } from "../jsdom/events.ts";
import { DomError } from "../scope.ts";
import type { WindowScope } from "./window-scope.ts";

/** https://html.spec.whatwg.org/multipage/nav-history-apis.html#can-have-its-url-rewritten */
function canRewrite(from: Url, to: Url): boolean {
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
  scrollRestoration = "auto";
  #state: { entry: SessionHistoryEntry; value: unknown } | null = null;

  get length(): number {
    return usedHistorySteps(this.#document.navigable.tab).length;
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

export function exposeHistory(scope: WindowScope): void {
  const history = new History(scope);
  exposeInterfaces(scope, History);
  exposeSingleton(scope, "history", () => history);
  scope.on("history-traversed", ({ oldUrl }) => {
    const { href, fragment } = scope.url;
    fireEvent(scope.global, "popstate", { as: "PopStateEvent", state: history.state });
    if (urlOf(oldUrl).fragment === fragment) return;
    scope.queueTask(() =>
      fireEvent(scope.global, "hashchange", { as: "HashChangeEvent", oldURL: oldUrl, newURL: href }),
    );
  });
}
