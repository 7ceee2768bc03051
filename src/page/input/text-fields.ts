import { type Control, onLosingFocus, selectionOf, setSelection, setValue } from "../jsdom/controls.ts";
import { fireEvent } from "../jsdom/events.ts";
import { type DomElement, isHTML } from "../jsdom/nodes.ts";
import { inclusiveAncestors } from "./reach.ts";
import { fireTextInput } from "./text-event.ts";

const TYPED = /^(text|search|url|tel|email|password|number)$/;

/** What a field held before the user first edited it, since its last `change` event. */
const committed = new WeakMap<Control, string>();

/** What a field shows, where that is not its value: a number's `1.` and an address's trailing space. */
const drafts = new WeakMap<Control, { text: string; value: string; caret: number }>();

export function isTextField(element: DomElement): element is Control {
  return isHTML(element, "textarea") || (isHTML(element, "input") && TYPED.test((element as Control).type));
}

/** https://html.spec.whatwg.org/multipage/interaction.html#editing-host */
export function editingHostOf(element: DomElement): DomElement | undefined {
  const host = inclusiveAncestors(element).find((each) => each.hasAttribute("contenteditable"));
  return host?.getAttribute("contenteditable")?.toLowerCase() === "false" ? undefined : host;
}

function fireChange(control: DomElement): void {
  fireEvent(control, "change", { bubbles: true });
}

/** For a control whose every input is final, such as a `<select>`. */
export function fireInputAndChange(control: DomElement): void {
  fireEvent(control, "input", { bubbles: true, composed: true });
  committed.delete(control as Control);
  fireChange(control);
}

/** Fires `change` if the user's edits have left another value. */
export function commit(field: Control): void {
  const before = committed.get(field);
  committed.delete(field);
  if (before !== undefined && before !== field.value) fireChange(field);
}

/** The text that the user sees in a field, and the part of it that is selected. */
export function contentOf(field: Control): { text: string; start: number; end: number } {
  const draft = drafts.get(field);
  if (draft?.value === field.value) return { text: draft.text, start: draft.caret, end: draft.caret };
  const [start, end] = selectionOf(field);
  return { text: field.value, start, end };
}

export function select(field: Control, start: number, end = start): void {
  drafts.delete(field);
  setSelection(field, start, end);
}

export function fireInputEvent(
  target: DomElement,
  type: string,
  inputType: string,
  data: string | null,
): boolean {
  const cancelable = type === "beforeinput";
  return fireEvent(target, type, {
    as: "InputEvent",
    bubbles: true,
    composed: true,
    cancelable,
    inputType,
    data,
  });
}

/** As much of some text as a field takes, in place of its selection. */
function fitted(field: Control, text: string): string {
  const { text: old, start, end } = contentOf(field);
  if (field.type === "number") return text.replace(/[^\d.eE+-]/g, "");
  const lines = isHTML(field, "textarea")
    ? text.replace(/\r\n?/g, "\n")
    : text.replace(/[\r\n]+$/, "").replace(/\r\n?|\n/g, " ");
  const limit = Number.parseInt(field.getAttribute("maxlength") ?? "", 10);
  if (!(limit >= 0)) return lines;
  return lines.slice(0, Math.max(0, limit - old.length + end - start)).replace(/[\ud800-\udbff]$/, "");
}

/** Edits a field as the user, so that `change` follows when it loses focus. */
export function replace(field: Control, start: number, end: number, inserted: string): void {
  const old = contentOf(field).text;
  const [text, caret] = [old.slice(0, start) + inserted + old.slice(end), start + inserted.length];
  if (!committed.has(field)) committed.set(field, field.value);
  onLosingFocus(field, () => commit(field));
  // A number that is still being typed has the value that it had before its point.
  setValue(field, field.type === "number" ? text.replace(/\.$/, "") : text);
  select(field, Math.min(caret, field.value.length));
  if (field.value !== text) drafts.set(field, { text, value: field.value, caret });
}

/** Types text in place of the selection. A line break has no data. */
export function insertText(field: Control, text: string, inputType = "insertText"): void {
  const isBreak = inputType === "insertLineBreak";
  if (!fireInputEvent(field, "beforeinput", inputType, isBreak ? null : text)) return;
  if (!fireTextInput(field, text) || field.hasAttribute("readonly")) return;
  const inserted = fitted(field, text);
  const { start, end } = contentOf(field);
  if (inserted === "" && start === end) return;
  replace(field, start, end, inserted);
  // Chromium has an event for each line and for each line break.
  for (const part of inserted.match(/\n|[^\n]+/g) ?? [""])
    fireInputEvent(field, "input", inputType, part === "\n" ? null : part);
}

/** It takes 10 ms to make. */
let graphemes: Intl.Segmenter | undefined;

/** The place one character before or after another. */
export function stepCaret(text: string, from: number, by: 1 | -1): number {
  graphemes ??= new Intl.Segmenter("en");
  const found = graphemes.segment(text).containing(by < 0 ? from - 1 : from);
  return found === undefined ? from : found.index + (by < 0 ? 0 : found.segment.length);
}

/** Deletes the selection, or the character on one side of the caret. */
export function deleteText(field: Control, by: 1 | -1): void {
  const inputType = by < 0 ? "deleteContentBackward" : "deleteContentForward";
  if (field.hasAttribute("readonly") || !fireInputEvent(field, "beforeinput", inputType, null)) return;
  const { text, start, end } = contentOf(field);
  const other = start === end ? stepCaret(text, start, by) : end;
  if (other === start) return;
  replace(field, Math.min(start, other), Math.max(start, other), "");
  fireInputEvent(field, "input", inputType, null);
}
