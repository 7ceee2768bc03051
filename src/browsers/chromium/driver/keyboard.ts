import type { Protocol } from "puppeteer-core";
import {
  type Chord,
  isModifier,
  type Key,
  modifierNames,
  namedKey,
  parseChord,
} from "../../../scenario/keys.ts";
import type { Step } from "../../../scenario/types.ts";
import { enterInput } from "../../driving/page-steps.ts";
import type { Facts } from "../../observation.ts";
import { point } from "./pointer.ts";
import type { Realm } from "./realms.ts";
import type { BrowserView } from "./view.ts";

type KeyEvent = Protocol.Input.DispatchKeyEventRequest;

function keyEvent(type: KeyEvent["type"], { key, code, keyCode }: Key, held: readonly string[]): KeyEvent {
  const modifiers = modifierNames.reduce((bits, name, bit) => bits + (held.includes(name) ? 2 ** bit : 0), 0);
  return { type, key, code, windowsVirtualKeyCode: keyCode, modifiers, location: Number(isModifier(key)) };
}

async function press({ page }: Realm, written: string): Promise<void> {
  const chord = parseChord(written) as Chord;
  const { modifiers, text, key } = chord;
  const events = [
    ...modifiers.map((name, index) => keyEvent("rawKeyDown", namedKey(name), modifiers.slice(0, index + 1))),
    { ...keyEvent(text ? "keyDown" : "rawKeyDown", chord, [...modifiers, key]), text },
    keyEvent("keyUp", chord, modifiers),
    ...modifiers.map((name, index) => keyEvent("keyUp", namedKey(name), modifiers.slice(0, index))).reverse(),
  ];
  await page.use((session) =>
    Promise.allSettled(events.map((event) => session.send("Input.dispatchKeyEvent", event))),
  );
}

export function input(view: BrowserView, step: Step<"fill" | "select" | "check" | "key">): Promise<Facts> {
  const realm = view.realm(step.in);
  return enterInput(view, step, {
    press: (chord) => press(realm, chord),
    type: (text) => realm.page.use((session) => session.send("Input.insertText", { text })),
    click: (selector) => point(view, { verb: "click", selector, in: step.in }),
  });
}
