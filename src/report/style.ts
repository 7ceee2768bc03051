const UNSAFE = /[\0-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g;
const NAMED: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** One line that a terminal shows as it is: control and direction characters are spelled out. */
export function safeText(text: string): string {
  return text.replace(
    UNSAFE,
    (char) => NAMED[char] ?? `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** JSON that stays inert when it is printed to a terminal. */
export function safeJson(value: unknown): string {
  return JSON.stringify(value, null, 2).split("\n").map(safeText).join("\n");
}

type Tone = "plain" | "bold" | "dim" | "red" | "green" | "yellow" | "cyan";

/** Each tone makes its text safe, so a report that prints only through a `Style` cannot be injected into. */
export type Style = Readonly<Record<Tone, (text: string) => string>>;

export function createStyle(color: boolean): Style {
  const tone = (code: number) => (text: string) =>
    color ? `\x1b[${code}m${safeText(text)}\x1b[0m` : safeText(text);
  return {
    plain: safeText,
    bold: tone(1),
    dim: tone(2),
    red: tone(31),
    green: tone(32),
    yellow: tone(33),
    cyan: tone(36),
  };
}

export const plainStyle: Style = createStyle(false);
