import { hasUnit, Scanner } from "./scanner.ts";

export const TAB_OR_SPACE = " \t";

export function isToken(text: string): boolean {
  return /^[!#$%&'*+\-.^_`|~0-9A-Za-z]+$/.test(text);
}

/** It takes a value that has been normalized. https://fetch.spec.whatwg.org/#header-value */
export function isHeaderValue(value: string): boolean {
  return !/[\0\r\n\u0100-\uffff]/.test(value);
}

function trim(text: string, characters: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && hasUnit(characters, text.charCodeAt(start))) start++;
  while (end > start && hasUnit(characters, text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}

export function trimHttpWhitespace(text: string): string {
  return trim(text, " \t\r\n");
}

export function trimAsciiWhitespace(text: string): string {
  return trim(text, " \t\r\n\f");
}

export function splitOnAsciiWhitespace(text: string): string[] {
  return text.split(/[ \t\r\n\f]+/).filter((word) => word !== "");
}

/** https://fetch.spec.whatwg.org/#collect-an-http-quoted-string */
export function collectHttpQuotedString(scanner: Scanner, extractValue = false): string {
  const positionStart = scanner.position; // 1
  let value = ""; // 2
  scanner.position++; // 3-4: callers have just seen the quote
  // 5
  while (true) {
    value += scanner.collectUntil('"\\'); // 5.1
    if (scanner.isPastEnd) break; // 5.2
    const quoteOrBackslash = scanner.current; // 5.3
    scanner.position++; // 5.4
    // 5.5
    if (quoteOrBackslash === "\\") {
      // 5.5.1
      if (scanner.isPastEnd) {
        value += "\\";
        break;
      }
      value += scanner.current; // 5.5.2
      scanner.position++; // 5.5.3
    } else break; // 5.6, 5.6.1, 5.6.2: step 5.1 stops at nothing else
  }
  if (extractValue) return value; // 6
  return scanner.input.slice(positionStart, scanner.position); // 7
}

/** Splits on commas outside quotes. https://fetch.spec.whatwg.org/#header-value-get-decode-and-split */
export function splitHeaderValue(value: string): string[] {
  const input = value; // 1: byte sequences are kept decoded
  const position = new Scanner(input); // 2
  const values: string[] = []; // 3
  let temporaryValue = ""; // 4
  // 5
  while (true) {
    temporaryValue += position.collectUntil('",'); // 5.1
    // 5.2
    if (position.isAt('"')) {
      temporaryValue += collectHttpQuotedString(position); // 5.2.1
      if (!position.isPastEnd) continue; // 5.2.2
    }
    temporaryValue = trim(temporaryValue, TAB_OR_SPACE); // 5.3
    values.push(temporaryValue); // 5.4
    temporaryValue = ""; // 5.5
    if (position.isPastEnd) return values; // 5.6
    position.position++; // 5.7-5.8: step 5.1 stopped at a comma
  }
}

/** The `name[=value]` members of a header such as Cache-Control. Names are lower case, and the first wins. */
export function parseDirectives(members: readonly string[]): Map<string, string> {
  const directives = new Map<string, string>();
  for (const member of members) {
    const equals = member.indexOf("=");
    const name = trimHttpWhitespace(equals < 0 ? member : member.slice(0, equals)).toLowerCase();
    const value = equals < 0 ? "" : trimHttpWhitespace(member.slice(equals + 1));
    if (name !== "" && !directives.has(name)) directives.set(name, value.replace(/^"(.*)"$/, "$1"));
  }
  return directives;
}

export interface ByteRange {
  readonly start: number | null;
  readonly end: number | null;
}
