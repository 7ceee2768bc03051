import { isUtf8 } from "node:buffer";
import { type Bytes, letters, utf8Encode } from "../infra/bytes.ts";
import { getOrCreate } from "../infra/lists.ts";
import type { Body, HeaderMap } from "./types.ts";

/** The latest large bodies, so that one that is sent many times takes up its memory once. */
const encoded = new Map<Body, Bytes>();

function encode(body: Body): Bytes {
  if (typeof body === "string") return utf8Encode(body);
  return "bytes" in body ? letters(body.bytes) : Buffer.from(body.base64, "base64");
}

export function bytesOf(body: Body): Bytes {
  if (typeof body === "string" ? body.length < 16_384 : "bytes" in body) return encode(body);
  if (encoded.size >= 32 && !encoded.has(body)) encoded.clear();
  return getOrCreate(encoded, body, () => encode(body));
}

/** One name and value for each header line. */
export function headerLines(headers: HeaderMap = {}): [string, string][] {
  const lines: [string, string][] = [];
  for (const name of Object.keys(headers)) {
    const values = headers[name] ?? [];
    if (typeof values === "string") lines.push([name, values]);
    else for (const value of values) lines.push([name, value]);
  }
  return lines;
}

const NOT_ASCII = /[^\0-\x7f]/;

/** A header value as the bytes that a server sends for it. */
export function encodeHeader(text: string): string {
  return NOT_ASCII.test(text) ? Buffer.from(text).toString("latin1") : text;
}

/** A header value as a person reads it: as UTF-8 where it is that, and otherwise byte by byte. */
export function decodeHeader<Value extends string | null>(value: Value): Value | string {
  if (value === null || !NOT_ASCII.test(value)) return value;
  const bytes = Buffer.from(value, "latin1");
  return isUtf8(bytes) ? bytes.toString() : value;
}
