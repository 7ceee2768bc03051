import { isUtf8 } from "node:buffer";
import { isToken } from "../../infra/http-syntax.ts";
import { getOrCreate } from "../../infra/lists.ts";
import { isHttpUrl, parseUrl, withoutCredentials } from "../../infra/url.ts";
import { BadInput, quote } from "../../scenario/bad-input.ts";
import { decodeHeader } from "../../scenario/bodies.ts";
import type { RecordedRequest } from "../recording.ts";
import type { Archive } from "./archive.ts";
import type { HarEntry, HarHeaders, HarResponse } from "./schema.ts";

/** By lower-case name. */
export type HeaderLines = Map<string, string[]>;

/** One request and its answer, whichever recorder wrote them. */
export interface Entry {
  readonly file: string;
  readonly method: string;
  readonly url: string;
  /** Unix time, or NaN. */
  readonly time: number;
  readonly request: RecordedRequest;
  /** 0 for a request that failed before there was a response. */
  readonly status: number;
  readonly headers: HeaderLines;
  /** The type that the recording browser took the body for. */
  readonly mimeType: string | undefined;
  /** Text was decoded by the recording browser. Undefined if the body was not saved. */
  readonly body: string | Buffer | undefined;
  /** The body's length by the recorder, if it gave one. */
  readonly size: number | undefined;
  readonly error: string | undefined;
  /** What answered, as far as the recorder says. */
  readonly source: "network" | "cache" | "worker";
}

export interface EntryContext {
  readonly file: string;
  readonly archive: Archive;
  /** Safari joins the lines of `Set-Cookie` with commas. */
  readonly joinsCookies: boolean;
}

/** The recording browser gave up on these by itself, so they say nothing of the server. */
const CLIENT_FAULT = /abort|cancel|blocked|cache_miss/i;
const TEXT_TYPE = /^text\/|(script|json|xml)\s*(;|$)/i;
/** Firefox saves this much of a body. */
const FIREFOX_LIMIT = 2 ** 20;
/** The end of a chunked body, which is all that an empty one has. */
const LAST_CHUNK = "0\r\n\r\n";

/** DevTools records a header byte by byte, and a route takes text. */
function asText(line: string): string {
  return /[^\0-\xff]/.test(line) ? line : decodeHeader(line);
}

function readHeaders(headers: HarHeaders): HeaderLines {
  const lines: HeaderLines = new Map();
  // HTTP/2's pseudo-headers are no tokens. Firefox joins the lines of one header with line breaks.
  for (const { name, value } of (headers ?? []).filter(({ name }) => isToken(name))) {
    for (const line of (value ?? "").replaceAll("\0", " ").split(/[\r\n]+/))
      getOrCreate(lines, name.toLowerCase(), () => []).push(asText(line));
  }
  return lines;
}

/** The body's length by `Content-Length`, unless that is of a compressed one. */
export function declaredLength(headers: HeaderLines): number | undefined {
  const [length = ""] = headers.get("content-length") ?? [];
  const isCoded = headers.get("content-encoding")?.some((coding) => !/^(identity)?$/i.test(coding));
  return /^\d+$/.test(length) && (!isCoded || length === "0") ? Number(length) : undefined;
}

function savedBody({ content }: HarResponse, type: string, archive: Archive): string | Buffer | undefined {
  const { text, encoding, _file: file } = content ?? {};
  if (file) {
    const bytes = archive.attachment(file);
    if (!bytes) throw new BadInput(`its body, ${quote(file)}, is not a file in the archive's folder`);
    return TEXT_TYPE.test(type) && isUtf8(bytes) ? bytes.toString() : bytes;
  }
  if (!text || !encoding || /^utf-?8$/i.test(encoding)) return text ?? undefined;
  if (encoding.toLowerCase() !== "base64")
    throw new BadInput(`${quote(encoding)} is not an encoding of HAR bodies`);
  if (/[^\w\s+/=-]/.test(text)) throw new BadInput("its body is marked as base64, but is not");
  return Buffer.from(text, "base64");
}

/** A size of 0 does not show that a body was empty, since recorders also write it for one that they did not get. */
function readBody(
  response: HarResponse,
  headers: HeaderLines,
  size: number,
  archive: Archive,
): Entry["body"] {
  const type = headers.get("content-type")?.[0] ?? response.content?.mimeType ?? "";
  const body = savedBody(response, type, archive);
  const length = declaredLength(headers);
  if (body === undefined) {
    const isOnlyLastChunk = headers.has("transfer-encoding") && response.bodySize === LAST_CHUNK.length;
    return length === 0 || isOnlyLastChunk ? "" : undefined;
  }
  if (body.length === 0) return size > 0 || (length ?? 0) > 0 ? undefined : "";
  const isAtLimit = [body.length, Buffer.byteLength(body)].includes(FIREFOX_LIMIT);
  return isAtLimit && size > Buffer.byteLength(body) + 3 ? undefined : body;
}

function readRequest({ headers, postData }: HarEntry["request"], archive: Archive): RecordedRequest {
  const { text, _file: file } = postData ?? {};
  const lines = [...readHeaders(headers)];
  return {
    headers: Object.fromEntries(
      lines.map(([key, values]) => [key, values.join(key === "cookie" ? "; " : ", ")]),
    ),
    body:
      typeof file === "string"
        ? archive.attachment(file)?.toString()
        : typeof text === "string"
          ? text
          : undefined,
  };
}

function sourceOf(entry: HarEntry, response: HarResponse): Entry["source"] {
  const { _fromCache: fromCache, _fetchType: fetchType, _wasFulfilled: wasFulfilled } = entry;
  if (response._fetchedViaServiceWorker === true || fetchType === "Service Worker") return "worker";
  const isFlagged = Boolean(fromCache) || fetchType === "Memory Cache" || fetchType === "Disk Cache";
  const isUnsent = response._transferSize === 0 && entry.request.method === "GET" && !wasFulfilled;
  return isFlagged || isUnsent ? "cache" : "network";
}

/** A time with no offset is read as UTC, so that it is the same on every machine. */
function readTime(text: string): number {
  return Date.parse(/(Z|GMT|UTC|:\d\d(\.\d+)? ?[+-]\d\d(:?\d\d)?)$/i.test(text) ? text : `${text}Z`);
}

/** Null if the entry holds no answer of a server's. Throws `BadInput`. */
export function readEntry(entry: HarEntry, { file, archive, joinsCookies }: EntryContext): Entry | null {
  const { request, response } = entry;
  const url = parseUrl(request.url);
  if (url === null) throw new BadInput(`${quote(request.url)} is not an absolute URL`);
  if (!isHttpUrl(url)) return null;
  // Safari has no method for what its memory cache answered.
  const method = request.method || "GET";
  if (!isToken(method)) throw new BadInput(`${quote(method)} is not a method`);
  if (!response || (response.status > 0 && response.status < 200)) return null;
  const fault = response._error ?? response._failureText ?? entry._error;
  const error = typeof fault === "string" && !CLIENT_FAULT.test(fault) ? fault : undefined;
  if (response.status <= 0 && error === undefined) return null;
  const headers = readHeaders(response.headers);
  const { content, redirectURL } = response;
  if (redirectURL && !headers.has("location"))
    headers.set("location", [redirectURL.replace(/[\0\r\n]/g, "")]);
  const cookies = joinsCookies ? headers.get("set-cookie") : undefined;
  if (cookies) headers.set("set-cookie", cookies.join(", ").split(/, (?=[^\s;,=]+=)/));
  const size = typeof content?.size === "number" && content.size > 0 ? content.size : undefined;
  return {
    file,
    method,
    url: withoutCredentials(url).hrefWithoutFragment,
    time: entry.startedDateTime ? readTime(entry.startedDateTime) : Number.NaN,
    request: readRequest(request, archive),
    status: Math.max(0, response.status),
    headers,
    mimeType: /^(?!x-unknown)[\w.+-]+\/[\w.+-]+(;[ -~]*)?/.exec(content?.mimeType ?? "")?.[0],
    body: readBody(response, headers, size ?? 0, archive),
    size,
    error,
    source: sourceOf(entry, response),
  };
}
