import type { Replacements } from "../../../agent/patch.ts";
import { embeddingEnvironment, isTopLevelNavigation } from "../../../fetch/request.ts";
import { removeItem } from "../../../infra/lists.ts";
import { isHttpUrl } from "../../../infra/url.ts";
import { type CookieAccess, isSameCookie, jarKey } from "../../../storage/cookie.ts";
import { combine } from "./combine.ts";
import { excessCookies } from "./cookie-eviction.ts";
import { cookieParsing } from "./cookie-parsing.ts";

declare module "../../../storage/cookie.ts" {
  interface CookieAccess {
    /** Under the `chromium` patch, whether it is for a tab's navigation. */
    readonly isTopLevel?: boolean;
  }
}

/** For so long, a cookie without SameSite goes with a cross-site POST to the top level. */
const POST_GRACE = 120_000;

/** The top-level site has a second partition, for when something cross-site lies between. */
function partitioned(access: CookieAccess, top: string): CookieAccess {
  return {
    ...access,
    partition: access.isThirdParty && access.url.origin.site === top ? `${top} by way of another site` : top,
  };
}

const jars: Replacements = (base) => ({
  /** SameSite looks at the last hop alone. */
  redirectsMakeCrossSite: () => false,

  cookieAccessOfRequest(ua, request) {
    const access = base.cookieAccessOfRequest(ua, request);
    const top = (embeddingEnvironment(request)?.topLevelOrigin ?? access.url.origin).site;
    // An error page shares its partition with nothing, not even its frames.
    const errorPage =
      request.reservedClient === null && request.client?.document?.isErrorPage && request.client.id;
    return {
      ...partitioned(access, errorPage ? `error page ${errorPage}` : top),
      isTopLevel: isTopLevelNavigation(request),
    };
  },

  sameSiteAllowsCookie(ua, cookie, access) {
    const isInGrace = cookie.sameSite === "default" && ua.now - cookie.createdAt <= POST_GRACE;
    return (isInGrace && access.isTopLevel === true) || base.sameSiteAllowsCookie(ua, cookie, access);
  },

  /** `pushState` does not move the path that a page's cookies are read and written for. */
  cookieAccessOfDocument(ua, document) {
    const url = isHttpUrl(document.url) ? document.environment.creationUrl : document.url;
    const access = base.cookieAccessOfDocument(ua, { ...document, url });
    return access && partitioned(access, access.partition);
  },

  /** A secure cookie guards its name only in its own partition. */
  checkCookie(ua, stores, cookie, access) {
    const key = jarKey(cookie.domain);
    const peers = (stores.cookies.get(key) ?? []).filter(({ partition }) => partition === cookie.partition);
    return base.checkCookie(ua, { ...stores, cookies: new Map([[key, peers]]) }, cookie, access);
  },

  /** A cookie whose value changes counts as new, so it moves to the end. Any other keeps its age. */
  storeCookie(ua, stores, cookie) {
    const key = jarKey(cookie.domain);
    const old = stores.cookies
      .get(key)
      ?.find((other) => isSameCookie(other, cookie) && other.expiry > ua.now);
    if (old?.value === cookie.value) Object.assign(cookie, { createdAt: old.createdAt });
    base.storeCookie(ua, stores, cookie);
    const jar = stores.cookies.get(key) ?? [];
    if (old !== undefined && old.value !== cookie.value && jar.includes(cookie)) {
      removeItem(jar, cookie);
      jar.push(cookie);
    }
    const peers = jar.filter(({ partition, expiry }) => partition === cookie.partition && expiry > ua.now);
    for (const evicted of excessCookies(peers, cookie.partition)) {
      removeItem(jar, evicted);
      ua.emit({ type: "cookie-removed", cookie: evicted, by: "eviction", isIsolated: stores !== ua.stores });
    }
  },
});

export const cookies = combine([jars, cookieParsing]);
