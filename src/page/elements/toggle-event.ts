import { eventInit, PlatformEvent } from "../idl/event.ts";
import { defineInterface, signature } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import { dispatchTrusted } from "../jsdom/events.ts";
import type { DomElement } from "../jsdom/nodes.ts";
import type { Scope } from "../scope.ts";

const toggleInit = idl.dictionary(
  "ToggleEventInit",
  { newState: idl.DOMString, oldState: idl.DOMString },
  eventInit,
);

/** https://html.spec.whatwg.org/multipage/interaction.html#toggleevent */
export class ToggleEvent extends PlatformEvent {
  readonly oldState: string;
  readonly newState: string;

  constructor(
    scope: Scope,
    type: string,
    { oldState = "", newState = "", ...init }: ReturnType<typeof toggleInit>,
  ) {
    super(scope, type, init);
    [this.oldState, this.newState] = [oldState, newState];
  }
}

defineInterface(ToggleEvent, {
  name: "ToggleEvent",
  inherits: "Event",
  construct: signature(
    [idl.DOMString, toggleInit],
    (scope, type, init) => new ToggleEvent(scope, type, init),
  ),
  attributes: ["oldState", "newState"],
});

const waitingToggles = new WeakMap<DomElement, { oldState: string }>();

/** Fires `beforetoggle`, and queues `toggle`, which takes the place of one that is still waiting. False if opening was canceled. */
export function announceToggle(scope: Scope, element: DomElement, opens: boolean): boolean {
  const [from, newState] = opens ? ["closed", "open"] : ["open", "closed"];
  const fire = (type: string, oldState: string, cancelable: boolean) =>
    dispatchTrusted(element, new ToggleEvent(scope, type, { oldState, newState, cancelable }).wrapper);
  if (!fire("beforetoggle", from, opens)) return false;
  const toggle = { oldState: waitingToggles.get(element)?.oldState ?? from };
  waitingToggles.set(element, toggle);
  scope.queueTask(() => {
    if (waitingToggles.get(element) === toggle && waitingToggles.delete(element))
      fire("toggle", toggle.oldState, false);
  });
  return true;
}
