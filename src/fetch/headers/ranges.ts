import type { Agent } from "../../agent/agent.ts";
import { assertSpec } from "../../agent/errors.ts";
import { type ByteRange, TAB_OR_SPACE } from "../../infra/http-syntax.ts";
import { Scanner } from "../../infra/scanner.ts";
import type { Request } from "../request.ts";

const DIGITS = "0123456789";

/** `String` would give a large number an exponent. https://fetch.spec.whatwg.org/#serialize-an-integer */
function serializeInteger(integer: number): string {
  return BigInt(integer).toString();
}

buildContentRange.spec = "https://fetch.spec.whatwg.org/#build-a-content-range";
export function buildContentRange(
  _ua: Agent,
  rangeStart: number,
  rangeEnd: number,
  fullLength: number,
): string {
  let contentRange = "bytes "; // 1
  contentRange += `${serializeInteger(rangeStart)}-`; // 2-3
  contentRange += `${serializeInteger(rangeEnd)}/`; // 4-5
  contentRange += serializeInteger(fullLength); // 6
  return contentRange; // 7
}

/** Null is failure. */
parseSingleRangeHeaderValue.spec = "https://fetch.spec.whatwg.org/#simple-range-header-value";
export function parseSingleRangeHeaderValue(
  _ua: Agent,
  value: string,
  allowWhitespace: boolean,
): ByteRange | null {
  const data = value; // 1: byte sequences are kept decoded
  if (!data.startsWith("bytes")) return null; // 2
  const position = new Scanner(data, "bytes".length); // 3
  if (allowWhitespace) position.collect(TAB_OR_SPACE); // 4
  if (!position.isAt("=")) return null; // 5
  position.position++; // 6
  if (allowWhitespace) position.collect(TAB_OR_SPACE); // 7
  const rangeStart = position.collect(DIGITS); // 8
  const rangeStartValue = rangeStart === "" ? null : Number(rangeStart); // 9
  if (allowWhitespace) position.collect(TAB_OR_SPACE); // 10
  if (!position.isAt("-")) return null; // 11
  position.position++; // 12
  if (allowWhitespace) position.collect(TAB_OR_SPACE); // 13
  const rangeEnd = position.collect(DIGITS); // 14
  const rangeEndValue = rangeEnd === "" ? null : Number(rangeEnd); // 15
  if (!position.isPastEnd) return null; // 16
  if (rangeEndValue === null && rangeStartValue === null) return null; // 17
  if (rangeStartValue !== null && rangeEndValue !== null && rangeStartValue > rangeEndValue) return null; // 18
  return { start: rangeStartValue, end: rangeEndValue }; // 19
}

addRangeHeader.spec = "https://fetch.spec.whatwg.org/#concept-request-add-range-header";
export function addRangeHeader(ua: Agent, request: Request, first: number, last?: number): void {
  // 1
  assertSpec(
    last === undefined || first <= last,
    "A range cannot end before it starts",
    "https://fetch.spec.whatwg.org/#concept-request-add-range-header",
  );
  let rangeValue = "bytes="; // 2
  rangeValue += `${serializeInteger(first)}-`; // 3-4
  if (last !== undefined) rangeValue += serializeInteger(last); // 5
  ua.appendHeader("Range", rangeValue, request.headerList); // 6
}
