import type { Agent } from "../agent/agent.ts";
import { apiBaseUrl } from "../agent/environment.ts";
import { type ReasonCode, reasons } from "../agent/reasons.ts";
import type { LoadResult } from "../fetch/elements.ts";
import { createRequest } from "../fetch/request.ts";
import { isOkStatus, responseUrl } from "../fetch/response.ts";
import { utf8Decode } from "../infra/bytes.ts";
import type { HeaderList } from "../infra/header-list.ts";
import { removeItem } from "../infra/lists.ts";
import { parseUrl, type Url } from "../infra/url.ts";
import type { Document } from "../navigables/records.ts";
import type { RuleList } from "./parse-rule.ts";
import { speculationOf } from "./records.ts";
import { isJsonObject, type RuleContext, RuleFault } from "./rule-fault.ts";
import type { RuleSet, SpeculationRule, Tag } from "./rules.ts";

const ruleLists: readonly RuleList[] = ["prefetch", "prerender", "prerender_until_script"];

function drop(ua: Agent, document: Document, where: string, reason: ReasonCode, detail = ""): null {
  ua.emit({ type: "rules-dropped", owner: document.id, where, reason, detail });
  return null;
}

function parseList(
  ua: Agent,
  input: unknown,
  list: RuleList,
  tag: Tag,
  { document, baseUrl }: RuleContext,
): SpeculationRule[] {
  if (!Array.isArray(input)) return drop(ua, document, list, "list-not-array") ?? [];
  return input.flatMap((rule, index) => {
    const where = `${list}[${index}]`;
    try {
      return ua.parseSpeculationRule(rule, list, tag, { document, baseUrl, where });
    } catch (fault) {
      if (!(fault instanceof RuleFault)) throw fault;
      return drop(ua, document, where, fault.reason, fault.detail) ?? [];
    }
  });
}

/** Gives null when the whole set is lost. */
parseSpeculationRuleSet.spec =
  "https://html.spec.whatwg.org/multipage/speculative-loading.html#parse-a-speculation-rule-set-string";
export function parseSpeculationRuleSet(ua: Agent, text: string, context: RuleContext): RuleSet | null {
  const { document, where } = context;
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch {
    return drop(ua, document, where, "set-bad-json");
  }
  if (!isJsonObject(parsed)) return drop(ua, document, where, "set-not-object");
  const { tag = null } = parsed;
  if (!ua.isSpeculationRuleTag(tag)) return drop(ua, document, where, "set-bad-tag");
  let rules: SpeculationRule[] = [];
  for (const list of ruleLists)
    if (list in parsed) rules = rules.concat(parseList(ua, parsed[list], list, tag as Tag, context));
  return { id: ua.nextId(), rules };
}

/** A `<script type=speculationrules>`. A set that does not parse is an uncaught error in its document. */
addInlineRuleSet.spec = "https://html.spec.whatwg.org/multipage/scripting.html#prepare-the-script-element";
export function addInlineRuleSet(
  ua: Agent,
  document: Document,
  text: string,
  nonce = "",
  isParserInserted = false,
): RuleSet | null {
  const { environment } = document;
  const blocked = ua.enforceInlineCsp(environment, "script speculationrules", text, nonce, isParserInserted);
  if (blocked) return drop(ua, document, "script", "set-blocked-by-csp", blocked.detail);
  const ruleSet = ua.parseSpeculationRuleSet(text, {
    document,
    baseUrl: apiBaseUrl(environment),
    where: "script",
  });
  if (ruleSet !== null) ua.registerRuleSet(document, ruleSet);
  else
    ua.emit({
      type: "uncaught-error",
      environment: environment.id,
      text: "TypeError: The speculation rules are not valid",
    });
  return ruleSet;
}

registerRuleSet.spec = "https://html.spec.whatwg.org/multipage/webappapis.html#register-speculation-rules";
export function registerRuleSet(ua: Agent, document: Document, ruleSet: RuleSet): void {
  speculationOf(document).ruleSets.push(ruleSet);
  ua.emit({ type: "rules-added", owner: document.id, ruleSet: ruleSet.id, rules: ruleSet.rules.length });
  ua.considerSpeculativeLoads(document);
}

unregisterRuleSet.spec =
  "https://html.spec.whatwg.org/multipage/webappapis.html#unregister-speculation-rules";
export function unregisterRuleSet(ua: Agent, document: Document, ruleSet: RuleSet): void {
  const { ruleSets } = speculationOf(document);
  if (!ruleSets.includes(ruleSet)) return;
  removeItem(ruleSets, ruleSet);
  ua.emit({ type: "rules-removed", owner: document.id, ruleSet: ruleSet.id });
  ua.considerSpeculativeLoads(document);
}

/** The text forgets to give the request a client. It is the document. */
processSpeculationRulesHeader.spec =
  "https://html.spec.whatwg.org/multipage/speculative-loading.html#process-the-speculation-rules-header";
export function processSpeculationRulesHeader(ua: Agent, document: Document, headers: HeaderList): void {
  const header = headers.get("speculation-rules");
  if (header === null) return;
  const items = ua.getStructuredFieldValue("Speculation-Rules", "list", headers);
  if (items === null || document.navigable.container !== null) {
    drop(ua, document, "Speculation-Rules", items === null ? "header-malformed" : "owner-is-frame", header);
    return;
  }
  for (const [index, [item]] of items.entries()) {
    const url = typeof item === "string" ? parseUrl(item, document.url) : null;
    if (url === null) {
      drop(ua, document, `Speculation-Rules[${index}]`, "header-bad-item", header);
      continue;
    }
    const request = createRequest(url, document.environment, {
      destination: "speculationrules",
      mode: "cors",
      initiatorType: "other",
    });
    ua.fetchWholeResource(request, (result) => ua.processRuleSetResponse(document, url, result));
  }
}

processRuleSetResponse.spec =
  "https://html.spec.whatwg.org/multipage/speculative-loading.html#process-the-speculation-rules-header";
export function processRuleSetResponse(
  ua: Agent,
  document: Document,
  url: Url,
  { ok, response, body }: LoadResult,
): void {
  const where = url.href;
  const essence = ua.extractMimeType(response.headerList)?.essence ?? "no type";
  if (response.error === null && !isOkStatus(response.status)) {
    drop(ua, document, where, "set-bad-status", String(response.status));
  } else if (!ok) {
    drop(ua, document, where, "set-fetch-failed", reasons[response.error?.reason ?? "body-broken"][0]);
  } else if (essence !== "application/speculationrules+json") {
    drop(ua, document, where, "set-bad-mime", essence);
  } else {
    const ruleSet = ua.parseSpeculationRuleSet(utf8Decode(body), {
      document,
      baseUrl: responseUrl(response) ?? url,
      where,
    });
    if (ruleSet !== null) ua.registerRuleSet(document, ruleSet);
  }
}
