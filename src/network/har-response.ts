import * as z from "zod/mini";
import { isToken } from "../infra/http-syntax.ts";
import { getOrCreate } from "../infra/lists.ts";
import { BadInput, quote } from "../scenario/bad-input.ts";
import { text, wholeNumber } from "../scenario/format/values.ts";
import { limits } from "../scenario/limits.ts";
import { readLimited } from "../scenario/load/files.ts";
import type { Body, RouteResponse } from "../scenario/types.ts";
import { findInFolder } from "./folder.ts";

const maybeText = z.nullish(z.string());

const contentSchema = z.object({
  size: z.optional(z.unknown()),
  mimeType: maybeText,
  text: maybeText,
  encoding: maybeText,
  /** Playwright keeps bodies in files beside the archive. */
  _file: maybeText,
});

export const responseSchema = z.object({
  status: wholeNumber(-1, 999),
  headers: z.nullish(z.array(z.object({ name: z.string(), value: z.nullish(text) }))),
  content: z.nullish(contentSchema),
  redirectURL: maybeText,
  _error: z.optional(z.unknown()),
  _failureText: z.optional(z.unknown()),
});

type Content = z.output<typeof contentSchema>;
type HarResponse = z.output<typeof responseSchema>;

/** The recorded body is already decoded, so these no longer describe it. */
const framingHeaders = new Set(["content-encoding", "content-length", "transfer-encoding"]);

/** The recording browser gave up on these by itself, so they say nothing of the server. */
const CLIENT_FAULT = /abort|cancel|blocked|cache_miss/i;

function readBody({ text, encoding, _file: file }: Content, folder: string): Body | undefined {
  if (file) {
    const found = findInFolder(folder, file.split(/[/\\]/));
    if (!found?.stats.isFile())
      throw new BadInput(`its body, ${quote(file)}, is not a file in the archive's folder`);
    return { base64: readLimited(found.path, limits.bodyBytes).toString("base64") };
  }
  if (!text) return undefined;
  if (!encoding || /^utf-?8$/i.test(encoding)) return text;
  if (encoding.toLowerCase() !== "base64")
    throw new BadInput(`${quote(encoding)} is not an encoding of HAR bodies`);
  if (/[^\w\s+/=-]/.test(text)) throw new BadInput("its body is marked as base64, but is not");
  return { base64: text };
}

function readHeaders(
  { headers, content, redirectURL }: HarResponse,
  body: Body | undefined,
): Map<string, string[]> {
  const lines = new Map<string, string[]>();
  for (const { name, value } of headers ?? []) {
    const key = name.toLowerCase();
    // HTTP/2's pseudo-headers are no tokens. Firefox joins the lines of one header with line breaks.
    if (!isToken(name) || framingHeaders.has(key)) continue;
    for (const line of (value ?? "").replaceAll("\0", " ").split(/[\r\n]+/))
      getOrCreate(lines, key, () => []).push(line);
  }
  if (redirectURL && !lines.has("location")) lines.set("location", [redirectURL.replace(/[\0\r\n]/g, "")]);
  const sniffed = /^(?!x-unknown)[\w.+-]+\/[\w.+-]+/.exec(content?.mimeType ?? "") ?? [];
  const types = lines.get("content-type") ?? (lines.size === 0 ? [...sniffed] : []);
  // Text was turned into Unicode when it was recorded, whatever the server or the markup called its encoding.
  const isUnicode = typeof body === "string" && /[^\0-\x7f]/.test(body);
  const asUtf8 = (type: string) => `${type.replace(/\s*;\s*charset=[^;]*/gi, "")}; charset=utf-8`;
  return lines.set("content-type", isUnicode ? types.map(asUtf8) : types);
}

/** A recorded response as a route gives it, or null if it holds no answer of the server's. */
export function recordedResponse(
  recorded: HarResponse,
  entryError: unknown,
  folder: string,
): { response: RouteResponse; lacksBody: boolean } | null {
  const { status, content } = recorded;
  if (status <= 0) {
    const fault = recorded._error ?? recorded._failureText ?? entryError;
    const isServers = typeof fault === "string" && !CLIENT_FAULT.test(fault);
    return isServers ? { response: { fail: true }, lacksBody: false } : null;
  }
  if (status < 200) return null;
  const body = content ? readBody(content, folder) : undefined;
  const headers = Object.fromEntries(readHeaders(recorded, body));
  const hadBody =
    status === 304 ||
    (typeof content?.size === "number" && content.size > 0 && (status < 300 || status > 399));
  return {
    // The recording browser had the body in its cache, and the simulated one has not.
    response: { status: status === 304 ? 200 : status, headers, ...(body !== undefined && { body }) },
    lacksBody: body === undefined && hadBody,
  };
}
