import type { Agent } from "../../../../agent/agent.ts";
import type { Algorithms, Plain } from "../../../../agent/table.ts";
import { currentUrl, type Request } from "../../../../fetch/request.ts";
import { refusal } from "../../../../fetch/response.ts";
import { storesFor } from "../../../../storage/stores.ts";

/** For a quirk that sends some requests past the HTTP cache: says so in the log, if their URL was fetched before. */
export function explainingBypass(
  base: Plain<Algorithms>,
  bypasses: (ua: Agent, request: Request) => boolean,
  detail: string,
): Plain<Algorithms>["whyCacheIsNotUsed"] {
  return (ua, request, httpRequest) => {
    const isKnown = storesFor(ua, request).cacheWrites.has(currentUrl(request).hrefWithoutFragment);
    return isKnown && !request.memoryResource?.validating && bypasses(ua, request)
      ? refusal("cache-bypassed", detail)
      : base.whyCacheIsNotUsed(ua, request, httpRequest);
  };
}
