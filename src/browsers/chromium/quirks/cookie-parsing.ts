import { isIpAddress } from "../../../infra/origin.ts";
import { parseUrl } from "../../../infra/url.ts";
import { parseSetCookieLine, type SetCookieLine } from "../../../storage/cookie-syntax.ts";
import { cookieExpiresByDate } from "../../common/cookie-expiry.ts";
import type { Quirk } from "../../quirk.ts";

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

export const cookieParsing = [cookieExpiresByDate, parser];
