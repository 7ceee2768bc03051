import { definePatch } from "../../agent/patch.ts";
import { type PrefetchRecord, speculationOf } from "../../speculation/records.ts";
import {
  areEquivalent,
  parseSearchVariance,
  type SearchVariance,
} from "../../speculation/search-variance.ts";

function varianceOf({ chain, candidate }: PrefetchRecord): SearchVariance {
  const response = chain.at(-1);
  return response
    ? parseSearchVariance(response.headerList.get("no-vary-search") ?? "")
    : candidate.rule.hint;
}

function areEqual(a: SearchVariance, b: SearchVariance): boolean {
  return (
    a.mode === b.mode &&
    a.orderMatters === b.orderMatters &&
    JSON.stringify(a.names) === JSON.stringify(b.names)
  );
}

export default definePatch({
  id: "literal-same-url-refetched",
  summary:
    "Prefetch as written: a record counts as a duplicate only if its No-Vary-Search equals the rule's hint",
  algorithms: () => ({
    findEquivalentPrefetchRecord(_ua, document, { url, rule: { hint } }) {
      const equivalent = speculationOf(document).records.filter(
        (record) => areEqual(varianceOf(record), hint) && areEquivalent(record.url, url, hint),
      );
      return equivalent.find(({ prerender }) => prerender !== null) ?? equivalent[0] ?? null;
    },
  }),
});
