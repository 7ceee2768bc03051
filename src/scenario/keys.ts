import { quote } from "./bad-input.ts";
import { suggest } from "./suggest.ts";

/** A key of a US keyboard, with the values that its events have. */
export interface Key {
  readonly key: string;
  readonly code: string;
  readonly keyCode: number;
}

export const modifierNames = ["Alt", "Control", "Meta", "Shift"] as const;
export type Modifier = (typeof modifierNames)[number];

/** One key, pressed while some modifiers are held. */
export interface Chord extends Key {
  readonly modifiers: readonly Modifier[];
  /** What it types, if anything. */
  readonly text: string;
}

const keyCodes: Record<string, number> = {
  Backspace: 8,
  Tab: 9,
  Enter: 13,
  Shift: 16,
  Control: 17,
  Alt: 18,
  Escape: 27,
  PageUp: 33,
  PageDown: 34,
  End: 35,
  Home: 36,
  ArrowLeft: 37,
  ArrowUp: 38,
  ArrowRight: 39,
  ArrowDown: 40,
  Insert: 45,
  Delete: 46,
  Meta: 91,
  ...Object.fromEntries(Array.from({ length: 12 }, (_, index) => [`F${index + 1}`, 112 + index])),
};

/** What each key types without Shift and with it. */
const typingKeys: (readonly [plain: string, shifted: string, code: string, keyCode: number])[] = [
  [" ", " ", "Space", 32],
  ...Array.from(")!@#$%^&*(", (sign, digit) => [String(digit), sign, `Digit${digit}`, 48 + digit] as const),
  ...Array.from(
    "ABCDEFGHIJKLMNOPQRSTUVWXYZ",
    (letter, index) => [letter.toLowerCase(), letter, `Key${letter}`, 65 + index] as const,
  ),
  [";", ":", "Semicolon", 186],
  ["=", "+", "Equal", 187],
  [",", "<", "Comma", 188],
  ["-", "_", "Minus", 189],
  [".", ">", "Period", 190],
  ["/", "?", "Slash", 191],
  ["`", "~", "Backquote", 192],
  ["[", "{", "BracketLeft", 219],
  ["\\", "|", "Backslash", 220],
  ["]", "}", "BracketRight", 221],
  ["'", '"', "Quote", 222],
];

export function isModifier(name: string): name is Modifier {
  return modifierNames.includes(name as Modifier);
}

export function namedKey(key: string): Key {
  return { key, code: isModifier(key) ? `${key}Left` : key, keyCode: keyCodes[key] ?? 0 };
}

function typingKey(name: string, isShifted: boolean): Key | undefined {
  const found = typingKeys.find((entry) => entry.includes(name));
  if (!found)
    return Array.from(name).length === 1 && name > " " ? { key: name, code: "", keyCode: 0 } : undefined;
  const [plain, shifted, code, keyCode] = found;
  return { key: isShifted || name === shifted ? shifted : plain, code, keyCode };
}

/** Reads such as `Enter`, `a` or `Control+Shift+K`. Text is what is wrong with it. */
export function parseChord(written: string): Chord | string {
  const modifiers = written.split(/\+(?=.)/s);
  const name = modifiers.pop() ?? "";
  const stranger = modifiers.find((each) => !isModifier(each));
  if (stranger !== undefined)
    return `${quote(stranger)} is not a modifier; they are ${modifierNames.join(", ")}`;
  const isNamed = Object.hasOwn(keyCodes, name);
  const key = isNamed ? namedKey(name) : typingKey(name, modifiers.includes("Shift"));
  if (!key) {
    const hint = suggest(name, [...Object.keys(keyCodes), "Space"]).replace(/^(?!; did).*/s, "");
    return `${quote(name)} is not a key${hint || '; write one character, or a name such as Enter. "fill" enters text'}`;
  }
  const isShortcut = modifiers.some((each) => each !== "Shift");
  const text = isShortcut ? "" : isNamed ? (name === "Enter" ? "\r" : "") : key.key;
  return { ...key, modifiers: modifiers as Modifier[], text };
}
