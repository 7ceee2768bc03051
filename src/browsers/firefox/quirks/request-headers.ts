import type { Quirk } from "../../quirk.ts";

const userAgent: Quirk = {
  id: "user-agent",
  summary: "The user agent string is Firefox's, and `navigator.vendor` is empty.",
  source: "observed",
  constants: { userAgent: "Mozilla/5.0 (X11; Linux x86_64; rv:153.0) Gecko/20100101 Firefox/153.0 uasim" },
};

const acceptHeader: Quirk = {
  id: "accept-header",
  summary: "The `Accept` header of images lists newer formats.",
  source: "observed",
  algorithms: (base) => ({
    defaultAcceptValue: (ua, request) =>
      request.destination === "image"
        ? "image/avif,image/webp,image/png,image/svg+xml,image/*;q=0.8,*/*;q=0.5"
        : base.defaultAcceptValue(ua, request),
  }),
};

export const requestHeaders = [userAgent, acceptHeader];
