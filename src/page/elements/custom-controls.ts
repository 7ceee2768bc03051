/** Custom elements that take part in a form. https://html.spec.whatwg.org/multipage/custom-elements.html#the-elementinternals-interface */
import { defineAccessor, defineOperation } from "../idl/members.ts";
import * as idl from "../idl/types.ts";
import { inclusiveAncestors } from "../input/reach.ts";
import { fireEvent } from "../jsdom/events.ts";
import { extendDomInterface } from "../jsdom/interfaces.ts";
import { type DomElement, isHTML, wrapperOf } from "../jsdom/nodes.ts";
import { elementsOfTree, ownerOfInternals, rootOf } from "../jsdom/trees.ts";
import type { Scope } from "../scope.ts";

interface CustomControl {
  /** A string or a file, a `FormData` with its own names, or null for no entry. */
  value: unknown;
  faults: string[];
  message: string;
  readonly states: object;
}

const FAULTS =
  `badInput customError patternMismatch rangeOverflow rangeUnderflow stepMismatch tooLong tooShort
  typeMismatch valueMissing`.split(/\s+/);

const controls = new WeakMap<DomElement, CustomControl>();

function formOf(element: DomElement): DomElement | null {
  const id = element.getAttribute("form");
  const candidates =
    id === null
      ? inclusiveAncestors(element)
      : elementsOfTree(rootOf(element)).filter((each) => each.getAttribute("id") === id);
  return candidates.find((each) => isHTML(each, "form") && rootOf(each) === rootOf(element)) ?? null;
}

function controlsOf(scope: Scope, form: DomElement): [DomElement, CustomControl][] {
  if (!scope.once(controlsOf, () => ({ isUsed: false })).isUsed) return [];
  return elementsOfTree(rootOf(form)).flatMap((element): [DomElement, CustomControl][] => {
    const control = controls.get(element);
    return control && !element.hasAttribute("disabled") && formOf(element) === form
      ? [[element, control]]
      : [];
  });
}

/** The names and values of a form's custom controls, in tree order. */
export function customValuesOf(scope: Scope, form: DomElement): [name: string | null, value: unknown][] {
  return controlsOf(scope, form).flatMap(([element, { value }]) =>
    value === null ? [] : [[element.getAttribute("name"), value]],
  );
}

function check(element: DomElement, { faults }: CustomControl): boolean {
  if (faults.length > 0) fireEvent(element, "invalid", { cancelable: true });
  return faults.length === 0;
}

/** It fires `invalid` at each that is not. */
export function areCustomControlsValid(scope: Scope, form: DomElement): boolean {
  return !controlsOf(scope, form)
    .map(([element, control]) => check(element, control))
    .includes(false);
}

export function exposeCustomControls(scope: Scope): void {
  extendDomInterface(scope, "ElementInternals", (prototype) => {
    scope.once(controlsOf, () => ({ isUsed: false })).isUsed = true;
    const controlOf = (self: unknown) => {
      const element = ownerOfInternals(self);
      const control = controls.get(element) ?? {
        value: null,
        faults: [],
        message: "",
        states: new scope.intrinsics.Set(),
      };
      controls.set(element, control);
      return control;
    };
    const validity = ({ faults }: CustomControl) => ({
      ...Object.fromEntries(FAULTS.map((name) => [name, faults.includes(name)])),
      valid: faults.length === 0,
    });
    defineAccessor(scope, prototype, "form", (self) => wrapperOf(formOf(ownerOfInternals(self))));
    defineAccessor(scope, prototype, "states", (self) => controlOf(self).states);
    defineAccessor(scope, prototype, "validity", (self) => validity(controlOf(self)));
    defineAccessor(scope, prototype, "validationMessage", (self) => controlOf(self).message);
    defineAccessor(
      scope,
      prototype,
      "willValidate",
      (self) => !ownerOfInternals(self).hasAttribute("disabled"),
    );
    defineOperation(scope, prototype, "setFormValue", 1, (self, [value]) => {
      controlOf(self).value = value ?? null;
    });
    defineOperation(scope, prototype, "setValidity", 0, (self, [flags, message = ""]) => {
      const faults = FAULTS.filter((name) => idl.isObject(flags) && flags[name]);
      Object.assign(controlOf(self), { faults, message: faults.length > 0 ? idl.DOMString(message) : "" });
    });
    for (const name of ["checkValidity", "reportValidity"])
      defineOperation(scope, prototype, name, 0, (self) => check(ownerOfInternals(self), controlOf(self)));
  });
}
