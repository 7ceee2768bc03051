import { BadInput, type Place } from "../bad-input.ts";

/** A file's text, which can tell the line and column of an offset. */
export class SourceText {
  readonly file: string;
  readonly text: string;
  #lineStarts: number[] | undefined;

  constructor(file: string, text: string) {
    this.file = file;
    this.text = text.replace(/^\uFEFF+/, "").replace(/\r\n?/g, "\n");
  }

  place(start: number, end: number = start + 1): Place {
    this.#lineStarts ??= [0, ...Array.from(this.text.matchAll(/\n/g), ({ index }) => index + 1)];
    const starts = this.#lineStarts;
    let line = 0;
    for (let stride = 2 ** Math.floor(Math.log2(starts.length)); stride >= 1; stride /= 2) {
      if ((starts[line + stride] ?? Infinity) <= start) line += stride;
    }
    const lineStart = starts[line] ?? 0;
    const lineEnd = (starts[line + 1] ?? this.text.length + 1) - 1;
    return {
      file: this.file,
      line: line + 1,
      column: start - lineStart + 1,
      length: Math.max(1, Math.min(end, lineEnd) - start),
      text: this.text.slice(lineStart, lineEnd),
    };
  }
}

/** YAML's own rule: a byte-order mark, or else where the zero byte of the first character lies. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  return (first === 0xfe && second === 0xff) || first === 0 ? "utf-16be" : "utf-8";
}

/** Decodes a file as UTF-8 or UTF-16. Other encodings cannot be told apart, so they are refused. */
export function decodeSource(file: string, bytes: Uint8Array): SourceText {
  const encoding = encodingOf(bytes);
  const source = new SourceText(file, new TextDecoder(encoding).decode(bytes));
  let bad = source.text.indexOf("\0");
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    bad = source.text.indexOf("\uFFFD");
  }
  if (bad >= 0)
    throw new BadInput("this is not UTF-8 or UTF-16 text; save the file as UTF-8", source.place(bad));
  return source;
}
