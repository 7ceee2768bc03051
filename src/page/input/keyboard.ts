import { type Chord, isModifier, type Key, type Modifier, namedKey } from "../../scenario/keys.ts";
import { requestCloseOfTopLayer } from "../elements/dialog.ts";
import { fireEvent } from "../jsdom/events.ts";
import type { DomElement } from "../jsdom/nodes.ts";
import { PaintTiming } from "../window/paint-timing.ts";
import { notifyActivation } from "../window/pointer.ts";
import type { WindowScope } from "../window/window-scope.ts";
import { keyTargetOf } from "./focus.ts";
import { KeyActions } from "./key-actions.ts";

function stateOf(held: readonly string[]): object {
  return {
    altKey: held.includes("Alt"),
    ctrlKey: held.includes("Control"),
    metaKey: held.includes("Meta"),
    shiftKey: held.includes("Shift"),
  };
}

/** Gives the element that the event went to, unless it was canceled. */
function fire(
  scope: WindowScope,
  type: string,
  { key, code, keyCode }: Key,
  held: readonly string[],
): DomElement | null {
  const target = scope.isGone ? null : keyTargetOf(scope.dom);
  const goesOn =
    target !== null &&
    fireEvent(target, type, {
      as: "KeyboardEvent",
      bubbles: true,
      cancelable: true,
      composed: true,
      view: scope.global,
      key,
      code,
      keyCode,
      which: keyCode,
      charCode: type === "keypress" ? keyCode : 0,
      location: Number(isModifier(key)),
      ...stateOf(held),
    });
  return goesOn && !scope.isGone ? target : null;
}

/** Presses and releases a key, with its modifiers. */
export function pressKey(scope: WindowScope, chord: Chord): void {
  const { modifiers, key, text } = chord;
  const actions = new KeyActions(scope, chord, stateOf(modifiers));
  const upTo = (count: number): Modifier[] => modifiers.slice(0, count);
  for (const [index, name] of modifiers.entries()) fire(scope, "keydown", namedKey(name), upTo(index + 1));
  if (key !== "Escape" && !isModifier(key)) notifyActivation(scope);
  const focused = keyTargetOf(scope.dom);
  if (focused) PaintTiming.of(scope).noteInput("keydown", focused);
  const downed = fire(scope, "keydown", chord, [...modifiers, key]);
  const isUsedUp = !downed || actions.down(downed);
  if (downed && key === "Escape") requestCloseOfTopLayer(scope);
  if (!isUsedUp && text !== "") {
    const pressed = fire(scope, "keypress", { ...chord, keyCode: text.codePointAt(0) ?? 0 }, modifiers);
    if (pressed) actions.press(pressed);
  }
  const released = fire(scope, "keyup", chord, modifiers);
  if (released && released === downed) actions.up(released);
  for (const [index, name] of [...modifiers.entries()].reverse())
    fire(scope, "keyup", namedKey(name), upTo(index));
}
