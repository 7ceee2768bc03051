/** The second line of each report, by which a later run knows that it may replace the file. */
export const SIGNATURE = "<!-- Written by uasim, which may replace this file. -->";

/** Halves of surrogate pairs, and whatever else XML 1.0 has no way to hold. */
const UNWRITABLE = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** Text for an element or a quoted attribute, in HTML or XML. */
export function escapeMarkup(text: string): string {
  return text.replace(UNWRITABLE, "\ufffd").replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}
