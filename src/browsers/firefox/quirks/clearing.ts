import { removeItem } from "../../../infra/lists.ts";
import { isSameOrigin } from "../../../infra/origin.ts";
import { jarKey } from "../../../storage/cookie.ts";
import { clearingReloadsNothing, clearingSkipsUnquoted } from "../../common/clearing.ts";
import type { Quirk } from "../../quirk.ts";
import { anonymousPartition } from "./cache.ts";

const PARSER = "toolkit/components/clearsitedata/ClearSiteData.cpp: ClearSiteData::ParseHeader";
const CLEARER = "toolkit/components/clearsitedata/ClearSiteData.cpp: ClearSiteData::ClearDataFromChannel";

const withoutCredentials: Quirk = {
  id: "clearing-needs-no-credentials",
  summary: "`Clear-Site-Data` is obeyed even on the response to a request without credentials.",
  source: CLEARER,
  breaks: { "clear-is-confined": "It obeys Clear-Site-Data on a request without credentials" },
  algorithms: (base) => ({
    processClearSiteData: (ua, request, response) => base.processClearSiteData(ua, request, response, true),
  }),
};

const cookiesOfHost: Quirk = {
  id: "cookies-cleared-by-host",
  summary:
    '`Clear-Site-Data: "cookies"` removes only the cookies whose domain is the very host of the response, and for a third party only those of its partition.',
  source: CLEARER,
  breaks: { "clear-is-complete": "It clears the cookies of one host, and the cache of one origin" },
  algorithms: () => ({
    clearCookiesForOrigin(ua, { origin, stores, request }) {
      const { partition, isThirdParty } = ua.cookieAccessOfRequest(request);
      const jar = stores.cookies.get(jarKey(origin.host)) ?? [];
      const cleared = jar.filter(
        (cookie) => cookie.domain === origin.host && cookie.partition === (isThirdParty ? partition : null),
      );
      for (const cookie of cleared) {
        removeItem(jar, cookie);
        ua.emit({ type: "cookie-removed", cookie, by: "clearing", isIsolated: false });
      }
    },
  }),
};

const cacheOfOrigin: Quirk = {
  id: "cache-cleared-by-origin",
  summary:
    '`Clear-Site-Data: "cache"` clears one origin and not its whole host, and takes with it the responses that are still on their way.',
  source: CLEARER,
  settings: { cacheTransactions: true },
  breaks: { ...cookiesOfHost.breaks, "cache-is-partitioned": "Clearing spares the other origins of a host" },
  algorithms: () => ({
    clearNetworkCache(ua, { origin, partition, stores }) {
      const partitions = [partition, anonymousPartition(partition)];
      for (const [key, { url, httpCache }] of stores.cacheLocks)
        if (isSameOrigin(url.origin, origin) && partitions.includes(httpCache.partition))
          stores.cacheLocks.delete(key);
      for (const [key, [stored]] of stores.httpCache) {
        if (!stored || !isSameOrigin(stored.url.origin, origin) || !partitions.includes(stored.partition))
          continue;
        stores.httpCache.delete(key);
        const { url } = stored;
        ua.emit({
          type: "cache-removed",
          url,
          partition: stored.partition,
          by: "clearing",
          isIsolated: false,
        });
      }
    },
  }),
};

export const clearing: Quirk[] = [
  { ...clearingSkipsUnquoted, source: PARSER },
  { ...clearingReloadsNothing, source: PARSER },
  withoutCredentials,
  cookiesOfHost,
  cacheOfOrigin,
];
