export function isToken(text: string): boolean {
  return /^[!#$%&'*+\-.^_`|~0-9A-Za-z]+$/.test(text);
}

function trim(text: string, characters: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && characters.includes(text.charAt(start))) start++;
  while (end > start && characters.includes(text.charAt(end - 1))) end--;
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

/** Splits on commas outside quotes. https://fetch.spec.whatwg.org/#header-value-get-decode-and-split */
export function splitHeaderValue(value: string): string[] {
  const members: string[] = [];
  let start = 0;
  let quoted = false;
  for (let index = 0; index < value.length; index++) {
    const character = value[index];
    if (character === '"') quoted = !quoted;
    else if (character === "\\" && quoted) index++;
    else if (character === "," && !quoted) {
      members.push(trim(value.slice(start, index), " \t"));
      start = index + 1;
    }
  }
  members.push(trim(value.slice(start), " \t"));
  return members;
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

/** https://fetch.spec.whatwg.org/#simple-range-header-value */
export function parseSingleRange(value: string, allowWhitespace: boolean): ByteRange | null {
  const pattern = allowWhitespace
    ? /^bytes[ \t]*=[ \t]*(?:(\d+)[ \t]*)?-[ \t]*(\d+)?$/
    : /^bytes=(\d+)?-(\d+)?$/;
  const [, first, last] = pattern.exec(value) ?? [];
  if (first === undefined && last === undefined) return null;
  const start = first === undefined ? null : Number(first);
  const end = last === undefined ? null : Number(last);
  return start !== null && end !== null && start > end ? null : { start, end };
}
