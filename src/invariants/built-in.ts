import { callbackOrder } from "./callbacks.ts";
import { clearIsComplete, clearIsConfined } from "./clearing.ts";
import { cacheIsPartitioned, cookiesInScope, credentialsRespected } from "./credentials.ts";
import { deferredDelivered, deferredOnce } from "./deferred.ts";
import { headersWellFormed, metadataTrust, metadataTruthful, originTruthful } from "./headers.ts";
import type { Invariant } from "./invariant.ts";
import { noMixedContent, preflightComesFirst, responsesAreTainted } from "./isolation.ts";
import { keepaliveAdmitted, keepaliveBounded, keepaliveSurvives } from "./keepalive.ts";
import { documentsFollowTheTree, navigationEnds, specAssertionsHold } from "./life-cycles.ts";
import { hintsNeedTrust, repeatsNeedReuse, streamsFollowPage } from "./network.ts";
import { matchIsUsed, prefetchIsTransparent, servedIsValid } from "./prefetch-use.ts";
import { frameQuota, originQuota, quotaAdmitted, quotaConserved, quotaNotLost, tabQuota } from "./quota.ts";
import { referrerDefault, referrerObeysPolicy } from "./referrers.ts";
import { answeredRequestStays, workerEventsInOrder, workerStaysInScope } from "./service-workers.ts";
import { prerenderHoldsFrames, prerenderIsOwned, speculationEnds } from "./speculation-life.ts";
import { dueCandidateStarts } from "./speculation-passes.ts";
import {
  anonymityIsKept,
  crossSiteHopIsBlank,
  discardStopsTraffic,
  speculationIsLabelled,
  speculationIsTrustworthy,
  tagsStaySameSite,
} from "./speculative-requests.ts";
import { fetchSettles, noOrphans, timingOnce } from "./termination.ts";

export const builtInInvariants: readonly Invariant[] = [
  noOrphans,
  fetchSettles,
  timingOnce,
  callbackOrder,
  keepaliveBounded,
  keepaliveAdmitted,
  keepaliveSurvives,
  deferredDelivered,
  deferredOnce,
  tabQuota,
  originQuota,
  frameQuota,
  quotaNotLost,
  quotaConserved,
  quotaAdmitted,
  headersWellFormed,
  metadataTrust,
  metadataTruthful,
  originTruthful,
  referrerDefault,
  referrerObeysPolicy,
  credentialsRespected,
  cookiesInScope,
  cacheIsPartitioned,
  responsesAreTainted,
  preflightComesFirst,
  noMixedContent,
  speculationIsLabelled,
  speculationIsTrustworthy,
  crossSiteHopIsBlank,
  anonymityIsKept,
  tagsStaySameSite,
  discardStopsTraffic,
  dueCandidateStarts,
  matchIsUsed,
  prefetchIsTransparent,
  servedIsValid,
  prerenderIsOwned,
  prerenderHoldsFrames,
  speculationEnds,
  clearIsComplete,
  clearIsConfined,
  workerStaysInScope,
  workerEventsInOrder,
  answeredRequestStays,
  specAssertionsHold,
  documentsFollowTheTree,
  navigationEnds,
  repeatsNeedReuse,
  hintsNeedTrust,
  streamsFollowPage,
];
