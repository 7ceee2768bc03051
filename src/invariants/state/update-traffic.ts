import type { EventOf } from "../../agent/events.ts";
import type { CheckerState, Updates } from "./checker-state.ts";
import { Clearing } from "./clearing.ts";
import { TrackedFetch, TrackedHop } from "./traffic.ts";
import { receiveForRecord } from "./update-speculation.ts";

export function moveController(books: CheckerState, id: number, state: TrackedFetch["controller"]): void {
  const fetch = books.touch(id);
  if (fetch === undefined) return;
  fetch.controller = state;
  if (fetch.record?.state === "ongoing") fetch.record.wasCutOff = true;
}

/** Ties a fetch to the navigation, prefetch record or deferred fetch record that it serves. */
function link(books: CheckerState, fetch: TrackedFetch): void {
  const { source, record } = fetch.started;
  if (source === "navigation") fetch.navigation = books.tree.navigations.get(record) ?? null;
  if (source === "speculation") fetch.record = books.records.get(record) ?? null;
  const served = fetch.navigation ?? fetch.record;
  if (served) served.fetch = fetch;
  const deferred = source === "deferred" ? books.quota.deferred.get(record) : undefined;
  if (deferred) deferred.starts++;
}

function postStore(
  books: CheckerState,
  event: EventOf<"cookie-stored" | "cookie-removed" | "cache-stored" | "cache-removed">,
): void {
  books.storesOf(event.isIsolated ? (books.received?.fetch.record ?? null) : null).record(event);
}

export const trafficUpdates: Updates = {
  "fetch-started"(books, event) {
    const client = books.tree.contexts.get(event.client ?? 0) ?? null;
    const fetch = new TrackedFetch(event, client, books);
    client?.fetches.push(fetch);
    fetch.isBare = event.source === "other" && books.verb === "bareFetch";
    books.revalidation = event.source === "revalidation" ? fetch : null;
    fetch.original = books.fetches.get(event.passedOn ?? 0) ?? null;
    if (fetch.original) fetch.copyChain(fetch.original);
    link(books, fetch);
    books.fetches.set(event.fetch, fetch);
    books.touch(event.fetch);
  },
  "request-sent"(books, event) {
    const fetch = books.touch(event.request.fetch);
    books.sent = fetch ? new TrackedHop(event, fetch) : null;
    if (fetch === undefined || books.sent === null) return;
    fetch.hop = books.sent;
    fetch.awaitsCacheSince = fetch.awaitsConnection = null;
    fetch.repeatsHop = false;
    if (!event.request.isPreflight) fetch.attempts++;
    books.hops.set(event.request.id, books.sent);
  },
  "server-received"({ hops }, { request }) {
    const hop = hops.get(request.id);
    if (hop) hop.state = "open";
  },
  "server-responded"({ hops }, { request, head }) {
    const hop = hops.get(request);
    if (hop) hop.head = head;
  },
  "server-finished"(books, { request, outcome }, entry) {
    const hop = books.hops.get(request);
    if (hop === undefined) return;
    hop.state = outcome;
    hop.closed = entry;
    books.touch(hop.request.fetch);
  },
  "response-received"(books, { request, head }) {
    const hop = books.hops.get(request);
    if (hop === undefined) return;
    const isHonoured = hop.includesCredentials && hop.request.url.origin.isTrustworthy;
    const header = isHonoured ? head.headers.get("clear-site-data") : null;
    books.receive(hop, header === null ? null : new Clearing(hop, header, books.settings.thirdPartyCookies));
  },
  "fetch-intercepted"(books, event) {
    const fetch = books.touch(event.fetch);
    if (fetch) fetch.isWithWorker = true;
  },
  "fetch-handled"(books, event) {
    const fetch = books.touch(event.fetch);
    if (fetch) Object.assign(fetch, { isWithWorker: false, isAnsweredByWorker: true });
  },
  "fetch-not-handled"(books, event) {
    const fetch = books.touch(event.fetch);
    if (fetch) fetch.isWithWorker = false;
  },
  "fetch-redirected": (books, event) => books.touch(event.fetch)?.redirect(event),
  "url-upgraded": (books, event) => books.touch(event.fetch)?.upgrade(event),
  explanation(books, { what, reason, fetch: id }) {
    const waiting =
      what === "connection-awaited" || what === "request-repeated" ? books.touch(id) : undefined;
    if (waiting && what === "request-repeated") waiting.repeatsHop = true;
    else if (waiting) waiting.awaitsConnection = reason === "connection-limit" ? "free" : "new";
    const fetch = what === "cache-awaited" || what === "memory-used" ? books.touch(id) : undefined;
    if (fetch && what === "memory-used") fetch.isPreloaded = true;
    else if (fetch) fetch.awaitsCacheSince = books.now;
  },
  warning(books, { reason, detail }) {
    if (reason !== "http-authentication") return;
    for (const fetch of books.fetches.values()) if (fetch.url.href === detail) fetch.awaitsLogin = true;
  },
  "login-answered"(books, event) {
    const fetch = books.touch(event.fetch);
    if (fetch) fetch.awaitsLogin = false;
  },
  "cache-used"(books, event) {
    const fetch = books.touch(event.fetch);
    if (fetch) fetch.awaitsCacheSince = null;
    if (fetch && event.how === "preload") fetch.isPreloaded = true;
    const isForced = event.reason === "cache-history" || event.reason === "cache-forced";
    if (fetch && event.how === "stale" && !isForced) books.revalidation?.copyChain(fetch);
    books.revalidation = null;
  },
  "fetch-responded"(books, event) {
    const fetch = books.touch(event.fetch);
    if (fetch) fetch.response = event;
  },
  "fetch-failed"(books, event) {
    const fetch = books.touch(event.fetch);
    if (fetch) fetch.failure = event.reason;
  },
  "fetch-done"(books, event) {
    const fetch = books.touch(event.fetch);
    if (fetch) fetch.isDone = true;
  },
  "fetch-callback"(books, { fetch: id, callback }) {
    const fetch = books.touch(id);
    if (fetch === undefined || (callback !== "response" && callback !== "consume-body")) return;
    fetch.hasAnswered = true;
    if (fetch.record?.state === "ongoing") receiveForRecord(books, fetch.record, fetch);
  },
  "timing-entry"(books, event) {
    const fetch = books.touch(event.fetch);
    if (fetch) fetch.timingEntries++;
  },
  "cookie-stored": postStore,
  "cookie-removed": postStore,
  "cache-stored": postStore,
  "cache-removed": postStore,
};
