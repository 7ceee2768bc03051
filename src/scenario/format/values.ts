import { types } from "node:util";
import * as z from "zod/mini";
import { isNullBodyStatus } from "../../fetch/response.ts";
import { parseDuration, parseSize } from "../../infra/quantities.ts";
import { parseUrl } from "../../infra/url.ts";
import { fetchStrategies } from "../../service-workers/declared-script.ts";
import { quote } from "../bad-input.ts";
import { limits } from "../limits.ts";
import type { Body, BodyMatch, HeaderMap, Json, MatchMap, TextMatch } from "../types.ts";
import { parseUrlPattern, regExpPattern, splitRouteKey } from "../url-pattern.ts";
import { wildcardLimits } from "../wildcards.ts";

/** Reads what a file may say, and gives the one form that a `Scenario` holds. */
export type Schema<T> = z.ZodMiniType<T>;

export function convert<In, Out>(schema: Schema<In>, to: (value: In) => Out): Schema<Out> {
  return z.pipe(schema, z.transform(to));
}

/** Lets code give what a file cannot. `respell` puts it as a file would, and leaves any other value alone. */
export function fromCode<T>(schema: Schema<T>, respell: (value: unknown) => unknown): Schema<T> {
  return z.pipe(z.transform(respell), schema);
}

/** Refuses a value for which `fault` has something to say. */
export function checked<T>(schema: Schema<T>, fault: (value: T) => string | undefined | false): Schema<T> {
  return schema.check((payload) => {
    const message = fault(payload.value);
    if (message) payload.issues.push({ code: "custom", message, input: payload.value });
  });
}

/** A map in which every key may be left out. */
export function options<Shape extends z.core.$ZodLooseShape>(
  shape: Shape,
): Schema<{ [Key in keyof Shape]?: z.output<Shape[Key]> }> {
  return z.partial(z.strictObject(shape)) as never;
}

export function oneOrMany<T>(schema: Schema<T>): Schema<T[]> {
  return z.union([z.array(schema), convert(schema, (value) => [value])]);
}

export const text: Schema<string> = z.union([
  z.string(),
  convert(z.union([z.number(), z.boolean()]), String),
]);
export const name: Schema<string> = checked(text, (value) => value === "" && "a name cannot be empty");

export const flag: Schema<boolean> = z.union([
  z.boolean(),
  convert(z.enum(["true", "false", "yes", "no", "on", "off"]), (word) =>
    ["true", "yes", "on"].includes(word),
  ),
]);

export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): Schema<number> {
  const digits = convert(z.string().check(z.regex(/^-?\d+$/, "expected a whole number")), Number);
  const range = most === Number.MAX_SAFE_INTEGER ? `${least} or more` : `from ${least} to ${most}`;
  return checked(
    z.union([z.number(), digits]),
    (value) =>
      !(Number.isInteger(value) && value >= least && value <= most) && `expected a whole number, ${range}`,
  );
}

function quantity(
  parse: (text: string) => number,
  fault: (value: number, written: string) => string | false,
) {
  const toNumber = (value: number | string) => (typeof value === "number" ? value : parse(value));
  return convert(
    checked(z.union([z.number(), z.string()]), (value) => fault(toNumber(value), String(value))),
    toNumber,
  );
}

export const duration: Schema<number> = quantity(parseDuration, (value, written) => {
  if (value < 0) return "a duration cannot be negative";
  if (value > Number.MAX_SAFE_INTEGER) return "this duration is too long for the clock";
  return (
    Number.isNaN(value) && `${quote(written)} is not a duration; write milliseconds, or 250ms, 5s, 6min or 2h`
  );
});

/** Any number at all, for an API that does its own checking. Text that is no duration is NaN, as in a script. */
export const uncheckedDuration: Schema<number> = z.union([
  z.number(),
  convert(z.string(), (value) => (value === "Infinity" ? Infinity : parseDuration(value))),
  z.custom<number>((value) => typeof value === "number"),
]);

export const size: Schema<number> = quantity(parseSize, (value, written) => {
  const [, number, unit] = /^([\d.]+)\s*([km])b?$/i.exec(written) ?? [];
  if (unit)
    return `${quote(written)} could count in 1000s or 1024s; write ${number}${unit.toUpperCase()}iB, or the bytes`;
  if (Number.isSafeInteger(value) && value >= 0) return false;
  return `${quote(written)} is not a size; write a whole number of bytes, or 64KiB or 2MiB`;
});

function schemeFault(url: string): string | false {
  if (/^\s*[a-z][a-z\d+.-]*:(?!\d+(\/|\*?$))/i.test(url)) return false;
  if (/^([/.?#]|$)/.test(url))
    return `${quote(url)} is not an absolute URL; start it with a scheme and a host`;
  return `${quote(url)} has no scheme; did you mean ${quote(`https://${url}`)}?`;
}

function urlFault(url: string): string | false {
  return schemeFault(url) || (parseUrl(url) === null && `${quote(url)} is not a valid URL`);
}

function urlPatternFault(url: string): string | false {
  const { method, url: rest } = splitRouteKey(url);
  if (method !== undefined && parseUrlPattern(rest))
    return `${quote(url)} starts with a method, and only a URL can stand here`;
  if (/^\*+\//.test(url))
    return `${quote(url)} has no scheme or host; for any of them, write ${quote(url.replace(/^\*+/, "*://*/**"))}`;
  const fault = !/^\*+$|^\*:\/\//.test(url) && schemeFault(url);
  if (fault || parseUrlPattern(url)) return fault;
  const { stars, length } = wildcardLimits;
  if (url.includes("*") && (url.split("*").length - 1 > stars || url.length > length))
    return `a pattern with a * before its end may have ${stars} of them, and ${length} characters, at most`;
  return `${quote(url)} is not a valid URL`;
}

export const absoluteUrl: Schema<string> = checked(z.string(), urlFault);
const spellUrl = (value: unknown): unknown => (types.isRegExp(value) ? regExpPattern(value) : value);
export const urlPattern: Schema<string> = fromCode(checked(z.string(), urlPatternFault), spellUrl);
export const routeKey: Schema<string> = checked(z.string(), (key) => urlPatternFault(splitRouteKey(key).url));
export const requestKey: Schema<string> = fromCode(routeKey, spellUrl);

function patternFault(pattern: string, flags?: string): string | false {
  try {
    return !new RegExp(pattern, flags);
  } catch (error) {
    return (error as Error).message;
  }
}

function spellRegExp(value: unknown): unknown {
  if (!types.isRegExp(value)) return value;
  return { matches: value.source, ...(value.flags && { flags: value.flags }) };
}

const matcherKeys = {
  contains: text,
  matches: checked(text, patternFault),
  flags: checked(text, (flags) => patternFault("", flags)),
};

function matcherFault({ contains, matches, flags }: Exclude<TextMatch, string>): string | false {
  if (flags === undefined)
    return (contains ?? matches) === undefined && 'a matcher needs "contains" or "matches"';
  return matches === undefined
    ? '"flags" are those of a regular expression, so they need "matches"'
    : patternFault(matches, flags);
}

export const textMatch: Schema<TextMatch> = fromCode(
  z.union([text, checked(options(matcherKeys), matcherFault)]),
  spellRegExp,
);

export const matchMap: Schema<MatchMap> = z.record(z.string(), z.union([textMatch, z.null()]));

export const bodyMatch = fromCode(
  z.union([
    text,
    checked(options({ ...matcherKeys, json: z.unknown(), form: matchMap }), (matcher) => {
      if (!("json" in matcher || "form" in matcher)) return matcherFault(matcher);
      if (Object.keys(matcher).length > 1) return '"json" and "form" each stand alone in a matcher';
      return matcher.json === undefined && matcher.form === undefined && "this matcher has no value";
    }),
  ]),
  spellRegExp,
) as Schema<BodyMatch>;

export const headerName: Schema<string> = checked(
  z.string(),
  (value) => !/^[\w!#$%&'*+.^`|~-]+$/.test(value) && `${quote(value)} is not a header name`,
);

export const headerMatches: Schema<MatchMap> = z.record(headerName, z.union([textMatch, z.null()]));

const headerValue = checked(
  text,
  (value) =>
    /[\0\r\n]/.test(value.trim()) &&
    "a header value cannot hold a line break or NUL; a list gives several lines",
);

export const responseHeaders: Schema<HeaderMap> = z.record(
  headerName,
  z.union([headerValue, z.array(headerValue), convert(z.null(), (): string[] => [])]),
);

/** Names and values are for `Headers` to judge. */
export const uncheckedHeaders: Schema<HeaderMap> = z.record(
  z.string(),
  z.union([text, z.array(text), convert(z.null(), String)]),
);

/** A key with no value is as good as none. */
export const nothing: Schema<undefined> = convert(z.null(), () => undefined);

const bodySize = checked(
  size,
  (bytes) => bytes > limits.bodyBytes && `a body may have ${limits.bodyBytes} bytes at most`,
);

function spellBytes(value: unknown): unknown {
  if (types.isAnyArrayBuffer(value)) return spellBytes(new Uint8Array(value));
  if (!ArrayBuffer.isView(value)) return value;
  return { base64: Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString("base64") };
}

const base64 = checked(z.string(), (value) =>
  value.length % 4 !== 0 || /[^A-Za-z\d+/]/.test(value.replace(/==?$/, ""))
    ? "this is not base64"
    : value.length * 0.75 > limits.bodyBytes + 2 && `a body may have ${limits.bodyBytes} bytes at most`,
);

const declaredWorker = checked(
  options({
    fetch: z.enum(fetchStrategies),
    path: checked(text, (value) => !value.startsWith("/") && "a path starts with /"),
    status: wholeNumber(200, 599),
    headers: z.record(
      headerName,
      checked(text, (value) => /[^\t -~]/.test(value) && "such a header's value is one line of ASCII"),
    ),
    body: text,
    precache: z.array(text),
    preload: flag,
    claim: flag,
    skipWaiting: flag,
    version: wholeNumber(0),
  }),
  ({ fetch, status, headers, body }) => {
    if (fetch !== "answer" && (status ?? headers ?? body) !== undefined)
      return '"status", "headers" and "body" go with "fetch: answer"';
    return body !== undefined && isNullBodyStatus(status ?? 200) && `a ${status} has no body`;
  },
);

/** The loader has put text or bytes in place of `{ file }`, `{ json }` and `{ serviceWorker }` by the time that this is used. */
export const body = fromCode(
  z.union([
    text,
    nothing,
    checked(
      options({
        bytes: bodySize,
        file: z.string(),
        base64,
        json: z.unknown(),
        serviceWorker: declaredWorker,
      }),
      (form) =>
        Object.keys(form).length !== 1 &&
        'a body is text, or has one of "json", "bytes", "file", "base64" and "serviceWorker"',
    ),
  ]),
  spellBytes,
) as Schema<Body>;

export const json = z.unknown() as Schema<Json>;

export const fetchCallback = z.enum([
  "requestBodyChunk",
  "requestEndOfBody",
  "earlyHints",
  "response",
  "responseEndOfBody",
  "consumeBody",
]);
