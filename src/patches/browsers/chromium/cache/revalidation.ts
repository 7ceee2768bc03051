import type { Replacements } from "../../../../agent/patch.ts";
import type { Request } from "../../../../fetch/request.ts";

declare module "../../../../fetch/request.ts" {
  interface Request {
    /** Under the `chromium` patch, whether any of its hops got a stale response. */
    wasServedStale?: boolean;
  }
}

/** It is the page that revalidates what was served stale: when the load has ended well, it repeats the whole request. */
export const revalidation: Replacements = (base) => ({
  processResponseEndOfBody(ua, params, response) {
    const { request } = params;
    base.processResponseEndOfBody(ua, params, response);
    const hasLoaded = response.error === null && response.type !== "opaqueredirect";
    if (request.wasServedStale && hasLoaded && request.source !== "deferred")
      ua.revalidateInBackground(request);
  },

  revalidateInBackground(ua, request) {
    if (request.client?.activity === "gone") return;
    const again: Request = {
      ...request,
      source: "revalidation",
      record: 0,
      urlList: [request.urlList[0]],
      headers: request.headers.clone(),
      responseTainting: "basic",
      initiatorType: null,
      keepalive: false,
      wasServedStale: false,
    };
    ua.fetch(again, { useParallelQueue: true });
  },
});
