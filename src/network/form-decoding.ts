import { percentDecode } from "../infra/data-url.ts";
import { parameterOf, parseMimeType } from "../infra/mime.ts";

export type FormField = [name: string, value: string | { bytes: Uint8Array; filename: string; type: string }];

function decodeKeepingBom(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString("utf8");
}

function decodePart(part: string): FormField | null {
  const [, head = "", content] = /^[ \t]*\r\n(.*?)\r\n\r\n(.*)$/s.exec(part) ?? [];
  const headers = decodeKeepingBom(Buffer.from(head, "latin1"));
  const disposition = /^content-disposition:[ \t]*form-data[ \t]*(;.*)$/im.exec(headers)?.[1] ?? "";
  const parameter = (name: string) => {
    const [, quoted, bare] =
      new RegExp(`;[ \\t]*${name}=(?:"([^"]*)"|([^;\\s]+))`, "i").exec(disposition) ?? [];
    return (quoted ?? bare)?.replace(/%0A|%0D|%22/g, decodeURIComponent);
  };
  const [name, filename] = [parameter("name"), parameter("filename")];
  if (name === undefined || content === undefined) return null;
  const bytes = new Uint8Array(Buffer.from(content, "latin1"));
  const type = /^content-type:[ \t]*(.*?)[ \t]*$/im.exec(headers)?.[1] ?? "text/plain";
  return [name, filename === undefined ? decodeKeepingBom(bytes) : { bytes, filename, type }];
}

/** https://url.spec.whatwg.org/#concept-urlencoded-parser */
export function decodeUrlencoded(bytes: Uint8Array): [string, string][] {
  const decode = (text = "") => decodeKeepingBom(percentDecode(text.replaceAll("+", " ")));
  const pairs = decodeKeepingBom(bytes)
    .split("&")
    .filter(Boolean)
    .map((pair) => pair.split(/=(.*)/s));
  return pairs.map(([name, value]) => [decode(name), decode(value)]);
}

/** The entries, or a sentence that says what is malformed. https://www.rfc-editor.org/rfc/rfc7578#section-4 */
export function decodeMultipart(bytes: Uint8Array, boundary: string): FormField[] | string {
  const [, ...parts] = `\r\n${Buffer.from(bytes).toString("latin1")}`.split(`\r\n--${boundary}`);
  if (!/^--[ \t]*(\r\n|$)/.test(parts.pop() ?? "")) return "The form data has no closing boundary.";
  const entries = parts.map((part) => decodePart(part));
  return entries.every((entry) => entry !== null) ? entries : "A part of the form data is malformed.";
}

/** The fields of a body of some `Content-Type`, or a sentence that says why it has none. */
export function decodeForm(bytes: Uint8Array, contentType: string | null): FormField[] | string {
  const type = parseMimeType(contentType ?? "");
  if (type?.essence === "multipart/form-data")
    return decodeMultipart(bytes, parameterOf(type, "boundary") ?? "");
  // A beacon's string is sent as plain text, whatever it holds.
  if (type === null || /^(application\/x-www-form-urlencoded|text\/plain)$/.test(type.essence))
    return decodeUrlencoded(bytes);
  return `The body's type is ${type.essence}, which is not that of a form.`;
}
