import { PlatformEvent } from "../idl/event.ts";
import { defineInterface, exposeInterfaces } from "../idl/interface.ts";
import { realmOf } from "../jsdom/controls.ts";
import { dispatchTrusted } from "../jsdom/events.ts";
import type { DomElement } from "../jsdom/nodes.ts";
import type { Scope } from "../scope.ts";

/** React's `onBeforeInput` listens for it. https://w3c.github.io/uievents/#textevent */
class TextEvent extends PlatformEvent {
  readonly data: string;

  constructor(scope: Scope, data: string) {
    super(scope, "textInput", { bubbles: true, cancelable: true, composed: true });
    this.data = data;
  }
}

defineInterface(TextEvent, { name: "TextEvent", inherits: "UIEvent", attributes: ["data"] });

export function exposeTextEvent(scope: Scope): void {
  exposeInterfaces(scope, TextEvent);
}

/** False if it was canceled. */
export function fireTextInput(target: DomElement, data: string): boolean {
  return dispatchTrusted(target, new TextEvent(realmOf(target) as Scope, data).wrapper);
}
