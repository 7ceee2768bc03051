import { utf8Decode } from "../infra/bytes.ts";
import { percentDecode } from "../infra/data-url.ts";
import { memoize } from "../infra/memo.ts";
import { innerListValues, parseStructuredField } from "../infra/structured-fields.ts";
import type { Url } from "../infra/url.ts";

/** Which parts of a query matter. https://httpwg.org/http-extensions/draft-ietf-httpbis-no-vary-search.html#name-data-model */
export interface SearchVariance {
  /** Whether `names` are the only parameters that matter, or the only ones that do not. */
  readonly mode: "only" | "all-but";
  readonly names: readonly string[];
  readonly orderMatters: boolean;
}

export const defaultVariance: SearchVariance = { mode: "all-but", names: [], orderMatters: true };

function decodeName(text: string): string {
  return /^[\w.-]*$/.test(text) ? text : utf8Decode(percentDecode(text.replaceAll("+", " ")));
}

function nameList(value: unknown): string[] | null {
  const values = innerListValues(value);
  return values?.every((item) => typeof item === "string") ? values.map(decodeName).sort() : null;
}

/** Anything malformed gives the default, under which every byte of the query matters. */
export const parseSearchVariance: (header: string) => SearchVariance = memoize(256, (header) => {
  const dictionary = parseStructuredField("dictionary", header);
  const [keyOrder = false, params = false, except] = ["key-order", "params", "except"].map(
    (key) => dictionary?.get(key)?.[0],
  );
  if (typeof keyOrder !== "boolean" || (except !== undefined && params !== true)) return defaultVariance;
  const names = typeof params === "boolean" ? nameList(except ?? []) : nameList(params);
  if (names === null || (params !== true && names.length === 0 && !keyOrder)) return defaultVariance;
  return { mode: params === true ? "only" : "all-but", names, orderMatters: !keyOrder };
});

/** Two URLs are equivalent under the variance exactly when this is the same for both. Fragments never count. */
export function searchVarianceKey({ hrefWithoutFragment, query }: Url, variance: SearchVariance): string {
  if (variance === defaultVariance) return hrefWithoutFragment;
  const pairs = (query ?? "")
    .split("&")
    .filter((pair) => pair !== "")
    .map((pair) => (/^([^=]*)=?(.*)$/.exec(pair) ?? []).slice(1).map(decodeName))
    .filter(([name = ""]) => variance.names.includes(name) === (variance.mode === "only"));
  if (!variance.orderMatters) pairs.sort(([a = ""], [b = ""]) => Number(a > b) - Number(a < b));
  return `${hrefWithoutFragment.split("?", 1)[0]}?${JSON.stringify(pairs)}`;
}

export function areEquivalent(a: Url, b: Url, variance: SearchVariance): boolean {
  return (
    a.hrefWithoutFragment === b.hrefWithoutFragment ||
    searchVarianceKey(a, variance) === searchVarianceKey(b, variance)
  );
}

export function isSameVariance(a: SearchVariance, b: SearchVariance): boolean {
  return a === b || JSON.stringify(a) === JSON.stringify(b);
}
