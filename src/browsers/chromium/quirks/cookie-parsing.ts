import type { Agent } from "../../../agent/agent.ts";
import type { Replacements } from "../../../agent/patch.ts";
import { isIpAddress } from "../../../infra/origin.ts";
import { parseUrl } from "../../../infra/url.ts";
import { parseSetCookieLine, type SetCookieLine } from "../../../storage/cookie-syntax.ts";

declare module "../../../fetch/request.ts" {
  interface Request {
    /** Under the `chromium` patch, how far its response's `Date` is behind the browser's clock. */
    clockSkew?: number;
  }
}

declare module "../../../storage/cookie.ts" {
  interface CookieAccess {
    /** Under the `chromium` patch, that of its request. */
    readonly clockSkew?: number | undefined;
  }

  interface Cookie {
    /** Under the `chromium` patch, its `Priority` in lower case. */
    readonly priority?: string | undefined;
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

export const cookieParsing: Replacements = (base) => ({
  storeResponseCookies(ua, request, response) {
    if (!response.headerList.has("set-cookie")) return;
    const date = ua.parseHttpDate(response.headerList.lines("date")[0]);
    const clockSkew = date === null ? 0 : ua.runtime.clock.epoch + ua.now - date;
    base.storeResponseCookies(ua, { ...request, clockSkew }, response);
  },

  cookieAccessOfRequest: (ua, request) => ({
    ...base.cookieAccessOfRequest(ua, request),
    clockSkew: request.clockSkew,
  }),

  parseCookie(ua, line, access) {
    const parsed = parseSetCookieLine(line);
    if (parsed === null || isRefused(parsed)) return "cookie-malformed";
    const attributes = attributesOf(parsed);
    const domain = attributes.get("domain");
    if (domain === ".") return "cookie-domain";
    const mustBeHostOnly = /^__host-/i.test(parsed.name);
    if (mustBeHostOnly && (parsed.path !== "/" || (domain && !isIpAddress(access.url.origin.host))))
      return "cookie-prefix";
    const respelt = spell(parsed, attributes);
    const cookie = base.parseCookie(ua, respelt, access);
    if (typeof cookie === "string") return cookie;
    const expiry = expiryByServerClock(ua, respelt, access.clockSkew ?? 0) ?? cookie.expiry;
    return { ...cookie, expiry, priority: attributes.get("priority")?.toLowerCase() };
  },
});
