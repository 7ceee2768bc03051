import type { Replacements } from "../../../agent/patch.ts";
import { isJsonObject } from "../../../speculation/rule-fault.ts";
import type { Candidate } from "../../../speculation/rules.ts";

export const rules: Replacements = (base) => ({
  /** A tag that is written as `null` is as bad as any other that is no string. */
  parseSpeculationRuleSet: (ua, text, context) =>
    base.parseSpeculationRuleSet(ua, text.replace(/"tag"\s*:\s*null/g, '"tag":false'), context),

  parseSpeculationRule(ua, input, list, setTag, context) {
    const policy = isJsonObject(input) ? input.referrer_policy : undefined;
    const folded =
      typeof policy === "string" ? { ...(input as object), referrer_policy: policy.toLowerCase() } : input;
    return base.parseSpeculationRule(ua, folded, list, setTag, context);
  },

  collectCandidates(ua, document) {
    if (document.isInitialAboutBlank && document.origin.isOpaque) return [];
    return base.collectCandidates(ua, document).filter(({ rule, url }) => {
      const isOwnFragment =
        url.fragment !== null && url.hrefWithoutFragment === document.url.hrefWithoutFragment;
      return !isOwnFragment && !rule.blocksScripts;
    });
  },

  /** Only equal URLs are grouped, whatever the hint, and the fragment counts. */
  groupCandidates(_ua, due) {
    const groups = new Map<string, [Candidate, ...Candidate[]]>();
    for (const candidate of due) {
      const key = `${candidate.rule.kind} ${candidate.url.href}`;
      groups.set(key, [...(groups.get(key) ?? []), candidate] as [Candidate, ...Candidate[]]);
    }
    return [...groups.values()];
  },

  findEquivalentPrefetchRecord: (_ua, document, { url }) =>
    document.speculation?.records.find((record) => record.url.href === url.href) ?? null,

  /** `'inline-speculation-rules'` is no part of `default-src`, and a nonce or a hash turns it off. */
  blockInlineByCsp(ua, client, type, text, nonce) {
    const isStrict = client.policyContainer.cspList.some(({ directives }) => {
      const sources = directives.get("script-src-elem") ?? directives.get("script-src");
      return sources
        ? sources.some((source) => /^'(nonce|sha\d+)-/.test(source))
        : directives.has("default-src");
    });
    return base.blockInlineByCsp(
      ua,
      client,
      type === "script speculationrules" && isStrict ? "script" : type,
      text,
      nonce,
    );
  },
});
