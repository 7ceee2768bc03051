import { splitHeaderValue } from "../../../../infra/http-syntax.ts";
import { memoize } from "../../../../infra/memo.ts";
import { cacheControl, httpDate } from "../../../../storage/cache-policy.ts";
import { pastExpiresIsZeroLifetime, responsePragmaNoCache } from "../../../common/cache.ts";
import type { Quirk } from "../../../quirk.ts";

const pragma: Quirk = {
  ...responsePragmaNoCache,
  source: "net/http/http_response_headers.cc: HttpResponseHeaders::GetFreshnessLifetimes",
};

const EXACT_DIRECTIVE =
  /^(?:(no-cache|no-store|must-revalidate|public|private)|(max-age|stale-while-revalidate)= *(\d+))$/;

const parseExactDirectives = memoize(256, (value): ReadonlyMap<string, string> => {
  const directives = new Map<string, string>();
  for (const member of splitHeaderValue(value)) {
    const [, word, name = word, seconds = ""] = EXACT_DIRECTIVE.exec(member.toLowerCase()) ?? [];
    if (name !== undefined && !directives.has(name)) directives.set(name, seconds);
  }
  return directives;
});

const exactDirectives: Quirk = {
  id: "exact-cache-directives",
  summary:
    "A response's `Cache-Control` directive is skipped unless it has its usual form, so a quoted `max-age` or `no-store=1` does nothing.",
  source: "observed",
  algorithms: () => ({
    responseDirectives: (_ua, headers) => parseExactDirectives(headers.get("cache-control") ?? ""),
  }),
};

const requestMaxAge: Quirk = {
  id: "request-max-age-only-zero",
  summary: "A request's `Cache-Control: max-age` counts only if it is 0.",
  source: "observed",
  // A transaction sends a request that says no-cache past the stored response.
  settings: { cacheTransactions: true },
  algorithms: () => ({
    demandsValidation: (_ua, { headerList }) => cacheControl(headerList).get("max-age") === "0",
  }),
};

const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");

/** Turns the numeric forms of a date into one with a month's name, and fills in the time. */
function spelledOut(text: string): string {
  const day = (year: string, month: string, date: string) => `${date} ${MONTHS[Number(month) - 1]} ${year} `;
  const named = text
    .replace(/^(\d{4})-(\d\d?)-(\d\d?)T?/, (_, year, month, date) => day(year, month, date))
    .replace(/^(\d\d?)\/(\d\d?)\/(\d{2,4})/, (_, month, date, year) => day(year, month, date));
  return named.includes(":")
    ? named.replace(/(?<![\d:+-])\d\d?:\d\d(?![\d:])/, "$&:00")
    : `${named} 00:00:00`;
}

const lenientDates: Quirk = {
  id: "lenient-http-dates",
  summary: "The HTTP cache reads a date that is in figures, lacks its time, or has a time zone offset.",
  source: "observed",
  algorithms: () => ({
    parseHttpDate(_ua, value) {
      const time = value === undefined ? null : (httpDate(value) ?? httpDate(spelledOut(value)));
      const [, sign, hours, minutes] = /:[\d.]+ ?(?:GMT|UTC)?([+-])(\d\d):?(\d\d)/.exec(value ?? "") ?? [];
      if (time === null || sign === undefined) return time;
      return time - Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)) * 60_000;
    },
  }),
};

export const freshness = [pastExpiresIsZeroLifetime, pragma, exactDirectives, requestMaxAge, lenientDates];
