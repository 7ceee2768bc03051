import { currentUrl } from "../../../fetch/request.ts";
import { createResponse } from "../../../fetch/response.ts";
import { HeaderList } from "../../../infra/header-list.ts";
import type { Quirk } from "../../quirk.ts";

const hstsRedirect: Quirk = {
  id: "hsts-is-a-redirect",
  summary: "HSTS upgrades a request by a made-up redirect, which hides its `Origin` and fails a preflight.",
  source: "observed",
  algorithms: (base) => ({
    upgradeByHsts() {},

    *httpNetworkOrCacheFetch(ua, fetchParams, ...rest) {
      const { request } = fetchParams;
      const { scheme, origin, href } = currentUrl(request);
      if (scheme !== "http" || !ua.isKnownHstsHost(origin.host))
        return yield* base.httpNetworkOrCacheFetch(ua, fetchParams, ...rest);
      const headers = HeaderList.from([
        ["Location", href.replace("http:", "https:")],
        ["Cross-Origin-Resource-Policy", "cross-origin"],
        ["Access-Control-Allow-Origin", ua.serializeRequestOrigin(request)],
        ["Access-Control-Allow-Credentials", "true"],
      ]);
      const redirect = createResponse({ status: 307, statusText: "Internal Redirect", headers }, null);
      return { ...redirect, urlList: [...request.urlList] };
    },
  }),
};

export const hsts = [hstsRedirect];
