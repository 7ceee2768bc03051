import type { Agent } from "../agent/agent.ts";
import { apiBaseUrl } from "../agent/environment.ts";
import type { ReferrerPolicy } from "../fetch/request.ts";
import { getOrCreate } from "../infra/lists.ts";
import { isHttpUrl, parseUrl, type Url } from "../infra/url.ts";
import { parseLinkRelations } from "../navigables/link-relations.ts";
import type { Document } from "../navigables/records.ts";
import type { Link } from "./links.ts";
import { speculationOf } from "./records.ts";
import type { Candidate, Predicate, SpeculationKind, SpeculationRule, Tag } from "./rules.ts";
import { areEquivalent, searchVarianceKey } from "./search-variance.ts";
import { logSkipped } from "./skipped.ts";

/** Candidates that one record serves. The first gives the URL and referrer policy, and all give tags. */
export type CandidateGroup = readonly [Candidate, ...Candidate[]];

/**
 * Prefetch candidates come first. HTML gathers them as Prerendering gathers its own, so one loop does both.
 * With prerendering off, a prerender rule counts as a prefetch rule.
 */
collectCandidates.spec =
  "https://html.spec.whatwg.org/multipage/speculative-loading.html#inner-consider-speculative-loads-steps";
export function collectCandidates(ua: Agent, document: Document): Candidate[] {
  const prefetchCandidates: Candidate[] = [];
  // https://wicg.github.io/nav-speculation/prerendering.html#speculation-rules-processing "inner consider speculative loads steps"
  const prerenderCandidates: Candidate[] = []; // 1
  // 2
  for (const ruleSet of speculationOf(document).ruleSets) {
    // 2.1, 2.1.1: the set has one list, in which each rule says what kind it is and whether it blocks scripts
    for (const rule of ruleSet.rules) {
      const candidates = rule.kind === "prefetch" ? prefetchCandidates : prerenderCandidates;
      const { targetNavigableNameHint } = rule;
      // 2.1.1.1
      for (const url of rule.urls) {
        const referrerPolicy = ua.computeSpeculativeLoadReferrerPolicy(rule, null); // 2.1.1.1.1
        candidates.push({ rule, url, referrerPolicy, targetNavigableNameHint }); // 2.1.1.1.2
      }
      if (rule.predicate === null) continue; // 2.1.1.2
      const links = ua.findMatchingLinks(document, rule.predicate, rule.kind); // 2.1.1.2.1
      // 2.1.1.2.2
      for (const { link, url } of links) {
        const target = targetNavigableNameHint ?? link.target; // 2.1.1.2.2.1-2.1.1.2.2.2
        const referrerPolicy = ua.computeSpeculativeLoadReferrerPolicy(rule, link); // 2.1.1.2.2.3
        candidates.push({ rule, url, referrerPolicy, targetNavigableNameHint: target }); // 2.1.1.2.2.4
      }
    }
  }
  if (ua.settings.prerender) return prefetchCandidates.concat(prerenderCandidates); // 3
  for (const candidate of prerenderCandidates) {
    logSkipped(ua, document, "prerender", candidate.url, "prerender-disabled");
    prefetchCandidates.push({ ...candidate, rule: { ...candidate.rule, kind: "prefetch" } });
  }
  return prefetchCandidates;
}

computeSpeculativeLoadReferrerPolicy.spec =
  "https://html.spec.whatwg.org/multipage/speculative-loading.html#compute-a-speculative-load-referrer-policy";
export function computeSpeculativeLoadReferrerPolicy(
  ua: Agent,
  rule: SpeculationRule,
  link: Link | null,
): ReferrerPolicy {
  if (rule.referrerPolicy !== "" || link === null) return rule.referrerPolicy;
  const { noreferrer } = parseLinkRelations(link.rel, link.target);
  return noreferrer ? "no-referrer" : ua.parseReferrerPolicyAttribute(link.referrerPolicy);
}

/** A link to a fragment of the document itself loads nothing, so it is no candidate. `kind` is for the log. */
findMatchingLinks.spec =
  "https://html.spec.whatwg.org/multipage/speculative-loading.html#find-matching-links";
export function findMatchingLinks(
  ua: Agent,
  document: Document,
  predicate: Predicate,
  kind: SpeculationKind,
): { link: Link; url: Url }[] {
  const base = apiBaseUrl(document.environment);
  return speculationOf(document)
    .linkSource.links()
    .flatMap((link) => {
      const url = parseUrl(link.href, base);
      if (url === null || !isHttpUrl(url) || !ua.predicateMatches(predicate, link, url)) return [];
      if (url.fragment !== null && url.hrefWithoutFragment === document.url.hrefWithoutFragment) return [];
      if (link.isRendered) return { link, url };
      logSkipped(ua, document, kind, url, "link-not-rendered");
      return [];
    });
}

isCandidateDue.spec =
  "https://html.spec.whatwg.org/multipage/speculative-loading.html#speculation-rule-eagerness";
export function isCandidateDue(ua: Agent, document: Document, { rule, url }: Candidate): boolean {
  if (rule.eagerness === "immediate") return true;
  const { pointer } = speculationOf(document);
  const target = pointer && parseUrl(pointer.link.href, apiBaseUrl(document.environment));
  if (!pointer || !target || !areEquivalent(url, target, rule.hint)) return false;
  if (pointer.isDown || rule.eagerness === "conservative") return pointer.isDown;
  return (
    ua.now >=
    pointer.since + (rule.eagerness === "eager" ? ua.settings.eagerDwell : ua.settings.moderateDwell)
  );
}

/** The due candidates, by kind, hint and URL under the hint. All that are more eager than a due one are due too. */
groupCandidates.spec =
  "https://html.spec.whatwg.org/multipage/speculative-loading.html#inner-consider-speculative-loads-steps";
export function groupCandidates(_ua: Agent, due: readonly Candidate[]): CandidateGroup[] {
  if (due.length <= 1) return due.map((candidate) => [candidate]);
  const groups = new Map<string, [Candidate, ...Candidate[]]>();
  for (const candidate of due) {
    const { kind, hint } = candidate.rule;
    const key = `${kind} ${hint.mode} ${hint.orderMatters} ${hint.names.join("&")} ${searchVarianceKey(candidate.url, hint)}`;
    const group = getOrCreate(groups, key, (): [Candidate] => [candidate]);
    if (group[0] !== candidate) group.push(candidate);
  }
  return [...groups.values()];
}

collectTags.spec =
  "https://html.spec.whatwg.org/multipage/speculative-loading.html#collect-tags-from-speculative-load-candidates";
export function collectTags(_ua: Agent, group: CandidateGroup): Tag[] {
  const tags = new Set<Tag>();
  for (const { rule } of group) for (const tag of rule.tags) tags.add(tag);
  const named = [...tags].filter((tag) => tag !== null).sort();
  return tags.has(null) ? [null, ...named] : named;
}
