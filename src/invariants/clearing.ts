import { cookiesSent } from "./credentials.ts";
import { type Check, defineInvariant } from "./invariant.ts";
import type { Clearing } from "./state/clearing.ts";
import type { TrackedRecord } from "./state/speculation.ts";
import type { TrackedContext } from "./state/tree.ts";

const spec = "https://w3c.github.io/webappsec-clear-site-data/#clear-response";

/** What must be gone by the next settled point, and the header that says so. A string is a storage key. */
type Doomed = Map<TrackedRecord | TrackedContext | string, Clearing>;

function doom(clearing: Clearing, { books, state }: Check<Doomed>): void {
  if (clearing.storageKey !== null) state.set(clearing.storageKey, clearing);
  for (const top of books.tops) {
    if (top.state === "cached" && clearing.has("cache") && clearing.isFor(top)) state.set(top, clearing);
    for (const record of top.records) if (clearing.coversRecord(record)) state.set(record, clearing);
  }
}

function remains(doomed: TrackedRecord | TrackedContext | string): string | null {
  if (typeof doomed === "string") return "its origin's storage";
  if ("owner" in doomed) return doomed.isLost ? null : doomed.label;
  return doomed.state === "destroyed" ? null : `${doomed.label} in the back/forward cache`;
}

export const clearIsComplete = defineInvariant({
  id: "clear-is-complete",
  summary:
    "Once a `Clear-Site-Data` header has been applied, no earlier data of the types and scope that it names is kept, sent or served.",
  spec,
  state: (): Doomed => new Map(),
  on: {
    "response-received"(_event, check) {
      if (check.books.clearing !== null) doom(check.books.clearing, check);
    },
    "storage-cleared"({ key }, check) {
      check.state.delete(key);
    },
    "request-sent"(_event, check) {
      const hop = check.books.sent;
      if (!hop?.sent.cookie || !check.books.hasCleared) return;
      for (const [pair, held] of cookiesSent(hop, check.books)) {
        if (held.length > 0 && held.every(({ isDoomed }) => isDoomed))
          check.fail(`${hop.label} has the cookie ${pair}, which was to be cleared`);
      }
    },
    "cache-used"({ fetch: id, how }, check) {
      const fetch = how === "fresh" || how === "stale" ? check.books.fetches.get(id) : undefined;
      if (fetch && check.books.cacheEntryFor(fetch) === "doomed")
        check.fail(`${fetch.url.href} came from a cache that was to be cleared`);
    },
  },
  settled(check) {
    if (!check.books.hasCleared || check.state.size === 0) return;
    for (const [doomed, clearing] of check.state) {
      const left = remains(doomed);
      if (left !== null) check.fail(`${clearing.label} left ${left}`);
    }
    check.state.clear();
  },
});

function demandCover(what: string, check: Check, covers: (clearing: Clearing) => boolean): void {
  const { clearing, received } = check.books;
  if (clearing === null || !covers(clearing))
    check.fail(`the response to ${received?.label} had no right to clear ${what}`);
}

export const clearIsConfined = defineInvariant({
  id: "clear-is-confined",
  summary:
    "A `Clear-Site-Data` header removes only data of the types and scope that it names, and removes nothing if the header must be ignored.",
  spec,
  state: () => ({ isClearing: false, isForWorker: false }),
  on: {
    "clearing-began"(_event, { state }) {
      state.isClearing = true;
    },
    "clearing-ended"(_event, { state }) {
      state.isClearing = false;
    },
    "cookie-removed"({ cookie, by, isIsolated }, check) {
      if (by !== "clearing") return;
      const what = `the cookie ${cookie.name} of ${cookie.domain}`;
      demandCover(
        what,
        check,
        (clearing) => clearing.isIsolated === isIsolated && clearing.coversCookie(cookie),
      );
    },
    "cache-removed"({ url, partition, by, isIsolated }, check) {
      if (by !== "clearing") return;
      const what = `${url.href} from the cache under ${partition}`;
      demandCover(
        what,
        check,
        (clearing) => clearing.isIsolated === isIsolated && clearing.coversCached(partition, url),
      );
    },
    "storage-cleared"({ key }, check) {
      demandCover(`the storage of ${key}`, check, ({ storageKey }) => storageKey === key);
    },
    "prefetch-discarded"({ record: id, reason }, check) {
      const record = reason === "cleared" ? check.books.records.get(id) : undefined;
      if (record)
        demandCover(`${record.label} by ${record.owner.label}`, check, (clearing) =>
          clearing.coversRecord(record),
        );
    },
    "document-not-kept"({ reason }, { state }) {
      state.isForWorker = reason === "bfcache-service-worker";
    },
    transition({ trigger, subject }, check) {
      const top =
        trigger === "evict" && check.state.isClearing
          ? check.books.tree.contexts.get(subject)?.top
          : undefined;
      if (top)
        demandCover(`${top.label} from the back/forward cache`, check, (clearing) =>
          check.state.isForWorker ? clearing.has("storage") : clearing.has("cache") && clearing.isFor(top),
        );
    },
  },
});
