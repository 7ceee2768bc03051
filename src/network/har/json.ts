import { BadInput, quote } from "../../scenario/bad-input.ts";
import type { SourceText } from "../../scenario/load/source-text.ts";
import { MOST_VALUES } from "./archive.ts";

/** V8 gives a position, or else the token and up to ten characters on each side of it. */
function offsetOfFault(text: string, message: string): number {
  const [, token = "", isCut, around] =
    /^Unexpected token '(.+?)', (\.\.\.)?"(.*)"(\.\.\.)? is not valid JSON$/s.exec(message) ?? [];
  if (around !== undefined) return text.indexOf(around) + (isCut ? 10 : around.indexOf(token));
  return message.includes("end of JSON") ? text.length : Number(/position (\d+)/.exec(message)?.[1] ?? 0);
}

/** Counts the brackets and commas outside strings, but not far past `most`. */
function countValues(json: string, most: number): number {
  let [count, isInString] = [0, false];
  for (let at = 0; at < json.length && count <= most; at++) {
    const char = json[at];
    if (char === "\\") at++;
    else if (char === '"') isInString = !isInString;
    else if (!isInString && (char === "," || char === "[" || char === "{")) count++;
  }
  return count;
}

/** The line that an error shows may hold a header's or a cookie's value. */
function withoutValues(line: string): string {
  return line.replace(/(?<="value" ?: ?")[^"]*((?<=\\)"[^"]*){0,100}/g, (value) => "*".repeat(value.length));
}

/** Throws `BadInput`, with the place of the fault. */
export function parseJson(source: SourceText): unknown {
  if (source.text.trim() === "") throw new BadInput(`${quote(source.file)} is empty`);
  if (countValues(source.text, MOST_VALUES) > MOST_VALUES)
    throw new BadInput(`${quote(source.file)} is past the limit of ${MOST_VALUES} JSON values`);
  try {
    return JSON.parse(source.text);
  } catch (error) {
    const { message } = error as Error;
    const offset = offsetOfFault(source.text, message);
    const cause =
      offset >= source.text.length
        ? "it stops short"
        : message.replace(/( in JSON| at position|, (\.\.\.)?").*/s, "");
    const place = source.place(Math.min(offset, source.text.trimEnd().length));
    throw new BadInput(`this is not valid JSON: ${cause}`, { ...place, text: withoutValues(place.text) });
  }
}
