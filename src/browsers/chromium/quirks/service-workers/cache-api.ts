import { removeItem } from "../../../../infra/lists.ts";
import type { Quirk } from "../../../quirk.ts";

const oneEntryForUrl: Quirk = {
  id: "cache-api-keeps-one-variant",
  summary: "A cache of the Cache API keeps one response for a URL, whatever its `Vary` header says.",
  source: "observed",
  algorithms: (base) => ({
    batchCacheOperations(ua, cache, operations) {
      const items = base.batchCacheOperations(ua, cache, operations);
      for (const { type, request } of operations) {
        if (type !== "put") continue;
        const variants = cache.filter((item) => item.request.urlList[0].href === request.urlList[0].href);
        for (const older of variants.slice(0, -1)) removeItem(cache, older);
      }
      return items;
    },
  }),
};

const addAllAbortsLate: Quirk = {
  id: "add-all-aborts-late",
  summary:
    "When one request of `cache.addAll()` fails at once, the others usually still reach a near server.",
  source: "observed",
  algorithms: (base) => ({
    fetchForCache: (ua, client, request, promise) =>
      base.fetchForCache(ua, client, request, {
        resolve: (response) => promise.resolve(response),
        reject(error) {
          const reject = (): void => ua.runtime.queueTask(client, "networking", () => promise.reject(error));
          if (request.signal.aborted || ua.runtime.choose(client.label, "abort-batch", 2) === 1)
            promise.reject(error);
          else ua.runtime.whenIdle(client.label, "add-all", reject);
        },
      }),
  }),
};

export const cacheApi = [oneEntryForUrl, addAllAbortsLate];
