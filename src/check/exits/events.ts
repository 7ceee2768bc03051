// What tells one event from another, and from a second copy of itself.
import { createHash } from "node:crypto";
import { utf8Decode } from "../../infra/bytes.ts";
import type { Url } from "../../infra/url.ts";
import { isRecord } from "../../scenario/load/tree.ts";
import { type Fields, fieldsOfQuery, recordsOfBody, recordsOfQuery } from "./payload.ts";

/** One event in a request. `id`, `identity`, `content` and `shape` are digests, which masking a secret leaves alone. */
export interface Payload {
  /** What it calls itself, such as `Order Completed`. */
  readonly name: string | null;
  /** The start of its body, for one that has no name. */
  readonly excerpt: string;
  /** The id that its sender gave it, by which a server can drop a second copy. */
  readonly id: string | null;
  /** All that it says, apart from that id, dates and counts of retries. It stands for the id of an event that has none. */
  readonly identity: string;
  /** The same, apart from other ids and from the life-cycle event that it names. Unlike `identity`, all runs agree on it. */
  readonly content: string;
  /** Its name, or without one, its content apart from numbers. */
  readonly shape: string;
  /** The Unix time at which it says that it happened. */
  readonly madeAt: number | null;
  /** Whether it is a whole body that is not text, and so may hold any number of events. */
  readonly isOpaque: boolean;
}

// Each list has the best key first. Keys are compared in lower case, with nothing but their letters and digits.
const NAME_KEYS = words(
  `event eventname eventtype seac ea en action metric name ev evt n e message msg type kind`,
);
const ID_KEYS = words(
  `messageid insertid eventuuid uuid eid eventid idempotencykey dedupeid dedupid deduplicationid`,
);
const TIME_KEYS = words(`originaltimestamp timestamp time ts dtm date createdat eventtime t`);
/** Where some libraries keep an event's id and time. */
const INNER_KEYS = words(`properties props data metadata meta`);
/** What a library adds on the way, and so changes when it tries again. */
const TRANSPORT_KEY =
  /^(|retry|retries|retrycount|attempts?|sentat|stm|offset|cb|cachebust(er)?|rand(om)?|rnd|rn|ord|z|nonce|compression|beacon)$/;

const RANDOM =
  /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|\b(?=[a-f]*\d)[\da-f]{16,}\b|\b(?=(?:[a-z]*\d+[a-z]){2})[a-z\d]{10,32}\b/gi;
const DATE = /\b\d{4}-\d\d-\d\dT[\d:.]+(?:Z|[+-]\d\d:?\d\d)?|\b[12]\d{9}(?:\d{3})?(?:\.\d+)?\b/g;
const FRACTION = /\b0\.\d{10,}/g;
const LIFE_CYCLE = /\b(visibilitychange|pagehide|(before)?unload|hidden|visible)\b/g;
const LONGEST_EXCERPT = 2000;
const LONGEST_NAME = 80;

function words(text: string): string[] {
  return text.split(" ");
}

const plainKey = (key: string): string => key.toLowerCase().replace(/[^a-z\d]/g, "");

export const withoutDates = (text: string): string => text.replace(DATE, "*").replace(FRACTION, "*");

/** Text with its ids and dates put as `*`. */
export function withoutVolatile(text: string): string {
  return withoutDates(text).replace(RANDOM, "*");
}

function find<Value>(
  fields: Fields,
  keys: readonly string[],
  read: (value: unknown) => Value | null,
): Value | null {
  const byKey = new Map(Object.entries(fields).map(([key, value]) => [plainKey(key), value]));
  for (const key of keys) {
    const value = byKey.has(key) ? read(byKey.get(key)) : null;
    if (value !== null) return value;
  }
  return null;
}

function findWithin<Value>(...[fields, keys, read]: Parameters<typeof find<Value>>): Value | null {
  const inner = (value: unknown) => (isRecord(value) ? find(value, keys, read) : null);
  return find(fields, keys, read) ?? find(fields, INNER_KEYS, inner);
}

function readName(value: unknown): string | null {
  const name = typeof value === "string" ? withoutVolatile(value) : "";
  return /\p{L}/u.test(name) ? name.slice(0, LONGEST_NAME) : null;
}

/** A short value may be a counter that starts again, or the id of the thing that the event is about. */
function readId(value: unknown): string | null {
  return typeof value === "string" && value.length >= 8 ? value : null;
}

function readTime(value: unknown): number | null {
  const text = typeof value === "number" || typeof value === "string" ? String(value) : "";
  if (text.match(DATE)?.[0] !== text) return null;
  const time = text.includes("T") ? Date.parse(text) : Number(text);
  // A time in whole seconds is too coarse to place an event before or after an exit.
  return time > 1e11 ? time : text.includes(".") ? Math.round(time * 1000) : null;
}

/** Application Insights names an event deep inside it, and gives only its table at the top. */
function nameOf(fields: Fields): string | null {
  const inner = isRecord(fields.data) ? fields.data.baseData : undefined;
  return (isRecord(inner) ? find(inner, NAME_KEYS, readName) : null) ?? find(fields, NAME_KEYS, readName);
}

const isNamed = (fields: Fields): boolean => nameOf(fields) !== null;

function digest(text: string): string {
  return createHash("sha1").update(text).digest("base64url").slice(0, 12);
}

/** The keys are sorted, since a record that has been in storage may come back in another order. */
function stableText(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(stableText).join()}]`;
  if (!isRecord(value)) return withoutDates(String(value));
  const kept = Object.keys(value).filter((key) => {
    const plain = plainKey(key);
    const isTime =
      TIME_KEYS.includes(plain) && typeof value[key] !== "object" && Number.isFinite(Number(value[key]));
    return key === "" || !(isTime || TRANSPORT_KEY.test(plain) || ID_KEYS.includes(plain));
  });
  return `{${kept
    .sort()
    .map((key) => `${key}:${stableText(value[key])}`)
    .join()}}`;
}

/** It is spelt as it was sent, since a secret that had been decoded would not be masked. */
function excerptOf(own: Fields, body: string): string {
  const text = JSON.stringify("" in own ? own[""] : own);
  return (body.includes(text) ? text : body).slice(0, LONGEST_EXCERPT);
}

function payloadOf(own: Fields, shared: Fields, body = ""): Payload {
  const name = nameOf(own) ?? nameOf(shared);
  const id = findWithin(own, ID_KEYS, readId) ?? find(shared, ID_KEYS, readId);
  // A query beside a body may have an id for the request, which is new for each try.
  const identity = stableText(own) + withoutVolatile(stableText(shared));
  const text = withoutVolatile(identity);
  return {
    name,
    excerpt: name === null ? excerptOf(own, body) : "",
    id: id === null ? null : digest(`${name} ${id}`),
    identity: digest(identity),
    content: digest(text.replace(LIFE_CYCLE, "*")),
    shape: digest(name ?? text.replace(/-?\d+(\.\d+)?/g, "0")),
    madeAt: findWithin(own, TIME_KEYS, readTime),
    isOpaque: false,
  };
}

/** The events in a request. There is at least one. */
export function payloadsOf({ query }: Url, body: Uint8Array): Payload[] {
  if (body.length === 0) {
    const records = recordsOfQuery(query ?? "", isNamed);
    return (records.length > 0 ? records : [{}]).map((own) => payloadOf(own, {}));
  }
  const [records, shared] = [recordsOfBody(body, isNamed), fieldsOfQuery(query ?? "")];
  const text = utf8Decode(body);
  if (records) return (records.length > 0 ? records : [{}]).map((own) => payloadOf(own, shared, text));
  const bytes = digest(Buffer.from(body).toString("latin1"));
  return [{ ...payloadOf({}, shared), identity: bytes, content: bytes, isOpaque: true }];
}
