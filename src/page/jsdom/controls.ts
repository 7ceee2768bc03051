/** What a user's input needs of jsdom's form controls and focus. A page's own overrides, such as React's of `value`, do not apply. */
import type { Realm } from "../realm/realm.ts";
import { fireEvent } from "./events.ts";
import { type Internal, implementation, load, override, realmOfGlobal, utils } from "./internals.ts";
import type { DomDocument, DomElement } from "./nodes.ts";

const focusing = load("jsdom/living/helpers/focusing.js");
const { isDisabled, isInteractiveContent, isSubmitButton } = load("jsdom/living/helpers/form-controls.js");

export interface Control extends DomElement {
  readonly type: string;
  value: string;
  readonly checked: boolean;
  readonly maxLength: number;
}

export interface Option extends DomElement {
  readonly value: string;
  readonly label: string;
  selected: boolean;
}

export const isFocusable: (element: DomElement) => boolean = focusing.isFocusableAreaElement;
export const submitsForm: (element: DomElement) => boolean = isSubmitButton;

export function realmOf(element: DomElement): Realm {
  return realmOfGlobal((element as Internal)._globalObject);
}

export function focusedElement(document: DomDocument): DomElement | null {
  return (document as Internal)._lastFocusedElement;
}

export function blur(element: DomElement): void {
  (element as Internal).blur();
}

const beforeBlur = new WeakMap<object, () => void>();
const fireFocusEvent = focusing.fireFocusEventWithTargetAdjustment;

focusing.fireFocusEventWithTargetAdjustment = (type: string, target: object, ...rest: unknown[]) => {
  if (type === "blur") beforeBlur.get(target)?.();
  fireFocusEvent(type, target, ...rest);
};

/** Runs `steps` whenever the element loses focus, before its `blur` event. */
export function onLosingFocus(element: DomElement, steps: () => void): void {
  beforeBlur.set(element, steps);
}

export function labelledControl(label: DomElement): DomElement | null {
  return (label as Internal).control;
}

export function optionsOf(select: DomElement): Option[] {
  return (select as Internal).options.filter(() => true);
}

/** Makes exactly these options selected. */
export function selectOptions(select: DomElement, chosen: readonly Option[]): void {
  for (const option of optionsOf(select) as Internal[]) {
    option._selectedness = chosen.includes(option);
    option._dirtyness = true;
  }
  (select as Internal)._modified();
}

/** The listed elements whose form owner it is, in tree order. */
export function controlsOf(form: DomElement): Control[] {
  const candidates = (form as Internal).getRootNode({}).querySelectorAll("input, button");
  return candidates._list.map(utils.tryImplForWrapper).filter((each: Internal) => each.form === form);
}

/** The first control that keeps a form from being submitted. */
export function invalidControlOf(form: DomElement): DomElement | undefined {
  return [...(form as Internal).elements].find(
    (each: Internal) => each._isCandidateForConstraintValidation?.() && !each._satisfiesConstraints(),
  );
}

export function radioGroupOf(radio: DomElement): Control[] {
  const group = [radio, ...(radio as Internal)._otherRadioGroupElements];
  return group.sort((a, b) => (a.compareDocumentPosition(b) & 4 ? -1 : 1));
}

/** Steps a number or a range up or down. */
export function stepValue(input: DomElement, by: 1 | -1): void {
  (input as Internal)._stepUpdate(1, by > 0);
}

/** Even for the types, such as `email`, that show scripts no selection. */
export function selectionOf(field: Control): [start: number, end: number] {
  return [(field as Internal)._selectionStart, (field as Internal)._selectionEnd];
}

export function setSelection(field: Control, start: number, end = start): void {
  Object.assign(field, { _selectionStart: start, _selectionEnd: end, _selectionDirection: "none" });
}

/** Sets the value as the user does. A selector such as `:invalid` may then match other elements. */
export function setValue(field: Control, value: string): void {
  field.value = value;
  (field as Internal)._modified();
}

// jsdom gives a label's control no focus, and another kind of click than the label had.
override(implementation("nodes/HTMLLabelElement"), {
  _activationBehavior({ target, detail, pointerId, pointerType, view, isTrusted }: Internal) {
    const { control } = this;
    if (!control || isDisabled(control)) return;
    for (let each = target; each && each !== this; each = each.parentNode)
      if (each === control || isInteractiveContent(each)) return;
    control.focus();
    const init = {
      bubbles: true,
      cancelable: true,
      composed: true,
      detail,
      pointerId,
      pointerType,
      view,
      isTrusted,
    };
    fireEvent(control, "click", { as: "PointerEvent", ...init });
  },
});

// jsdom's `input` event for a checkbox does not leave a shadow tree.
override(implementation("nodes/HTMLInputElement"), {
  _dispatch(event: Internal, ...rest: unknown[]) {
    if (event.type === "input" && event.isTrusted) event.composed = true;
    return implementation("nodes/HTMLElement")._dispatch.call(this, event, ...rest);
  },
});

// https://html.spec.whatwg.org/multipage/form-control-infrastructure.html#interactively-validate-the-constraints
override(implementation("nodes/HTMLFormElement"), {
  reportValidity() {
    const { unhandledInvalidControls: invalid } = this._staticallyValidateConstraints();
    invalid?.find(isFocusable)?.focus();
    return invalid === undefined;
  },
});
