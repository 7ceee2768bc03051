import type { Tab } from "../../navigables/records.ts";
import { pointAtLink } from "../elements/speculation.ts";
import { focusByPointer } from "../input/focus.ts";
import { inclusiveAncestors, whyDisabled } from "../input/reach.ts";
import { fireEvent } from "../jsdom/events.ts";
import type { DomElement } from "../jsdom/nodes.ts";
import { noteHover } from "../style/states.ts";
import { PaintTiming } from "./paint-timing.ts";
import type { WindowScope } from "./window-scope.ts";

const lastUsed = new WeakMap<Tab, WindowScope>();

/** The window in the same tab that keys go to: the one that the user last clicked or typed in, while it is there. */
export function focusedWindow(scope: WindowScope): WindowScope {
  const last = lastUsed.get(scope.document.navigable.tab);
  return last?.environment.activity === "running" && last.document.state === "active" ? last : scope;
}

/** https://html.spec.whatwg.org/multipage/interaction.html#activation-notification */
export function notifyActivation(scope: WindowScope): void {
  const { document, browser, ua } = scope;
  lastUsed.set(document.navigable.tab, scope);
  for (const each of ua.documentsToActivate(document)) {
    browser.activations.set(each, ua.now + ua.constants.transientActivationDuration);
    each.hasStickyActivation = true;
  }
}

/** A mouse over one document. Nothing is hit-tested: it goes where it is told. */
class Pointer {
  readonly #scope: WindowScope;
  #over: DomElement | null = null;
  #isDown = false;

  constructor(scope: WindowScope) {
    this.#scope = scope;
  }

  hover(target: DomElement): void {
    const previous = this.#over;
    if (previous === target) return;
    const [left, entered] = [inclusiveAncestors(previous), inclusiveAncestors(target)];
    [this.#over, this.#isDown] = [target, false];
    noteHover(target);
    pointAtLink(this.#scope, "hover", entered);
    for (const kind of ["pointer", "mouse"]) {
      if (previous !== null) this.#fire(previous, `${kind}out`, target);
      for (const each of left) if (!entered.includes(each)) this.#fire(each, `${kind}leave`, target);
      this.#fire(target, `${kind}over`, previous);
      for (const each of entered.toReversed())
        if (!left.includes(each)) this.#fire(each, `${kind}enter`, previous);
    }
    for (const type of ["pointermove", "mousemove"]) this.#fire(target, type);
  }

  press(target: DomElement): void {
    this.hover(target);
    if (this.#isDown) return;
    this.#isDown = true;
    notifyActivation(this.#scope);
    PaintTiming.of(this.#scope).noteInput("pointerdown", target);
    pointAtLink(this.#scope, "press", inclusiveAncestors(target));
    if (this.#fire(target, "pointerdown") && this.#fire(target, "mousedown")) focusByPointer(target);
  }

  click(target: DomElement): void {
    this.press(target);
    this.#isDown = false;
    this.#scope.ua.releasePointer(this.#scope.document);
    for (const type of ["pointerup", "mouseup", "click"]) this.#fire(target, type);
  }

  #fire(target: DomElement, type: string, related: DomElement | null = null): boolean {
    const isButtonEvent = /^(mousedown|mouseup|click)$/.test(type);
    if (this.#scope.isGone || (isButtonEvent && whyDisabled(target))) return false;
    const spreads = !/(enter|leave)$/.test(type);
    return fireEvent(target, type, {
      as: type.startsWith("mouse") ? "MouseEvent" : "PointerEvent",
      bubbles: spreads,
      cancelable: spreads,
      composed: spreads,
      view: this.#scope.global,
      relatedTarget: related,
      detail: Number(isButtonEvent),
      buttons: Number(this.#isDown),
      pointerId: 1,
      pointerType: "mouse",
      isPrimary: true,
    });
  }
}

export function pointerOf(scope: WindowScope): Pointer {
  return scope.once(Pointer, () => new Pointer(scope));
}
