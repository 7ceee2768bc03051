import { definePatch } from "../../agent/patch.ts";
import { currentUrl } from "../../fetch/request.ts";
import { refusal } from "../../fetch/response.ts";
import { isSameSite } from "../../infra/origin.ts";

export default definePatch({
  id: "literal-prefetch-checks-lag-a-hop",
  summary: "Prefetch as written: each hop's checks see the URL and the referrer policy of the hop before",
  algorithms: () => ({
    /** Only the partition, which comes from the reserved client, is already that of `location`. */
    checkPrefetchRedirect(ua, record, request, _response, location) {
      const { referrerPolicy } = request;
      const isLax =
        !isSameSite(location.origin, record.owner.origin) &&
        !ua.isSufficientlyStrictReferrerPolicy(referrerPolicy);
      const lagging = ua.checkPrefetchHop(record, request, currentUrl(request), "no-referrer");
      return lagging ?? (isLax ? refusal("lax-referrer-policy", referrerPolicy) : null);
    },
  }),
});
