/// <reference lib="dom" />
// These functions run in a real browser, from their source text, so each uses nothing outside itself.

interface Preparing {
  verb: string;
  selector: string;
  value?: string | string[] | undefined;
  checked?: boolean | undefined;
}

export type Prepared = "failed" | "done" | "ready";

function isInReach(element: Element): boolean {
  const isShown = element.localName === "area" || element.checkVisibility({ visibilityProperty: true });
  const isCovered = document.querySelector("dialog:modal") && !element.closest("dialog:modal");
  return (
    (isShown || getComputedStyle(element).display === "contents") && !isCovered && !element.closest("[inert]")
  );
}

function takesPointer(
  element: Element | null,
  verb: string,
  isInReach: (element: Element) => boolean,
): Element | null {
  if (!element || !isInReach(element) || getComputedStyle(element).pointerEvents === "none") return null;
  return verb !== "hover" && element.closest(":disabled:not(fieldset)") ? null : element;
}

/** Does what comes before a step's real input. It is "ready" if that is still to come. */
function prepareInput(step: Preparing, isInReach: (element: Element) => boolean): Prepared {
  function pick(control: HTMLElement, change: () => boolean, state: () => string): "done" | "failed" {
    const before = state();
    control.focus();
    if (!change()) return "failed";
    if (state() === before) return "done";
    control.dispatchEvent(new Event("input", { bubbles: true, composed: true }));
    control.dispatchEvent(new Event("change", { bubbles: true }));
    return "done";
  }

  function choose(list: HTMLSelectElement, values: string[]): "done" | "failed" {
    const options = [...list.options];
    const chosen = values.map(
      (text) => options.find(({ value }) => value === text) ?? options.find(({ label }) => label === text),
    );
    const isOpen = (option?: HTMLOptionElement) => option?.matches(":enabled:not([hidden])");
    if (!chosen.every(isOpen) || (!list.multiple && chosen.length !== 1)) return "failed";
    const change = () => {
      list.selectedIndex = -1;
      return chosen.every((option) => option && (option.selected = true));
    };
    return pick(list, change, () => options.map(({ selected }) => selected).join());
  }

  const match = document.querySelector<HTMLElement>(step.selector);
  const control = ((match instanceof HTMLLabelElement && match.control) || match) as HTMLInputElement | null;
  if (!control) return "failed";
  const { verb, value, checked = true } = step;
  if (verb === "check") {
    const state = /^(checkbox|radio)$/.test(control.type) ? String(control.checked) : control.ariaChecked;
    if (state !== null && (state === "true") === checked) return "done";
    return state === null || (control.type === "radio" && !checked) ? "failed" : "ready";
  }
  if (!isInReach(control) || control.matches(":disabled")) return "failed";
  if (verb === "select")
    return control instanceof HTMLSelectElement ? choose(control, [value ?? []].flat()) : "failed";
  if (verb === "fill" && /^(date|month|week|time|color|range)/.test(control.type) && !control.readOnly) {
    const change = () =>
      Object.assign(control, { value }).value ===
      (control.type === "color" ? String(value).toLowerCase() : value);
    return pick(control, change, () => control.value);
  }
  if (
    verb === "fill" &&
    (!control.matches(":read-write") || (control.type === "number" && Number.isNaN(Number(value))))
  )
    return "failed";
  control.focus();
  if (verb === "key") return control.matches(":focus, body") ? "ready" : "failed";
  if (control.isContentEditable) getSelection()?.selectAllChildren(control);
  else control.select();
  return "ready";
}

/** An expression for the element that another gives, or for null if a user's pointer could not act on it. */
export function pointerCall(element: string, verb: string): string {
  return `(${String(takesPointer)})(${element}, ${JSON.stringify(verb)}, ${String(isInReach)})`;
}

export function prepareCall(step: Preparing): string {
  return `(${String(prepareInput)})(${JSON.stringify(step)}, ${String(isInReach)})`;
}
