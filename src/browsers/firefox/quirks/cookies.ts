import type { Environment } from "../../../agent/environment.ts";
import { currentUrl, embeddingEnvironment, isTopLevelNavigation } from "../../../fetch/request.ts";
import { getOrCreate, removeItem } from "../../../infra/lists.ts";
import type { Origin } from "../../../infra/origin.ts";
import { isSafeMethod } from "../../../storage/cache-policy.ts";
import { isSameCookie, isThirdParty, jarKey } from "../../../storage/cookie.ts";
import { cookieExpiresByDate } from "../../common/cookie-expiry.ts";
import {
  cookiePartitionAncestors,
  documentCookiePath,
  secureCookieGuardsPartition,
} from "../../common/cookies.ts";
import type { Quirk } from "../../quirk.ts";
import { isOfSameDomain } from "./sites.ts";

declare module "../../../storage/cookie.ts" {
  interface Cookie {
    /** It has a partition though it did not ask for one. */
    readonly isPartitionedUnasked?: boolean;
    /** Only the page's process has it. */
    readonly isScriptOnly?: boolean;
  }
}

const totalProtection: Quirk = {
  id: "third-party-cookies-partitioned",
  summary:
    "Every cookie of a third party is partitioned by the top-level site, so a third party never gets its first-party cookies.",
  source: "observed",
  breaks: { "cookies-in-scope": "A third party gets only the cookies of its partition" },
  algorithms: (base) => ({
    parseCookie(ua, line, access) {
      const cookie = base.parseCookie(ua, line, access);
      if (typeof cookie === "string" || cookie.partition !== null) return cookie;
      return access.isThirdParty && ua.settings.thirdPartyCookies
        ? { ...cookie, partition: access.partition, isPartitionedUnasked: true }
        : cookie;
    },

    /** Such a cookie need not be `Secure`, so it is judged as if its partition were the whole jar. */
    checkCookie(ua, stores, cookie, access) {
      if (!cookie.isPartitionedUnasked) return base.checkCookie(ua, stores, cookie, access);
      const key = jarKey(cookie.domain);
      const peers = (stores.cookies.get(key) ?? []).flatMap((other) =>
        other.partition === cookie.partition ? { ...other, partition: null } : [],
      );
      const alone = { ...stores, cookies: new Map([[key, peers]]) };
      return base.checkCookie(ua, alone, { ...cookie, partition: null }, access);
    },

    retrieveCookies: (ua, stores, access) =>
      base
        .retrieveCookies(ua, stores, access)
        .filter(({ partition }) => partition !== null || !access.isThirdParty),
  }),
};

const notLaxByDefault: Quirk = {
  id: "cookies-not-lax-by-default",
  summary: "A cookie without `SameSite` is set and sent across sites, as if it had `SameSite=None`.",
  source: "observed",
  breaks: { "cookies-in-scope": "A cookie without SameSite goes with cross-site requests" },
  algorithms: (base) => ({
    sameSiteAllowsCookie: (ua, cookie, access) =>
      cookie.sameSite === "default" || base.sameSiteAllowsCookie(ua, cookie, access),

    checkCookie: (ua, stores, cookie, access) =>
      base.checkCookie(
        ua,
        stores,
        cookie,
        cookie.sameSite === "default" ? { ...access, setsAny: true } : access,
      ),
  }),
};

/** Whether a client and all that embed it have an origin's registrable domain. */
function isFirstParty(embedder: Environment | null, origin: Origin): boolean {
  if (embedder === null) return true;
  const isOwn = isOfSameDomain(embedder.origin, origin) && isOfSameDomain(embedder.topLevelOrigin, origin);
  return isOwn && (embedder.parent ? isFirstParty(embedder.parent, origin) : !embedder.hasCrossSiteAncestor);
}

const sameSiteByDomain: Quirk = {
  id: "same-site-by-domain",
  summary:
    "For cookies, a request is cross-site if its initiator or any earlier hop has another registrable domain. The scheme does not count.",
  source: "observed",
  breaks: { "cookies-in-scope": "SameSite ignores the scheme" },
  algorithms: (base) => ({
    determineSameSiteMode(_ua, request) {
      const { origin } = currentUrl(request);
      const others = [
        ...request.urlList.map((url) => url.origin),
        ...(request.isUserInitiated ? [] : [request.origin]),
      ];
      if (
        isFirstParty(embeddingEnvironment(request), origin) &&
        others.every((other) => isOfSameDomain(other, origin))
      )
        return "strict";
      return isTopLevelNavigation(request) && isSafeMethod(request.method) ? "lax" : "none";
    },

    cookieAccessOfRequest(ua, request) {
      const access = base.cookieAccessOfRequest(ua, request);
      const isOwn = access.isThirdParty && isFirstParty(embeddingEnvironment(request), access.url.origin);
      return isOwn ? { ...access, isThirdParty: false } : access;
    },

    cookieAccessOfDocument(ua, document) {
      const access = base.cookieAccessOfDocument(ua, document);
      const isOwn = access?.isThirdParty && isFirstParty(document.environment, document.origin);
      return isOwn ? { ...access, isThirdParty: false, reads: "strict", setsAny: true } : access;
    },
  }),
};

const nameOnly: Quirk = {
  id: "no-nameless-cookies",
  summary:
    "A cookie line with no `=` gives a name with an empty value, and one that starts with `=` is refused.",
  source: "observed",
  algorithms: (base) => ({
    parseCookie: (ua, line, access) =>
      /^\s*=/.test(line)
        ? "cookie-malformed"
        : base.parseCookie(ua, line.replace(/^[^=;]+(?=;|$)/, "$&="), access),
  }),
};

const shadowed: Quirk = {
  id: "script-shadows-http-only-cookie",
  summary:
    "A script that sets a cookie with the name of an `HttpOnly` one reads its own value back, though servers still get the old one.",
  source: "observed",
  algorithms: (base) => ({
    setCookie(ua, stores, line, access) {
      base.setCookie(ua, stores, line, access);
      const cookie = access.isScript ? ua.parseCookie(line, access) : "";
      if (typeof cookie === "string" || cookie.isHttpOnly) return;
      if (ua.checkCookie(stores, cookie, access) !== "cookie-http-only") return;
      const jar = getOrCreate(stores.cookies, jarKey(cookie.domain), () => []);
      const old = jar.find((other) => other.isScriptOnly && isSameCookie(other, cookie));
      if (old) removeItem(jar, old);
      jar.push({ ...cookie, isScriptOnly: true });
    },

    retrieveCookies: (ua, stores, access) =>
      base.retrieveCookies(ua, stores, access).filter(({ isScriptOnly }) => access.isScript || !isScriptOnly),
  }),
};

/** https://privacycg.github.io/storage-access-headers/ */
const storageAccessOrigin: Quirk = {
  id: "origin-for-inactive-storage-access",
  summary:
    "A request with credentials from another site's frame to the top-level site has an `Origin` header, since it could be given storage access.",
  source: "observed",
  breaks: { "origin-truthful": "A request that could be given storage access has an Origin" },
  algorithms: (base) => ({
    appendOriginHeader(ua, request) {
      base.appendOriginHeader(ua, request);
      const [embedder, { origin }] = [embeddingEnvironment(request), currentUrl(request)];
      const leadsBack = isThirdParty(embedder, origin) && embedder?.topLevelOrigin.site === origin.site;
      if (leadsBack && request.credentialsMode === "include" && origin.scheme === "https")
        request.headerList.appendIfAbsent("Origin", ua.serializeRequestOrigin(request));
    },
  }),
};

export const cookies = [
  totalProtection,
  notLaxByDefault,
  sameSiteByDomain,
  nameOnly,
  shadowed,
  storageAccessOrigin,
  cookiePartitionAncestors,
  cookieExpiresByDate,
  documentCookiePath,
  secureCookieGuardsPartition,
];
