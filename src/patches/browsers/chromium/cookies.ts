import type { Replacements } from "../../../agent/patch.ts";
import { embeddingEnvironment, isTopLevelNavigation } from "../../../fetch/request.ts";
import { removeItem } from "../../../infra/lists.ts";
import { type CookieAccess, isSameCookie, jarKey } from "../../../storage/cookie.ts";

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
    partition: access.isThirdParty && access.url.origin.site === top ? `${top} nested` : top,
  };
}

export const cookies: Replacements = (base) => ({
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

  cookieAccessOfDocument(ua, document) {
    const access = base.cookieAccessOfDocument(ua, document);
    return access && partitioned(access, access.partition);
  },

  /** A secure cookie guards its name only in its own partition. */
  checkCookie(ua, stores, cookie, access) {
    const key = jarKey(cookie.domain);
    const peers = (stores.cookies.get(key) ?? []).filter(({ partition }) => partition === cookie.partition);
    return base.checkCookie(ua, { ...stores, cookies: new Map([[key, peers]]) }, cookie, access);
  },

  /** A cookie whose value changes counts as new, so it moves to the end. */
  storeCookie(ua, stores, cookie) {
    const jar = stores.cookies.get(jarKey(cookie.domain)) ?? [];
    const old = jar.find((other) => isSameCookie(other, cookie));
    base.storeCookie(ua, stores, cookie);
    if (old === undefined || old.value === cookie.value || !jar.includes(cookie)) return;
    removeItem(jar, cookie);
    jar.push(cookie);
  },
});
