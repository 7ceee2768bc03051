import type { Chord } from "../../scenario/keys.ts";
import { submitForm } from "../elements/form.ts";
import {
  blur,
  type Control,
  controlsOf,
  optionsOf,
  radioGroupOf,
  selectOptions,
  setValue,
  stepValue,
  submitsForm,
} from "../jsdom/controls.ts";
import { fireEvent } from "../jsdom/events.ts";
import { type DomElement, formOwnerOf, isDisabledControl, isHTML } from "../jsdom/nodes.ts";
import type { WindowScope } from "../window/window-scope.ts";
import { isChoosable } from "./choices.ts";
import { isRadio, nextTabStop } from "./focus.ts";
import { describeElement, whyOutOfReach } from "./reach.ts";
import {
  commit,
  contentOf,
  deleteText,
  editingHostOf,
  fireInputAndChange,
  fireInputEvent,
  insertText,
  isTextField,
  replace,
  select,
  stepCaret,
} from "./text-fields.ts";

/** The types of which two in a form with no submit button keep Enter from submitting it. */
const BLOCKS_SUBMISSION = /^(text|search|tel|url|email|password|date|month|week|time|datetime-local|number)$/;

const directions: Record<string, 1 | -1 | undefined> = {
  ArrowLeft: -1,
  ArrowUp: -1,
  ArrowRight: 1,
  ArrowDown: 1,
};

function typeOf(element: DomElement): string {
  return isHTML(element, "input") ? (element as Control).type : "";
}

function isButton(element: DomElement): boolean {
  return isHTML(element, "button", "summary") || /^(submit|reset|button|image)$/.test(typeOf(element));
}

/** What the browser does with one key, at each of its events that the page does not cancel. */
export class KeyActions {
  readonly #scope: WindowScope;
  readonly #chord: Chord;
  readonly #modifiers: object;

  /** `modifiers` are the attributes that say which are held. */
  constructor(scope: WindowScope, chord: Chord, modifiers: object) {
    this.#scope = scope;
    this.#chord = chord;
    this.#modifiers = modifiers;
  }

  /** Says whether the key is used up, so that no `keypress` follows. */
  down(target: DomElement): boolean {
    const { key, modifiers } = this.#chord;
    const isPlain = modifiers.length === 0;
    if (key === "Tab" && modifiers.every((each) => each === "Shift")) this.#tab(target, isPlain ? 1 : -1);
    else if (key === "Enter" && isHTML(target, "a", "area") && target.hasAttribute("href"))
      this.#click(target);
    else if (isTextField(target)) return this.#edit(target);
    else if (isRadio(target) && directions[key] && isPlain) this.#nextRadio(target, directions[key]);
    else if (isHTML(target, "select") && directions[key] && isPlain)
      this.#nextOption(target, directions[key]);
    else if (typeOf(target) === "range" && directions[key] && isPlain)
      this.#step(target as Control, /Up|Right/.test(key) ? 1 : -1);
    else {
      const takesKeys =
        isHTML(target, "select") || /^(range|file|color|date|month|week|time)/.test(typeOf(target));
      if (key !== "Enter" && key !== "Escape" && (takesKeys || editingHostOf(target)))
        this.#unmodelled(target);
      return false;
    }
    return true;
  }

  press(target: DomElement): void {
    const { key, text } = this.#chord;
    if (key !== "Enter") return isTextField(target) ? insertText(target, text) : undefined;
    if (isHTML(target, "textarea")) return insertText(target as Control, "\n", "insertLineBreak");
    if (isButton(target)) return this.#click(target);
    if (isHTML(target, "input")) return this.#submitImplicitly(target as Control);
    if (editingHostOf(target)) this.#unmodelled(target);
  }

  up(target: DomElement): void {
    const isToggle = typeOf(target) === "checkbox" || (isRadio(target) && !target.checked);
    if (this.#chord.key === " " && (isButton(target) || isToggle)) this.#click(target);
  }

  #unmodelled(target: DomElement): void {
    const { modifiers, key } = this.#chord;
    this.#scope.ua.warn(
      "not-modelled",
      `what ${[...modifiers, key].join("+")} does in ${describeElement(target)}`,
    );
  }

  #click(target: DomElement): void {
    if (isDisabledControl(target)) return;
    const spreads = { bubbles: true, cancelable: true, composed: true };
    fireEvent(target, "click", {
      as: "PointerEvent",
      ...spreads,
      ...this.#modifiers,
      view: this.#scope.global,
      pointerId: -1,
    });
  }

  #tab(from: DomElement, by: 1 | -1): void {
    const next = nextTabStop(this.#scope.dom, by);
    if (next === undefined) return blur(from);
    if (isHTML(next, "iframe")) this.#unmodelled(next);
    if (isHTML(next, "input") && isTextField(next)) select(next, 0, next.value.length);
    next.focus();
  }

  #edit(field: Control): boolean {
    const { key, modifiers, text: typed } = this.#chord;
    const { text, start, end } = contentOf(field);
    const by = directions[key];
    const isOneLine = !text.includes("\n");
    if (modifiers.join() === "Control" && key.toLowerCase() === "a") select(field, 0, text.length);
    else if (typed !== "") return false;
    else if (modifiers.length > 0) {
      if (/^(Arrow.*|Home|End|Backspace|Delete|Insert|[vxyz])$/i.test(key)) this.#unmodelled(field);
    } else if (key === "Backspace" || key === "Delete") deleteText(field, key === "Delete" ? 1 : -1);
    else if (key === "Escape" && field.type === "search" && text !== "") this.#clear(field);
    else if (key === "Home") select(field, text.slice(0, start).lastIndexOf("\n") + 1);
    else if (key === "End") select(field, `${text}\n`.indexOf("\n", end));
    else if (by && /Left|Right/.test(key))
      select(field, start === end ? stepCaret(text, start, by) : by < 0 ? start : end);
    else if (by && field.type === "number") this.#step(field, by < 0 ? 1 : -1);
    else if (by && isOneLine) select(field, by < 0 ? 0 : text.length);
    else if (by) this.#unmodelled(field);
    else return false;
    return true;
  }

  #clear(field: Control): void {
    if (field.hasAttribute("readonly")) return;
    replace(field, 0, contentOf(field).text.length, "");
    fireEvent(field, "input", { bubbles: true, composed: true });
    fireEvent(field, "search", { bubbles: true });
  }

  #step(input: Control, by: 1 | -1): void {
    if (input.getAttribute("step") === "any") return this.#unmodelled(input);
    const before = input.value;
    if (!input.hasAttribute("readonly")) stepValue(input, by);
    const after = input.value;
    if (after === before) return;
    input.value = before;
    if (input.type === "number" && !fireInputEvent(input, "beforeinput", "insertText", after)) return;
    setValue(input, after);
    fireInputAndChange(input);
  }

  #nextRadio(radio: Control, by: 1 | -1): void {
    const group = radioGroupOf(radio).filter((each) => !isDisabledControl(each) && !whyOutOfReach(each));
    const next = group.at((group.indexOf(radio) + by) % group.length);
    if (next === undefined || next === radio) return;
    next.focus();
    this.#click(next);
  }

  #nextOption(list: DomElement, by: 1 | -1): void {
    if (list.hasAttribute("multiple")) return this.#unmodelled(list);
    const options = by < 0 ? optionsOf(list).reverse() : optionsOf(list);
    const next = options.slice(options.findIndex(({ selected }) => selected) + 1).find(isChoosable);
    if (next === undefined) return;
    selectOptions(list, [next]);
    fireInputAndChange(list);
  }

  /** https://html.spec.whatwg.org/multipage/form-control-infrastructure.html#implicit-submission */
  #submitImplicitly(input: Control): void {
    const isEditable = isTextField(input) && !input.hasAttribute("readonly");
    if (isEditable && !fireInputEvent(input, "beforeinput", "insertLineBreak", null)) return;
    if (input.type === "search") this.#scope.queueTask(() => fireEvent(input, "search", { bubbles: true }));
    commit(input);
    const form = formOwnerOf(input);
    if (form === null) return;
    const controls = controlsOf(form);
    const button = controls.find(submitsForm);
    if (button) return this.#click(button);
    const blocking = controls.filter((each) => BLOCKS_SUBMISSION.test(typeOf(each)));
    if (blocking.length === 1 && blocking[0] === input) submitForm(this.#scope, form, null, false);
  }
}
