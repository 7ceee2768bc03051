import type { Agent } from "../../../../agent/agent.ts";
import type { ReasonCode } from "../../../../agent/reasons.ts";
import { isSameSite } from "../../../../infra/origin.ts";
import type { Document } from "../../../../navigables/records.ts";
import type { CandidateGroup } from "../../../../speculation/candidates.ts";
import {
  isPrerendering,
  type PrefetchRecord,
  type Prerender,
  speculationOf,
} from "../../../../speculation/records.ts";
import { type Candidate, hasDocumentRules, isForNewTab } from "../../../../speculation/rules.ts";
import { areEquivalent, defaultVariance, isSameVariance } from "../../../../speculation/search-variance.ts";
import { forgetSkipped, logSkipped } from "../../../../speculation/skipped.ts";
import type { Quirk } from "../../../quirk.ts";
import { forget, forgetPage, forgetUnwanted } from "./forgetting.ts";
import { closeNetwork } from "./isolation.ts";
import { attemptsOf, isImmediate, isServable, keyOf, pageKey, readyResponse } from "./records.ts";

function addRecord(ua: Agent, document: Document, group: CandidateGroup): PrefetchRecord {
  const record = ua.createPrefetchRecord(document, group);
  ua.addPrefetchRecord(document, record);
  return record;
}

/** A new record, unless the URL has one that may serve, or has had one for this kind of rule. */
function renewRecord(ua: Agent, document: Document, group: CandidateGroup): PrefetchRecord | null {
  const [{ rule, url }] = group;
  const { prefetches } = attemptsOf(document);
  const old = prefetches.get(url.href);
  if (old && rule.kind === "prerender") old.isWantedForPage = true;
  if (old && (isServable(old) || old.candidate.rule.kind === rule.kind)) return null;
  if (old) closeNetwork(old);
  const record = addRecord(ua, document, group);
  prefetches.set(url.href, record);
  return record;
}

/** Two candidates share a page when they have the same hint, and it makes their URLs equivalent. */
function isTwin(a: Candidate, b: Candidate): boolean {
  const { hint } = a.rule;
  return (
    hint !== defaultVariance &&
    isSameVariance(hint, b.rule.hint) &&
    isForNewTab(a) === isForNewTab(b) &&
    areEquivalent(a.url, b.url, hint)
  );
}

function whyNoPage(ua: Agent, document: Document, candidate: Candidate): ReasonCode | null {
  if (!isSameSite(candidate.url.origin, document.origin)) return "prerender-cross-site";
  const pages = speculationOf(document).prefetchRecords.flatMap(
    (record) => record.prerenderingTraversable ?? [],
  );
  if (pages.some((page) => isTwin(page.candidate, candidate))) return "duplicate";
  return ua.makeRoomForCandidate(document, candidate) ? null : "over-limit";
}

/** A page does without its URL's prefetch if it is for a new tab, if that has failed, or if another is ready. */
function recordForPage(ua: Agent, document: Document, group: CandidateGroup): PrefetchRecord {
  const [candidate] = group;
  const own = isForNewTab(candidate) ? undefined : attemptsOf(document).prefetches.get(candidate.url.href);
  if (own && isServable(own) && (readyResponse(ua, document, candidate.url) ?? own) === own) return own;
  const record = Object.assign(addRecord(ua, document, group), { isPageOnly: true });
  ua.completePrefetchRecord(record, document);
  return record;
}

function attemptPage(ua: Agent, document: Document, group: CandidateGroup): Prerender | null {
  const [candidate] = group;
  const { url, rule, referrerPolicy } = candidate;
  const refused = whyNoPage(ua, document, candidate);
  if (refused) {
    logSkipped(ua, document, "prerender", url, refused);
    return null;
  }
  const record = recordForPage(ua, document, group);
  const { navigable } = ua.createPrerenderingTraversable(record, candidate, rule.shouldBlockScripts);
  ua.navigate(navigable, url, { source: document, referrerPolicy });
  return record.prerenderingTraversable;
}

export const triedOnce: Quirk = {
  id: "speculation-tried-once",
  summary:
    "Each URL is prefetched once and prerendered once for as long as a rule wants it, and the prefetch and the page succeed, fail and are evicted separately.",
  source: "observed",
  needs: ["prerender-outlives-prefetch"],
  after: ["prefetch-queue"],
  breaks: {
    "prerender-is-owned": "A prerender and the prefetch that feeds it have separate lives",
    "due-candidate-starts": "It tries each candidate once, and tells URLs apart by their fragments",
  },
  algorithms: (base) => ({
    registerRuleSet(ua, document, ruleSet) {
      attemptsOf(document).isDirty = true;
      base.registerRuleSet(ua, document, ruleSet);
    },

    unregisterRuleSet(ua, document, ruleSet) {
      attemptsOf(document).isDirty = true;
      base.unregisterRuleSet(ua, document, ruleSet);
    },

    /** Links matter only to a document that has a rule for them. */
    runSpeculationPass(ua, document) {
      const attempts = attemptsOf(document);
      if (!attempts.isDirty && !speculationOf(document).ruleSets.some(hasDocumentRules)) return;
      attempts.isDirty = isPrerendering(document);
      forgetUnwanted(ua, document);
      base.runSpeculationPass(ua, document);
    },

    isStillBeingSpeculated: () => true,

    /** A prerender's prefetch starts even when there is to be no page. */
    enactCandidateGroup(ua, document, group) {
      const [candidate] = group;
      const { rule, url } = candidate;
      const { enacted, prerenders } = attemptsOf(document);
      enacted.add(keyOf(rule.kind, url));
      const wantsPage = rule.kind === "prerender" && !prerenders.has(pageKey(candidate));
      const wantsResponse = rule.kind === "prefetch" || (wantsPage && !isForNewTab(candidate));
      const record = wantsResponse ? renewRecord(ua, document, group) : null;
      if (record === null && !wantsPage) return logSkipped(ua, document, rule.kind, url, "duplicate");
      forgetSkipped(document, rule.kind, url);
      if (wantsPage) prerenders.set(pageKey(candidate), attemptPage(ua, document, group));
      if (record) ua.fetchPrefetchRecord(document, record);
    },

    /** The label says which kind of rule started it, whatever has become of the page. */
    setPrefetchPurpose(ua, record, request, url) {
      if (record.candidate.rule.kind === "prerender")
        request.headerList.set("Sec-Purpose", "prefetch;prerender");
      else base.setPrefetchPurpose(ua, { ...record, prerenderingTraversable: null }, request, url);
    },

    evictPrefetchRecord: (ua, record) => forget(ua, record, "evicted"),

    /** Only pages are counted here. */
    makeRoomForCandidate(ua, document, candidate) {
      const rivals = ua.recordsUnderLimit(document, "prerender", isImmediate(candidate));
      if (isImmediate(candidate)) return rivals.length < ua.settings.immediatePrerenderLimit;
      if (rivals.length < ua.settings.patientPrerenderLimit) return true;
      const [oldest] = rivals
        .flatMap((record) => record.prerenderingTraversable ?? [])
        .sort((a, b) => a.id - b.id);
      if (oldest) forgetPage(ua, pageKey(oldest.candidate), oldest, "evicted");
      return oldest !== undefined;
    },

    removePrefetchRecord(ua, record, trigger) {
      const { prefetches } = attemptsOf(record.owner);
      if (trigger === "expire" && prefetches.get(record.url.href) === record)
        prefetches.delete(record.url.href);
      base.removePrefetchRecord(ua, record, trigger);
    },
  }),
};
