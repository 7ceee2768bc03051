import { embeddingEnvironment } from "../../fetch/request.ts";
import { isHttpUrl } from "../../infra/url.ts";
import { type CookieAccess, jarKey } from "../../storage/cookie.ts";
import type { Quirk } from "../quirk.ts";

function partitioned(access: CookieAccess, top: string): CookieAccess {
  const isIndirect = access.isThirdParty && access.url.origin.site === top;
  return { ...access, partition: isIndirect ? `${top} by way of another site` : top };
}

export const cookiePartitionAncestors: Quirk = {
  id: "cookie-partition-ancestors",
  summary:
    "The top-level site does not get its own partitioned cookies when another site's frame lies between.",
  source: "observed",
  algorithms: (base) => ({
    cookieAccessOfRequest(ua, request) {
      const { reservedClient, client } = request;
      const access = base.cookieAccessOfRequest(ua, request);
      // An error page shares its partition with nothing, not even its frames.
      if (reservedClient === null && client?.document?.isErrorPage)
        return partitioned(access, `error page ${client.id}`);
      return partitioned(access, (embeddingEnvironment(request)?.topLevelOrigin ?? access.url.origin).site);
    },

    cookieAccessOfDocument(ua, document) {
      const access = base.cookieAccessOfDocument(ua, document);
      return access && partitioned(access, access.partition);
    },
  }),
};

export const documentCookiePath: Quirk = {
  id: "document-cookie-path",
  summary:
    "`document.cookie` goes by the path that the page was loaded with, whatever `pushState` has made of it.",
  source: "observed",
  algorithms: (base) => ({
    cookieAccessOfDocument(ua, document) {
      const url = isHttpUrl(document.url) ? document.environment.creationUrl : document.url;
      return base.cookieAccessOfDocument(ua, { ...document, url });
    },
  }),
};

export const secureCookieGuardsPartition: Quirk = {
  id: "secure-cookie-guards-partition",
  summary: "A `Secure` cookie keeps `http:` from setting one of the same name only in its own partition.",
  source: "observed",
  algorithms: (base) => ({
    checkCookie(ua, stores, cookie, access) {
      const key = jarKey(cookie.domain);
      const peers = (stores.cookies.get(key) ?? []).filter(({ partition }) => partition === cookie.partition);
      return base.checkCookie(ua, { ...stores, cookies: new Map([[key, peers]]) }, cookie, access);
    },
  }),
};
