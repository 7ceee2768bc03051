import type { ReferrerPolicy } from "../fetch/request.ts";
import type { Url } from "../infra/url.ts";
import type { SearchVariance } from "./search-variance.ts";

/** From the most eager to the least. */
export const eagernessLevels = ["immediate", "eager", "moderate", "conservative"] as const;

export type Eagerness = (typeof eagernessLevels)[number];
export type SpeculationKind = "prefetch" | "prerender";
export type Tag = string | null;

export interface UrlMatcher {
  test(url: string): boolean;
}

/** https://html.spec.whatwg.org/multipage/speculative-loading.html#document-rule-predicate */
export type Predicate =
  | { readonly type: "and" | "or"; readonly clauses: readonly Predicate[] }
  | { readonly type: "not"; readonly clause: Predicate }
  | { readonly type: "href_matches"; readonly patterns: readonly UrlMatcher[] }
  | { readonly type: "selector_matches"; readonly selectors: readonly string[] };

/** https://html.spec.whatwg.org/multipage/speculative-loading.html#speculation-rule */
export interface SpeculationRule {
  readonly kind: SpeculationKind;
  /** Set by `prerender_until_script`. */
  readonly shouldBlockScripts: boolean;
  readonly urls: readonly Url[];
  /** Null for a list rule. */
  readonly predicate: Predicate | null;
  readonly eagerness: Eagerness;
  readonly referrerPolicy: ReferrerPolicy;
  readonly tags: readonly Tag[];
  readonly needsAnonymity: boolean;
  readonly hint: SearchVariance;
  readonly targetNavigableNameHint: string | null;
}

export interface RuleSet {
  readonly id: number;
  readonly rules: readonly SpeculationRule[];
}

/** One URL that one rule wants. Its rule has its other fields. https://wicg.github.io/nav-speculation/prerendering.html#prerender-candidate */
export interface Candidate {
  readonly rule: SpeculationRule;
  readonly url: Url;
  readonly referrerPolicy: ReferrerPolicy;
  readonly targetNavigableNameHint: string | null;
}

export function hasDocumentRules({ rules }: RuleSet): boolean {
  return rules.some(({ predicate }) => predicate !== null);
}

export function isForNewTab({ rule, targetNavigableNameHint }: Candidate): boolean {
  return rule.kind === "prerender" && targetNavigableNameHint?.toLowerCase() === "_blank";
}
