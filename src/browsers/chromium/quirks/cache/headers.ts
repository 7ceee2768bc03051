import type { Replacements } from "../../../../agent/patch.ts";
import type { HeaderList } from "../../../../infra/header-list.ts";
import { httpDate } from "../../../../storage/cache-policy.ts";

/** Whether one of a header's members is just this word, in any case. */
export function hasMember(headers: HeaderList, key: string, word: string): boolean {
  return headers.members(key)?.some((member) => member.toLowerCase() === word) === true;
}

export function saysNoCache(headers: HeaderList): boolean {
  return hasMember(headers, "cache-control", "no-cache") || hasMember(headers, "pragma", "no-cache");
}

/** In milliseconds, from the first directive of that name whose value is a bare number. */
export function directiveTime(headers: HeaderList, name: string): number | null {
  for (const member of headers.members("cache-control") ?? []) {
    const [, given, seconds] = /^([\w-]+)= *(\d+)$/.exec(member) ?? [];
    if (given?.toLowerCase() === name) return Number(seconds) * 1000;
  }
  return null;
}

const UNSTORED =
  /^((proxy-)?connection|keep-alive|trailer|transfer-encoding|upgrade|(www|proxy)-authenticate|clear-site-data|strict-transport-security)$/;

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

/** How the network stack reads the headers that the cache goes by. */
export const headers: Replacements = () => ({
  parseHttpDate(_ua, value) {
    const time = value === undefined ? null : (httpDate(value) ?? httpDate(spelledOut(value)));
    const [, sign, hours, minutes] = /:[\d.]+ ?(?:GMT|UTC)?([+-])(\d\d):?(\d\d)/.exec(value ?? "") ?? [];
    if (time === null || sign === undefined) return time;
    return time - Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)) * 60_000;
  },

  forbidsReuse: (_ua, { head }) => saysNoCache(head.headers),

  /** Only `no-cache` in lower case, with its list in quotes, names headers to leave out. */
  headersToStore(_ua, given) {
    const named = (given.members("cache-control") ?? []).flatMap(
      (member) =>
        /^no-cache="(.*)"$/
          .exec(member)?.[1]
          ?.toLowerCase()
          .split(/\s*,\s*/) ?? [],
    );
    return given.filter(({ key }) => !UNSTORED.test(key) && !named.includes(key));
  },
});
