import type { NavigateRequest } from "../../../navigables/navigation-api.ts";
import type { HistoryHandling } from "../../../navigables/navigation-record.ts";
import { stringOfThrown } from "../../describe.ts";
import { type Entry, FormData } from "../../fetch/form-data.ts";
import { resetFocus } from "../../input/focus.ts";
import { focusedElement } from "../../jsdom/controls.ts";
import { Signal } from "../../jsdom/events.ts";
import { type DomElement, wrapperOf } from "../../jsdom/nodes.ts";
import type { AnyFunction } from "../../realm/realm.ts";
import { locationOf } from "../../realm/stack-traces.ts";
import { canRewrite } from "../history.ts";
import type { WindowScope } from "../window-scope.ts";
import { EntryList, type NavigationHistoryEntry, stateOf } from "./entries.ts";
import { NavigateEvent, NavigationDestination } from "./events.ts";
import type { Navigation } from "./navigation.ts";
import { type MethodTracker, NavigationPrecommitController, NavigationTransition } from "./progress.ts";

/** The link or the form that a navigation comes from. */
export interface Cause {
  readonly element: DomElement;
  readonly isByUser: boolean;
  /** What a form posts. */
  readonly entries?: readonly Entry[] | undefined;
  readonly downloadRequest?: string;
}

/** One `navigate` event's life. https://html.spec.whatwg.org/multipage/nav-history-apis.html#inner-navigate-event-firing-algorithm */
export class OngoingNavigation {
  readonly event: NavigateEvent;
  transition: NavigationTransition | null = null;
  readonly #navigation: Navigation;
  readonly #scope: WindowScope;
  readonly #request: NavigateRequest;
  readonly #signal: Signal;
  readonly #tracker: MethodTracker | null;
  readonly #focused: DomElement | null;
  #isCommitting = false;

  constructor(
    navigation: Navigation,
    request: NavigateRequest,
    tracker: MethodTracker | null,
    cause: Cause | null,
  ) {
    const { scope } = navigation;
    const { document } = scope;
    const { navigationType, url, isSameDocument, source, entry, classicState } = request;
    const isTraversal = navigationType === "traverse";
    const isFragment =
      isSameDocument &&
      classicState === undefined &&
      url.hrefWithoutFragment === document.url.hrefWithoutFragment;
    const stateful =
      entry ?? (isFragment || navigationType === "reload" ? document.navigable.activeEntry : null);
    const mayBeStopped =
      document.navigable.container === null && (source !== null || scope.browser.activations.has(document));
    [this.#navigation, this.#scope, this.#request] = [navigation, scope, request];
    this.#signal = Signal.create(scope);
    this.#tracker = tracker;
    this.#focused = focusedElement(scope.dom);
    this.event = new NavigateEvent(scope, "navigate", {
      navigationType,
      destination: new NavigationDestination(scope, {
        target: url,
        state: tracker?.state ?? (stateful && stateOf(stateful)),
        sameDocument: isSameDocument,
        entry: entry ? EntryList.of(scope).objectFor(entry) : null,
      }),
      cancelable: !isTraversal || (isSameDocument && mayBeStopped),
      canIntercept: canRewrite(document.url, url) && (isSameDocument || !isTraversal),
      userInitiated:
        source === null || (cause?.isByUser ?? (request.hasUserActivation === true && scope.stack.isEmpty)),
      hashChange: isFragment && url.fragment !== document.url.fragment,
      signal: this.#signal.wrapper,
      formData: cause?.entries ? new FormData(scope, [...cause.entries]) : null,
      downloadRequest: cause?.downloadRequest ?? null,
      info: tracker?.info,
      sourceElement: cause && wrapperOf(cause.element),
    });
  }

  /** Fires the event, and says whether the browser is to go on with the navigation. */
  start(): boolean {
    const { event } = this;
    if (!event.dispatchAt(this.#navigation.wrapper) || this.#scope.document.state !== "active") this.abort();
    const { current } = EntryList.of(this.#scope);
    if (this.#signal.aborted || current === null) return false;
    if (event.navigationType === "reload") current.entry.navigationApiState = event.destination.state;
    this.#isCommitting = this.#request.isSameDocument && event.interception === "none";
    if (event.interception === "none") return true;
    this.transition = new NavigationTransition(event, current);
    if (event.precommitHandlers.length === 0) this.#commit();
    else
      this.#await(event.precommitHandlers, [new NavigationPrecommitController(event).wrapper], () =>
        this.#commit(),
      );
    return false;
  }

  /** The document has come to an entry, perhaps by this navigation. `announce` tells the page. */
  noteEntry(current: NavigationHistoryEntry, type: HistoryHandling, announce: () => void): void {
    const { event } = this;
    if (!this.#isCommitting || (type === "traverse") !== (event.navigationType === "traverse"))
      return announce();
    this.#isCommitting = false;
    if (type !== "traverse") current.entry.navigationApiState = event.destination.state;
    this.#tracker?.committed.resolve(current.wrapper);
    announce();
    this.transition?.milestones.committed.resolve();
    this.#await(event.handlers, [], () => this.#succeed(current));
  }

  /** https://html.spec.whatwg.org/multipage/nav-history-apis.html#abort-a-navigateevent */
  abort(): void {
    if (this.event.asEvent.eventPhase !== 0) this.event.asEvent.preventDefault();
    this.#fail(this.#scope.domException("AbortError", "Navigation was aborted"));
  }

  #commit(): void {
    const { ua, document } = this.#scope;
    const { navigationType, destination } = this.event;
    this.event.interception = "committed";
    this.#isCommitting = true;
    if (navigationType === "traverse") this.#request.resume?.();
    else if (navigationType === "reload") this.#navigation.noteEntry("reload");
    else
      ua.updateUrlAndHistory(
        document,
        destination.target,
        navigationType,
        this.#request.classicState ?? null,
      );
  }

  /** Calls the handlers, and goes on once all their promises are fulfilled. */
  #await(handlers: readonly AnyFunction[], args: unknown[], next: () => void): void {
    const scope = this.#scope;
    const invoke = (handler: AnyFunction) => {
      try {
        return scope.intrinsics.Promise.resolve(Reflect.apply(handler, undefined, args));
      } catch (error) {
        return scope.rejected(error);
      }
    };
    const promises = handlers.length > 0 ? handlers.map(invoke) : [scope.resolved()];
    const isLive = () => scope.document.state === "active" && !this.#signal.aborted;
    let left = promises.length;
    for (const promise of promises)
      scope.react(
        promise,
        () => --left === 0 && isLive() && next(),
        (reason) => isLive() && (this.#finish(), this.#fail(reason)),
      );
  }

  /** https://html.spec.whatwg.org/multipage/nav-history-apis.html#navigateevent-finish */
  #finish(): void {
    const { event } = this;
    const hasCommitted = event.interception === "committed" || event.interception === "scrolled";
    if (event.interception !== "none") event.interception = "finished";
    if (hasCommitted && event.resetsFocus && focusedElement(this.#scope.dom) === this.#focused)
      resetFocus(this.#scope.dom);
  }

  #succeed(current: NavigationHistoryEntry): void {
    this.#navigation.release(this);
    this.#finish();
    this.#tracker?.finished.resolve(current.wrapper);
    this.#navigation.fire("navigatesuccess");
    this.transition?.milestones.finished.resolve();
    this.transition = null;
  }

  #fail(error: unknown): void {
    if (this.#signal.aborted) return;
    this.#navigation.release(this);
    this.#signal.abort(error);
    const { url: filename = this.#scope.url.href, line = 0, column = 0 } = locationOf(Object(error)) ?? {};
    const details = {
      message: `Uncaught ${stringOfThrown(error)}`,
      filename,
      lineno: line,
      colno: column,
      error,
    };
    this.#tracker?.reject(error);
    this.#navigation.fire("navigateerror", { as: "ErrorEvent", ...details });
    this.transition?.milestones.reject(error);
    this.transition = null;
  }
}
