import { mutant, post, times, without } from "./mutant.ts";

const toManyOrigins = (count, bytes, more = "") =>
  times(count, (n) => `fetchLater: https://log${n}.example/, ${post(bytes)}${more}`);
const frame = "iframe: https://x.example/, as: frame";
const refused = ", throws: QuotaExceededError";
const drafts = ["deferred-draft-per-group", "deferred-draft-640k"];

export default [
  ...drafts.flatMap((draft) => [
    mutant(
      "tab-quota",
      "bytes pending",
      draft,
      `${toManyOrigins(8, 65_400)}\n${toManyOrigins(11, 65_400, refused).split("\n").slice(8, 10).join("\n")}
      fetchLater: https://last.example/, ${post(1350)}${refused}`,
    ),
    mutant(
      "origin-quota",
      "to https://x.example",
      draft,
      `fetchLater: https://x.example/, ${post(65_536)}${refused}`,
    ),
    mutant(
      "frame-quota",
      "over its 8192",
      draft,
      `${frame}\nfetchLater: /, in: frame, ${post(9000)}${refused}`,
    ),
  ]),
  mutant(
    "tab-quota",
    "pending or available",
    without("quotaChargedForContainer", 0),
    times(3, () => "iframe: https://x.example/, allow: deferred-fetch"),
  ),
  mutant(
    "frame-quota",
    "over its 65536",
    { constants: { deferredFetchNormalQuota: 70_000 } },
    `${frame}, allow: deferred-fetch\nfetchLater: /, in: frame, ${post(60_000)}\nfetchLater: https://y.example/, in: frame, ${post(6000)}${refused}`,
  ),
  mutant(
    "quota-not-lost",
    "524251 bytes available",
    "quota-counts-finished",
    "fetchLater: https://log.example/visit, as: f\nabort: f",
  ),
  mutant(
    "quota-conserved",
    "adds up to 524288",
    without("potentiallyFreeDeferredFetchQuota"),
    "iframe: /frame",
  ),
  mutant("quota-admitted", "was charged 1", without("totalRequestLength", 1), "fetchLater: /"),
  mutant(
    "quota-admitted",
    "had no room",
    without("enforceDeferredFetchQuota"),
    `${frame}\niframe: https://y.example/, in: frame, as: inner\nfetchLater: /, in: inner${refused}`,
  ),
  mutant(
    "quota-admitted",
    "were refused, though 65536 fit",
    { constants: { deferredFetchOriginQuota: 65_535 } },
    `fetchLater: https://log.example/visit, ${post(65_463)}`,
  ),
  mutant(
    "deferred-delivered",
    "activateAfter has passed",
    (base) => ({
      queueDeferredFetch(...args) {
        const record = base.queueDeferredFetch(...args);
        record.timer.fire = null;
        return record;
      },
    }),
    "fetchLater: /, activateAfter: 1s\nwait: 1s",
  ),
  mutant(
    "deferred-delivered",
    "its document is cached",
    without("processDeferredFetches"),
    "fetchLater: /\nnavigate: /next",
  ),
  mutant(
    "deferred-once",
    "before it was due",
    (base) => ({
      queueDeferredFetch(ua, ...args) {
        const record = base.queueDeferredFetch(ua, ...args);
        ua.runtime.startTimer(999, () => ua.processDeferredFetch(record));
        return record;
      },
    }),
    "fetchLater: /, activateAfter: 1s\nwait: 1s",
  ),
  mutant(
    "deferred-once",
    "after it was aborted",
    () => ({ processDeferredFetch: (ua, { request }) => ua.fetch(request, {}) }),
    "fetchLater: /, as: f\nabort: f\nclose: tab",
  ),
  mutant(
    "deferred-once",
    "sent twice",
    () => ({ processDeferredFetch: (ua, { request }) => ua.fetch(request, {}) }),
    "fetchLater: /, activateAfter: 0\nclose: tab",
  ),
  mutant(
    "deferred-once",
    "activated before",
    () => ({
      processDeferredFetch: (ua, { id }) => ua.emit({ type: "deferred-activated", deferred: id }),
    }),
    "fetchLater: /, activateAfter: 0",
  ),
];
