import type { Replacements } from "../../../agent/patch.ts";

export const requests: Replacements = (base) => ({
  defaultAcceptValue: (ua, request) =>
    request.destination === "image"
      ? "image/jxl,image/avif,image/webp,image/apng,image/svg+xml,image/*,*/*;q=0.8"
      : base.defaultAcceptValue(ua, request),

  /** Fetches run on until their document is destroyed. */
  abortDocumentForNavigation() {},

  /** A keepalive request lives in the browser process, which an abort in the page does not reach. */
  cancelTransfer(ua, controller) {
    const { exchange } = controller;
    if (exchange?.request.keepalive && exchange.request.source !== "deferred") exchange.connection = null;
    base.cancelTransfer(ua, controller);
  },

  referrerPolicyHidesOrigin: (ua, request) =>
    request.mode === "navigate" && base.referrerPolicyHidesOrigin(ua, request),

  isCorsNonWildcardRequestHeaderName: () => false,

  createElementRequest(ua, client, url, load) {
    const request = base.createElementRequest(ua, client, url, load);
    if (load.destination === "style" && load.initiatorType === undefined) request.initiatorType = "link";
    return request;
  },
});
