import type { Agent } from "../../../agent/agent.ts";
import { requestWith } from "../../../fetch/request.ts";
import { isIpAddress } from "../../../infra/origin.ts";
import { parseUrl } from "../../../infra/url.ts";
import { parseSetCookieLine, type SetCookieLine } from "../../../storage/cookie-syntax.ts";
import type { Quirk } from "../../quirk.ts";

declare module "../../../fetch/request.ts" {
  interface Request {
    /** How far its response's `Date` is behind the browser's clock. */
    clockSkew?: number;
  }
}

declare module "../../../storage/cookie.ts" {
  interface CookieAccess {
    /** That of its request. */
    readonly clockSkew?: number | undefined;
  }
}

function isRefused({ name, value, attributes }: SetCookieLine): boolean {
  const hasTab = [name, value, ...attributes.flat()].some((text) => text.includes("\t"));
  return hasTab || (name === "" && value.includes("="));
}

function inAscii(domain: string): string {
  if (!/[\x80-\xff]/.test(domain)) return domain;
  const escaped = domain.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`);
  return parseUrl(`http://${escaped}/`)?.origin.host ?? domain;
}

/** The attributes as the standard's parser must be given them, to read what Chromium does. The last of a name counts. */
function attributesOf({ attributes }: SetCookieLine): Map<string, string> {
  const last = new Map(attributes);
  last.set("max-age", last.get("max-age")?.replace(/^\+(?=\d)/, "") ?? "");
  last.set("domain", inAscii(last.get("domain") ?? ""));
  return last;
}

function spell({ name, value }: SetCookieLine, attributes: ReadonlyMap<string, string>): string {
  return [[name, value], ...attributes].map((pair) => pair.join("=")).join(";");
}

function expiryByServerClock(ua: Agent, line: string, clockSkew: number): number | null {
  const { maxAge = null, expires = null } = parseSetCookieLine(line) ?? {};
  if (maxAge !== null || expires === null) return null;
  return Math.min(expires + clockSkew - ua.runtime.clock.epoch, ua.now + ua.constants.cookieAgeLimit * 1000);
}

const serverClock: Quirk = {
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

const parser: Quirk = {
  id: "cookie-syntax",
  summary:
    "The `Set-Cookie` parser differs in small ways, over tabs, nameless cookies, repeated attributes, `Max-Age`, `Domain` and `__Host-`.",
  source: "observed",
  after: ["cookie-expires-by-date"],
  algorithms: (base) => ({
    parseCookie(ua, line, access) {
      const parsed = parseSetCookieLine(line);
      if (parsed === null || isRefused(parsed)) return "cookie-malformed";
      const attributes = attributesOf(parsed);
      const domain = attributes.get("domain");
      if (domain === ".") return "cookie-domain";
      const mustBeHostOnly = /^__host-/i.test(parsed.name);
      if (mustBeHostOnly && (parsed.path !== "/" || (domain && !isIpAddress(access.url.origin.host))))
        return "cookie-prefix";
      return base.parseCookie(ua, spell(parsed, attributes), access);
    },
  }),
};

export const cookieParsing = [serverClock, parser];
