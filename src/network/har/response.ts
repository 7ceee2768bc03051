import type { RecordedResponse } from "../recording.ts";
import { declaredLength, type Entry, type HeaderLines } from "./entry.ts";
import { type Digests, isAscii, originalBytes } from "./text.ts";

/** The recorded body is already decoded, so these no longer describe it. */
const FRAMING = ["content-encoding", "content-length", "transfer-encoding"];

/** Errors that come after the head. Others there, such as a failed CORS check, are for the model to find. */
const BROKEN_BODY = /length_mismatch|chunk|connection|protocol_error|partial|reset|decoding|timed.out/i;

function withoutFraming(headers: HeaderLines): HeaderLines {
  return new Map([...headers].filter(([name]) => !FRAMING.includes(name)));
}

/** Whether a page could have read a body. A browser reads none of a beacon's answer, so no recorder has one. */
function mayHaveBody({ method, status, headers, request: { headers: asked } }: Entry): boolean {
  const isRedirect = status >= 300 && status < 400 && headers.has("location");
  const isUnread = asked["sec-fetch-mode"] === "no-cors" && asked["sec-fetch-dest"] === "empty";
  return !(/^(HEAD|OPTIONS)$/.test(method) || status === 204 || status === 205 || isRedirect || isUnread);
}

function asUtf8(type: string): string {
  return /^[^;]*json\s*$/i.test(type) ? type : `${type.replace(/\s*;\s*charset=[^;]*/gi, "")}; charset=utf-8`;
}

/** An entry as a route gives it. */
export function recordedResponse(
  entry: Entry & { notModified?: HeaderLines },
  digests: Digests,
): RecordedResponse {
  const { request, status, error, notModified, mimeType } = entry;
  if (status === 0) return { request, fail: true, error };
  const body =
    (typeof entry.body === "string" && entry.body && originalBytes(entry.body, entry, digests)) || entry.body;
  const headers = withoutFraming(entry.headers);
  // A server may send no type. Only headers that are not all there leave it to the recorder to say.
  const isPartial = notModified !== undefined || entry.source !== "network" || entry.headers.size === 0;
  const types = headers.get("content-type") ?? (isPartial && mimeType ? [mimeType] : []);
  headers.set("content-type", typeof body === "string" && !isAscii(body) ? types.map(asUtf8) : types);
  const length = declaredLength(entry.headers);
  const bytes = Buffer.byteLength(body ?? "");
  if (length !== undefined && (length === bytes || entry.method === "HEAD"))
    headers.set("content-length", [String(length)]);
  const isBroken = BROKEN_BODY.test(error ?? "");
  return {
    request,
    status,
    headers: Object.fromEntries(headers),
    ...(body !== undefined && {
      body: typeof body === "string" ? body : { base64: body.toString("base64") },
    }),
    ...(notModified && {
      notModified: { "content-type": [], ...Object.fromEntries(withoutFraming(notModified)) },
    }),
    ...(isBroken ? { failAfter: bytes } : body === undefined && mayHaveBody(entry) && { lacksBody: true }),
  };
}
