import { quote } from "../../scenario/bad-input.ts";
import { isSlip } from "../../scenario/suggest.ts";
import type { MatchMap } from "../../scenario/types.ts";
import type { Suspicion } from "./doubts.ts";

/** Headers that a scenario may well expect to be absent. */
const commonHeaders = new Set(
  `accept accept-encoding accept-language access-control-allow-credentials access-control-allow-headers
  access-control-allow-methods access-control-allow-origin access-control-expose-headers access-control-max-age
  access-control-request-headers access-control-request-method age authorization cache-control content-encoding
  content-language content-length content-security-policy content-type cookie cookie2 date etag expires if-match
  if-modified-since if-none-match if-range if-unmodified-since last-modified link location origin ping-from ping-to
  pragma purpose range referer referrer-policy sec-fetch-dest sec-fetch-mode sec-fetch-site sec-fetch-user sec-purpose
  sec-speculation-tags set-cookie set-cookie2 upgrade-insecure-requests user-agent vary`.split(/\s+/),
);

const fold = (name: string): string => name.toLowerCase().replace(/[-_ ]/g, "");

function absentIn(wanted: MatchMap = {}): string[] {
  return Object.keys(wanted).filter((name) => wanted[name] === null);
}

function meantBy(name: string, known: readonly string[]): string | undefined {
  const own = fold(name);
  return known.find((other) => fold(other) === own || (own.length > 3 && isSlip(own, fold(other))));
}

/** The header, of those that are present and those that are common, that a name may be a slip for. */
export function headerMeantBy(name: string, present: readonly string[]): string | undefined {
  const isKnown = commonHeaders.has(name.toLowerCase()) || present.includes(name.toLowerCase());
  return isKnown ? undefined : meantBy(name, [...present, ...commonHeaders]);
}

function suspectName(key: string, name: string, meant: string | undefined): Suspicion[] {
  if (meant === undefined) return [];
  return [
    {
      key,
      reason: "near-miss",
      text: `${quote(name)} is absent, as a misspelt name would be; did you mean ${quote(meant)}?`,
      weigh: (evidence) => (evidence.isNamed(name) ? "drop" : "warn"),
    },
  ];
}

/** Names that are expected to be absent, and are close to one that is there. */
export function absentNames(
  key: string,
  wanted: MatchMap | undefined,
  present: () => Iterable<string>,
): Suspicion[] {
  return absentIn(wanted).flatMap((name) => suspectName(key, name, meantBy(name, [...present()])));
}

/** The same for headers, which may also be close to a common one. */
export function absentHeaders(wanted: MatchMap | undefined, present: () => readonly string[]): Suspicion[] {
  return absentIn(wanted).flatMap((name) => suspectName("headers", name, headerMeantBy(name, present())));
}
