import type { Agent } from "../agent/agent.ts";
import type { ByteStream } from "../fetch/body.ts";
import type { FetchRecord } from "../fetch/records.ts";
import { currentUrl, type Request } from "../fetch/request.ts";
import { type Refusal, type Response, refusal, unfiltered } from "../fetch/response.ts";
import {
  type BfcacheStay,
  type Document,
  inclusiveDescendantDocuments,
  topLevelDocument,
} from "./records.ts";

// HTML lets a browser evict a cached page at any time. The agent's settings say when, and by default it never does.

function openRequests(page: Document): FetchRecord[] {
  return inclusiveDescendantDocuments(page)
    .flatMap(({ environment }) => [...environment.fetchGroup.fetchRecords])
    .filter(({ request, controller }) => request.source !== "deferred" && controller.state === "ongoing");
}

function evictLater(ua: Agent, stay: BfcacheStay, delay: number, why: () => Refusal | undefined): void {
  if (!Number.isFinite(delay)) return;
  const evict = (): void => {
    const reason = why();
    if (reason) ua.evictDocument(stay.page, reason);
  };
  stay.timers.push(
    ua.runtime.startTimer(delay, () => ua.runtime.soon(stay.page.navigable.name, "evict", evict)),
  );
}

function countBytes(ua: Agent, stay: BfcacheStay, stream: ByteStream, alreadyThere: number): void {
  const limit = ua.settings.bfcacheBufferLimit;
  if (!Number.isFinite(limit)) return;
  let uncounted = alreadyThere;
  stream.observe({
    chunk({ length }) {
      if (stay.page.bfcacheStay !== stay) return;
      const isOld = uncounted >= length;
      if (isOld) uncounted -= length;
      else stay.bufferedBytes += length;
      if (isOld || stay.bufferedBytes <= limit) return;
      evictLater(ua, stay, 0, () => refusal("bfcache-request", `more than ${limit} bytes came for it`));
    },
  });
}

/** A page is evicted when it, or one of its requests, has waited too long, or when too much has come for it. */
beginBfcacheStay.spec = "https://html.spec.whatwg.org/multipage/browsing-the-web.html#note-bfcache";
export function beginBfcacheStay(ua: Agent, page: Document): void {
  if (page.state !== "cached") return;
  const { bfcacheLifetime, bfcacheNoStoreLifetime, bfcacheRequestLifetime } = ua.settings;
  const isShortLived = bfcacheNoStoreLifetime < bfcacheLifetime && ua.isNoStorePage(page);
  const lifetime = isShortLived ? bfcacheNoStoreLifetime : bfcacheLifetime;
  const stay: BfcacheStay = (page.bfcacheStay = { page, timers: [], bufferedBytes: 0 });
  evictLater(ua, stay, lifetime, () => refusal("bfcache-limit", `${lifetime / 60_000} minutes`));
  evictLater(ua, stay, bfcacheRequestLifetime, () => {
    const [record] = openRequests(page);
    const limit = `${bfcacheRequestLifetime / 1000} s`;
    return record && refusal("bfcache-request", `${currentUrl(record.request).href} took over ${limit}`);
  });
  if (!Number.isFinite(ua.settings.bfcacheBufferLimit)) return;
  for (const { exchange } of openRequests(page).map(({ controller }) => controller))
    if (exchange?.head) countBytes(ua, stay, exchange.stream, exchange.stream.bytes.length);
}

endBfcacheStay.spec = "https://html.spec.whatwg.org/multipage/browsing-the-web.html#note-bfcache";
export function endBfcacheStay(_ua: Agent, page: Document): void {
  if (page.bfcacheStay === null) return;
  for (const timer of page.bfcacheStay.timers) timer.fire = null;
  page.bfcacheStay = null;
}

/** A response that a fetch hands over may keep its page out of the cache, or count against the page's buffer there. */
noteResponseForBfcache.spec = "https://html.spec.whatwg.org/multipage/browsing-the-web.html#note-bfcache";
export function noteResponseForBfcache(ua: Agent, request: Request, response: Response): void {
  const { client, source } = request;
  if (source === "deferred" || source === "speculation" || source === "navigation") return;
  const page = client && topLevelDocument(client);
  if (page === null) return;
  if (ua.settings.bfcacheNoStoreRules) ua.noteResponseForNoStorePage(page, request, response);
  const { body } = unfiltered(response);
  if (page.bfcacheStay && body) countBytes(ua, page.bfcacheStay, body.stream, 0);
}

/** Makes room for the page that a tab has just left. The one that it is going back to no longer counts. */
enforceBfcachePageLimit.spec = "https://html.spec.whatwg.org/multipage/browsing-the-web.html#note-bfcache";
export function enforceBfcachePageLimit(ua: Agent, left: Document, restored: Document | null): void {
  const { tab } = left.navigable;
  const limit = ua.settings.bfcachePageLimit;
  if (!Number.isFinite(limit)) return;
  tab.countedPages = [...tab.countedPages, left].filter(
    (page) => page.state === "cached" && page !== restored,
  );
  for (const page of tab.countedPages.filter((_, index, all) => index < all.length - limit))
    ua.keepOutOfBfcache(page, refusal("bfcache-limit", `${limit} pages`));
}
