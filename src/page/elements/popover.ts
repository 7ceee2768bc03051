/** https://html.spec.whatwg.org/multipage/popover.html */
import { removeItem } from "../../infra/lists.ts";
import { defineAccessor, defineOperation } from "../idl/members.ts";
import * as idl from "../idl/types.ts";
import { extendDomInterface } from "../jsdom/interfaces.ts";
import { type DomElement, elementsIn, unwrapDom } from "../jsdom/nodes.ts";
import { DomError, type Scope } from "../scope.ts";
import { hasState, setState } from "../style/states.ts";
import { announceToggle } from "./toggle-event.ts";

/** The modal dialogs and popovers that are showing, from the bottom. */
export function topLayerOf(scope: Scope): DomElement[] {
  return scope.once(topLayerOf, () => []);
}

function kindOf(element: DomElement): string | null {
  const value = element.getAttribute("popover")?.toLowerCase() ?? null;
  return value === null || value === "hint" ? value : value === "" || value === "auto" ? "auto" : "manual";
}

/** One that is `auto` closes the others of its kind that it is not inside. */
function showPopover(scope: Scope, popover: DomElement): void {
  if (!announceToggle(scope, popover, true)) return;
  const isRival = (other: DomElement) => kindOf(other) === "auto" && !elementsIn(other).includes(popover);
  if (kindOf(popover) === "auto")
    for (const other of topLayerOf(scope).filter(isRival)) hidePopover(scope, other);
  topLayerOf(scope).push(popover);
  setState(popover, "popover-open", true);
}

export function hidePopover(scope: Scope, popover: DomElement): void {
  if (!hasState(popover, "popover-open")) return;
  if (popover.isConnected) announceToggle(scope, popover, false);
  removeItem(topLayerOf(scope), popover);
  setState(popover, "popover-open", false);
}

/** Gives whether it is then showing. */
export function togglePopover(scope: Scope, popover: DomElement, force?: boolean): boolean {
  if (kindOf(popover) === null)
    throw new DomError("NotSupportedError", "Not supported on elements that are not popovers.");
  const isShowing = hasState(popover, "popover-open");
  if (!(force ?? !isShowing)) hidePopover(scope, popover);
  else if (!popover.isConnected)
    throw new DomError("InvalidStateError", "Invalid on disconnected popover elements.");
  else if (!isShowing) showPopover(scope, popover);
  return hasState(popover, "popover-open");
}

export function exposePopovers(scope: Scope): void {
  extendDomInterface(scope, "HTMLElement", (prototype) => {
    const unwrap = (self: unknown) => unwrapDom(self, "HTMLElement");
    const force = (value: unknown) => idl.optional(idl.boolean)(idl.isObject(value) ? value.force : value);
    defineOperation(
      scope,
      prototype,
      "showPopover",
      0,
      (self) => void togglePopover(scope, unwrap(self), true),
    );
    defineOperation(
      scope,
      prototype,
      "hidePopover",
      0,
      (self) => void togglePopover(scope, unwrap(self), false),
    );
    defineOperation(scope, prototype, "togglePopover", 0, (self, [value]) =>
      togglePopover(scope, unwrap(self), force(value)),
    );
    defineAccessor(
      scope,
      prototype,
      "popover",
      (self) => kindOf(unwrap(self)),
      (self, value) =>
        value === null || value === undefined
          ? unwrap(self).removeAttribute("popover")
          : unwrap(self).setAttribute("popover", idl.DOMString(value)),
    );
  });
}
