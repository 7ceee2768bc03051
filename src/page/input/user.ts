import { quote } from "../../scenario/bad-input.ts";
import { type Chord, parseChord } from "../../scenario/keys.ts";
import type { Step } from "../../scenario/types.ts";
import type { InputResult, InputStep, PointerAction } from "../../session/pages.ts";
import { type Control, focusedElement, isFocusable, labelledControl, setValue } from "../jsdom/controls.ts";
import { type DomElement, firstMatch, isHTML } from "../jsdom/nodes.ts";
import { flatChildren, hostOf, rootOf, shadowRootOf } from "../jsdom/trees.ts";
import { focusedWindow, notifyActivation, pointerOf } from "../window/pointer.ts";
import { isRendered } from "../window/rendering.ts";
import type { WindowScope } from "../window/window-scope.ts";
import { choose } from "./choices.ts";
import { isRadio } from "./focus.ts";
import { pressKey } from "./keyboard.ts";
import { describeElement, whyDisabled, whyNoHit, whyOutOfReach } from "./reach.ts";
import { fireTextInput } from "./text-event.ts";
import {
  editingHostOf,
  fireInputAndChange,
  fireInputEvent,
  insertText,
  isTextField,
  select,
} from "./text-fields.ts";

/** Why a user could not do it, as the rest of a sentence about the element. */
type Obstacle = string | undefined;

/** The types whose value is picked, and not typed. */
const PICKED = /^(date|month|week|time|datetime-local|color|range)$/;

function withMatch(
  scope: WindowScope,
  selector: string,
  act: (element: DomElement) => Obstacle,
): InputResult {
  const result = scope.stack.enterTimed(scope, (): InputResult => {
    let target: DomElement | null;
    try {
      target = firstMatch(scope.dom, selector);
    } catch {
      return "bad-selector";
    }
    if (target === null) return "no-match";
    const obstacle = act(target);
    return obstacle === undefined ? "done" : { obstacle: `${describeElement(target)} ${obstacle}` };
  });
  return result ?? "done";
}

/** A label stands for its control. */
function controlFor(element: DomElement): DomElement {
  return (isHTML(element, "label") && labelledControl(element)) || element;
}

/** The pointer lands inside a shadow tree, on the innermost element that is all there is to see of its host. */
function innermostPart(element: DomElement): DomElement {
  const isInside = shadowRootOf(element) !== null || hostOf(rootOf(element)) !== null;
  const children = isInside && !isHTML(element, "a", "button", "label", "slot") ? flatChildren(element) : [];
  const [only, other] = children.filter((node) =>
    node.nodeType === 1 ? isRendered(node as DomElement) : node.nodeType === 3 && /\S/.test(node.textContent),
  );
  if (only?.nodeType !== 1 || other !== undefined || isHTML(only as DomElement, "slot")) return element;
  return innermostPart(only as DomElement);
}

function pointAt(scope: WindowScope, action: PointerAction, named: DomElement): Obstacle {
  const target = innermostPart(named);
  const obstacle = (action === "hover" ? undefined : whyDisabled(target)) ?? whyNoHit(target);
  if (obstacle === undefined) pointerOf(scope)[action](target);
  return obstacle;
}

function fillText(scope: WindowScope, field: Control, value: string): Obstacle {
  if (field.type === "number" && !/^(-?(\d+|\d*\.\d+)(e[+-]?\d+)?)?$/i.test(value))
    return `takes a number, and ${quote(value)} is none`;
  field.focus();
  // The page may have moved the focus on, as a user would then find.
  const target = focusedElement(scope.dom);
  if (target === null || !isTextField(target)) return "gave up the focus at once";
  select(target, 0, target.value.length);
  if (value === "") pressKey(scope, parseChord("Delete") as Chord);
  else insertText(target, value);
  return undefined;
}

function pick(input: Control, value: string): Obstacle {
  const before = input.value;
  input.focus();
  setValue(input, value);
  if (input.value.toLowerCase() !== value.toLowerCase()) {
    setValue(input, before);
    return `cannot have the value ${quote(value)}`;
  }
  if (input.value !== before) fireInputAndChange(input);
  return undefined;
}

function fillEditable(host: DomElement, element: DomElement, value: string): void {
  const [inputType, data] = value === "" ? ["deleteContentForward", null] : ["insertText", value];
  host.focus();
  if (!fireInputEvent(host, "beforeinput", inputType, data) || (data !== null && !fireTextInput(host, data)))
    return;
  element.textContent = value;
  fireInputEvent(host, "input", inputType, data);
}

function fill(scope: WindowScope, element: DomElement, value: string): Obstacle {
  const isPicked = isHTML(element, "input") && PICKED.test((element as Control).type);
  if (!isPicked && !isTextField(element)) {
    const host = editingHostOf(element);
    if (host) fillEditable(host, element, value);
    return host ? undefined : 'takes no text; for a choice, use "select" or "check"';
  }
  if (element.hasAttribute("readonly")) return "is read-only";
  return isPicked ? pick(element as Control, value) : fillText(scope, element as Control, value);
}

function isChecked(element: DomElement): boolean | undefined {
  if (isHTML(element, "input") && /^(checkbox|radio)$/.test((element as Control).type))
    return (element as Control).checked;
  return element.hasAttribute("aria-checked") ? element.getAttribute("aria-checked") === "true" : undefined;
}

function check(scope: WindowScope, element: DomElement, { checked = true }: Step<"check">): Obstacle {
  const control = controlFor(element);
  if (isChecked(control) === undefined) return "is not a checkbox or a radio button, and has no aria-checked";
  if (isChecked(control) === checked) return undefined;
  if (isRadio(control) && !checked) return "is a radio button, which is unchecked only by checking another";
  const obstacle = whyDisabled(control) ?? pointAt(scope, "click", element);
  if (obstacle !== undefined || scope.isGone || isChecked(control) === checked) return obstacle;
  return `was clicked, but the page left it ${checked ? "unchecked" : "checked"}`;
}

function pressOn(scope: WindowScope, element: DomElement, chord: Chord): Obstacle {
  if (!isFocusable(element) && !isHTML(element, "body")) return "cannot have the focus, so no key reaches it";
  element.focus();
  pressKey(scope, chord);
  return undefined;
}

/** The `click`, `hover` and `press` steps. */
export function point(scope: WindowScope, action: PointerAction, selector: string): InputResult {
  return withMatch(scope, selector, (target) => pointAt(scope, action, target));
}

/** The `fill`, `select`, `check` and `key` steps. */
export function input(scope: WindowScope, step: InputStep): InputResult {
  if (step.verb === "check") return withMatch(scope, step.selector, (element) => check(scope, element, step));
  if (step.verb === "key" && step.value === undefined) {
    const window = step.in === undefined ? focusedWindow(scope) : scope;
    window.enter(() => pressKey(window, parseChord(step.target) as Chord));
    return "done";
  }
  return withMatch(scope, step.verb === "key" ? step.target : step.selector, (element) => {
    const control = controlFor(element);
    const obstacle = whyDisabled(control) ?? whyOutOfReach(control);
    if (obstacle !== undefined) return obstacle;
    if (step.verb === "key") return pressOn(scope, control, parseChord(step.value ?? "") as Chord);
    notifyActivation(scope);
    return step.verb === "fill" ? fill(scope, control, step.value) : choose(control, step.value);
  });
}
