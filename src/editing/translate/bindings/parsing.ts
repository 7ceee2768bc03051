import {
  type ByteRange,
  collectHttpQuotedString,
  copyRequest,
  type FetchParams,
  type HeaderList,
  headerKey,
  isHeaderValue,
  isToken,
  type MimeType,
  parameterOf,
  type Request,
  type Response,
  Scanner,
  splitOnAsciiWhitespace,
  trimAsciiWhitespace,
  type Url,
  withCharset,
} from "../../../model-entry.ts";
import { getEncoding, ua } from "./ambient.ts";

/** A position variable of the model's holds the string that it points into. */
export const positions = {
  "position variable": (input: string, position?: number): Scanner => new Scanner(input, position),
  "value of": (position: Scanner): number => position.position,
  "code point": (position: Scanner, _input: string): string => position.input.charAt(position.position),
  "past the end": (position: Scanner, _input: string): boolean => position.isPastEnd,
  advance: (position: Scanner, count: number): void => {
    position.position += count;
  },
  "collect an http quoted string": (_input: string, position: Scanner, extractValue?: boolean): string =>
    collectHttpQuotedString(position, extractValue),
  "collect a sequence of code points": (
    isWanted: (char: string) => boolean,
    _input: string,
    position: Scanner,
  ): string => position.collectWhile(isWanted),
  "collect a sequence of code points;": (
    isWanted: (char: string) => boolean,
    _input: string,
    position: Scanner,
  ): void => {
    position.collectWhile(isWanted);
  },
};

export const codePoints = {
  "ascii digit": (char: string): boolean => /^[0-9]$/.test(char),
  "ascii alpha": (char: string): boolean => /^[A-Za-z]$/.test(char),
  "ascii upper alpha": (char: string): boolean => /^[A-Z]$/.test(char),
  "ascii lower alpha": (char: string): boolean => /^[a-z]$/.test(char),
  "ascii alphanumeric": (char: string): boolean => /^[0-9A-Za-z]$/.test(char),
  "ascii hex digit": (char: string): boolean => /^[0-9A-Fa-f]$/.test(char),
  "ascii whitespace": (char: string): boolean => /^[\t\n\f\r ]$/.test(char),
  "http tab or space": (char: string): boolean => /^[\t ]$/.test(char),
  "http tab or space byte": (char: string): boolean => /^[\t ]$/.test(char),
  "http whitespace": (char: string): boolean => /^[\t\n\r ]$/.test(char),
  "http whitespace byte": (char: string): boolean => /^[\t\n\r ]$/.test(char),
  "http token code point": (char: string): boolean => char.length === 1 && isToken(char),
  "cors-unsafe request-header byte": (char: string): boolean =>
    char.length === 1 && ua.hasCorsUnsafeRequestHeaderByte(char),
  "in the range": (char: string, low: string, high: string): boolean => char >= low && char <= high,
};

export const texts = {
  "code points of": (text: string): string[] => text.split(""),
  "string/append": (text: string, target: string): string => target + text,
  "followed by": (first: string, second: string): string => first + second,
  "separated by": (items: readonly string[], separator: string): string => items.join(separator),
  "strip leading and trailing ascii whitespace": (target: string): string => trimAsciiWhitespace(target),
  trim: (isTrimmed: (char: string) => boolean, target: string): string =>
    target.slice(
      target.split("").findIndex((char) => !isTrimmed(char)),
      target.split("").findLastIndex((char) => !isTrimmed(char)) + 1,
    ),
  "getting an encoding": (label: string): string => getEncoding(label) ?? "failure",
  "split on ascii whitespace": (text: string): string[] => splitOnAsciiWhitespace(text),
  "split on commas": (text: string): string[] =>
    text === "" ? [] : text.replace(/,$/, "").split(",").map(trimAsciiWhitespace),
  "strictly split": (text: string, delimiter: string): string[] => text.split(delimiter),
  "string/concatenate": (items: readonly string[], separator: string): string => items.join(separator),
  "byte-uppercase": (target: string): string => target.replace(/[a-z]/g, (char) => char.toUpperCase()),
  "decimal number": (digits: string): number => Number(digits),
  "list/contains": (text: string, part: string): boolean => text.includes(part),
  minimum: (a: number, b: number): number => Math.min(a, b),
  maximum: (a: number, b: number): number => Math.max(a, b),
};

export const collections = {
  "first item": <T>(list: readonly T[]): T | undefined => list[0],
  "last item": <T>(list: readonly T[]): T | undefined => list.at(-1),
  "without repeats": <T>(list: readonly T[]): T[] => [...new Set(list)],
  "sort by byte less than": (items: readonly string[] | Set<string>): string[] => [...items].sort(),
  "new ordered set": (): Set<string> => new Set<string>(),
  "set/append": <T>(item: T, set: Set<T>): void => {
    set.add(item);
  },
  "list/empty": <T>(list: T[]): void => {
    list.length = 0;
  },
  "list/extend": <T>(list: T[], items: readonly T[]): void => {
    list.push(...items);
  },
  copy: [
    (url: Url): Url => url,
    (request: Request): Request => copyRequest(request),
    (response: Response): Response => ({ ...response, headerList: response.headerList.clone() }),
    (params: FetchParams): FetchParams => ({ ...params }),
    (list: HeaderList): HeaderList => list.clone(),
    <T>(list: readonly T[]): T[] => [...list],
  ],
  "[]": [
    (range: ByteRange, _first: 0): number | null => range.start,
    (range: ByteRange, _second: 1): number | null => range.end,
    (mimeType: MimeType, _name: "charset"): string | null => mimeType.charset,
    (mimeType: MimeType, name: string): string | undefined => parameterOf(mimeType, name) ?? undefined,
  ],
  as: [
    (start: number | null, end: number | null): ByteRange => ({ start, end }),
    // A network partition key with no second key is its site.
    (site: string, _secondKey: null): string => site,
  ],
};

export const headerSyntax = {
  "header value": (value: string): boolean => isHeaderValue(value),
  "header list/remove": (name: string, list: HeaderList): void => list.delete(headerKey(name)),
  "header list/add": (name: string, value: string, list: HeaderList): void =>
    ua.appendHeader(name, value, list),
  "list/contains": [
    (request: Request, name: string): boolean => request.headerList.has(headerKey(name)),
    (response: Response, name: string): boolean => response.headerList.has(headerKey(name)),
  ],
  // A MIME type stands for its own parameters.
  "mime type/parameters": (mimeType: MimeType): MimeType => mimeType,

  "[] =": (target: MimeType, _name: "charset", value: string): MimeType => withCharset(target, value),
};
