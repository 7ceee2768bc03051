import type { Replacements } from "../../../agent/patch.ts";
import { responseUrl } from "../../../fetch/response.ts";
import { isSameSite } from "../../../infra/origin.ts";
import { isOngoing, type Navigation } from "../../../navigables/navigation-record.ts";
import type { PrefetchRecord } from "../../../speculation/records.ts";
import { type Cookie, cookieCoversUrl, jarKey } from "../../../storage/cookie.ts";
import { allRecords, isServable } from "./ledger.ts";
import { settleReferrer } from "./referrers.ts";
import { afterTurns } from "./turns.ts";

declare module "../../../speculation/records.ts" {
  interface PrefetchRecord {
    /** Under the `chromium` patch, the navigation that used it last. */
    servedTo?: Navigation;
    /** Under the `chromium` patch, a cookie has been set for one of its cross-site hops. */
    isOutdated?: boolean;
  }
}

/** Enough for a navigation that was waiting for the head to commit, and for its page's first requests to leave. */
export const SERVING_TURNS = 24;

/** A body that is still coming can go to one document at a time. */
export function isBeingRead({ controller, servedTo }: PrefetchRecord): boolean {
  if (servedTo === undefined || controller?.exchange?.stream.state !== "readable") return false;
  const { loadController, state } = servedTo.navigable.activeDocument;
  return isOngoing(servedTo) || (loadController === controller && state !== "destroyed");
}

function outdates(cookie: Cookie, { owner, url, chain, isolatedStores }: PrefetchRecord): boolean {
  if (isolatedStores === null || isolatedStores.cookies.get(jarKey(cookie.domain))?.includes(cookie))
    return false;
  return [url, ...chain.flatMap((hop) => responseUrl(hop) ?? [])].some(
    (hop) => !isSameSite(hop.origin, owner.origin) && cookieCoversUrl(cookie, hop),
  );
}

/** A prefetch is not used up by a navigation. */
export const prefetchServing: Replacements = (base) => ({
  /** The entry keeps the referrer that the navigation would have sent, unless a redirect set another. Partitioned cookies are left behind. */
  consumePrefetchRecord(ua, navigation, record) {
    const own = ua.createRequestForNavigation(navigation);
    settleReferrer(ua, own);
    const jar = record.isolatedStores?.cookies;
    for (const [key, cookies] of jar ?? [])
      jar?.set(
        key,
        cookies.filter(({ partition }) => partition === null),
      );
    const result = base.consumePrefetchRecord(ua, navigation, record);
    if (record.chain.length === 1) navigation.entry.documentState.referrer = own.referrer;
    if (navigation.controller === record.controller) record.servedTo = navigation;
    return result;
  },

  /** The redirects were followed with the record's fragment, not the navigation's. */
  urlOfPrefetchedDocument(ua, navigation, record) {
    const entry = record.chain.length > 1 ? { ...navigation.entry, url: record.url } : navigation.entry;
    return base.urlOfPrefetchedDocument(ua, { ...navigation, entry }, record);
  },

  activatePrerender(ua, navigation, prerender) {
    prerender.record.servedTo = navigation;
    base.activatePrerender(ua, navigation, prerender);
  },

  removePrefetchRecord(ua, record, trigger) {
    if (trigger !== "consume") base.removePrefetchRecord(ua, record, trigger);
  },

  /** The body goes on coming while either the record or the document wants it. */
  abortPrefetch(ua, record) {
    if (!isBeingRead(record)) base.abortPrefetch(ua, record);
  },

  /** Whatever was waiting for the head has been served before the break is noticed. */
  handleBrokenPrefetchBody(ua, record, reason) {
    afterTurns(ua, SERVING_TURNS, record.url.href, () => base.handleBrokenPrefetchBody(ua, record, reason));
  },

  stopLoadingBody(ua, document) {
    const { loadController } = document;
    const isWanted =
      loadController?.exchange?.stream.state === "readable" &&
      allRecords(ua).some((record) => record.controller === loadController && isServable(record));
    return isWanted || base.stopLoadingBody(ua, document);
  },

  /** What counts is a change of cookies, and a record's own are none. */
  storeCookie(ua, stores, cookie) {
    base.storeCookie(ua, stores, cookie);
    if (stores !== ua.stores || cookie.partition !== null) return;
    for (const record of allRecords(ua)) record.isOutdated ||= outdates(cookie, record);
  },

  checkPrefetchRecordAtUse: (_ua, { isOutdated }) => (isOutdated ? "cookie-conflict-at-use" : null),
});
