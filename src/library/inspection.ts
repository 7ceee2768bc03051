import { urlOf } from "../infra/url.ts";
import { decodeHeader } from "../scenario/bodies.ts";
import { absoluteUrl } from "../scenario/format/values.ts";
import { check } from "../scenario/load/check.ts";
import type { Session } from "../session/session.ts";
import { fullCookieAccess, partitionOf } from "../session/starting-state.ts";
import type { Cookie } from "../storage/cookie.ts";
import { storageKeyOf } from "../storage/stores.ts";

/** A stored cookie, with the fields that Playwright gives one. */
export interface StoredCookie {
  name: string;
  value: string;
  /** It starts with a dot if the cookie is also for subdomains. */
  domain: string;
  path: string;
  /** Unix time in seconds, or -1 for a session cookie. */
  expires: number;
  httpOnly: boolean;
  secure: boolean;
  /** One that was set without `SameSite` has `Lax`. */
  sameSite: "Strict" | "Lax" | "None";
  /** The top-level site of a `Partitioned` cookie. */
  partitionKey?: string;
}

export interface ConsoleLine {
  /** `log`, `info`, `warn`, `error` or `debug`. */
  level: string;
  text: string;
  /** Milliseconds since the start. */
  time: number;
}

/** An exception or a rejection that no script handled. */
export interface PageError {
  text: string;
  /** The frames of the page's scripts, innermost first. */
  stack: string[];
  time: number;
}

export interface StoragePlace {
  /** Any URL on the top-level site that the data is stored under. By default it is the origin's own site. */
  partition?: string | undefined;
  /** The tab or frame. By default it is the tab that was opened last. */
  in?: string | undefined;
}

function checkedUrl<Value extends string | undefined>(value: Value, name: string): Value {
  if (value !== undefined) check(absoluteUrl, value, { value, locate: () => undefined }, [name]);
  return value;
}

const sameSites = { strict: "Strict", lax: "Lax", default: "Lax", none: "None" } as const;

function storedCookie(cookie: Cookie, epoch: number): StoredCookie {
  return {
    name: decodeHeader(cookie.name),
    value: decodeHeader(cookie.value),
    domain: cookie.isHostOnly ? cookie.domain : `.${cookie.domain}`,
    path: cookie.path,
    expires: Number.isFinite(cookie.expiry) ? (epoch + cookie.expiry) / 1000 : -1,
    httpOnly: cookie.isHttpOnly,
    secure: cookie.isSecure,
    sameSite: sameSites[cookie.sameSite],
    ...(cookie.partition !== null && { partitionKey: cookie.partition }),
  };
}

export function cookiesOf({ ua }: Session, url?: string, partition?: string): StoredCookie[] {
  const found =
    url === undefined
      ? [...ua.stores.cookies.values()].flat().filter(({ expiry }) => expiry > ua.now)
      : ua.retrieveCookies(
          ua.stores,
          fullCookieAccess(checkedUrl(url, "url"), checkedUrl(partition, "partition")),
        );
  return found.map((cookie) => storedCookie(cookie, ua.runtime.clock.epoch));
}

/** With no origin, it is the storage that the tab's or frame's own scripts see. */
export function storageOf(
  { ua, names }: Session,
  kind: "local" | "session",
  origin: string | undefined,
  place: StoragePlace,
): Record<string, string> {
  const key =
    origin === undefined
      ? ua.storageKey(names.document(place.in).environment).key
      : storageKeyOf(
          urlOf(checkedUrl(origin, "origin")).origin.key,
          partitionOf(origin, checkedUrl(place.partition, "partition")),
        );
  const areas = kind === "local" ? ua.stores.localStorage : names.navigable(place.in).tab.sessionStorage;
  return Object.fromEntries(areas.get(key) ?? []);
}

export function consoleOf({ ua }: Session): ConsoleLine[] {
  return ua.log.entries.flatMap(({ event, time }) =>
    event.type === "console" ? { level: event.level, text: event.text, time } : [],
  );
}

export function pageErrorsOf({ ua }: Session): PageError[] {
  return ua.log.entries.flatMap(({ event, time }) =>
    event.type === "uncaught-error" ? { text: event.text, stack: event.stack ?? [], time } : [],
  );
}
