import { isTopLevelNavigation } from "../../../fetch/request.ts";
import { removeItem } from "../../../infra/lists.ts";
import { isSameCookie, jarKey } from "../../../storage/cookie.ts";
import {
  cookiePartitionAncestors,
  documentCookiePath,
  secureCookieGuardsPartition,
} from "../../common/cookies.ts";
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
  cookiePartitionAncestors,
  documentCookiePath,
  secureCookieGuardsPartition,
  changedIsNew,
  ...cookieEviction,
  ...cookieParsing,
];
