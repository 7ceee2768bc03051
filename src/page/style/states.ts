import type { DomDocument, DomElement } from "../jsdom/nodes.ts";
import { noteStateChange } from "../jsdom/trees.ts";

/** The states of elements that jsdom does not keep, each named as its pseudo-class is. */
export type ElementState = "modal" | "popover-open";

const states: Record<ElementState, WeakSet<DomElement>> = {
  modal: new WeakSet(),
  "popover-open": new WeakSet(),
};
const hovered = new WeakMap<DomDocument, DomElement>();

export function hasState(element: DomElement, state: ElementState): boolean {
  return states[state].has(element);
}

export function setState(element: DomElement, state: ElementState, isOn: boolean): void {
  states[state][isOn ? "add" : "delete"](element);
  noteStateChange(element);
}

export function hoveredElement(document: DomDocument): DomElement | null {
  return hovered.get(document) ?? null;
}

export function noteHover(element: DomElement): void {
  hovered.set(element.ownerDocument, element);
  noteStateChange(element);
}
