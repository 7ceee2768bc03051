import type { Agent } from "../../agent/agent.ts";
import { type Header, type HeaderList, headerKey } from "../../infra/header-list.ts";
import { isToken } from "../../infra/http-syntax.ts";
import { type MimeType, parseMimeType, withCharset } from "../../infra/mime.ts";

/** The headers whose grammar has one value. Any other header that is extracted is a list of tokens. */
const singleValues: ReadonlyMap<string, RegExp> = new Map([
  ["access-control-max-age", /^\d+$/],
  // The URL parser is the judge of this one.
  ["location", /^/],
]);

extractHeaderValues.spec = "https://fetch.spec.whatwg.org/#extract-header-values";
export function extractHeaderValues(ua: Agent, { key, value }: Header): string[] | "failure" {
  const grammar = singleValues.get(key);
  const values = grammar ? [value] : ua.getDecodeAndSplitValue(value).filter((member) => member !== "");
  if (!(grammar ? grammar.test(value) : values.every(isToken))) return "failure"; // 1
  return values; // 2
}

extractHeaderListValues.spec = "https://fetch.spec.whatwg.org/#extract-header-list-values";
export function extractHeaderListValues(
  ua: Agent,
  name: string,
  list: HeaderList,
): string[] | null | "failure" {
  if (!ua.containsHeader(list, name)) return null; // 1
  const key = headerKey(name);
  const headers = list.all.filter((header) => header.key === key);
  if (singleValues.has(key) && headers.length > 1) return "failure"; // 2
  const values: string[] = []; // 3
  // 4
  for (const header of headers) {
    const extract = ua.extractHeaderValues(header); // 4.1
    if (extract === "failure") return "failure"; // 4.2
    values.push(...extract); // 4.3
  }
  return values; // 5
}

extractLength.spec = "https://fetch.spec.whatwg.org/#header-list-extract-a-length";
export function extractLength(ua: Agent, headers: HeaderList): number | null | "failure" {
  const values = ua.getDecodeAndSplit("Content-Length", headers); // 1
  if (values === null) return null; // 2
  let candidateValue: string | null = null; // 3
  // 4
  for (const value of values) {
    // 4.1
    if (candidateValue === null) candidateValue = value;
    else if (value !== candidateValue) return "failure"; // 4.2
  }
  if (!/^\d+$/.test(candidateValue ?? "")) return null; // 5
  return Number(candidateValue); // 6
}

/** Null is failure. */
extractMimeType.spec = "https://fetch.spec.whatwg.org/#concept-header-extract-mime-type";
export function extractMimeType(ua: Agent, headers: HeaderList): MimeType | null {
  let charset: string | null = null; // 1
  let essence: string | null = null; // 2
  let mimeType: MimeType | null = null; // 3
  const values = ua.getDecodeAndSplit("Content-Type", headers); // 4
  if (values === null) return null; // 5
  // 6
  for (const value of values) {
    const temporaryMimeType = parseMimeType(value); // 6.1
    if (temporaryMimeType === null || temporaryMimeType.essence === "*/*") continue; // 6.2
    mimeType = temporaryMimeType; // 6.3
    // 6.4
    if (mimeType.essence !== essence) {
      charset = mimeType.charset; // 6.4.1-6.4.2
      essence = mimeType.essence; // 6.4.3
    } else if (mimeType.charset === null && charset !== null) {
      mimeType = withCharset(mimeType, charset); // 6.5
    }
  }
  return mimeType; // 7-8
}

/** An encoding is given by its name. Only pages decode text, so they bring the table of labels. */
legacyExtractEncoding.spec = "https://fetch.spec.whatwg.org/#legacy-extract-an-encoding";
export function legacyExtractEncoding(
  _ua: Agent,
  mimeType: MimeType | null,
  fallbackEncoding: string,
  getEncoding: (label: string) => string | null,
): string {
  if (mimeType === null) return fallbackEncoding; // 1
  if (mimeType.charset === null) return fallbackEncoding; // 2
  const tentativeEncoding = getEncoding(mimeType.charset) ?? "failure"; // 3
  if (tentativeEncoding === "failure") return fallbackEncoding; // 4
  return tentativeEncoding; // 5
}
