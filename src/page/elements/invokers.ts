import { type DomElement, isHTML } from "../jsdom/nodes.ts";
import { elementsOfTree, rootOf } from "../jsdom/trees.ts";
import type { Scope } from "../scope.ts";
import { closeDialog, requestClose, showDialog } from "./dialog.ts";
import { togglePopover } from "./popover.ts";

const POPOVER_COMMANDS = new Map([
  ["toggle-popover", undefined],
  ["show-popover", true],
  ["hide-popover", false],
]);

/** What a click on a button with `commandfor` or `popovertarget` does. https://html.spec.whatwg.org/multipage/form-elements.html#attr-button-command */
export function invokeTarget(scope: Scope, button: DomElement): void {
  const id = button.getAttribute("commandfor") ?? button.getAttribute("popovertarget");
  const target = id && elementsOfTree(rootOf(button)).find((each) => each.getAttribute("id") === id);
  if (!target || !target.isConnected) return;
  const given = button.hasAttribute("commandfor")
    ? button.getAttribute("command")
    : `${button.getAttribute("popovertargetaction") ?? "toggle"}-popover`;
  const [command, value] = [given?.toLowerCase() ?? "", button.getAttribute("value") ?? undefined];
  if (command.startsWith("--")) scope.ua.warn("not-modelled", "the command event");
  if (POPOVER_COMMANDS.has(command) && target.hasAttribute("popover"))
    togglePopover(scope, target, POPOVER_COMMANDS.get(command));
  if (!isHTML(target, "dialog")) return;
  if (command === "show-modal" && !target.hasAttribute("open")) showDialog(scope, target, true);
  if (command === "close") closeDialog(scope, target, value);
  if (command === "request-close") requestClose(scope, target, value);
}
