import type { Patch } from "../../agent/patch.ts";
import clearIgnoresOrigin from "./clear-ignores-origin.ts";
import clearPrefetchDropsPrerenders from "./clear-prefetch-drops-prerenders.ts";
import clearSiteDataJson from "./clear-site-data-json.ts";
import clearSiteDataTokens from "./clear-site-data-tokens.ts";
import deferredDraft640k from "./deferred-draft-640k.ts";
import deferredDraftPerGroup from "./deferred-draft-per-group.ts";
import quotaCountsFinished from "./quota-counts-finished.ts";
import referrer2014 from "./referrer-2014.ts";
import referrer2016 from "./referrer-2016.ts";
import terminateKillsKeepalive from "./terminate-kills-keepalive.ts";
import timingOnAbort from "./timing-on-abort.ts";

/** Each restores what one earlier revision of a spec did. */
export const revisions: readonly Patch[] = [
  quotaCountsFinished,
  terminateKillsKeepalive,
  deferredDraftPerGroup,
  deferredDraft640k,
  timingOnAbort,
  referrer2016,
  referrer2014,
  clearIgnoresOrigin,
  clearPrefetchDropsPrerenders,
  clearSiteDataJson,
  clearSiteDataTokens,
];
