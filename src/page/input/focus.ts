import { isSameOrigin } from "../../infra/origin.ts";
import { blur, type Control, focusedElement, isFocusable, radioGroupOf } from "../jsdom/controls.ts";
import { type DomDocument, type DomElement, elementsIn, isHTML } from "../jsdom/nodes.ts";
import type { WindowScope } from "../window/window-scope.ts";
import { inclusiveAncestors, whyDisabled, whyOutOfReach } from "./reach.ts";
import { isTextField, select } from "./text-fields.ts";

/** The element gets the focus if it can have it, and otherwise none has it. */
export function moveFocus(document: DomDocument, next: DomElement | undefined): void {
  const previous = focusedElement(document);
  if (next !== undefined && isFocusable(next)) next.focus();
  else if (previous !== null) blur(previous);
}

/** Puts the focus where a newly loaded page would have it. */
export function resetFocus(document: DomDocument): void {
  moveFocus(
    document,
    elementsIn(document).find((element) => element.hasAttribute("autofocus") && isFocusable(element)),
  );
}

/** What pressing the pointer does: the nearest element that can have focus gets it, or else none has it. */
export function focusByPointer(target: DomElement): void {
  const next = inclusiveAncestors(target).find(isFocusable);
  // The middle of a field is most often past the end of its text.
  if (next && isTextField(next)) select(next, next.value.length);
  moveFocus(target.ownerDocument, next);
}

/** The windows whose `autofocus` has had its one chance. */
const autofocused = new WeakSet<WindowScope>();

/** https://html.spec.whatwg.org/multipage/interaction.html#the-autofocus-attribute */
export function autofocus(scope: WindowScope, element: DomElement): void {
  const { document, dom } = scope;
  if (!isSameOrigin(document.origin, document.environment.topLevelOrigin)) return;
  scope.queueTask(() => {
    if (autofocused.has(scope) || !isFocusable(element) || whyOutOfReach(element)) return;
    autofocused.add(scope);
    if (focusedElement(dom) === null) element.focus();
  }, "user-interaction");
}

/** The element that has the focus, unless it has since been disabled or hidden. */
export function keyTargetOf(document: DomDocument): DomElement | null {
  const focused = focusedElement(document);
  const isUsable = focused !== null && !whyDisabled(focused) && !whyOutOfReach(focused);
  return isUsable ? focused : (document.body ?? document.documentElement);
}

export function isRadio(element: DomElement): element is Control {
  return isHTML(element, "input") && (element as Control).type === "radio";
}

function tabIndexOf(element: DomElement): number {
  return Number.parseInt(element.getAttribute("tabindex") ?? "", 10) || 0;
}

/** A group of radio buttons is one stop: the one that is checked, if any is. */
function isTabStop(element: DomElement, from: DomElement | null): boolean {
  if (!isFocusable(element) || tabIndexOf(element) < 0 || whyDisabled(element)) return false;
  const group: DomElement[] = isRadio(element) ? radioGroupOf(element) : [];
  if (from && group.includes(from)) return false;
  const checked = group.find((each) => (each as Control).checked) ?? element;
  return checked === element && whyOutOfReach(element) === undefined;
}

/** The element that Tab leads to, if the document has one. https://html.spec.whatwg.org/multipage/interaction.html#sequential-focus-navigation */
export function nextTabStop(document: DomDocument, by: 1 | -1): DomElement | undefined {
  const from = focusedElement(document);
  const rank = (element: DomElement) =>
    tabIndexOf(element) > 0 ? tabIndexOf(element) : Number.MAX_SAFE_INTEGER;
  const order = elementsIn(document)
    .filter((each) => each === from || isFocusable(each))
    .sort((a, b) => rank(a) - rank(b));
  if (by < 0) order.reverse();
  return order.slice(from ? order.indexOf(from) + 1 : 0).find((each) => isTabStop(each, from));
}
