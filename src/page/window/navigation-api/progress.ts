/** What a page holds of a navigation that is under way. */

import type { HistoryHandling } from "../../../navigables/navigation-record.ts";
import { isPrerendering } from "../../../speculation/records.ts";
import { type Serialized, serialize } from "../../api/structured-clone.ts";
import { defineInterface, PlatformObject } from "../../idl/interface.ts";
import * as idl from "../../idl/types.ts";
import type { AnyFunction, Deferred } from "../../realm/realm.ts";
import { DomError, type Scope } from "../../scope.ts";
import { canRewrite } from "../history.ts";
import type { WindowScope } from "../window-scope.ts";
import type { NavigationHistoryEntry } from "./entries.ts";
import type { NavigateEvent, NavigationDestination } from "./events.ts";

export const navigationOptions = idl.dictionary("NavigationOptions", { info: idl.any });
export const reloadOptions = idl.dictionary("NavigationReloadOptions", { state: idl.any }, navigationOptions);
export const navigateOptions = idl.dictionary(
  "NavigationNavigateOptions",
  { state: idl.any, history: idl.enumeration("NavigationHistoryBehavior", "auto", "push", "replace") },
  navigationOptions,
);

/** A navigation's two promises. Nobody has to handle their rejection. */
export class Milestones {
  readonly committed: Deferred;
  readonly finished: Deferred;

  constructor(scope: Scope) {
    [this.committed, this.finished] = [scope.defer(), scope.defer()];
    for (const { promise } of [this.committed, this.finished]) scope.react(promise, undefined, () => {});
  }

  reject(reason: unknown): void {
    this.committed.reject(reason);
    this.finished.reject(reason);
  }
}

/** One call of `navigate()` or its like. https://html.spec.whatwg.org/multipage/nav-history-apis.html#navigation-api-method-tracker */
export class MethodTracker extends Milestones {
  info: unknown;
  state: Serialized | null = null;

  get result(): object {
    return { committed: this.committed.promise, finished: this.finished.promise };
  }
}

/** https://html.spec.whatwg.org/multipage/nav-history-apis.html#navigationtransition */
export class NavigationTransition extends PlatformObject {
  readonly milestones = new Milestones(this.scope);
  readonly committed = this.milestones.committed.promise;
  readonly finished = this.milestones.finished.promise;
  readonly from: NavigationHistoryEntry;
  readonly #event: NavigateEvent;

  constructor(event: NavigateEvent, from: NavigationHistoryEntry) {
    super(event.scope);
    [this.#event, this.from] = [event, from];
  }

  get navigationType(): HistoryHandling {
    return this.#event.navigationType;
  }

  get to(): NavigationDestination {
    return this.#event.destination;
  }
}

defineInterface(NavigationTransition, {
  name: "NavigationTransition",
  attributes: ["navigationType", "from", "to", "committed", "finished"],
});

/** https://html.spec.whatwg.org/multipage/nav-history-apis.html#navigationprecommitcontroller */
export class NavigationPrecommitController extends PlatformObject {
  declare readonly scope: WindowScope;
  readonly #event: NavigateEvent;

  constructor(event: NavigateEvent) {
    super(event.scope);
    this.#event = event;
  }

  redirect(input: string, { history = "auto", state, info }: ReturnType<typeof navigateOptions>): void {
    const [event, { document }] = [this.#uncommittedEvent, this.scope];
    if (event.navigationType !== "push" && event.navigationType !== "replace")
      throw new DomError("InvalidStateError", "Only a push or a replace navigation can be redirected.");
    const url = this.scope.requireUrl(input);
    if (!canRewrite(document.url, url))
      throw new DomError(
        "SecurityError",
        `Cannot redirect to '${url.href}' in a document with URL '${document.url.href}'.`,
      );
    if (history === "push") checkPush(this.scope);
    if (state !== undefined) event.destination.state = serialize(state);
    if (history !== "auto") event.navigationType = history;
    if (info !== undefined) event.info = info;
    event.destination.target = url;
  }

  addHandler(handler: AnyFunction): void {
    this.#uncommittedEvent.handlers.push(handler);
  }

  get #uncommittedEvent(): NavigateEvent {
    this.#event.check();
    if (this.#event.interception === "intercepted") return this.#event;
    throw new DomError("InvalidStateError", "The navigation has already committed.");
  }
}

defineInterface(NavigationPrecommitController, {
  name: "NavigationPrecommitController",
  operations: { redirect: [idl.USVString, navigateOptions], addHandler: [idl.callback] },
});

/** Throws if the document's navigations cannot add an entry. */
export function checkPush({ document }: WindowScope): void {
  if (document.isInitialAboutBlank || isPrerendering(document))
    throw new DomError(
      "NotSupportedError",
      'A "push" navigation was asked for, and only a "replace" is possible.',
    );
}
