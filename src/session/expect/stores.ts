import { urlOf } from "../../infra/url.ts";
import { whyCookiesUnchanged } from "../../log/explanations.ts";
import { because, type Note } from "../../log/notes.ts";
import type { ServedRequest } from "../../log/traffic.ts";
import { decodeHeader } from "../../scenario/bodies.ts";
import type { Expectation } from "../../scenario/types.ts";
import type { Cookie } from "../../storage/cookie.ts";
import { type StorageTypeName, storageTypeNames, storageTypes } from "../../storage/storage-types.ts";
import { httpCacheKey, type StorageAreas, storageKeyOf } from "../../storage/stores.ts";
import type { Session } from "../session.ts";
import { fullCookieAccess, partitionOf } from "../starting-state.ts";
import type { Comparison } from "./comparison.ts";

function describeCookie({ name, domain, isHostOnly, path, isSecure, sameSite, partition }: Cookie): string {
  const attributes = [
    isHostOnly ? `only for ${domain}` : `Domain=${domain}`,
    `Path=${path}`,
    isSecure && "Secure",
    sameSite === "default" ? "Lax by default" : `SameSite=${sameSite}`,
    partition !== null && `Partitioned under ${partition}`,
  ];
  return `${name} (${attributes.filter(Boolean).join("; ")})`;
}

/** The latest warnings and clearings that bear on one kind of stored data. */
function storeHistory({ ua }: Session, type: "cookies" | "storage" | "cache"): Note[] {
  const notes = ua.log.entries.flatMap(({ event, time }): Note[] => {
    if (event.type === "clearing-began" && event.types.includes(type)) {
      return [
        { text: `at ${time} ms, ${event.origin.serialized} cleared "${type}" under ${event.partition}` },
      ];
    }
    const isRelevant =
      event.type === "warning" && (type === "cookies" ? /^(clear|cookie)-/ : /^clear-/).test(event.reason);
    return isRelevant ? [because(`at ${time} ms`, event.reason, event.detail)] : [];
  });
  return notes.slice(-5);
}

/** What befell the cookies of a request's site before it was sent. */
export function whyNoCookie(session: Session, { request, seq }: ServedRequest): Note[] {
  const { schemelessSite } = request.url.origin;
  return [...whyCookiesUnchanged(session.ua.log, schemelessSite, seq), ...storeHistory(session, "cookies")];
}

export function cookies(session: Session, check: Comparison, wanted: Expectation<"cookies">): void {
  const { ua } = session;
  const found = ua.retrieveCookies(ua.stores, fullCookieAccess(wanted.url, wanted.partition));
  if (wanted.values === undefined)
    check.count(
      "cookies",
      wanted.count,
      found.length,
      `expected a cookie for ${wanted.url}, but there is none`,
    );
  else check.value("count", wanted.count, found.length);
  check.each("values", wanted.values, (name) =>
    decodeHeader(found.find((cookie) => decodeHeader(cookie.name) === name)?.value ?? null),
  );
  check.explain(() => [
    found.length > 0 && { text: `stored: ${found.slice(0, 10).map(describeCookie).join(", ")}` },
    ...whyCookiesUnchanged(ua.log, urlOf(wanted.url).origin.schemelessSite),
    ...storeHistory(session, "cookies"),
  ]);
}

/** All that there is of one type of storage, for the tab that an expectation names. */
export function storedBy(
  { ua, names }: Session,
  type: StorageTypeName,
  wanted: Expectation<"storage">,
): StorageAreas {
  const storageType = storageTypes[type];
  return storageType.contents(ua, storageType.isPerTab && names.navigable(wanted.in, "expect", "in").tab);
}

/** No `partition` can name the key of a frame that has another site between it and its own top level, but `in` can. */
export function storageKeyWanted({ ua, names }: Session, wanted: Expectation<"storage">): string {
  const key = storageKeyOf(urlOf(wanted.origin).origin.key, partitionOf(wanted.origin, wanted.partition));
  const frame = wanted.in === undefined ? undefined : names.lookUp(wanted.in, ["navigable"]);
  const environment = frame?.navigable.activeDocument.environment;
  return environment && storageKeyOf(environment.origin.key, environment.topLevelOrigin.site) === key
    ? ua.storageKey(environment).key
    : key;
}

export function storage(session: Session, check: Comparison, wanted: Expectation<"storage">): void {
  const key = storageKeyWanted(session, wanted);
  const named = storageTypeNames.filter((type) => wanted[type] !== undefined);
  for (const type of named) {
    const area = storedBy(session, type, wanted).get(key);
    check.each(type, wanted[type], (name) => area?.get(name) ?? null);
  }
  check.text(
    ["clientHints"],
    wanted.clientHints,
    () => session.ua.stores.clientHints.get(urlOf(wanted.origin).origin.key)?.join(", ") ?? "",
  );
  if (
    named.length === 0 &&
    wanted.clientHints === undefined &&
    !storedBy(session, "local", wanted).get(key)?.size
  )
    check.fail(["storage"], `expected something in the local storage of ${wanted.origin}, but it is empty`);
  check.explain(() => storeHistory(session, "storage"));
}

export function cache(
  session: Session,
  check: Comparison,
  { url, partition, stored = true }: Expectation<"cache">,
): void {
  const { httpCache } = session.ua.stores;
  const entries = httpCache.get(httpCacheKey(partitionOf(url, partition), urlOf(url))) ?? [];
  check.value(
    "stored",
    stored,
    entries.some(({ isComplete }) => isComplete),
  );
  check.explain(() => {
    const copies = [...httpCache.values()]
      .flat()
      .filter((entry) => entry.url.hrefWithoutFragment === urlOf(url).hrefWithoutFragment);
    const partitions = [...new Set(copies.map((entry) => entry.partition))];
    return [
      partitions.length > 0 && { text: `it is stored under ${partitions.join(", ")}` },
      ...storeHistory(session, "cache"),
    ];
  });
}
