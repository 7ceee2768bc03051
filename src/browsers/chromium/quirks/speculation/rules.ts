import { getOrCreate } from "../../../../infra/lists.ts";
import { isSameSite } from "../../../../infra/origin.ts";
import { speculationOf } from "../../../../speculation/records.ts";
import { isJsonObject } from "../../../../speculation/rule-fault.ts";
import type { Candidate } from "../../../../speculation/rules.ts";
import { logSkipped } from "../../../../speculation/skipped.ts";
import type { Quirk } from "../../../quirk.ts";
import { effectivePolicy } from "../referrers.ts";
import { isImmediate, pageKey } from "./records.ts";

const nullTag: Quirk = {
  id: "null-tag-is-invalid",
  summary: 'A speculation rule or rule set with `"tag": null` is dropped.',
  source: "observed",
  algorithms: (base) => ({
    /** The parser takes `null` for no tag, so it is given `false`. */
    parseSpeculationRuleSet: (ua, text, context) =>
      base.parseSpeculationRuleSet(ua, text.replace(/"tag"\s*:\s*null/g, '"tag":false'), context),
  }),
};

const policyCase: Quirk = {
  id: "rule-policy-ignores-case",
  summary: "A speculation rule's `referrer_policy` may be written in capitals.",
  source: "observed",
  algorithms: (base) => ({
    parseSpeculationRule(ua, input, list, setTag, context) {
      const policy = isJsonObject(input) ? input.referrer_policy : undefined;
      const folded =
        typeof policy === "string" ? { ...(input as object), referrer_policy: policy.toLowerCase() } : input;
      return base.parseSpeculationRule(ua, folded, list, setTag, context);
    },
  }),
};

const fileStatus: Quirk = {
  id: "rules-file-may-be-3xx",
  summary: "A file of speculation rules is used even if it comes with a 3xx status that is not a redirect.",
  source: "observed",
  algorithms: (base) => ({
    processRuleSetResponse(ua, document, url, result) {
      const { response } = result;
      const is3xx = response.status >= 300 && response.status < 400;
      const judged = is3xx ? { ...result, ok: true, response: { ...response, status: 200 } } : result;
      base.processRuleSetResponse(ua, document, url, judged);
    },
  }),
};

const inlineRules: Quirk = {
  id: "inline-rules-are-scripts",
  summary:
    "CSP judges inline speculation rules as an ordinary script when the policy has only `default-src`, or has a nonce, a hash or `'strict-dynamic'`.",
  source: "observed",
  algorithms: (base) => ({
    blockInlineByCsp(ua, client, type, text, nonce, isParserInserted) {
      const isScript =
        type === "script speculationrules" &&
        client.policyContainer.cspList.some(({ directives }) => {
          const sources = directives.get("script-src-elem") ?? directives.get("script-src");
          return (
            sources?.some((source) => /^'(nonce-|sha\d+-|strict-dynamic')/.test(source)) ??
            directives.has("default-src")
          );
        });
      return base.blockInlineByCsp(ua, client, isScript ? "script" : type, text, nonce, isParserInserted);
    },
  }),
};

const untilScript: Quirk = {
  id: "no-prerender-until-script",
  summary: "Rules under `prerender_until_script` are ignored.",
  source: "observed",
  algorithms: (base) => ({
    collectCandidates: (ua, document) =>
      base.collectCandidates(ua, document).filter(({ rule }) => !rule.shouldBlockScripts),
  }),
};

const ownFragment: Quirk = {
  id: "own-fragment-is-no-candidate",
  summary: "A rule that lists a fragment of the page itself loads nothing.",
  source:
    "third_party/blink/renderer/core/speculation_rules/document_speculation_rules.cc: DocumentSpeculationRules::UpdateSpeculationCandidates",
  algorithms: (base) => ({
    collectCandidates: (ua, document) =>
      base
        .collectCandidates(ua, document)
        .filter(
          ({ url }) => url.fragment === null || url.hrefWithoutFragment !== document.url.hrefWithoutFragment,
        ),
  }),
};

const ruleOrder: Quirk = {
  id: "candidates-in-rule-order",
  summary:
    "Listed URLs are considered before links, and each in the order of the rules, whether those prefetch or prerender.",
  source:
    "third_party/blink/renderer/core/speculation_rules/document_speculation_rules.cc: DocumentSpeculationRules::UpdateSpeculationCandidates",
  needs: ["speculation-on-pointer-events"],
  algorithms: (base) => ({
    collectCandidates(ua, document) {
      const all = speculationOf(document).ruleSets.flatMap(({ rules }) => rules);
      const place = ({ rule }: Candidate) => (rule.predicate ? all.length : 0) + all.indexOf(rule);
      return base.collectCandidates(ua, document).sort((a, b) => place(a) - place(b));
    },
  }),
};

const laxPolicy: Quirk = {
  id: "lax-rule-has-no-cross-site-candidate",
  summary:
    "A rule with a lax referrer policy is passed over for another site's URL, so it does not stand in the way of a stricter rule.",
  source: "observed",
  after: [untilScript.id, ownFragment.id, ruleOrder.id],
  algorithms: (base) => ({
    collectCandidates: (ua, document) =>
      base.collectCandidates(ua, document).filter(({ rule, url, referrerPolicy }) => {
        const policy = effectivePolicy(ua, referrerPolicy, document.environment.policyContainer);
        if (isSameSite(url.origin, document.origin) || ua.isSufficientlyStrictReferrerPolicy(policy))
          return true;
        logSkipped(ua, document, rule.kind, url, "lax-referrer-policy");
        return false;
      }),
  }),
};

const equalUrls: Quirk = {
  id: "only-equal-urls-share-a-prefetch",
  summary:
    "Candidates share a prefetch only if their URLs are equal, whatever `expects_no_vary_search` says.",
  source: "observed",
  needs: ["speculation-tried-once"],
  algorithms: () => ({
    /** Prefetches come first, and of each kind, the immediate ones. */
    groupCandidates(_ua, due) {
      const rank = (candidate: Candidate) =>
        2 * Number(candidate.rule.kind === "prerender") - Number(isImmediate(candidate));
      const groups = new Map<string, [Candidate, ...Candidate[]]>();
      for (const candidate of due.toSorted((a, b) => rank(a) - rank(b))) {
        const group = getOrCreate(groups, `${candidate.rule.kind} ${pageKey(candidate)}`, (): [Candidate] => [
          candidate,
        ]);
        if (group[0] !== candidate && isImmediate(candidate)) group.push(candidate);
      }
      return [...groups.values()];
    },
  }),
};

export const rules = [
  nullTag,
  policyCase,
  fileStatus,
  inlineRules,
  untilScript,
  ownFragment,
  ruleOrder,
  laxPolicy,
  equalUrls,
];
