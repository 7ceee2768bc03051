import { isPotentiallyTrustworthyUrl } from "../../infra/url.ts";
import { defineInvariant } from "./invariant.ts";

export const metadataTrust = defineInvariant({
  id: "metadata-trust",
  summary: "A hop has `Sec-Fetch-*` exactly when its URL is potentially trustworthy.",
  on: {
    "request-sent"({ request: { url, headers } }, check) {
      const isTrusted = isPotentiallyTrustworthyUrl(url);
      if (headers.has("sec-fetch-site") !== isTrusted) {
        check.fail(`${url.href} was sent ${isTrusted ? "without" : "with"} Sec-Fetch-Site`);
      }
    },
  },
});
