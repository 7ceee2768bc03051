import { referrerPolicies } from "../../fetch/request.ts";
import type { Json } from "../../scenario/types.ts";
import { eagernessLevels, type SpeculationKind } from "../../speculation/rules.ts";
import type { Draw } from "./draw.ts";

type JsonMap = Record<string, Json>;

export const searchVariances = [
  "params",
  'params=("a")',
  "key-order",
  'params, except=("a")',
  'params=("b"), key-order',
  "params=?0",
  'except=("a")',
  "params=(a)",
];

const badRuleFields: readonly JsonMap[] = [
  { unknown: 1 },
  { source: "other" },
  { source: "document" },
  { source: "list", where: { and: [] } },
  { urls: "/1" },
  { urls: ["https://[", "ftp://a.example/", "/1"] },
  { relative_to: "other" },
  { eagerness: "other" },
  { referrer_policy: "other" },
  { tag: "é" },
  { tag: "\t" },
  { tag: "\x7f" },
  { tag: 1 },
  { requires: ["other"] },
  { expects_no_vary_search: 1 },
  { target_hint: "_other" },
  { target_hint: "_self" },
];

const badPredicates: readonly Json[] = [
  {},
  [],
  { and: {} },
  { href_matches: "(" },
  { href_matches: { other: "a" } },
  { selector_matches: ">" },
  { selector_matches: "a", not: {} },
];

const badSets: readonly Json[] = ["{", "[]", { tag: 1 }, { prefetch: {} }, { prefetch: [1] }, { other: [] }];

function predicate(draw: Draw, depth: number): Json {
  const { random, web } = draw;
  if (draw.uses("bad-rules", 0.15)) return random.pick(badPredicates);
  if (depth < 2 && random.chance(0.25)) {
    const operator = random.pick(["and", "or", "not"]);
    const clause = () => predicate(draw, depth + 1);
    return { [operator]: operator === "not" ? clause() : random.several(0, 2, clause) };
  }
  if (random.chance(0.5))
    return {
      selector_matches: random.lean<Json>(["a", ".x", "a:not(.x)", "body > a:first-child", [".x", "#y"]]),
    };
  // Compiling a pattern takes as long as a whole case, and there is one for each base URL.
  const pattern = random.lean<Json>(["/*", "/1", `${web.origin()}/*`, { pathname: "/d/*" }]);
  return random.chance(0.9) ? { href_matches: pattern } : { href_matches: pattern, relative_to: "document" };
}

function rule(draw: Draw, near: string, kind: SpeculationKind): JsonMap {
  const { random, web } = draw;
  const url = () =>
    random.chance(kind === "prerender" ? 0.5 : 0.15) ? random.lean(["/1", "/2", "1"]) : web.url(near);
  const isForLinks = draw.uses("document-rules", 0.6);
  const fields: JsonMap = isForLinks
    ? { where: predicate(draw, 0) }
    : { urls: random.several(1, random.lean([1, 2, 3]), url) };
  if (isForLinks || draw.uses("links", 0.3)) fields.eagerness = random.pick(eagernessLevels);
  if (draw.uses("no-vary-search", 0.5)) fields.expects_no_vary_search = random.lean(searchVariances);
  if (draw.uses("rule-options", 0.3)) fields.referrer_policy = random.pick(referrerPolicies);
  if (draw.uses("rule-options", 0.3)) fields.tag = random.lean(["a", "b", null, '"']);
  if (!isForLinks && draw.uses("rules-header", 0.3))
    fields.relative_to = random.lean(["document", "ruleset"]);
  if (draw.uses("rule-options", kind === "prefetch" ? 0.3 : 0.1))
    fields.requires = ["anonymous-client-ip-when-cross-origin"];
  if (draw.uses("rule-options", 0.1)) fields.target_hint = random.pick(["_blank", "_self", "name"]);
  if (draw.uses("rule-options", 0.1)) fields.source = isForLinks ? "document" : "list";
  return draw.uses("bad-rules", 0.3) ? { ...fields, ...random.pick(badRuleFields) } : fields;
}

/** A speculation rule set for a document at the origin `near`. Text stands for itself. */
export function ruleSet(draw: Draw, near: string, kind: SpeculationKind): Json {
  const { random } = draw;
  if (draw.uses("bad-rules", 0.12)) return random.pick(badSets);
  const list = kind === "prerender" && draw.uses("rule-options", 0.1) ? "prerender_until_script" : kind;
  const set: JsonMap = { [list]: random.several(1, random.lean([1, 1, 2]), () => rule(draw, near, kind)) };
  if (draw.uses("rule-options", 0.2)) set.tag = random.lean(["s", "a"]);
  return set;
}
