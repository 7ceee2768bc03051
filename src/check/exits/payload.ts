// Takes a request apart into the records that it carries, in the encodings that analytics libraries use.
import { isUtf8 } from "node:buffer";
import { isRecord } from "../../scenario/load/tree.ts";

export type Fields = Record<string, unknown>;

/** The names under which an envelope holds a batch. Under any other, a list is a part of one event. */
const BATCH =
  /^(batch|events?|data|payloads?|logs|records|messages|entries|hits|requests|metrics|measurements|exceptions|series|e)$/i;

/** A first line like this describes the sender, and comes with each batch. */
const HEADER_LINE = /^\{\s*"(meta(data)?|header)"\s*:\s*\{/;

const QUERY = /^[\w.$%[\]-]+=[^\s&]*(&[^\s&]*)*$/;
const BASE64_JSON = /^(ey|W3)[\w+/-]{6,}={0,2}$/;
const DEEPEST = 32;

function parseJson(text: string): object | undefined {
  if (!/^\s*[[{]/.test(text)) return undefined;
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** A copy in which JSON that was packed into a string, plainly or in base64, is spelt out. */
function unpack(value: unknown, depth = 0): unknown {
  if (depth > DEEPEST) return null;
  if (typeof value === "string") {
    const packed = parseJson(BASE64_JSON.test(value) ? Buffer.from(value, "base64").toString() : value);
    return packed ? unpack(packed, depth + 1) : value;
  }
  if (Array.isArray(value)) return value.map((item) => unpack(item, depth + 1));
  if (!isRecord(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, unpack(item, depth + 1)]));
}

export function fieldsOfQuery(query: string): Fields {
  const parameters = new URLSearchParams(query);
  return Object.fromEntries(
    [...new Set(parameters.keys())].map((key) => [key, unpack(parameters.getAll(key).join(","))]),
  );
}

function fieldsOfMultipart(text: string, boundary: string): Fields {
  const parts = text.split(boundary).flatMap((part) => {
    const [, name, value] = /; name="([^"]*)".*?\r\n\r\n(.*)\r\n$/s.exec(part) ?? [];
    return name === undefined ? [] : [[name, unpack(value)]];
  });
  return Object.fromEntries(parts);
}

/** A list gives one record for each item. So does an envelope, unless it has a name, which makes it an event itself. */
function unbatch(value: unknown, isNamed: (fields: Fields) => boolean): Fields[] {
  if (Array.isArray(value)) return value.flatMap((item) => unbatch(item, isNamed));
  if (!isRecord(value)) return [{ "": value }];
  if (isNamed(value)) return [value];
  const inner = Object.entries(value).filter(([key]) => BATCH.test(key));
  const lists = inner.flatMap(([, item]) => (Array.isArray(item) ? [item] : []));
  if (lists.length > 0) return unbatch(lists, isNamed);
  const [, only] = inner.find(([, item]) => isRecord(item) && isNamed(item)) ?? [];
  return [isRecord(only) ? only : value];
}

/** Sentry's envelope has a line of its own, and then for each item a line with its type and a line with its content. */
function itemsOfEnvelope([head, ...lines]: readonly unknown[]): Fields[] | undefined {
  const headers = lines.filter((_, index) => index % 2 === 0);
  const isHead = isRecord(head) && ("sent_at" in head || Object.keys(head).every((key) => key === "dsn"));
  if (!isHead || lines.length === 0 || !headers.every((line) => isRecord(line) && "type" in line))
    return undefined;
  return headers.map((header, index) => {
    const content = lines[2 * index + 1];
    return { ...(isRecord(content) ? content : { "": content }), type: (header as Fields).type };
  });
}

function valuesOfText(text: string): unknown[] {
  const whole = parseJson(text);
  if (whole) return [unpack(whole)];
  const [boundary] = /^--\S+(?=\r\n)/.exec(text) ?? [];
  if (boundary) return [fieldsOfMultipart(text, boundary)];
  const lines = text.split(/\r?\n/).filter(Boolean);
  if (lines.every((line) => QUERY.test(line) && !BASE64_JSON.test(line))) return lines.map(fieldsOfQuery);
  const values = lines
    .filter((line, index) => index > 0 || !HEADER_LINE.test(line))
    .map((line) => unpack(line));
  return itemsOfEnvelope(values) ?? (values.every((value) => typeof value === "object") ? values : [text]);
}

/** The records in a body, which has been decompressed. Nothing, if it is not text. */
export function recordsOfBody(body: Uint8Array, isNamed: (fields: Fields) => boolean): Fields[] | undefined {
  const bytes = Buffer.from(body.buffer, body.byteOffset, body.length);
  if (!isUtf8(bytes)) return undefined;
  return unbatch(valuesOfText(bytes.toString()), isNamed);
}

/** The records in a query. Most have one, but a query may hold a whole batch. */
export function recordsOfQuery(query: string, isNamed: (fields: Fields) => boolean): Fields[] {
  return unbatch(fieldsOfQuery(query), isNamed);
}
