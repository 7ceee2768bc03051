import type { Agent } from "../agent/agent.ts";
import { referrerPolicies } from "../fetch/request.ts";
import { isOneOf } from "../infra/lists.ts";
import { isHttpUrl, parseUrl, type Url } from "../infra/url.ts";
import { isJsonObject, type JsonObject, type RuleContext, RuleFault } from "./rule-fault.ts";
import { eagernessLevels, type SpeculationRule, type Tag } from "./rules.ts";
import { parseSearchVariance } from "./search-variance.ts";

export type RuleList = "prefetch" | "prerender" | "prerender_until_script";

const knownKeys = [
  "source",
  "urls",
  "where",
  "relative_to",
  "eagerness",
  "referrer_policy",
  "tag",
  "requires",
  "expects_no_vary_search",
  "target_hint",
];

isSpeculationRuleTag.spec =
  "https://html.spec.whatwg.org/multipage/speculative-loading.html#speculation-rule-tag";
export function isSpeculationRuleTag(_ua: Agent, value: unknown): boolean {
  return value === null || (typeof value === "string" && /^[ -~]*$/.test(value));
}

function sourceOf(input: JsonObject): "list" | "document" {
  const [hasUrls, hasWhere] = ["urls" in input, "where" in input];
  const { source = hasUrls === hasWhere ? undefined : hasUrls ? "list" : "document" } = input;
  if (source !== "list" && source !== "document") throw new RuleFault("rule-bad-source", source);
  const banned = (source === "list" ? ["where"] : ["urls", "relative_to"]).find((key) => key in input);
  if (banned !== undefined) throw new RuleFault("rule-conflicting-keys", banned);
  return source;
}

function parseUrls(ua: Agent, input: JsonObject, context: RuleContext): Url[] {
  const base = ua.resolveRelativeTo(input, context);
  const { urls } = input;
  if (!Array.isArray(urls) || !urls.every((text) => typeof text === "string"))
    throw new RuleFault("rule-bad-urls", urls);
  const parsed: Url[] = [];
  for (const text of urls) {
    const url = parseUrl(text, base);
    if (url !== null && isHttpUrl(url)) {
      parsed.push(url);
      continue;
    }
    const reason = url === null ? "url-invalid" : "url-not-http";
    ua.emit({
      type: "rules-dropped",
      owner: context.document.id,
      where: context.where,
      reason,
      detail: text,
    });
  }
  return parsed;
}

function needsAnonymity({ requires = [] }: JsonObject, willPrerender: boolean): boolean {
  if (!Array.isArray(requires) || requires.some((item) => item !== "anonymous-client-ip-when-cross-origin")) {
    throw new RuleFault("rule-bad-requires", requires);
  }
  if (requires.length > 0 && willPrerender) throw new RuleFault("anonymity-on-prerender", requires[0]);
  return requires.length > 0;
}

function isValidTargetNameOrKeyword(value: unknown): value is string {
  if (typeof value !== "string") return false;
  const isName = /^[^_]/.test(value) && !(/[\t\n\r]/.test(value) && value.includes("<"));
  return isName || /^_(blank|self|parent|top)$/i.test(value);
}

/** https://wicg.github.io/nav-speculation/prerendering.html#speculation-rules-parsing "parse a speculation rule" */
function parseTargetHint(input: JsonObject, list: RuleList): string | null {
  let targetHint: string | null = null; // 1
  // 2
  if (input.target_hint !== undefined) {
    // 2.1
    if (!isValidTargetNameOrKeyword(input.target_hint))
      throw new RuleFault("rule-bad-target-hint", input.target_hint); // 2.1.1-2.1.2
    targetHint = input.target_hint; // 2.2
  }
  // https://wicg.github.io/nav-speculation/prerendering.html#speculation-rules-parsing "parse a speculation rule set string"
  if (targetHint !== null && list === "prefetch") throw new RuleFault("target-hint-on-prefetch", targetHint);
  return targetHint;
}

/** It throws a `RuleFault` for a rule that is to be dropped. */
parseSpeculationRule.spec =
  "https://html.spec.whatwg.org/multipage/speculative-loading.html#parse-a-speculation-rule";
export function parseSpeculationRule(
  ua: Agent,
  input: unknown,
  list: RuleList,
  setTag: Tag,
  context: RuleContext,
): SpeculationRule {
  if (!isJsonObject(input)) throw new RuleFault("rule-not-object", input);
  const unknown = Object.keys(input).find((key) => !knownKeys.includes(key));
  if (unknown !== undefined) throw new RuleFault("rule-unknown-key", unknown);
  const isList = sourceOf(input) === "list";
  const { where = { and: [] }, eagerness = isList ? "immediate" : "conservative", tag } = input;
  const { referrer_policy: referrerPolicy = "", expects_no_vary_search: hint = "" } = input;
  const urls = isList ? parseUrls(ua, input, context) : [];
  const predicate = isList ? null : ua.parseDocumentRulePredicate(where, context, 0);
  if (!isOneOf(eagernessLevels, eagerness)) throw new RuleFault("rule-bad-eagerness", eagerness);
  if (!isOneOf(referrerPolicies, referrerPolicy))
    throw new RuleFault("rule-bad-referrer-policy", referrerPolicy);
  if (tag !== undefined && !ua.isSpeculationRuleTag(tag)) throw new RuleFault("rule-bad-tag", tag);
  if (typeof hint !== "string") throw new RuleFault("rule-bad-hint", hint);
  const tags = [...(setTag === null ? [] : [setTag]), ...(tag === undefined ? [] : [tag as Tag])];
  return {
    kind: list === "prefetch" ? "prefetch" : "prerender",
    shouldBlockScripts: list === "prerender_until_script",
    urls,
    predicate,
    eagerness,
    referrerPolicy,
    tags: tags.length === 0 ? [null] : tags,
    needsAnonymity: needsAnonymity(input, list !== "prefetch" && ua.settings.prerender),
    hint: parseSearchVariance(hint),
    targetNavigableNameHint: parseTargetHint(input, list),
  };
}
