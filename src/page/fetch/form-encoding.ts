import { createMultibyteEncoder } from "@exodus/bytes/multi-byte.js";
import { createSinglebyteEncoder } from "@exodus/bytes/single-byte.js";
import { type Bytes, concatBytes, utf8Encode } from "../../infra/bytes.ts";
import { randomOf } from "../api/random.ts";
import type { Scope } from "../scope.ts";
import type { Entry } from "./form-data.ts";

export interface EncodedBody {
  bytes: Bytes;
  type: string | null;
}

type Encode = (text: string) => Uint8Array;

/** Encodes as forms do: a character that the encoding lacks becomes a numeric reference. */
export function encoderFor(encoding: string): Encode {
  if (/^(UTF-|replacement)/.test(encoding)) return utf8Encode;
  const multibyte = /^(big5|euc-|gb|iso-2022|shift_jis)/i.test(encoding);
  const encode = (multibyte ? createMultibyteEncoder : createSinglebyteEncoder)(encoding.toLowerCase());
  const orReference = (character: string) => {
    try {
      return (encode(character), character);
    } catch {
      return `&#${character.codePointAt(0)};`;
    }
  };
  return (text) => encode(text.replace(/[^\0-\x7f]/gu, orReference));
}

function crlf(text: string): string {
  return text.replace(/\r\n?|\n/g, "\r\n");
}

function textPairs(entries: Entry[]): string[][] {
  return entries.map(([name, value]) => [crlf(name), crlf(typeof value === "string" ? value : value.name)]);
}

/** https://url.spec.whatwg.org/#concept-urlencoded-serializer */
export function encodeUrlencoded(entries: Entry[], encode: Encode): string {
  const percent = (byte: string) =>
    byte === " " ? "+" : `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;
  const escape = (text: string) =>
    Buffer.from(encode(text))
      .toString("latin1")
      .replace(/[^\w*.-]/g, percent);
  return textPairs(entries)
    .map((pair) => pair.map(escape).join("="))
    .join("&");
}

/** https://html.spec.whatwg.org/multipage/form-control-infrastructure.html#text/plain-encoding-algorithm */
export function encodePlainText(entries: Entry[], encode: Encode): EncodedBody {
  return {
    bytes: encode(
      textPairs(entries)
        .map((pair) => `${pair.join("=")}\r\n`)
        .join(""),
    ),
    type: "text/plain",
  };
}

/** https://html.spec.whatwg.org/multipage/form-control-infrastructure.html#multipart/form-data-encoding-algorithm */
export function encodeMultipart(
  scope: Scope,
  entries: Entry[],
  encode: Encode = utf8Encode,
): EncodedBody & { boundary: string } {
  // As long as browsers', since its length counts against quotas.
  const boundary = `----uasim-FormBoundary${randomOf(scope).hex(16)}`;
  const quote = (text: string) => `"${text.replace(/[\r\n"]/g, encodeURIComponent)}"`;
  const parts = entries.flatMap(([name, value]) => {
    const head = `--${boundary}\r\nContent-Disposition: form-data; name=${quote(crlf(name))}`;
    if (typeof value === "string") return [encode(`${head}\r\n\r\n${crlf(value)}\r\n`)];
    const type = value.type || "application/octet-stream";
    return [
      encode(`${head}; filename=${quote(value.name)}\r\nContent-Type: ${type}\r\n\r\n`),
      value.content,
      encode("\r\n"),
    ];
  });
  return {
    bytes: concatBytes([...parts, encode(`--${boundary}--\r\n`)]),
    type: `multipart/form-data; boundary=${boundary}`,
    boundary,
  };
}
