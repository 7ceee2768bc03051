import type { Replacements } from "../../../agent/patch.ts";
import { embeddingEnvironment } from "../../../fetch/request.ts";
import { removeItem } from "../../../infra/lists.ts";
import { type CookieAccess, isSameCookie, jarKey } from "../../../storage/cookie.ts";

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
    return partitioned(access, (embeddingEnvironment(request)?.topLevelOrigin ?? access.url.origin).site);
  },

  cookieAccessOfDocument(ua, document) {
    const access = base.cookieAccessOfDocument(ua, document);
    return access && partitioned(access, access.partition);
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
