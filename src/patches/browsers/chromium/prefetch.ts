import type { Replacements } from "../../../agent/patch.ts";
import type { Steps } from "../../../agent/threads.ts";
import { refusal } from "../../../fetch/response.ts";
import { isSameSite, isWithinDomain } from "../../../infra/origin.ts";
import type { Url } from "../../../infra/url.ts";
import { type PrefetchRecord, speculationOf } from "../../../speculation/records.ts";
import { jarKey } from "../../../storage/cookie.ts";

/** How long a navigation waits for the response of an immediate or eager prefetch. */
const LONGEST_WAIT = 1000;
/** How many of a page's prefetches are under way at once. The limit is noticed only as they complete. */
const AT_ONCE = 3;

function isQueued({ state, controller }: PrefetchRecord): boolean {
  return state === "ongoing" && controller === null;
}

function isLoading({ state, controller }: PrefetchRecord): boolean {
  return controller !== null && (state === "ongoing" || controller.exchange?.stream.state === "readable");
}

/** The fragment must be the same, unless No-Vary-Search has to make the match anyway. */
function fragmentFits({ url: own }: PrefetchRecord, url: Url): boolean {
  return own.fragment === url.fragment || own.hrefWithoutFragment !== url.hrefWithoutFragment;
}

export const prefetch: Replacements = (base) => ({
  secFetchSite: (ua, request) => (request.source === "speculation" ? "none" : base.secFetchSite(ua, request)),

  createPrefetchRequest(ua, record) {
    const request = base.createPrefetchRequest(ua, record);

    request.headers.append(
      "Accept",
      ua.constants.documentAccept.replace(/,application\/signed-exchange.*/, ""),
    );
    return request;
  },

  prefetchRecordMatchesUrl: (ua, record, url) =>
    fragmentFits(record, url) && base.prefetchRecordMatchesUrl(ua, record, url),

  isExpectedToMatchUrl: (ua, record, url) =>
    fragmentFits(record, url) && base.isExpectedToMatchUrl(ua, record, url),

  /** Without a proxy, a rule that requires one fails even for its own origin. */
  checkPrefetchHop(ua, record, url, policy) {
    if (record.candidate.rule.needsAnonymity && !ua.settings.anonymizingProxy)
      return refusal("anonymity-unavailable", url.href);
    const conflict = ua.hasConflictingCredentials(record, url) ? refusal("cookie-conflict") : null;
    return base.checkPrefetchHop(ua, record, url, policy) ?? conflict;
  },

  /** A cookie for any path of the host is enough. */
  hasConflictingCredentials(ua, { owner }, { origin }) {
    const jar = isSameSite(origin, owner.origin) ? [] : (ua.stores.cookies.get(jarKey(origin.host)) ?? []);
    return jar.some(
      ({ domain, isHostOnly, partition, expiry }) =>
        expiry > ua.now &&
        (partition === null || partition === origin.site) &&
        (isHostOnly ? origin.host === domain : isWithinDomain(origin.host, domain)),
    );
  },

  startPrefetch(ua, record) {
    const { records, changed } = speculationOf(record.owner);
    const mustWait = () => record.state === "ongoing" && records.filter(isLoading).length >= AT_ONCE;
    if (!mustWait()) return base.startPrefetch(ua, record);
    function* takeTurn(): Steps {
      while (mustWait()) yield changed;
      if (record.state === "ongoing") base.startPrefetch(ua, record);
    }
    ua.runtime.inParallel(record.url.href, "prefetch-queue", takeTurn());
  },

  completePrefetchRecord(ua, record) {
    const notify = () => speculationOf(record.owner).changed.fire();
    record.controller?.exchange?.stream.observe({ end: notify, fail: notify });
    base.completePrefetchRecord(ua, record);
  },

  makeRoomForCandidate(ua, document, candidate) {
    if (candidate.rule.eagerness !== "immediate") return base.makeRoomForCandidate(ua, document, candidate);
    const started = ua.recordsUnderLimit(document, "prefetch", true).length;
    return candidate.rule.kind === "prerender" || started < ua.settings.immediatePrefetchLimit + AT_ONCE - 1;
  },

  /** A response that has served a navigation can serve another. */
  removePrefetchRecord(ua, record, trigger) {
    base.removePrefetchRecord(ua, record, trigger);
    if (trigger !== "consume" || ua.now > record.expiry) return;
    const kept: PrefetchRecord = { ...record, state: "completed", controller: null, prerender: null };
    kept.expiryTimer = ua.runtime.startTimer(record.expiry - ua.now + 1, () => ua.expirePrefetchRecord(kept));
    speculationOf(record.owner).records.push(kept);
  },

  *waitForMatchingPrefetchRecord(ua, navigation, records) {
    if (navigation.navigable.tab.prerender !== null)
      return yield* base.waitForMatchingPrefetchRecord(ua, navigation, records);
    const awaited = records.filter((record) => !isQueued(record));
    const timer = ua.runtime.startTimer(LONGEST_WAIT, () => {
      const patient = awaited.filter(({ candidate }) =>
        /moderate|conservative/.test(candidate.rule.eagerness),
      );
      awaited.splice(0, awaited.length, ...patient);
      navigation.changed.fire();
    });
    const record = yield* base.waitForMatchingPrefetchRecord(ua, navigation, awaited);
    timer.fire = null;
    return record;
  },
});
