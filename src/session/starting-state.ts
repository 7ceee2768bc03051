import type { Agent } from "../agent/agent.ts";
import type { ResponseHead } from "../agent/network.ts";
import { bodyFromBytes } from "../fetch/body.ts";
import { createRequest } from "../fetch/request.ts";
import { createResponse, isNullBodyStatus } from "../fetch/response.ts";
import { type Bytes, noBytes } from "../infra/bytes.ts";
import { HeaderList } from "../infra/header-list.ts";
import { getOrCreate } from "../infra/lists.ts";
import { isHttpUrl, parseUrl, urlOf } from "../infra/url.ts";
import { because } from "../log/notes.ts";
import { responseHead } from "../network/response-head.ts";
import { bytesOf, encodeHeader } from "../scenario/bodies.ts";
import type { StartingState, StoredContent } from "../scenario/types.ts";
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

function storedContent(content: StoredContent): { head: ResponseHead; body: Bytes } {
  return {
    head: responseHead(content, new HeaderList()),
    body: content.body === undefined ? noBytes : bytesOf(content.body),
  };
}

function fillStorage(ua: Agent, entry: Entry<"storage">, index: number): void {
  const { origin, local = {}, caches = {}, databases = {}, partition } = entry;
  const key = storageKeyOf(urlOf(origin).origin.key, partitionOf(origin, partition));
  const fault = (message: string, ...path: string[]) =>
    new BadStep(message, "state", "storage", String(index), ...path);
  const area = getOrCreate(ua.stores.localStorage, key, () => new Map());
  for (const [name, value] of Object.entries(local)) area.set(name, value);
  for (const [name, contents] of Object.entries(caches)) {
    const cache = getOrCreate(
      getOrCreate(ua.stores.caches, key, () => new Map()),
      name,
      () => [],
    );
    for (const [written, content] of Object.entries(contents)) {
      const url = parseUrl(written, urlOf(origin));
      if (url === null || !isHttpUrl(url))
        throw fault("a cache takes only http and https URLs", "caches", name, written);
      const { head, body } = storedContent(content);
      const response = createResponse(head, isNullBodyStatus(head.status) ? null : bodyFromBytes(body));
      ua.batchCacheOperations(cache, [{ type: "put", request: createRequest(url, null), response }]);
    }
  }
  for (const [name, description] of Object.entries(databases)) {
    const refused = ua.host?.fillDatabase(ua, key, name, description);
    if (refused) throw fault(refused, "databases", name);
  }
}

function fillCache(ua: Agent, entry: Entry<"cache">): void {
  const [url, partition] = [urlOf(entry.url), partitionOf(entry.url, entry.partition)];
  const { head, body } = storedContent(entry);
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
  for (const [index, entry] of storage.entries()) fillStorage(ua, entry, index);
  for (const entry of cache) fillCache(ua, entry);
}
