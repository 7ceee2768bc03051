import type { Agent } from "../../../../agent/agent.ts";
import { currentUrl, type Request } from "../../../../fetch/request.ts";
import { removeItem } from "../../../../infra/lists.ts";
import type { Url } from "../../../../infra/url.ts";
import {
  areEquivalent,
  defaultVariance,
  isSameVariance,
  parseSearchVariance,
  type SearchVariance,
} from "../../../../speculation/search-variance.ts";
import { type StoredResponse, type Stores, storesFor } from "../../../../storage/stores.ts";

/** A URL whose entry stands for others, by `No-Vary-Search`. That outlasts the response that said so. */
export interface Alias {
  readonly partition: string;
  readonly url: Url;
  readonly variance: SearchVariance;
}

declare module "../../../../storage/stores.ts" {
  interface Stores {
    /** Under the `chromium` patch, oldest first. */
    cacheAliases?: Alias[];
  }
}

function covers(alias: Alias, partition: string, url: Url): boolean {
  return alias.partition === partition && areEquivalent(alias.url, url, alias.variance);
}

function aliasesOf(stores: Stores): Alias[] {
  if (stores.cacheAliases === undefined) {
    stores.cacheAliases = [];
    for (const stored of [...stores.httpCache.values()].flat()) noteAlias(stores, stored);
  }
  return stores.cacheAliases;
}

export function noteAlias(stores: Stores, { partition, url, head }: StoredResponse): void {
  const variance = parseSearchVariance(head.headers.get("no-vary-search") ?? "");
  if (isSameVariance(variance, defaultVariance)) return;
  const others = aliasesOf(stores).filter(
    (alias) => !(isSameVariance(alias.variance, variance) && covers(alias, partition, url)),
  );
  stores.cacheAliases = [...others, { partition, url, variance }];
}

export function forgetAlias(stores: Stores, alias: Alias): void {
  removeItem(aliasesOf(stores), alias);
}

export function mayUseAliases({ method, headerList: headers }: Request): boolean {
  return (method === "GET" || method === "HEAD") && !headers.has("range");
}

/** The newest that covers the request wins, even over an entry for its own URL. */
export function aliasFor(ua: Agent, request: Request): Alias | undefined {
  if (!mayUseAliases(request)) return undefined;
  const [partition, url] = [ua.networkPartitionKey(request), currentUrl(request)];
  const alias = aliasesOf(storesFor(ua, request)).findLast((known) => covers(known, partition, url));
  return alias?.url.query === url.query ? undefined : alias;
}

/** An entry is validated at the URL that it came from. */
export function asSent(request: Request): Request {
  const url = request.cacheTransaction?.alias?.url;
  return url === undefined ? request : { ...request, urlList: [...request.urlList, url] };
}
