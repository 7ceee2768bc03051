import { decodeHeader } from "../../../scenario/bodies.ts";
import { fullCookieAccess, partitionOf } from "../../../session/starting-state.ts";
import type { Cookie } from "../../../storage/cookie.ts";
import { type StorageTypeName, storageTypeNames, storageTypes } from "../../../storage/storage-types.ts";
import type { StorageAreas } from "../../../storage/stores.ts";
import type { Side } from "../side.ts";
import { type Difference, difference, type Observer, paired, unequal } from "./difference.ts";

/** An expectation's `partition`, unless it is the URL's own. */
function inPartition(url: string, partition: string | null): { partition?: string } {
  return partition === null || partition === partitionOf(url, undefined) ? {} : { partition };
}

/** Opaque origins have keys that no scenario can name. */
const isNameable = (key: string): boolean => key.split(" ").every((part) => /^https?:/.test(part));

function liveCookies({ session: { ua } }: Side): Map<string, Cookie> {
  const live = new Map<string, Cookie>();
  for (const jar of ua.stores.cookies.values()) {
    for (const cookie of jar) {
      const { name, value, domain, path, partition, expiry } = cookie;
      if (expiry > ua.now) live.set(`${partition} ${domain} ${path} ${name}=${value}`, cookie);
    }
  }
  return live;
}

function cookiesAt({ session: { ua } }: Side, url: string, partition: string | undefined): Cookie[] {
  return ua.retrieveCookies(ua.stores, fullCookieAccess(url, partition));
}

export const cookies: Observer = function* (base, head) {
  const [old, now] = [liveCookies(base), liveCookies(head)];
  for (const [key, { name, domain, path, partition }] of [...old, ...now]) {
    if ((old.has(key) && now.has(key)) || !isNameable(partition ?? "https:")) continue;
    const url = `https://${domain}${path}`;
    const about = { subject: "cookies", url, ...inPartition(url, partition) } as const;
    const [were = [], are = []] = [base, head].map((side) => cookiesAt(side, url, about.partition));
    const [was = null, is] = [were, are].map((all) =>
      decodeHeader(all.find((cookie) => cookie.name === name)?.value ?? null),
    );
    const shown = decodeHeader(name) ?? "";
    if (was !== is)
      yield difference("cookies", `cookie ${shown} of ${url}`, was, is, {
        ...about,
        values: { [shown]: was },
      });
    else if (were.length !== are.length)
      yield difference("cookies", `cookies of ${url}`, were.length, are.length, {
        ...about,
        count: were.length,
      });
  }
};

function* betweenAreas(
  type: StorageTypeName,
  old: StorageAreas,
  now: StorageAreas,
  tab?: string,
): Generator<Difference> {
  if (old.size + now.size === 0) return;
  for (const key of [...new Set([...old.keys(), ...now.keys()])].filter(isNameable)) {
    const [origin = "", partition = null] = key.split(" ");
    const about = {
      subject: "storage",
      origin,
      ...inPartition(origin, partition),
      ...(tab && { in: tab }),
    } as const;
    for (const [name, was, is] of unequal(
      Object.fromEntries(old.get(key) ?? []),
      Object.fromEntries(now.get(key) ?? []),
    ))
      yield difference("storage", `${name} in the ${storageTypes[type].noun} of ${origin}`, was, is, {
        ...about,
        [type]: { [name]: was },
      });
  }
}

export const storage: Observer = function* (base, head) {
  const [old, now] = [base.session.ua, head.session.ua];
  const byName = ({ tabs }: typeof old) =>
    new Map(tabs.filter((tab) => !tab.prerender).map((tab) => [tab.navigable.name, tab]));
  for (const name of storageTypeNames) {
    const type = storageTypes[name];
    if (!type.isPerTab) yield* betweenAreas(name, type.contents(old), type.contents(now));
    else if (base.session.pages !== null)
      for (const [tab, was, is] of paired(byName(old), byName(now)))
        yield* betweenAreas(name, type.contents(old, was), type.contents(now, is), tab);
  }
};

/** The model sends no hints, so what a server would see of them is compared where they are kept. */
export const clientHints: Observer = function* (base, head) {
  const [old, now] = [base.session.ua.stores.clientHints, head.session.ua.stores.clientHints];
  for (const origin of old.size + now.size > 0 ? new Set([...old.keys(), ...now.keys()]) : []) {
    const [was, is] = [old, now].map((hints) => hints.get(origin)?.join(", ") ?? "");
    if (was !== is)
      yield difference("storage", `client hints of ${origin}`, was, is, {
        subject: "storage",
        origin,
        clientHints: was,
      });
  }
};

export const httpCache: Observer = function* (base, head) {
  const [old, now] = [base.session.ua.stores.httpCache, head.session.ua.stores.httpCache];
  const has = (cache: typeof old, key: string) =>
    cache.get(key)?.some(({ isComplete }) => isComplete) ?? false;
  for (const key of old.size + now.size > 0 ? new Set([...old.keys(), ...now.keys()]) : []) {
    const stored = has(old, key);
    if (stored === has(now, key) || !isNameable(key)) continue;
    const [partition = null, url = ""] = key.split(" ");
    const check = { subject: "cache" as const, url, ...inPartition(url, partition), stored };
    yield difference("cache", `whether ${url} is cached`, stored, !stored, check);
  }
};
