import { safeText } from "../infra/safe-text.ts";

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
