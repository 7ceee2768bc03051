import type { Agent } from "../../../agent/agent.ts";
import type { Replacements } from "../../../agent/patch.ts";
import type { ReasonCode } from "../../../agent/reasons.ts";
import { isSameSite } from "../../../infra/origin.ts";
import type { Document } from "../../../navigables/records.ts";
import type { CandidateGroup } from "../../../speculation/candidates.ts";
import type { PrefetchRecord } from "../../../speculation/records.ts";
import type { Candidate } from "../../../speculation/rules.ts";
import { areEquivalent, defaultVariance, isSameVariance } from "../../../speculation/search-variance.ts";
import { forgetSkipped, logSkipped } from "../../../speculation/skipped.ts";
import { closeNetwork } from "./isolation.ts";
import { isForNewTab, isImmediate, isServable, keyOf, ledgerOf, pageKey } from "./ledger.ts";
import { readyResponse } from "./prerender-responses.ts";

/** Forgets a prefetch, so that it can be tried again. A page that was made from it stays. */
function release(ua: Agent, record: PrefetchRecord, reason: ReasonCode): void {
  const { enacted, prefetches } = ledgerOf(record.owner);
  prefetches.delete(record.url.href);
  enacted.delete(keyOf("prefetch", record.url));
  if (record.isHollow || record.prerender?.state === "ready") record.isHollow = true;
  else ua.discardPrefetchRecord(record, reason);
  closeNetwork(record);
}

function dropUnwanted(ua: Agent, document: Document): void {
  const { enacted, prefetches, prerenders } = ledgerOf(document);
  const candidates = ua.collectCandidates(document);
  const wanted = new Set(candidates.map(({ rule, url }) => keyOf(rule.kind, url)));
  const pages = new Set(candidates.filter(({ rule }) => rule.kind === "prerender").map(pageKey));
  for (const record of prefetches.values()) {
    if (record.candidate.rule.kind === "prefetch" && !wanted.has(keyOf("prefetch", record.url)))
      release(ua, record, "no-longer-wanted");
  }
  for (const [key, prerender] of prerenders) {
    if (pages.has(key) || prerender === null || prerender.state === "destroyed") continue;
    const { url } = prerender.record;
    const feeder = prefetches.get(url.href);
    prerenders.delete(key);
    enacted.delete(keyOf("prerender", url));
    ua.destroyPrerender(prerender, "no-longer-wanted");
    if (feeder?.candidate.rule.kind === "prerender") release(ua, feeder, "no-longer-wanted");
  }
}

/** A new record, unless the URL has one that may serve, or has had one for this kind of rule. */
function renewRecord(ua: Agent, document: Document, group: CandidateGroup): PrefetchRecord | null {
  const [{ rule, url }] = group;
  const { prefetches } = ledgerOf(document);
  const old = prefetches.get(url.href);
  if (old && rule.kind === "prerender") old.isAdopted = true;
  if (old && (isServable(old) || old.candidate.rule.kind === rule.kind)) return null;
  if (old) closeNetwork(old);
  const record = ua.createPrefetchRecord(document, group);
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
  if (
    document.speculation?.records.some(({ prerender }) => prerender && isTwin(prerender.candidate, candidate))
  )
    return "duplicate";
  return ua.makeRoomForCandidate(document, candidate) ? null : "over-limit";
}

/** For a page that does not depend on its URL's prefetch: it is for a new tab, that has failed, or another is ready to serve it. */
function hollowRecord(ua: Agent, document: Document, group: CandidateGroup): PrefetchRecord {
  const record = Object.assign(ua.createPrefetchRecord(document, group), { isHollow: true });
  ua.completePrefetchRecord(record);
  return record;
}

/** The prefetch starts even when there is to be no page. */
function attemptPrerender(ua: Agent, document: Document, group: CandidateGroup): void {
  const [candidate] = group;
  const { prefetches, prerenders } = ledgerOf(document);
  const fresh = isForNewTab(candidate) ? null : renewRecord(ua, document, group);
  const refused = whyNoPage(ua, document, candidate);
  prerenders.set(pageKey(candidate), null);
  if (refused) logSkipped(ua, document, "prerender", candidate.url, refused);
  else {
    const feeder = isForNewTab(candidate) ? undefined : prefetches.get(candidate.url.href);
    const isFed =
      feeder && isServable(feeder) && (readyResponse(ua, document, candidate.url) ?? feeder) === feeder;
    const record = isFed ? feeder : hollowRecord(ua, document, group);
    ua.startPrerender(document, group, record);
    prerenders.set(pageKey(candidate), record.prerender);
  }
  if (fresh) ua.startPrefetch(fresh);
}

/** Chromium tries each candidate once, however that ends, for as long as a rule wants it. */
export const attempts: Replacements = (base) => ({
  registerRuleSet(ua, document, ruleSet) {
    ledgerOf(document).isDirty = true;
    base.registerRuleSet(ua, document, ruleSet);
  },

  unregisterRuleSet(ua, document, ruleSet) {
    ledgerOf(document).isDirty = true;
    base.unregisterRuleSet(ua, document, ruleSet);
  },

  /** Links matter only to a document that has a rule for them. */
  runSpeculationPass(ua, document) {
    const ledger = ledgerOf(document);
    const watchesLinks = document.speculation?.ruleSets.some(({ rules }) =>
      rules.some((rule) => rule.predicate),
    );
    if (!ledger.isDirty && !watchesLinks) return;
    ledger.isDirty = document.navigable.tab.prerender !== null;
    dropUnwanted(ua, document);
    base.runSpeculationPass(ua, document);
  },

  isStillBeingSpeculated: () => true,

  isCandidateDue: (_ua, document, candidate) =>
    isImmediate(candidate) || ledgerOf(document).enacted.has(keyOf(candidate.rule.kind, candidate.url)),

  enactCandidateGroup(ua, document, group) {
    const [candidate] = group;
    const { rule, url } = candidate;
    const { enacted, prerenders } = ledgerOf(document);
    enacted.add(keyOf(rule.kind, url));
    const record = rule.kind === "prefetch" ? renewRecord(ua, document, group) : null;
    if (rule.kind === "prefetch" ? record === null : prerenders.has(pageKey(candidate)))
      return logSkipped(ua, document, rule.kind, url, "duplicate");
    forgetSkipped(document, rule.kind, url);
    if (record) ua.startPrefetch(record);
    else attemptPrerender(ua, document, group);
  },

  /** The prerendered pages go, and their responses stay. */
  enterBfcache(ua, document) {
    for (const { prerender } of [...(document.speculation?.records ?? [])])
      if (prerender) ua.destroyPrerender(prerender, "owner-inactive");
    document.speculation?.ledger?.prerenders.clear();
    base.enterBfcache(ua, document);
  },

  reactivateDocument(ua, root) {
    base.reactivateDocument(ua, root);
    if (root.speculation === null) return;
    ledgerOf(root).isDirty = true;
    ua.considerSpeculativeLoads(root);
  },

  /** Pages and responses are counted, and evicted, apart. */
  evictPrefetchRecord(ua, record) {
    release(ua, record, "evicted");
  },

  makeRoomForCandidate(ua, document, candidate) {
    const rivals = ua.recordsUnderLimit(document, "prerender", isImmediate(candidate));
    if (isImmediate(candidate)) return rivals.length < ua.settings.immediatePrerenderLimit;
    const [oldest] = rivals.flatMap(({ prerender }) => prerender ?? []).sort((a, b) => a.id - b.id);
    if (rivals.length < ua.settings.patientPrerenderLimit) return true;
    if (oldest === undefined) return false;
    ledgerOf(document).prerenders.delete(pageKey(oldest.candidate));
    ledgerOf(document).enacted.delete(keyOf("prerender", oldest.record.url));
    ua.destroyPrerender(oldest, "evicted");
    return true;
  },

  removePrefetchRecord(ua, record, trigger) {
    const { prefetches } = ledgerOf(record.owner);
    if (trigger === "expire" && prefetches.get(record.url.href) === record)
      prefetches.delete(record.url.href);
    base.removePrefetchRecord(ua, record, trigger);
  },

  /** A prerender that is still fetching loses its response too. */
  clearPrefetchCache(ua, scope) {
    for (const { navigable } of ua.tabs) {
      for (const { document } of navigable.entries.map(({ documentState }) => documentState)) {
        if (!document?.speculation || !ua.isDocumentInClearScope(document, scope)) continue;
        for (const record of ledgerOf(document).prefetches.values()) release(ua, record, "cleared");
      }
    }
  },
});
