/** Edits to a script's text that keep its lines, and its columns too unless a replacement is the longer. */

export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** The hidden global that `import()` calls go to. Like our other hidden names, it is a letter that no script uses. */
export const IMPORT_HOOK = "\u1d7c";

/** White space in the shape of some text, less the room that its first line gives up. */
function blanks(text: string, taken: number): string {
  return text.replace(/./g, " ").replace(/^ */, (spaces) => spaces.slice(taken));
}

/** `onEdit` is told where each edit starts in the result, and how long it is there. */
export function applyEdits<Kind extends Edit>(
  source: string,
  edits: readonly Kind[],
  onEdit?: (edit: Kind, start: number, length: number) => void,
): string {
  let [result, position] = ["", 0];
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    const { start, end, text } = edit;
    const written = text + blanks(source.slice(start, end), text.length);
    result += source.slice(position, start);
    onEdit?.(edit, result.length, written.length);
    result += written;
    position = end;
  }
  return result + source.slice(position);
}

/** Points the `import()` call at `start` to the hook. `referrer` is the number that names its script. */
export function importCall(start: number, referrer: number): Edit {
  return { start, end: start + "import".length, text: `${IMPORT_HOOK}(${referrer})` };
}
