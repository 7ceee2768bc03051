import type { Patch } from "../../agent/patch.ts";
import anonymityChecksFirstUrl from "./anonymity-checks-first-url.ts";
import brokenPrefetchServed from "./broken-prefetch-served.ts";
import clearingSkipsBfcache from "./clearing-skips-bfcache.ts";
import credentiallessInverted from "./credentialless-inverted.ts";
import deferredHitsKeepaliveCap from "./deferred-hits-keepalive-cap.ts";
import doneFlagNeedsRead from "./done-flag-needs-read.ts";
import expiredRecordBlocks from "./expired-record-blocks.ts";
import groupsNeverTerminated from "./groups-never-terminated.ts";
import keepaliveCountsItself from "./keepalive-counts-itself.ts";
import keepaliveTakesPreload from "./keepalive-takes-preload.ts";
import minimalQuotaChargedTwice from "./minimal-quota-charged-twice.ts";
import ongoingPrefetchNotAwaited from "./ongoing-prefetch-not-awaited.ts";
import prefetchChecksLagAHop from "./prefetch-checks-lag-a-hop.ts";
import prefetchControllerUnlinked from "./prefetch-controller-unlinked.ts";
import prefetchCoopInverted from "./prefetch-coop-inverted.ts";
import prerenderFramesBySite from "./prerender-frames-by-site.ts";
import prerenderOptInSkipped from "./prerender-opt-in-skipped.ts";
import prerenderOrphaned from "./prerender-orphaned.ts";
import quotaFreedOn204 from "./quota-freed-on-204.ts";
import redirectKeepsFirstUrl from "./redirect-keeps-first-url.ts";
import sameUrlRefetched from "./same-url-refetched.ts";
import tagsSentCrossSite from "./tags-sent-cross-site.ts";
import trustChecksFirstUrl from "./trust-checks-first-url.ts";

/** Each runs one erratum's text as it is written, where the living model does what was meant. */
export const errata: readonly Patch[] = [
  keepaliveCountsItself,
  deferredHitsKeepaliveCap,
  keepaliveTakesPreload,
  minimalQuotaChargedTwice,
  quotaFreedOn204,
  groupsNeverTerminated,
  doneFlagNeedsRead,
  credentiallessInverted,
  trustChecksFirstUrl,
  ongoingPrefetchNotAwaited,
  tagsSentCrossSite,
  prefetchControllerUnlinked,
  expiredRecordBlocks,
  prefetchChecksLagAHop,
  anonymityChecksFirstUrl,
  brokenPrefetchServed,
  clearingSkipsBfcache,
  prefetchCoopInverted,
  redirectKeepsFirstUrl,
  prerenderOrphaned,
  sameUrlRefetched,
  prerenderOptInSkipped,
  prerenderFramesBySite,
];
