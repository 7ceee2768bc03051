import { embeddingEnvironment, isTopLevelNavigation } from "../../../fetch/request.ts";
import { removeItem } from "../../../infra/lists.ts";
import { isHttpUrl } from "../../../infra/url.ts";
import { type CookieAccess, isSameCookie, jarKey } from "../../../storage/cookie.ts";
import type { Quirk } from "../../quirk.ts";
import { cookieEviction } from "./cookie-eviction.ts";
import { cookieParsing } from "./cookie-parsing.ts";

declare module "../../../storage/cookie.ts" {
  interface CookieAccess {
    /** Whether it is for a tab's navigation. */
    readonly isTopLevel?: boolean;
  }
}

const lastHop: Quirk = {
  id: "same-site-ignores-redirects",
  summary: "A redirect through another site does not make a request cross-site for `SameSite` cookies.",
  source: "observed",
  algorithms: () => ({ redirectsMakeCrossSite: () => false }),
};

const POST_GRACE = 120_000;

const laxPost: Quirk = {
  id: "new-cookies-allow-post",
  summary:
    "For its first 2 minutes, a cookie without `SameSite` goes with a cross-site POST that navigates a tab.",
  source: "observed",
  breaks: { "cookies-in-scope": "A new cookie without SameSite goes with a cross-site POST" },
  algorithms: (base) => ({
    cookieAccessOfRequest: (ua, request) => ({
      ...base.cookieAccessOfRequest(ua, request),
      isTopLevel: isTopLevelNavigation(request),
    }),

    sameSiteAllowsCookie(ua, cookie, access) {
      const isInGrace = cookie.sameSite === "default" && ua.now - cookie.createdAt <= POST_GRACE;
      return (isInGrace && access.isTopLevel === true) || base.sameSiteAllowsCookie(ua, cookie, access);
    },
  }),
};

function partitioned(access: CookieAccess, top: string): CookieAccess {
  const isIndirect = access.isThirdParty && access.url.origin.site === top;
  return { ...access, partition: isIndirect ? `${top} by way of another site` : top };
}

const secondPartition: Quirk = {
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

const loadedPath: Quirk = {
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

const secureInPartition: Quirk = {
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

const changedIsNew: Quirk = {
  id: "changed-cookie-is-new",
  summary:
    "A cookie whose value changes counts as new and moves to the end, while one that is set again keeps its age.",
  source: "observed",
  algorithms: (base) => ({
    storeCookie(ua, stores, cookie) {
      const jar = stores.cookies.get(jarKey(cookie.domain)) ?? [];
      const old = jar.find((other) => isSameCookie(other, cookie) && other.expiry > ua.now);
      if (old?.value === cookie.value) Object.assign(cookie, { createdAt: old.createdAt });
      base.storeCookie(ua, stores, cookie);
      if (old === undefined || old.value === cookie.value || !jar.includes(cookie)) return;
      removeItem(jar, cookie);
      jar.push(cookie);
    },
  }),
};

export const cookies = [
  lastHop,
  laxPost,
  secondPartition,
  loadedPath,
  secureInPartition,
  changedIsNew,
  ...cookieEviction,
  ...cookieParsing,
];
