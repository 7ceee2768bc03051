/** https://html.spec.whatwg.org/multipage/interactive-elements.html#the-dialog-element */
import { removeItem } from "../../infra/lists.ts";
import { defineAccessor, defineOperation } from "../idl/members.ts";
import * as idl from "../idl/types.ts";
import { fireEvent } from "../jsdom/events.ts";
import { extendDomInterface } from "../jsdom/interfaces.ts";
import { type DomElement, elementsIn, unwrapDom } from "../jsdom/nodes.ts";
import { focusedElement, isFocusable } from "../jsdom/trees.ts";
import { DomError, type Scope } from "../scope.ts";
import { hasState, setState } from "../style/states.ts";
import { isRendered } from "../window/rendering.ts";
import { hidePopover, topLayerOf } from "./popover.ts";
import type { ElementSteps } from "./steps.ts";
import { announceToggle } from "./toggle-event.ts";

const returnValues = new WeakMap<DomElement, string>();
const focusedBefore = new WeakMap<DomElement, DomElement | null>();

export function topmostModalDialog(scope: Scope): DomElement | null {
  return topLayerOf(scope).findLast((element) => hasState(element, "modal")) ?? null;
}

/** What the Escape key does. https://html.spec.whatwg.org/multipage/interaction.html#close-requests */
export function requestCloseOfTopLayer(scope: Scope): void {
  const top = topLayerOf(scope).findLast(
    (element) => element.getAttribute("popover")?.toLowerCase() !== "manual",
  );
  if (top === undefined) return;
  if (!hasState(top, "modal")) hidePopover(scope, top);
  else if (top.getAttribute("closedby")?.toLowerCase() !== "none") requestClose(scope, top);
}

export function showDialog(scope: Scope, dialog: DomElement, isModal: boolean): void {
  if (dialog.hasAttribute("open")) {
    if (hasState(dialog, "modal") === isModal) return;
    const [was, wanted] = isModal ? ["non-modal", "modal"] : ["modal", "non-modal"];
    throw new DomError(
      "InvalidStateError",
      `The dialog is already open as a ${was} dialog, and therefore cannot be opened as a ${wanted} dialog.`,
    );
  }
  if (isModal && !dialog.isConnected)
    throw new DomError("InvalidStateError", "The element is not in a Document.");
  if (!announceToggle(scope, dialog, true) || dialog.hasAttribute("open")) return;
  setState(dialog, "modal", isModal);
  if (isModal) topLayerOf(scope).push(dialog);
  dialog.setAttribute("open", "");
  focusedBefore.set(dialog, focusedElement(dialog.ownerDocument));
  const focusable = elementsIn(dialog).filter((each) => isFocusable(each) && isRendered(each));
  (focusable.find((each) => each.hasAttribute("autofocus")) ?? focusable[0])?.focus();
}

function leaveTopLayer(scope: Scope, dialog: DomElement): void {
  removeItem(topLayerOf(scope), dialog);
  setState(dialog, "modal", false);
}

export function closeDialog(scope: Scope, dialog: DomElement, result?: string): void {
  if (!dialog.hasAttribute("open")) return;
  announceToggle(scope, dialog, false);
  dialog.removeAttribute("open");
  leaveTopLayer(scope, dialog);
  if (result !== undefined) returnValues.set(dialog, result);
  focusedBefore.get(dialog)?.focus();
  scope.queueTask(() => fireEvent(dialog, "close"));
}

export function requestClose(scope: Scope, dialog: DomElement, result?: string): void {
  if (dialog.hasAttribute("open") && fireEvent(dialog, "cancel", { cancelable: true }))
    closeDialog(scope, dialog, result);
}

export const dialogSteps: ElementSteps = { disconnected: leaveTopLayer };

export function extendDialogElement(scope: Scope): void {
  extendDomInterface(scope, "HTMLDialogElement", (prototype) => {
    const unwrap = (self: unknown) => unwrapDom(self, "HTMLDialogElement");
    const result = idl.optional(idl.DOMString);
    defineOperation(scope, prototype, "show", 0, (self) => showDialog(scope, unwrap(self), false));
    defineOperation(scope, prototype, "showModal", 0, (self) => showDialog(scope, unwrap(self), true));
    defineOperation(scope, prototype, "close", 0, (self, [value]) =>
      closeDialog(scope, unwrap(self), result(value)),
    );
    defineOperation(scope, prototype, "requestClose", 0, (self, [value]) =>
      requestClose(scope, unwrap(self), result(value)),
    );
    defineAccessor(
      scope,
      prototype,
      "returnValue",
      (self) => returnValues.get(unwrap(self)) ?? "",
      (self, value) => returnValues.set(unwrap(self), idl.DOMString(value)),
    );
  });
}
