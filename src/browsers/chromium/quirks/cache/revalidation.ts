import type { Request } from "../../../../fetch/request.ts";
import { type Response, unfiltered } from "../../../../fetch/response.ts";
import type { Quirk } from "../../../quirk.ts";

declare module "../../../../fetch/request.ts" {
  interface Request {
    /** How it began, if its page is ready to revalidate it. Only then can it be served stale. */
    repeatable?: Request | undefined;
    /** Whether any of its hops got a stale response. */
    wasServedStale?: boolean;
  }
}

function isRepeatable({ method, mode, source, destination }: Request): boolean {
  return (
    method === "GET" && mode !== "navigate" && source !== "revalidation" && !destination.endsWith("worker")
  );
}

/** A `fetch()` whose opaque response has an empty body does not count as having loaded. An element's does. */
function endsWell({ source }: Request, response: Response): boolean {
  // An element judges what it got only after the load.
  if (source === "element" && /^(integrity-mismatch|mime)/.test(response.error?.reason ?? "")) return true;
  if (response.error !== null || response.type === "opaqueredirect") return false;
  return source !== "fetch" || response.type !== "opaque" || !!unfiltered(response).body?.stream.bytes.length;
}

export const revalidation: Quirk = {
  id: "page-revalidates-stale",
  summary:
    "After `stale-while-revalidate` has served a GET, the page repeats the whole request, and only once the load has ended well.",
  source: "observed",
  algorithms: (base) => ({
    fetch(ua, request, callbacks) {
      request.repeatable = isRepeatable(request) ? ua.cloneRequest(request) : undefined;
      return base.fetch(ua, request, callbacks);
    },

    storedResponseFreshness(ua, stored, request) {
      const freshness = base.storedResponseFreshness(ua, stored, request);
      return freshness === "stale-while-revalidate" && !request.repeatable ? "stale" : freshness;
    },

    revalidateInBackground(_ua, request) {
      request.wasServedStale = true;
    },

    processResponseEndOfBody(ua, fetchParams, response) {
      const { repeatable, wasServedStale, source, memoryResource } = fetchParams.request;
      base.processResponseEndOfBody(ua, fetchParams, response);
      if (!repeatable || !wasServedStale || !endsWell(fetchParams.request, response) || source === "deferred")
        return;
      if (memoryResource) memoryResource.isRevalidating = true;
      ua.fetchRevalidation({ ...repeatable, memoryResource });
    },
  }),
};
