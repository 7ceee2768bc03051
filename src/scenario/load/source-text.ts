import { isUtf8 } from "node:buffer";
import { legacyHookDecode } from "@exodus/bytes/encoding-lite.js";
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

/**
 * Decodes a file by its byte-order mark. YAML allows UTF-16 without one, which the zero byte of its first character
 * gives away. Other encodings cannot be told apart, so they are refused.
 */
export function decodeSource(file: string, bytes: Uint8Array): SourceText {
  const unmarked = ["utf-16be", "utf-16le"][bytes.subarray(0, 2).indexOf(0)] ?? "utf-8";
  const source = new SourceText(file, legacyHookDecode(bytes, unmarked));
  const bad = source.text.search(unmarked === "utf-8" && isUtf8(bytes) ? /\0/ : /[\0\uFFFD]/);
  if (bad >= 0)
    throw new BadInput("this is not UTF-8 or UTF-16 text; save the file as UTF-8", source.place(bad));
  return source;
}
