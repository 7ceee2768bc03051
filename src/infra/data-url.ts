import percentEncoding from "whatwg-url/lib/percent-encoding.js";
import { trimAsciiWhitespace } from "./http-syntax.ts";
import { parseMimeType } from "./mime.ts";
import type { Url } from "./url.ts";

export interface DataUrlContent {
  readonly mimeType: string;
  readonly body: Uint8Array;
}

export function percentDecode(text: string): Uint8Array {
  return percentEncoding.percentDecodeString(text);
}

function forgivingBase64Decode(bytes: Uint8Array): Uint8Array | null {
  try {
    const text = atob(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
    return Uint8Array.from(text, (character) => character.charCodeAt(0));
  } catch {
    return null;
  }
}

/** https://fetch.spec.whatwg.org/#data-url-processor */
export function processDataUrl(url: Url): DataUrlContent | null {
  const input = url.hrefWithoutFragment.slice("data:".length);
  const comma = input.indexOf(",");
  if (comma < 0) return null;
  const label = trimAsciiWhitespace(input.slice(0, comma));
  const type = label.replace(/; *base64$/i, "");
  const decoded = percentDecode(input.slice(comma + 1));
  const body = type === label ? decoded : forgivingBase64Decode(decoded);
  if (body === null) return null;
  const mimeType = parseMimeType(type.startsWith(";") ? `text/plain${type}` : type);
  return { mimeType: mimeType?.serialized ?? "text/plain;charset=US-ASCII", body };
}
