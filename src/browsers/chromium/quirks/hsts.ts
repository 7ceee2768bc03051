import type { Replacements } from "../../../agent/patch.ts";
import { currentUrl } from "../../../fetch/request.ts";
import { createResponse } from "../../../fetch/response.ts";
import { HeaderList } from "../../../infra/header-list.ts";

/** HSTS is a redirect that the browser makes up, and that passes every check on a response. */
export const hsts: Replacements = (base) => ({
  upgradeByHsts() {},

  *httpNetworkOrCacheFetch(ua, params, ...rest) {
    const { request } = params;
    const { scheme, origin, href } = currentUrl(request);
    if (scheme !== "http" || !ua.isKnownHstsHost(origin.host))
      return yield* base.httpNetworkOrCacheFetch(ua, params, ...rest);
    const headers = HeaderList.from([
      ["Location", href.replace("http:", "https:")],
      ["Cross-Origin-Resource-Policy", "cross-origin"],
      ["Access-Control-Allow-Origin", ua.serializeRequestOrigin(request)],
      ["Access-Control-Allow-Credentials", "true"],
    ]);
    const redirect = createResponse({ status: 307, statusText: "Internal Redirect", headers }, null);
    return { ...redirect, urlList: [...request.urlList] };
  },
});
