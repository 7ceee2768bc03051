import type { EventOf } from "../../agent/events.ts";
import { getOrCreate } from "../../infra/lists.ts";
import { isSameSite } from "../../infra/origin.ts";
import type { Url } from "../../infra/url.ts";
import { jarKey } from "../../storage/cookie.ts";
import type { Clearing } from "./clearing.ts";
import { Jar, reaches } from "./jar.ts";
import type { TrackedRecord } from "./speculation.ts";

/** The cookies and the HTTP cache of the browser, or of one prefetch record's cross-site hops. */
export class TrackedStores {
  readonly jar = new Jar();
  /** By partition and host, then by URL: false once a Clear-Site-Data header has asked for its removal. */
  readonly #cache = new Map<string, Map<string, boolean>>();
  /** Nearly every response is stored and few are asked for, so these wait until one is. */
  readonly #unfiled: EventOf<"cache-stored" | "cache-removed">[] = [];

  /** What the log says of the cache's entry for a URL. */
  cacheEntry(partition: string, url: Url): "stored" | "doomed" | "none" {
    const isSpared = this.#cached(partition, url.origin.host)?.get(url.hrefWithoutFragment);
    return isSpared === undefined ? "none" : isSpared ? "stored" : "doomed";
  }

  record(event: EventOf<"cookie-stored" | "cookie-removed" | "cache-stored" | "cache-removed">): void {
    if (event.type === "cookie-stored") this.jar.store(jarKey(event.cookie.domain), event.cookie);
    else if (event.type === "cookie-removed") this.jar.remove(jarKey(event.cookie.domain), event.cookie);
    else this.#unfiled.push(event);
  }

  doom(clearing: Clearing): void {
    const { origin, partition } = clearing;
    for (const held of this.jar.at(origin.schemelessSite))
      held.isDoomed ||= clearing.coversCookie(held.cookie);
    const entries = clearing.has("cache") ? this.#cached(partition, origin.host) : undefined;
    for (const url of entries?.keys() ?? []) entries?.set(url, false);
  }

  /** Whether there are cookies for a URL that the record fetches without them. */
  conflictsWith({ owner }: TrackedRecord, url: Url, now: number): boolean {
    if (isSameSite(url.origin, owner.origin)) return false;
    return this.jar
      .at(url.origin.schemelessSite)
      .some(({ cookie }) => reaches(cookie, url, url.origin.site, now));
  }

  #cached(partition: string, host: string): Map<string, boolean> | undefined {
    for (const event of this.#unfiled.splice(0)) {
      const entries = getOrCreate(
        this.#cache,
        `${event.partition} ${event.url.origin.host}`,
        () => new Map(),
      );
      if (event.type === "cache-stored") entries.set(event.url.hrefWithoutFragment, true);
      else entries.delete(event.url.hrefWithoutFragment);
    }
    return this.#cache.get(`${partition} ${host}`);
  }
}
