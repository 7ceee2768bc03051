import type { Input } from "webdriver-bidi-protocol";
import { type Chord, parseChord } from "../../../scenario/keys.ts";
import type { Step } from "../../../scenario/types.ts";
import { enterInput } from "../../driving/page-steps.ts";
import { ignore } from "../../driving/waiting.ts";
import { pointerCall } from "../../input-script.ts";
import { type Facts, NotObservable } from "../../observation.ts";
import { pageCall } from "../../page-script.ts";
import type { FirefoxView, Realm } from "./view.ts";

/** WebDriver's characters for keys, from U+E003 on. https://w3c.github.io/webdriver/#keyboard-actions */
const NAMED_KEYS =
  "Backspace Tab Clear Enter - Shift Control Alt Pause Escape - PageUp PageDown End Home ArrowLeft ArrowUp ArrowRight ArrowDown Insert Delete".split(
    " ",
  );

function characterOf(key: string): string {
  if (/^.$/u.test(key)) return key;
  if (key === "Meta") return "\uE03D";
  if (!NAMED_KEYS.includes(key)) throw new NotObservable(`Firefox is not sent the key ${key}`);
  return String.fromCharCode(0xe003 + NAMED_KEYS.indexOf(key));
}

/** The input may end its own document before that has answered. */
async function perform(view: FirefoxView, { context }: Realm, source: Input.SourceActions): Promise<void> {
  await view.connection.send("input.performActions", { context, actions: [source] }).catch((error: Error) => {
    if (!/no such frame|destroyed|discarded/.test(error.message)) throw error;
  });
}

function pressKeys(view: FirefoxView, realm: Realm, chords: string[][]): Promise<void> {
  const actions = chords.flatMap((keys) => [
    ...keys.map((value) => ({ type: "keyDown" as const, value })),
    ...keys.toReversed().map((value) => ({ type: "keyUp" as const, value })),
  ]);
  return perform(view, realm, { type: "key", id: "keyboard", actions });
}

export async function point(
  view: FirefoxView,
  { verb, selector, in: name }: Step<"click" | "hover" | "press">,
): Promise<Facts> {
  const realm = (name === undefined && view.ownerOf(selector)) || view.realm(name);
  const found = await view.evaluate(realm, pointerCall(pageCall("pointAt", { selector }), verb));
  const sharedId = found.type === "success" && found.result.type === "node" && found.result.sharedId;
  if (!sharedId) return { failed: true };
  const gestures: Input.PointerSourceAction[] = [
    { type: "pointerMove", x: 0, y: 0, origin: { type: "element", element: { sharedId } } },
    { type: "pointerDown", button: 0 },
    { type: "pointerUp", button: 0 },
  ];
  // A button that an earlier step has left down is let go in a corner, so that it clicks nothing.
  if (view.pressed?.context === realm.context) {
    const away: Input.PointerSourceAction[] = [
      { type: "pointerMove", x: 0, y: 0 },
      { type: "pointerUp", button: 0 },
    ];
    await perform(view, realm, { type: "pointer", id: "mouse", actions: away }).catch(ignore);
  }
  view.pressed = verb === "press" ? realm : null;
  const actions = gestures.slice(0, { hover: 1, press: 2, click: 3 }[verb]);
  await perform(view, realm, { type: "pointer", id: "mouse", actions });
  return {};
}

export function input(view: FirefoxView, step: Step<"fill" | "select" | "check" | "key">): Promise<Facts> {
  const realm = view.realm(step.in);
  return enterInput(view, step, {
    press(written) {
      const { modifiers, key } = parseChord(written) as Chord;
      return pressKeys(view, realm, [[...modifiers, key].map(characterOf)]);
    },
    // BiDi has no way to insert text but by keys, which would fire more events than `fill` does.
    type: (text) => view.run(realm, `document.execCommand("insertText", false, ${JSON.stringify(text)})`),
    click: (selector) => point(view, { verb: "click", selector, in: step.in }),
  });
}
