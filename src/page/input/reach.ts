import { topmostModalDialog } from "../elements/dialog.ts";
import { realmOf } from "../jsdom/controls.ts";
import { containerOf, type DomElement, isDisabledControl, isHTML } from "../jsdom/nodes.ts";
import type { Scope } from "../scope.ts";
import { Style } from "../style/cascade.ts";
import { isRendered } from "../window/rendering.ts";

export function inclusiveAncestors(element: DomElement | null): DomElement[] {
  return element === null ? [] : [element, ...inclusiveAncestors(containerOf(element))];
}

/** Such as `<button id="pay">`. */
export function describeElement(element: DomElement): string {
  const name = ["id", "name", "class"].find((each) => element.getAttribute(each));
  const shown = [isHTML(element, "input") && element.hasAttribute("type") && "type", name].flatMap((each) =>
    each ? ` ${each}=${JSON.stringify(element.getAttribute(each)?.slice(0, 60))}` : [],
  );
  return `<${element.localName}${shown.join("")}>`;
}

function blame(element: DomElement, culprit: DomElement, state: string): string {
  return culprit === element ? `it ${state}` : `it is inside ${describeElement(culprit)}, which ${state}`;
}

function whyNotRendered(element: DomElement): string {
  const culprit = inclusiveAncestors(element).findLast((each) => !isRendered(each)) ?? element;
  const parent = culprit.parentElement;
  if (parent && isHTML(parent, "details") && !parent.hasAttribute("open"))
    return blame(element, parent, "is closed");
  if (isHTML(culprit, "dialog") && !culprit.hasAttribute("open")) return blame(element, culprit, "is closed");
  return blame(
    element,
    culprit,
    culprit.hasAttribute("hidden") ? "has the hidden attribute" : "has display: none",
  );
}

/** If an inherited property has one of some values, the outermost element that it has it from. */
function setterOf(element: DomElement, property: string, values: RegExp): DomElement | undefined {
  let setter: DomElement | undefined;
  for (
    let style: Style | null = Style.of(element);
    style && values.test(style.keyword(property));
    style = style.parent
  )
    setter = style.element;
  return setter;
}

/** Why a user cannot see or get at an element, if that is so. */
export function whyOutOfReach(element: DomElement): string | undefined {
  if (isHTML(element, "input") && element.getAttribute("type")?.toLowerCase() === "hidden")
    return "is hidden: it has type=hidden";
  if (!isRendered(element)) return `is hidden: ${whyNotRendered(element)}`;
  const unseen = setterOf(element, "visibility", /^(hidden|collapse)$/);
  if (unseen) return `is hidden: ${blame(element, unseen, "has visibility: hidden")}`;
  const ancestors = inclusiveAncestors(element);
  const modal = topmostModalDialog(realmOf(element) as Scope);
  if (modal && !ancestors.includes(modal)) return `is behind the modal ${describeElement(modal)}`;
  // A modal dialog is not inert for being inside something that is.
  const inside = modal ? ancestors.slice(0, ancestors.indexOf(modal) + 1) : ancestors;
  const inert = inside.find((each) => isHTML(each) && each.hasAttribute("inert"));
  return inert && `takes no input: ${blame(element, inert, "is inert")}`;
}

export function whyDisabled(element: DomElement): string | undefined {
  const ancestors = inclusiveAncestors(element);
  const control = ancestors.find((each) => each.localName !== "fieldset" && isDisabledControl(each));
  const culprit = control && inclusiveAncestors(control).find((each) => each.hasAttribute("disabled"));
  return culprit && `is disabled: ${blame(element, culprit, "has the disabled attribute")}`;
}

/** Why the pointer would not land on an element. */
export function whyNoHit(element: DomElement): string | undefined {
  const unreached = whyOutOfReach(element);
  const passing = unreached === undefined && setterOf(element, "pointer-events", /^none$/);
  return passing ? `takes no clicks: ${blame(element, passing, "has pointer-events: none")}` : unreached;
}
