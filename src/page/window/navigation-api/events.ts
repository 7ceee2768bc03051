import type { Url } from "../../../infra/url.ts";
import type { HistoryHandling } from "../../../navigables/navigation-record.ts";
import type { Serialized } from "../../api/structured-clone.ts";
import { FormData } from "../../fetch/form-data.ts";
import { eventInit, PlatformEvent } from "../../idl/event.ts";
import { defineInterface, instanceOf, PlatformObject, signature } from "../../idl/interface.ts";
import * as idl from "../../idl/types.ts";
import { Signal } from "../../jsdom/events.ts";
import type { AnyFunction } from "../../realm/realm.ts";
import { DomError, type Scope } from "../../scope.ts";
import { NavigationHistoryEntry } from "./entries.ts";

const navigationType = idl.enumeration("NavigationType", "push", "replace", "reload", "traverse");

/** https://html.spec.whatwg.org/multipage/nav-history-apis.html#navigationdestination */
export class NavigationDestination extends PlatformObject {
  target: Url;
  state: Serialized | null;
  readonly sameDocument: boolean;
  /** Only a traversal has one. */
  readonly entry: NavigationHistoryEntry | null;

  constructor(
    scope: Scope,
    fields: Pick<NavigationDestination, "target" | "state" | "sameDocument" | "entry">,
  ) {
    super(scope);
    ({ target: this.target, state: this.state, sameDocument: this.sameDocument, entry: this.entry } = fields);
  }

  get url(): string {
    return this.target.href;
  }

  get key(): string {
    return this.entry?.key ?? "";
  }

  get id(): string {
    return this.entry?.id ?? "";
  }

  get index(): number {
    return this.entry?.index ?? -1;
  }

  getState(): unknown {
    return this.state?.(this.scope).value;
  }
}

defineInterface(NavigationDestination, {
  name: "NavigationDestination",
  attributes: ["url", "key", "id", "index", "sameDocument"],
  operations: { getState: [] },
});

const navigateEventInit = idl.dictionary(
  "NavigateEventInit",
  {
    navigationType,
    destination: instanceOf(NavigationDestination),
    canIntercept: idl.boolean,
    userInitiated: idl.boolean,
    hashChange: idl.boolean,
    signal: (value) => new Signal(value).wrapper,
    formData: idl.nullable(instanceOf(FormData)),
    downloadRequest: idl.nullable(idl.DOMString),
    info: idl.any,
    hasUAVisualTransition: idl.boolean,
    sourceElement: idl.nullable(idl.object),
  },
  eventInit,
);

const interceptOptions = idl.dictionary("NavigationInterceptOptions", {
  precommitHandler: idl.callback,
  handler: idl.callback,
  focusReset: idl.enumeration("NavigationFocusReset", "after-transition", "manual"),
  scroll: idl.enumeration("NavigationScrollBehavior", "after-transition", "manual"),
});

/** https://html.spec.whatwg.org/multipage/nav-history-apis.html#navigateevent */
export class NavigateEvent extends PlatformEvent {
  navigationType: HistoryHandling;
  info: unknown;
  readonly destination: NavigationDestination;
  readonly canIntercept: boolean;
  readonly userInitiated: boolean;
  readonly hashChange: boolean;
  readonly signal: object;
  readonly formData: FormData | null;
  readonly downloadRequest: string | null;
  readonly hasUAVisualTransition: boolean;
  readonly sourceElement: object | null;
  interception: "none" | "intercepted" | "committed" | "scrolled" | "finished" = "none";
  readonly precommitHandlers: AnyFunction[] = [];
  readonly handlers: AnyFunction[] = [];
  resetsFocus = true;

  constructor(scope: Scope, type: string, init: ReturnType<typeof navigateEventInit>) {
    super(scope, type, init);
    this.navigationType = init.navigationType ?? "push";
    this.info = init.info;
    this.destination = idl.required(init.destination, "destination", "NavigateEventInit");
    this.canIntercept = init.canIntercept ?? false;
    this.userInitiated = init.userInitiated ?? false;
    this.hashChange = init.hashChange ?? false;
    this.signal = idl.required(init.signal, "signal", "NavigateEventInit");
    this.formData = init.formData ?? null;
    this.downloadRequest = init.downloadRequest ?? null;
    this.hasUAVisualTransition = init.hasUAVisualTransition ?? false;
    this.sourceElement = init.sourceElement ?? null;
  }

  intercept({ precommitHandler, handler, focusReset }: ReturnType<typeof interceptOptions>): void {
    this.check();
    if (!this.canIntercept)
      throw new DomError(
        "SecurityError",
        `A navigation with URL '${this.destination.url}' cannot be intercepted.`,
      );
    if (this.asEvent.eventPhase === 0)
      throw new DomError(
        "InvalidStateError",
        "intercept() may only be called while the event is being dispatched.",
      );
    if (precommitHandler && !this.asEvent.cancelable)
      throw new DomError(
        "InvalidStateError",
        "Only an event that is cancelable can have a precommitHandler.",
      );
    if (precommitHandler) this.precommitHandlers.push(precommitHandler);
    if (handler) this.handlers.push(handler);
    if (focusReset) this.resetsFocus = focusReset !== "manual";
    this.interception = "intercepted";
  }

  scroll(): void {
    this.check();
    if (this.interception !== "committed")
      throw new DomError(
        "InvalidStateError",
        "scroll() may only be called once, after the navigation has committed.",
      );
    this.interception = "scrolled";
    this.scope.ua.warn("not-modelled", "scroll()");
  }

  /** https://html.spec.whatwg.org/multipage/nav-history-apis.html#navigateevent-perform-shared-checks */
  check(): void {
    if (this.scope.environment.document?.state !== "active")
      throw new DomError("InvalidStateError", "The window is detached.");
    if (!this.asEvent.isTrusted) throw new DomError("SecurityError", "The event is not trusted.");
    if (this.asEvent.defaultPrevented)
      throw new DomError("InvalidStateError", "The event has been canceled.");
  }

  get asEvent(): Event {
    return this.wrapper as Event;
  }
}

defineInterface(NavigateEvent, {
  name: "NavigateEvent",
  inherits: "Event",
  construct: signature([idl.DOMString, navigateEventInit], (...args) => new NavigateEvent(...args)),
  attributes: [
    "navigationType",
    "destination",
    "canIntercept",
    "userInitiated",
    "hashChange",
    "signal",
    "formData",
    "downloadRequest",
    "info",
    "hasUAVisualTransition",
    "sourceElement",
  ],
  operations: { intercept: [interceptOptions], scroll: [] },
});

const changeInit = idl.dictionary(
  "NavigationCurrentEntryChangeEventInit",
  { navigationType: idl.nullable(navigationType), from: instanceOf(NavigationHistoryEntry) },
  eventInit,
);

/** https://html.spec.whatwg.org/multipage/nav-history-apis.html#navigationcurrententrychangeevent */
export class NavigationCurrentEntryChangeEvent extends PlatformEvent {
  readonly navigationType: HistoryHandling | null;
  readonly from: NavigationHistoryEntry;

  constructor(scope: Scope, type: string, init: ReturnType<typeof changeInit>) {
    super(scope, type, init);
    this.navigationType = init.navigationType ?? null;
    this.from = idl.required(init.from, "from", "NavigationCurrentEntryChangeEventInit");
  }
}

defineInterface(NavigationCurrentEntryChangeEvent, {
  name: "NavigationCurrentEntryChangeEvent",
  inherits: "Event",
  construct: signature(
    [idl.DOMString, changeInit],
    (...args) => new NavigationCurrentEntryChangeEvent(...args),
  ),
  attributes: ["navigationType", "from"],
});
