import { defineInterface, exposeInterfaces, PlatformObject } from "../idl/interface.ts";
import { realmOf } from "../jsdom/controls.ts";
import { dispatchTrusted } from "../jsdom/events.ts";
import type { DomElement } from "../jsdom/nodes.ts";
import type { Scope } from "../scope.ts";

/** React's `onBeforeInput` listens for it. https://w3c.github.io/uievents/#textevent */
class TextEvent extends PlatformObject {
  readonly data: string;

  constructor(scope: Scope, data: string) {
    super(scope);
    this.data = data;
  }

  override baseArguments(): unknown[] {
    return ["textInput", { bubbles: true, cancelable: true, composed: true }];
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
