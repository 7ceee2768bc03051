import type { Agent } from "../../../agent/agent.ts";
import type { Timer } from "../../../agent/clock.ts";
import type { Replacements } from "../../../agent/patch.ts";
import type { ByteStream } from "../../../fetch/body.ts";
import type { FetchRecord } from "../../../fetch/records.ts";
import { currentUrl } from "../../../fetch/request.ts";
import { type Refusal, refusal, unfiltered } from "../../../fetch/response.ts";
import { type Document, inclusiveDescendantDocuments } from "../../../navigables/records.ts";
import { topOf } from "./bfcache.ts";
import { isNoStorePage } from "./no-store.ts";

/** One spell of a page in the back/forward cache. */
interface Stay {
  readonly timers: Timer[];
  /** The bytes of responses that have come for it since. */
  buffered: number;
}

declare module "../../../navigables/records.ts" {
  interface Document {
    /** Under the `chromium` patch, set while it is a cached page. */
    stay?: Stay | undefined;
  }
}

/** Milliseconds. See `BackForwardCacheImpl::GetTimeToLiveInBackForwardCache`. */
export const CACHED_PAGE_LIFETIME = 600_000;
export const NO_STORE_PAGE_LIFETIME = 180_000;
/** How long a cached page's requests may go on, and how many bytes they may bring. Both were measured. */
export const CACHED_REQUEST_LIFETIME = 60_000;
const BUFFER_LIMIT = 1_024_000;

function openRequests(page: Document): FetchRecord[] {
  return inclusiveDescendantDocuments(page)
    .flatMap(({ environment }) => [...environment.fetchGroup.fetchRecords])
    .filter(({ request, controller }) => request.source !== "deferred" && controller.state === "ongoing");
}

function evictLater(ua: Agent, page: Document, delay: number, why: () => Refusal | undefined): Timer {
  const evict = (): void => {
    const reason = why();
    if (reason) ua.evictDocument(page, reason);
  };
  return ua.runtime.startTimer(delay, () => ua.runtime.soon(page.navigable.name, "evict", evict));
}

function countBytes(ua: Agent, page: Document, stream: ByteStream, alreadyThere: number): void {
  const { stay } = page;
  let uncounted = alreadyThere;
  stream.observe({
    chunk({ length }) {
      if (stay === undefined || page.stay !== stay) return;
      const isOld = uncounted >= length;
      if (isOld) uncounted -= length;
      else stay.buffered += length;
      if (isOld || stay.buffered <= BUFFER_LIMIT) return;
      const why = refusal("bfcache-request", `more than ${BUFFER_LIMIT} bytes came for it`);
      stay.timers.push(evictLater(ua, page, 0, () => why));
    },
  });
}

function beginStay(ua: Agent, page: Document): void {
  const lifetime = isNoStorePage(page) ? NO_STORE_PAGE_LIFETIME : CACHED_PAGE_LIFETIME;
  const expired = () => refusal("bfcache-limit", `${lifetime / 60_000} minutes`);
  const overdue = () => {
    const [record] = openRequests(page);
    const limit = `${CACHED_REQUEST_LIFETIME / 1000} s`;
    return record && refusal("bfcache-request", `${currentUrl(record.request).href} took over ${limit}`);
  };
  page.stay = {
    timers: [evictLater(ua, page, lifetime, expired), evictLater(ua, page, CACHED_REQUEST_LIFETIME, overdue)],
    buffered: 0,
  };
  for (const { exchange } of openRequests(page).map(({ controller }) => controller))
    if (exchange?.head) countBytes(ua, page, exchange.stream, exchange.stream.bytes.length);
}

function endStay(document: Document): void {
  for (const timer of document.stay?.timers ?? []) timer.fire = null;
  document.stay = undefined;
}

/** A page is evicted when it, or one of its requests, has waited too long, or when too much has come for it. */
export const bfcacheLimits: Replacements = (base) => ({
  enterBfcache(ua, document) {
    base.enterBfcache(ua, document);
    if (document.state === "cached" && document.navigable.container === null) beginStay(ua, document);
  },

  fetchResponseHandover(ua, params, response) {
    base.fetchResponseHandover(ua, params, response);
    const { client, source } = params.request;
    const page = client && source !== "deferred" && source !== "speculation" ? topOf(client) : null;
    const { body } = unfiltered(response);
    if (page?.stay && body && source !== "navigation") countBytes(ua, page, body.stream, 0);
  },

  reactivateDocument(ua, root) {
    endStay(root);
    base.reactivateDocument(ua, root);
  },

  destroyDocument(ua, document) {
    endStay(document);
    base.destroyDocument(ua, document);
  },
});
