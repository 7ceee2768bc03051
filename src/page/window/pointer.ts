import type { PointerAction } from "../../session/pages.ts";
import { pointAtLink } from "../elements/speculation.ts";
import { fireEvent } from "../jsdom/events.ts";
import { containerOf, type DomElement, firstMatch, isDisabledControl } from "../jsdom/nodes.ts";
import { PaintTiming } from "./paint-timing.ts";
import type { WindowScope } from "./window-scope.ts";

function inclusiveAncestors(element: DomElement | null): DomElement[] {
  return element === null ? [] : [element, ...inclusiveAncestors(containerOf(element))];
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
    this.#activate();
    PaintTiming.of(this.#scope).noteInput("pointerdown", target);
    pointAtLink(this.#scope, "press", inclusiveAncestors(target));
    if (this.#fire(target, "pointerdown") && this.#fire(target, "mousedown")) target.focus();
  }

  click(target: DomElement): void {
    this.press(target);
    this.#isDown = false;
    this.#scope.ua.releasePointer(this.#scope.document);
    for (const type of ["pointerup", "mouseup", "click"]) this.#fire(target, type);
  }

  /** https://html.spec.whatwg.org/multipage/interaction.html#activation-notification */
  #activate(): void {
    const { document, browser, ua } = this.#scope;
    for (const each of ua.documentsToActivate(document)) {
      browser.activations.set(each, ua.now + ua.constants.transientActivationDuration);
      each.hasStickyActivation = true;
    }
  }

  #fire(target: DomElement, type: string, related: DomElement | null = null): boolean {
    const isButtonEvent = /^(mousedown|mouseup|click)$/.test(type);
    if (
      this.#scope.isGone ||
      (isButtonEvent &&
        inclusiveAncestors(target).some((each) => each.localName !== "fieldset" && isDisabledControl(each)))
    )
      return false;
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

export function point(
  scope: WindowScope,
  action: PointerAction,
  selector: string,
): "done" | "no-match" | "bad-selector" {
  const result = scope.enter(() => {
    let target: DomElement | null;
    try {
      target = firstMatch(scope.dom, selector);
    } catch {
      return "bad-selector";
    }
    if (target === null) return "no-match";
    scope.once(Pointer, () => new Pointer(scope))[action](target);
    return "done";
  });
  return result ?? "done";
}
