import type { Agent } from "../../../agent/agent.ts";
import type { Replacements } from "../../../agent/patch.ts";
import { getOrCreate } from "../../../infra/lists.ts";
import { isSameSite } from "../../../infra/origin.ts";
import type { Document } from "../../../navigables/records.ts";
import { speculationOf } from "../../../speculation/records.ts";
import { isJsonObject } from "../../../speculation/rule-fault.ts";
import type { Candidate } from "../../../speculation/rules.ts";
import { logSkipped } from "../../../speculation/skipped.ts";
import { isImmediate, pageKey } from "./ledger.ts";
import { effectivePolicy } from "./referrers.ts";

const byKind = (a: Candidate, b: Candidate) =>
  Number(a.rule.kind === "prerender") - Number(b.rule.kind === "prerender");

/** A rule with a lax referrer policy has no candidate at another site, so it does not stand in another rule's way. */
function isStrictEnough(ua: Agent, document: Document, { rule, url, referrerPolicy }: Candidate): boolean {
  const policy = effectivePolicy(ua, referrerPolicy, document.environment.policyContainer);
  if (isSameSite(url.origin, document.origin) || ua.isSufficientlyStrictReferrerPolicy(policy)) return true;
  logSkipped(ua, document, rule.kind, url, "lax-referrer-policy");
  return false;
}

export const rules: Replacements = (base) => ({
  /** A tag that is written as `null` is as bad as any other that is no string. The parser takes `null` for no tag, so it is given `false`. */
  parseSpeculationRuleSet: (ua, text, context) =>
    base.parseSpeculationRuleSet(ua, text.replace(/"tag"\s*:\s*null/g, '"tag":false'), context),

  parseSpeculationRule(ua, input, list, setTag, context) {
    const policy = isJsonObject(input) ? input.referrer_policy : undefined;
    const folded =
      typeof policy === "string" ? { ...(input as object), referrer_policy: policy.toLowerCase() } : input;
    return base.parseSpeculationRule(ua, folded, list, setTag, context);
  },

  /** Only a status from 400 up spoils a file of rules. */
  processRuleSetResponse(ua, document, url, result) {
    const { response } = result;
    const isTolerated = response.status >= 300 && response.status < 400;
    const tolerated = { ...result, ok: true, response: { ...response, status: 200 } };
    base.processRuleSetResponse(ua, document, url, isTolerated ? tolerated : result);
  },

  /** An error page has elements of its own, ahead of any link. */
  appendLink(ua, document, attributes) {
    const { plainLinks } = speculationOf(document);
    if (document.isErrorPage && plainLinks.links().length === 0) plainLinks.appendSibling("div", {});
    return base.appendLink(ua, document, attributes);
  },

  /** Listed URLs come before links, and each in the order of the rules. */
  collectCandidates(ua, document) {
    const all = document.speculation?.ruleSets.flatMap(({ rules }) => rules) ?? [];
    const place = ({ rule }: Candidate) => (rule.predicate ? all.length : 0) + all.indexOf(rule);
    return base
      .collectCandidates(ua, document)
      .sort((a, b) => place(a) - place(b))
      .filter((candidate) => {
        const { rule, url } = candidate;
        const isOwnFragment =
          !document.isErrorPage &&
          url.fragment !== null &&
          url.hrefWithoutFragment === document.url.hrefWithoutFragment;
        return !isOwnFragment && !rule.blocksScripts && isStrictEnough(ua, document, candidate);
      });
  },

  /** Only equal URLs are grouped, whatever the hint, and the fragment counts. Immediate candidates come first. */
  groupCandidates(_ua, due) {
    const groups = new Map<string, [Candidate, ...Candidate[]]>();
    for (const candidate of due.toSorted(
      (a, b) => byKind(a, b) || Number(isImmediate(b)) - Number(isImmediate(a)),
    )) {
      const group = getOrCreate(groups, `${candidate.rule.kind} ${pageKey(candidate)}`, (): [Candidate] => [
        candidate,
      ]);
      if (group[0] !== candidate && isImmediate(candidate)) group.push(candidate);
    }
    return [...groups.values()];
  },

  /** `'inline-speculation-rules'` is no part of `default-src`, and a nonce, a hash or `'strict-dynamic'` turns it off. */
  blockInlineByCsp(ua, client, type, text, nonce, isParserInserted) {
    const isStrict = client.policyContainer.cspList.some(({ directives }) => {
      const sources = directives.get("script-src-elem") ?? directives.get("script-src");
      return sources
        ? sources.some((source) => /^'(nonce-|sha\d+-|strict-dynamic')/.test(source))
        : directives.has("default-src");
    });
    return base.blockInlineByCsp(
      ua,
      client,
      type === "script speculationrules" && isStrict ? "script" : type,
      text,
      nonce,
      isParserInserted,
    );
  },
});
