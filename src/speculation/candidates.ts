import type { Agent } from "../agent/agent.ts";
import { apiBaseUrl } from "../agent/environment.ts";
import { getOrCreate } from "../infra/lists.ts";
import { isHttpUrl, parseUrl } from "../infra/url.ts";
import { parseLinkRelations } from "../navigables/link-relations.ts";
import type { Document } from "../navigables/records.ts";
import { speculationOf } from "./records.ts";
import type { Candidate, SpeculationRule, Tag } from "./rules.ts";
import { areEquivalent, searchVarianceKey } from "./search-variance.ts";
import { logSkipped } from "./skipped.ts";

/** Candidates that one record serves. The first gives the URL and referrer policy, and all give tags. */
export type CandidateGroup = readonly [Candidate, ...Candidate[]];

/** Prefetch candidates come first. With prerendering off, a prerender rule counts as a prefetch rule. */
collectCandidates.spec =
  "https://html.spec.whatwg.org/multipage/speculative-loading.html#inner-consider-speculative-loads-steps";
export function collectCandidates(ua: Agent, document: Document): Candidate[] {
  const prefetches: Candidate[] = [];
  const prerenders: Candidate[] = [];
  for (const { rules } of speculationOf(document).ruleSets) {
    for (const rule of rules) {
      const candidates = rule.kind === "prefetch" ? prefetches : prerenders;
      for (const url of rule.urls) candidates.push({ rule, url, referrerPolicy: rule.referrerPolicy });
      for (const candidate of ua.findMatchingLinks(document, rule)) candidates.push(candidate);
    }
  }
  if (ua.settings.prerender) return prefetches.concat(prerenders);
  for (const { url } of prerenders) logSkipped(ua, document, "prerender", url, "prerender-disabled");
  return [
    ...prefetches,
    ...prerenders.map(
      (candidate): Candidate => ({ ...candidate, rule: { ...candidate.rule, kind: "prefetch" } }),
    ),
  ];
}

/** A link to a fragment of the document itself loads nothing, so it is no candidate. */
findMatchingLinks.spec =
  "https://html.spec.whatwg.org/multipage/speculative-loading.html#find-matching-links";
export function findMatchingLinks(ua: Agent, document: Document, rule: SpeculationRule): Candidate[] {
  const { predicate } = rule;
  if (predicate === null) return [];
  const base = apiBaseUrl(document.environment);
  return speculationOf(document)
    .linkSource.links()
    .flatMap((link) => {
      const url = parseUrl(link.href, base);
      if (url === null || !isHttpUrl(url) || !ua.predicateMatches(predicate, link, url)) return [];
      if (url.fragment !== null && url.hrefWithoutFragment === document.url.hrefWithoutFragment) return [];
      if (!link.isRendered) {
        logSkipped(ua, document, rule.kind, url, "link-not-rendered");
        return [];
      }
      const { noreferrer } = parseLinkRelations(link.rel, link.target);
      const linkPolicy = noreferrer ? "no-referrer" : ua.parseReferrerPolicyAttribute(link.referrerPolicy);
      return { rule, url, referrerPolicy: rule.referrerPolicy || linkPolicy, linkTarget: link.target };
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
  const tags = new Set(group.flatMap(({ rule }) => rule.tags));
  return [...(tags.has(null) ? [null] : []), ...[...tags].filter((tag) => tag !== null).sort()];
}
