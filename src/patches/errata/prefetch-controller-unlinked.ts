import type { Agent } from "../../agent/agent.ts";
import { SpecViolation } from "../../agent/errors.ts";
import { definePatch } from "../../agent/patch.ts";
import { currentUrl, type Request } from "../../fetch/request.ts";
import { isOkStatus, type Response } from "../../fetch/response.ts";
import { isHttpUrl } from "../../infra/url.ts";
import type { PrefetchRecord } from "../../speculation/records.ts";

const spec = "https://wicg.github.io/nav-speculation/prefetch.html#prefetch-record-cancel-and-discard";

/** Takes a discarded record's fetch to its next hop, if it has one. Gives false when the fetch fails. */
function goesOn(ua: Agent, record: PrefetchRecord, request: Request, response: Response): boolean {
  const location = ua.locationUrl(response, currentUrl(request));
  if (location === null) return isOkStatus(response.status);
  if (location === "failure" || !isHttpUrl(location) || record.controller === null) return false;
  if (ua.checkPrefetchRedirect(record, request, response, location) !== null) return false;
  ua.preparePrefetchHop(record, request, location);
  ua.processNextManualRedirect(record.controller);
  return true;
}

export default definePatch({
  id: "literal-prefetch-controller-unlinked",
  summary: "Prefetch as written: discarding a record does not stop its fetch",
  algorithms: (base) => ({
    abortPrefetch() {},

    processPrefetchResponse(ua, record, request, response) {
      if (record.state !== "discarded") return base.processPrefetchResponse(ua, record, request, response);
      if (goesOn(ua, record, request, response)) return;
      ua.runtime.queueTask(record.owner.environment, "networking", () => {
        throw new SpecViolation("A prefetch record was discarded twice", spec);
      });
    },
  }),
});
