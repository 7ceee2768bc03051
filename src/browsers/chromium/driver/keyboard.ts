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
import { type Prepared, prepareCall } from "../../input-script.ts";
import type { Facts } from "../../observation.ts";
import { point } from "./pointer.ts";
import { evaluate, type Realm } from "./realms.ts";
import { ignore } from "./targets.ts";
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

/** Text and keys are real input. A choice from a menu that the browser draws is made by script, with the same events. */
export async function input(
  view: BrowserView,
  step: Step<"fill" | "select" | "check" | "key">,
): Promise<Facts> {
  const realm = view.realm(step.in);
  const selector = step.verb === "key" ? step.target : step.selector;
  if (step.verb === "key" && step.value === undefined) return press(realm, selector).then(() => ({}));
  const expression = prepareCall({ ...step, selector });
  const prepare = async (): Promise<Prepared | undefined> =>
    (await realm.target.use((session) => evaluate(realm, session, { expression }))).result.value;
  const state = await prepare();
  if (state !== "ready") return state === "done" ? {} : { failed: true };
  if (step.verb === "check") {
    const facts = await point(view, { ...step, verb: "click" });
    return facts.failed || (await prepare().catch(ignore)) === "ready" ? { failed: true } : {};
  }
  if (step.verb === "key" || step.value === "") await press(realm, String(step.value || "Delete"));
  else await realm.page.use((session) => session.send("Input.insertText", { text: String(step.value) }));
  return {};
}
