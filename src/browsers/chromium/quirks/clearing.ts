import { currentUrl, type Request } from "../../../fetch/request.ts";
import { type Response, refusal } from "../../../fetch/response.ts";
import { isSameOrigin } from "../../../infra/origin.ts";
import type { ClearType } from "../../../storage/clear-types.ts";
import { clearingReloadsNothing, clearingSkipsUnquoted } from "../../common/clearing.ts";
import type { Quirk } from "../../quirk.ts";

const skipsUnquoted: Quirk = {
  ...clearingSkipsUnquoted,
  source: "content/browser/browsing_data/clear_site_data_handler.cc: ClearSiteDataHandler::ParseHeader",
};

const executionContexts: Quirk = {
  ...clearingReloadsNothing,
  source: "content/browser/browsing_data/clear_site_data_handler.cc: ClearSiteDataHandler::ParseHeader",
};

const speculativeLoads: Quirk = {
  id: "speculation-ignores-clearing",
  summary: "`Clear-Site-Data` is ignored on the response to a speculation rule's prefetch or prerender.",
  source: "observed",
  breaks: {
    "clear-is-complete": "It ignores Clear-Site-Data on speculative loads, and spares partitioned storage",
  },
  algorithms: (base) => ({
    processClearSiteData(ua, request, ...rest) {
      if (request.source !== "speculation") base.processClearSiteData(ua, request, ...rest);
    },
  }),
};

const prerenderCache: Quirk = {
  id: "cleared-prerender-stays-prefetched",
  summary:
    '`Clear-Site-Data: "prerenderCache"` destroys a prerendered page, and keeps its response as a prefetch.',
  source: "observed",
  after: ["clearing-reloads-nothing"],
  algorithms: (base) => ({
    prepareToClearOriginData(ua, scope, types) {
      const records = scope.named.includes("prerenderCache") ? ua.prefetchRecordsInClearScope(scope) : [];
      for (const { prerenderingTraversable: prerender } of records)
        if (prerender) ua.destroyPrerender(prerender, "cleared");
      return base.prepareToClearOriginData(ua, scope, types);
    },
  }),
};

function asksToClear({ headerList }: Response, type: ClearType): boolean {
  return (
    headerList.members("clear-site-data")?.some((name) => name === `"${type}"` || name === '"*"') ?? false
  );
}

/** A frame's navigation ends at once with its prerendered page, while a fetch lingers until its process hears. */
function endsItsOwnPage(request: Request, response: Response): boolean {
  const { origin } = currentUrl(request);
  const owner = request.reservedClient?.navigable.tab.prerender?.record.owner;
  return (
    owner !== undefined &&
    request.source !== "speculation" &&
    origin.isTrustworthy &&
    isSameOrigin(owner.origin, origin) &&
    (asksToClear(response, "prerenderCache") || asksToClear(response, "cache"))
  );
}

const cookiesAfterwards: Quirk = {
  id: "clearing-response-sets-no-cookies",
  summary:
    "A response sets no cookies if it asks for cookies to be cleared, even where that is ignored, or if its clearing ends its own prerendered page.",
  source: "observed",
  algorithms: (base) => ({
    storeResponseCookies(ua, request, response) {
      if (asksToClear(response, "cookies"))
        ua.explainIgnoredCookies(request, response, refusal("cookie-with-clearing"));
      else if (!endsItsOwnPage(request, response)) base.storeResponseCookies(ua, request, response);
    },
  }),
};

export const clearing = [
  skipsUnquoted,
  executionContexts,
  speculativeLoads,
  prerenderCache,
  cookiesAfterwards,
];
