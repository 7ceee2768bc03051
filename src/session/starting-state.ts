import type { Agent } from "../agent/agent.ts";
import { noBytes } from "../infra/bytes.ts";
import { HeaderList } from "../infra/header-list.ts";
import { getOrCreate } from "../infra/lists.ts";
import { urlOf } from "../infra/url.ts";
import { because } from "../log/notes.ts";
import { responseHead } from "../network/response-head.ts";
import { bytesOf, encodeHeader } from "../scenario/bodies.ts";
import type { StartingState } from "../scenario/types.ts";
import type { CookieAccess } from "../storage/cookie.ts";
import { httpCacheKey, storageKeyOf } from "../storage/stores.ts";
import { BadStep } from "./failure.ts";

type Entry<Key extends keyof StartingState> = NonNullable<StartingState[Key]>[number];

/** The top-level site that an entry is kept under. */
export function partitionOf(url: string, partition: string | undefined): string {
  return urlOf(partition ?? url).origin.site;
}

/** What a server at the URL can do with cookies when nothing holds it back. */
export function fullCookieAccess(url: string, partition: string | undefined): CookieAccess {
  return {
    url: urlOf(url),
    partition: partitionOf(url, partition),
    isThirdParty: false,
    isScript: false,
    reads: "strict",
    setsAny: true,
  };
}

function setCookies(ua: Agent, { url, set, partition }: Entry<"cookies">, index: number): void {
  const access = fullCookieAccess(url, partition);
  for (const line of [set].flat()) {
    const cookie = ua.parseCookie(encodeHeader(line), access);
    const refused = typeof cookie === "string" ? cookie : ua.checkCookie(ua.stores, cookie, access);
    if (refused !== null)
      throw new BadStep(
        because("a browser would not keep this", refused, line).text,
        "state",
        "cookies",
        String(index),
        "set",
      );
    if (typeof cookie !== "string") ua.storeCookie(ua.stores, cookie);
  }
}

function fillStorage(ua: Agent, { origin, local, partition }: Entry<"storage">): void {
  const key = storageKeyOf(urlOf(origin).origin.key, partitionOf(origin, partition));
  const area = getOrCreate(ua.stores.localStorage, key, () => new Map());
  for (const [name, value] of Object.entries(local)) area.set(name, value);
}

function fillCache(ua: Agent, entry: Entry<"cache">): void {
  const [url, partition] = [urlOf(entry.url), partitionOf(entry.url, entry.partition)];
  const head = responseHead(entry, new HeaderList());
  const body = entry.body === undefined ? noBytes : bytesOf(entry.body);
  ua.stores.httpCache.set(httpCacheKey(partition, url), [
    { url, partition, varied: [], head, body, isComplete: true, storedAt: 0 },
  ]);
  ua.emit({ type: "cache-stored", url, partition, isIsolated: false });
}

export function applyStartingState(
  ua: Agent,
  { cookies = [], storage = [], cache = [] }: StartingState,
): void {
  for (const [index, entry] of cookies.entries()) setCookies(ua, entry, index);
  for (const entry of storage) fillStorage(ua, entry);
  for (const entry of cache) fillCache(ua, entry);
}
