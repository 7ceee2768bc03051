import type { Agent } from "../agent/agent.ts";
import { apiBaseUrl } from "../agent/environment.ts";
import type { Url } from "../infra/url.ts";
import type { Link } from "./links.ts";
import { speculationOf } from "./records.ts";
import { isJsonObject, type JsonObject, type RuleContext, RuleFault } from "./rule-fault.ts";
import type { Predicate } from "./rules.ts";
import { buildUrlPattern } from "./url-pattern.ts";

/** Far past any real rule, and far short of the stack's end. */
const depthLimit = 200;

function oneOrMany(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [value];
}

/** The base URL that a `relative_to` key chooses. */
resolveRelativeTo.spec =
  "https://html.spec.whatwg.org/multipage/speculative-loading.html#parse-a-speculation-rule";
export function resolveRelativeTo(
  _ua: Agent,
  { relative_to: relativeTo = "ruleset" }: JsonObject,
  context: RuleContext,
): Url {
  if (relativeTo === "ruleset") return context.baseUrl;
  if (relativeTo === "document") return apiBaseUrl(context.document.environment);
  throw new RuleFault("rule-bad-relative-to", relativeTo);
}

parseDocumentRulePredicate.spec =
  "https://html.spec.whatwg.org/multipage/speculative-loading.html#parse-a-document-rule-predicate";
export function parseDocumentRulePredicate(
  ua: Agent,
  input: unknown,
  context: RuleContext,
  depth: number,
): Predicate {
  if (!isJsonObject(input) || depth > depthLimit) throw new RuleFault("rule-bad-predicate", input);
  const [type, ...extra] = Object.keys(input).filter(
    (key) => key !== "relative_to" || !("href_matches" in input),
  );
  const value = extra.length === 0 && type !== undefined ? input[type] : undefined;
  const parseClause = (clause: unknown): Predicate =>
    ua.parseDocumentRulePredicate(clause, context, depth + 1);
  if ((type === "and" || type === "or") && Array.isArray(value))
    return { type, clauses: value.map(parseClause) };
  if (type === "not" && value !== undefined) return { type, clause: parseClause(value) };
  if (type === "href_matches" && value !== undefined) {
    const base = ua.resolveRelativeTo(input, context);
    return {
      type,
      patterns: oneOrMany(value).map((raw) => buildUrlPattern(raw, base) ?? fail("rule-bad-pattern", raw)),
    };
  }
  if (type !== "selector_matches" || value === undefined) throw new RuleFault("rule-bad-predicate", input);
  const { linkSource } = speculationOf(context.document);
  const checked = (raw: unknown): string =>
    typeof raw === "string" && linkSource.isValidSelector(raw) ? raw : fail("rule-bad-selector", raw);
  return { type, selectors: oneOrMany(value).map(checked) };
}

function fail(reason: RuleFault["reason"], culprit: unknown): never {
  throw new RuleFault(reason, culprit);
}

predicateMatches.spec =
  "https://html.spec.whatwg.org/multipage/speculative-loading.html#dr-predicate-matches";
export function predicateMatches(ua: Agent, predicate: Predicate, link: Link, url: Url): boolean {
  switch (predicate.type) {
    case "and":
      return predicate.clauses.every((clause) => ua.predicateMatches(clause, link, url));
    case "or":
      return predicate.clauses.some((clause) => ua.predicateMatches(clause, link, url));
    case "not":
      return !ua.predicateMatches(predicate.clause, link, url);
    case "href_matches":
      return predicate.patterns.some((pattern) => pattern.test(url.href));
    case "selector_matches":
      return predicate.selectors.some((selector) => link.matches(selector));
  }
}
