import type { Replacements } from "../../../../agent/patch.ts";
import { cloneRequest, type Request } from "../../../../fetch/request.ts";
import { type Response, unfiltered } from "../../../../fetch/response.ts";

declare module "../../../../fetch/request.ts" {
  interface Request {
    /** Under the `chromium` patch, how it began, if its page is ready to revalidate it. Only then can it be served stale. */
    repeatable?: Request;
    /** Under the `chromium` patch, whether any of its hops got a stale response. */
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

/** It is the page that revalidates what was served stale: when the load has ended well, it repeats the whole request. */
export const revalidation: Replacements = (base) => ({
  fetch(ua, request, callbacks) {
    if (isRepeatable(request)) request.repeatable = cloneRequest(request);
    return base.fetch(ua, request, callbacks);
  },

  processResponseEndOfBody(ua, params, response) {
    const { repeatable, wasServedStale, source, resource } = params.request;
    base.processResponseEndOfBody(ua, params, response);
    if (!repeatable || !wasServedStale || !endsWell(params.request, response) || source === "deferred")
      return;
    if (resource) resource.isRevalidating = true;
    ua.revalidateInBackground({ ...repeatable, resource });
  },

  revalidateInBackground(ua, request) {
    if (request.client?.activity === "gone") return;
    const again: Request = {
      ...request,
      source: "revalidation",
      record: 0,
      initiatorType: null,
      keepalive: false,
    };
    ua.fetch(again, { useParallelQueue: true });
  },
});
