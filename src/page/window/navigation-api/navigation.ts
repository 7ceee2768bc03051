import type { NavigateRequest } from "../../../navigables/navigation-api.ts";
import type { HistoryHandling } from "../../../navigables/navigation-record.ts";
import type { Navigable } from "../../../navigables/records.ts";
import { serialize } from "../../api/structured-clone.ts";
import { defineInterface, PlatformObject } from "../../idl/interface.ts";
import * as idl from "../../idl/types.ts";
import { DomError } from "../../scope.ts";
import type { WindowScope } from "../window-scope.ts";
import { EntryList, NavigationActivation, type NavigationHistoryEntry } from "./entries.ts";
import { NavigationCurrentEntryChangeEvent } from "./events.ts";
import { type Cause, OngoingNavigation } from "./ongoing.ts";
import {
  checkPush,
  MethodTracker,
  type NavigationTransition,
  navigateOptions,
  navigationOptions,
  reloadOptions,
} from "./progress.ts";

type Options = ReturnType<typeof navigateOptions>;

/** https://html.spec.whatwg.org/multipage/nav-history-apis.html#navigation-interface */
export class Navigation extends PlatformObject {
  declare readonly scope: WindowScope;
  readonly #list: EntryList;
  #ongoing: OngoingNavigation | null = null;
  /** It outlasts `#ongoing` by its last event. */
  #latest: OngoingNavigation | null = null;
  #upcoming: MethodTracker | null = null;
  /** By the keys of their entries. */
  readonly #upcomingTraversals = new Map<string, MethodTracker>();
  #activation: { of: Navigable["lastActivation"]; value: NavigationActivation } | null = null;

  constructor(scope: WindowScope) {
    super(scope);
    this.#list = EntryList.of(scope);
  }

  get currentEntry(): NavigationHistoryEntry | null {
    return this.#list.current;
  }

  get transition(): NavigationTransition | null {
    return this.#latest?.transition ?? null;
  }

  get activation(): NavigationActivation | null {
    const { lastActivation, entries } = this.scope.document.navigable;
    const list = this.#list;
    if (list.isDisabled || lastActivation === null) return null;
    if (this.#activation?.of !== lastActivation) {
      const { from, entry, historyHandling } = lastActivation;
      const isCutOff = entries.includes(from) && !list.all.some((object) => object.entry === from);
      const previous = list.isOfOwnOrigin(from) && !isCutOff ? list.objectFor(from) : null;
      this.#activation = {
        of: lastActivation,
        value: new NavigationActivation(previous, list.objectFor(entry), historyHandling),
      };
    }
    return this.#activation.value;
  }

  get canGoBack(): boolean {
    return this.#neighbour(-1) !== undefined;
  }

  get canGoForward(): boolean {
    return this.#neighbour(1) !== undefined;
  }

  entries(): NavigationHistoryEntry[] {
    return [...this.#list.all];
  }

  updateCurrentEntry({ state }: { state?: unknown }): void {
    const { current } = this.#list;
    idl.required(state, "state", "NavigationUpdateCurrentEntryOptions");
    if (current === null) throw new DomError("InvalidStateError", "There is no current entry to update.");
    current.entry.navigationApiState = serialize(state);
    this.#fireEntryChange(current, null);
  }

  navigate(input: string, options: Options): object {
    const { ua, document, isActivated } = this.scope;
    const { navigable } = document;
    const { history: historyHandling } = options;
    return this.#call(options, (tracker) => {
      const url = this.scope.requireUrl(this.scope.encodeUrl(input));
      if (url.scheme === "javascript")
        throw new DomError("NotSupportedError", "A javascript: URL is not supported.");
      if (historyHandling === "push") checkPush(this.scope);
      tracker.state = serialize(options.state);
      const earlier = navigable.ongoingNavigation;
      this.#track(tracker, () =>
        ua.navigate(navigable, url, { source: document, historyHandling, hasUserActivation: isActivated }),
      );
      const begun = navigable.ongoingNavigation;
      if (begun !== earlier && begun?.entry.url === url) begun.entry.navigationApiState = tracker.state;
    });
  }

  reload(options: Options): object {
    const { ua, document } = this.scope;
    return this.#call(options, (tracker) => {
      if (options.state !== undefined) tracker.state = serialize(options.state);
      this.#track(tracker, () => ua.reload(document.navigable, document));
    });
  }

  traverseTo(key: string, options: Options): object {
    return this.#traverse(
      this.#list.all.find((entry) => entry.key === key),
      options,
    );
  }

  back(options: Options): object {
    return this.#traverse(this.#neighbour(-1), options);
  }

  forward(options: Options): object {
    return this.#traverse(this.#neighbour(1), options);
  }

  /** Fires `navigate`, and says whether the browser is to go on with the navigation. */
  announce(request: NavigateRequest, cause: Cause | null): boolean {
    const { entry } = request;
    if (this.#list.isDisabled || (entry && !this.#list.isOfOwnOrigin(entry))) return true;
    const key = entry?.navigationApiKey ?? "";
    const tracker = entry ? (this.#upcomingTraversals.get(key) ?? null) : this.#upcoming;
    if (entry) this.#upcomingTraversals.delete(key);
    else this.#upcoming = null;
    this.abort();
    this.#ongoing = this.#latest = new OngoingNavigation(this, request, tracker, cause);
    return this.#ongoing.start();
  }

  /** https://html.spec.whatwg.org/multipage/nav-history-apis.html#update-the-navigation-api-entries-for-a-same-document-navigation */
  noteEntry(type: HistoryHandling): void {
    const { current: from } = this.#list;
    const disposed = this.#list.update();
    const { current } = this.#list;
    if (from === null || current === null) return;
    const announce = () => {
      this.#fireEntryChange(from, type);
      for (const entry of disposed) entry.fire("dispose");
    };
    this.scope.runAsScript(() =>
      this.#ongoing ? this.#ongoing.noteEntry(current, type, announce) : announce(),
    );
  }

  /** The document is back from the back/forward cache, or its prerender is activated. */
  noteReturn(): void {
    const disposed = this.#list.update();
    const dispose = () => disposed.forEach((entry) => entry.fire("dispose"));
    // After `pageshow`, whose task is about to be queued.
    if (disposed.length > 0)
      this.scope.queueTask(() => this.scope.queueTask(dispose, "navigation"), "navigation");
  }

  /** The navigation by which the document was left has no end here. */
  noteDeparture(): void {
    if (this.#ongoing?.transition === null) this.#ongoing = null;
  }

  /** A listener of `navigateerror` may start another. */
  abort(): void {
    while (this.#ongoing !== null) this.#ongoing.abort();
  }

  /** A navigation to another document has ended without one. */
  noteDropped(): void {
    if (this.#ongoing?.event.interception === "none" && !this.#ongoing.event.destination.sameDocument)
      this.#ongoing.abort();
  }

  release(ongoing: OngoingNavigation): void {
    if (this.#ongoing === ongoing) this.#ongoing = null;
  }

  #neighbour(delta: number): NavigationHistoryEntry | undefined {
    const { all, current } = this.#list;
    return current ? all[all.indexOf(current) + delta] : undefined;
  }

  #fireEntryChange(from: NavigationHistoryEntry, navigationType: HistoryHandling | null): void {
    new NavigationCurrentEntryChangeEvent(this.scope, "currententrychange", {
      from,
      navigationType,
    }).dispatchAt(this.wrapper);
  }

  /** What `steps` throw rejects both of the result's promises. */
  #call({ info }: Options, steps: (tracker: MethodTracker) => MethodTracker | void): object {
    const tracker = Object.assign(new MethodTracker(this.scope), { info });
    try {
      return (steps(tracker) ?? tracker).result;
    } catch (error) {
      tracker.reject(this.scope.toPageError(error));
      return tracker.result;
    }
  }

  #checkDocument(): void {
    const { state, isUnloading } = this.scope.document;
    if (state !== "active" || isUnloading)
      throw new DomError("InvalidStateError", "The document is detached or unloading.");
  }

  #track(tracker: MethodTracker, start: () => void): void {
    this.#checkDocument();
    this.#upcoming = this.#list.isDisabled ? null : tracker;
    try {
      start();
      if (this.#upcoming === tracker) throw new DomError("AbortError", "Navigation was aborted");
    } finally {
      this.#upcoming = null;
    }
  }

  #traverse(target: NavigationHistoryEntry | undefined, options: Options): object {
    const { ua, document } = this.scope;
    return this.#call(options, (tracker) => {
      this.#checkDocument();
      if (target === undefined) throw new DomError("InvalidStateError", "There is no such entry.");
      const arrive = () =>
        [tracker.committed, tracker.finished].forEach(({ resolve }) => resolve(target.wrapper));
      if (target === this.#list.current) return arrive();
      const { key } = target;
      if (this.#upcomingTraversals.has(key)) return this.#upcomingTraversals.get(key);
      this.#upcomingTraversals.set(key, tracker);
      ua.traverseToKey(document, key, (why) =>
        this.scope.queueTask(() => {
          if (!this.#upcomingTraversals.delete(key)) return;
          if (why === "active") arrive();
          else if (why === "sandboxed")
            tracker.reject(
              this.scope.domException("SecurityError", "The sandbox does not allow this traversal."),
            );
          else tracker.reject(this.scope.domException("InvalidStateError", "The entry is gone."));
        }),
      );
      return tracker;
    });
  }
}

defineInterface(Navigation, {
  name: "Navigation",
  inherits: "EventTarget",
  attributes: ["currentEntry", "transition", "activation", "canGoBack", "canGoForward"],
  operations: {
    entries: [],
    updateCurrentEntry: [idl.dictionary("NavigationUpdateCurrentEntryOptions", { state: idl.any })],
    navigate: [idl.USVString, navigateOptions],
    reload: [reloadOptions],
    traverseTo: [idl.DOMString, navigationOptions],
    back: [navigationOptions],
    forward: [navigationOptions],
  },
  handlers: ["navigate", "navigatesuccess", "navigateerror", "currententrychange"],
});
