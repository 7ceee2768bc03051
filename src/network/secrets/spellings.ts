import { unescape as percentDecode } from "node:querystring";
import { safeText } from "../../infra/safe-text.ts";
import { encodeHeader } from "../../scenario/bodies.ts";

const inJson = (text: string): string => JSON.stringify(text).slice(1, -1);
const inForm = (text: string): string => new URLSearchParams({ "": text }).toString().slice(1);
const inComponent = (text: string): string => encodeURIComponent(Buffer.from(text).toString());
const inUrl = (text: string): string => text.replaceAll("\t", "");
/** As the URL parser leaves a query or a path that a page has put together without encoding it. */
const inQuery = (text: string): string =>
  inUrl(text).replace(/[^!-~]+|["#<>']/g, (part) => (part === "'" ? "%27" : inComponent(part)));
const inPath = (text: string): string => inUrl(text).replace(/[^!-~]+|["#<>?^`{}]/g, inComponent);

/** The ways in which pages and reports escape text. Each goes character by character. */
export const escapes: readonly ((text: string) => string)[] = [
  (text) => text,
  encodeHeader,
  safeText,
  inJson,
  (text) => inJson(inJson(text)),
  inForm,
  inQuery,
  inPath,
  inComponent,
  (text) => inComponent(inComponent(text)),
  (text) => inComponent(inJson(text)),
];

/** A value as it is, and as a script that reads it has it: without its quotes and its percent-escapes. */
export function readings(value: string): string[] {
  const bare = value.replace(/^"(.*)"$/s, "$1");
  return [...new Set([value, bare, percentDecode(bare)])];
}

/** What base64 makes of text, wherever in a longer text it begins. The ends depend on its neighbours, and are left out. */
export function inBase64(text: string): string[] {
  return [0, 1, 2].flatMap((shift) => {
    const bytes = Buffer.from(" ".repeat(shift) + text);
    const [start, end] = [Math.ceil((shift * 4) / 3), Math.floor((bytes.length * 4) / 3)];
    return (["base64", "base64url"] as const).map((alphabet) => bytes.toString(alphabet).slice(start, end));
  });
}
