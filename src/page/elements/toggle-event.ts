import { defineInterface, PlatformObject, signature } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import { dispatchTrusted } from "../jsdom/events.ts";
import type { DomElement } from "../jsdom/nodes.ts";
import type { Scope } from "../scope.ts";

const toggleInit = idl.dictionary("ToggleEventInit", {
  bubbles: idl.boolean,
  cancelable: idl.boolean,
  composed: idl.boolean,
  newState: idl.DOMString,
  oldState: idl.DOMString,
});

/** https://html.spec.whatwg.org/multipage/interaction.html#toggleevent */
export class ToggleEvent extends PlatformObject {
  readonly oldState: string;
  readonly newState: string;
  readonly #arguments: unknown[];

  constructor(
    scope: Scope,
    type: string,
    { oldState = "", newState = "", ...init }: ReturnType<typeof toggleInit>,
  ) {
    super(scope);
    [this.oldState, this.newState, this.#arguments] = [oldState, newState, [type, init]];
  }

  override baseArguments(): unknown[] {
    return this.#arguments;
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
