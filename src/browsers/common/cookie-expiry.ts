import type { Agent } from "../../agent/agent.ts";
import { requestWith } from "../../fetch/request.ts";
import { parseSetCookieLine } from "../../storage/cookie-syntax.ts";
import type { Quirk } from "../quirk.ts";

declare module "../../fetch/request.ts" {
  interface Request {
    /** How far its response's `Date` is behind the browser's clock. */
    clockSkew?: number;
  }
}

declare module "../../storage/cookie.ts" {
  interface CookieAccess {
    /** That of its request. */
    readonly clockSkew?: number | undefined;
  }
}

function expiryByServerClock(ua: Agent, line: string, clockSkew: number): number | null {
  const { maxAge = null, expires = null } = parseSetCookieLine(line) ?? {};
  if (maxAge !== null || expires === null) return null;
  return Math.min(expires + clockSkew - ua.runtime.clock.epoch, ua.now + ua.constants.cookieAgeLimit * 1000);
}

export const cookieExpiresByDate: Quirk = {
  id: "cookie-expires-by-date",
  summary: "A cookie's `Expires` is read against the response's `Date`, not against the browser's clock.",
  source: "observed",
  algorithms: (base) => ({
    storeResponseCookies(ua, request, response) {
      if (!response.headerList.has("set-cookie")) return;
      const date = ua.parseHttpDate(response.headerList.lines("date")[0]);
      const clockSkew = date === null ? 0 : ua.runtime.clock.epoch + ua.now - date;
      base.storeResponseCookies(ua, requestWith(request, { clockSkew }), response);
    },

    cookieAccessOfRequest: (ua, request) => ({
      ...base.cookieAccessOfRequest(ua, request),
      clockSkew: request.clockSkew,
    }),

    parseCookie(ua, line, access) {
      const cookie = base.parseCookie(ua, line, access);
      const expiry = expiryByServerClock(ua, line, access.clockSkew ?? 0);
      return typeof cookie === "string" || expiry === null ? cookie : { ...cookie, expiry };
    },
  }),
};
