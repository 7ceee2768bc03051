import { urlOf } from "../../infra/url.ts";
import { quote } from "../../scenario/bad-input.ts";
import type { Expectation, MatchMap } from "../../scenario/types.ts";
import { isLiteral } from "../../scenario/url-pattern.ts";
import { type Cookie, cookieCoversUrl, jarKey } from "../../storage/cookie.ts";
import { storageTypeNames } from "../../storage/storage-types.ts";
import { storageKeyWanted, storedBy } from "../expect/stores.ts";
import type { Session } from "../session.ts";
import { fullCookieAccess, partitionOf } from "../starting-state.ts";
import { absentNames } from "./absent-names.ts";
import { suspectUrl } from "./absent-urls.ts";
import { type Suspicion, warning } from "./doubts.ts";
import { nearMiss } from "./near-urls.ts";

/** An empty map reads as "there is nothing", and checks nothing. */
function emptyMap(
  key: string,
  wanted: MatchMap | undefined,
  [name]: Iterable<string>,
  way: string,
): Suspicion[] {
  if (wanted === undefined || Object.keys(wanted).length > 0 || name === undefined) return [];
  const text = `an empty ${quote(key)} checks nothing, and there is ${quote(name)}; ${way}, or leave the key out`;
  return [{ key, reason: "nothing-checked", text, weigh: () => "refuse" }];
}

/** What a third party keeps is not under its own site, which is where an expectation looks by default. */
function otherPartition(
  { ua }: Session,
  key: string,
  url: string,
  partition: string | null | undefined,
): Suspicion[] {
  if (!partition) return [];
  const { site } = urlOf(url).origin;
  const wasOnTop = () => ua.tabs.some(({ navigable }) => navigable.activeDocument.origin.site === site);
  const text = `this looks under ${site}, but there is one under ${partition}; did you mean "partition: ${partition}"?`;
  return wasOnTop() ? [] : [warning(key, "near-miss", text)];
}

function misspeltOrigin(key: string, url: string, origins: readonly string[]): Suspicion[] {
  const roots = origins.map((origin) => `${origin}/`);
  const root = `${urlOf(url).origin.serialized}/`;
  const miss = nearMiss(root, roots);
  if (!miss || isLiteral(url)) return [];
  return [
    {
      key,
      reason: "near-miss",
      text: `nothing has used ${root.slice(0, -1)}; did you mean ${quote(miss.url.slice(0, -1))}?`,
      weigh: (evidence) => {
        const pattern = { url: root, prefix: true };
        return evidence.wasMet(pattern) || evidence.isSpelt(pattern) ? "drop" : "warn";
      },
    },
  ];
}

function wildcard(key: string, url: string): Suspicion[] {
  if (!urlOf(url).origin.host.includes("*")) return [];
  const text = `${quote(key)} takes one host, in which a * is no wildcard; name each host`;
  return [{ key, reason: "ambiguous-url", text, weigh: () => "refuse" }];
}

function otherPath(written: string, cookies: readonly Cookie[]): Suspicion[] {
  const url = urlOf(written);
  const cookie = cookies.find((one) => cookieCoversUrl({ ...one, path: "/" }, url));
  if (!cookie || !/^[^/]*\/\/[^/?#]*(\/\*)?$/.test(written)) return [];
  const { serialized } = url.origin;
  const text = `${quote(written)} is ambiguous: the cookie ${quote(cookie.name)} has the path ${cookie.path}, and only those for "/" count; write ${quote(serialized + cookie.path)} to include it, or ${quote(`${serialized}/`)} for that path alone`;
  return [{ key: "cookies", reason: "ambiguous-url", text, weigh: () => "refuse" }];
}

export function noCookies(
  session: Session,
  { url, partition, count, values }: Expectation<"cookies">,
): Suspicion[] {
  const { ua, suspicions } = session;
  const found = ua.retrieveCookies(ua.stores, fullCookieAccess(url, partition));
  const names = found.map(({ name }) => name);
  const suspected = [
    ...(count === undefined ? emptyMap("values", values, names, 'write "count: 0" for no cookies') : []),
    ...absentNames("values", values, () => names),
  ];
  if (count !== 0 && !Object.values(values ?? {}).includes(null)) return suspected;
  const isDenied = ({ name, expiry }: Cookie) => expiry > ua.now && (count === 0 || values?.[name] === null);
  const own = suspicions.sample(ua.stores.cookies.get(jarKey(urlOf(url).origin.host)) ?? []).filter(isDenied);
  const isHere = (cookie: Cookie) =>
    cookie.partition === null || cookie.partition === partitionOf(url, partition);
  const elsewhere = own.find((cookie) => !isHere(cookie) && cookieCoversUrl(cookie, urlOf(url)));
  const hosts = suspicions.sample([...ua.stores.cookies.values()].flat()).filter(isDenied);
  return [
    ...suspected,
    ...wildcard("cookies", url),
    ...otherPath(url, own.filter(isHere)),
    ...otherPartition(session, "cookies", url, partition === undefined ? elsewhere?.partition : null),
    ...misspeltOrigin(
      "cookies",
      url,
      hosts.map(({ domain }) => `https://${domain}`),
    ),
  ];
}

export function notStored(session: Session, wanted: Expectation<"storage">): Suspicion[] {
  const { suspicions } = session;
  const { origin, partition } = wanted;
  const own = urlOf(origin).origin.key;
  return storageTypeNames.flatMap((key) => {
    const map = wanted[key];
    if (map === undefined) return [];
    const areas = storedBy(session, key, wanted);
    const present = () => areas.get(storageKeyWanted(session, wanted))?.keys() ?? [];
    const denied = Object.keys(map).filter((name) => map[name] === null);
    const holders = suspicions
      .sample([...areas])
      .filter(([, area]) => denied.some((name) => area.has(name)))
      .map(([holder]) => holder.split(" "));
    return [
      ...emptyMap(key, map, present(), "write null for each name that must be absent"),
      ...absentNames(key, map, present),
      ...wildcard("storage", origin),
      ...otherPartition(
        session,
        "storage",
        origin,
        partition === undefined ? holders.find(([holder]) => holder === own)?.[1] : null,
      ),
      ...misspeltOrigin(
        "storage",
        origin,
        holders.map(([holder = ""]) => holder),
      ),
    ];
  });
}

export function notCached(session: Session, { url: written, partition }: Expectation<"cache">): Suspicion[] {
  const url = urlOf(written).hrefWithoutFragment;
  const stored = session.suspicions
    .sample([...session.ua.stores.httpCache.values()].flat())
    .filter(({ isComplete }) => isComplete);
  const copy = stored.find((entry) => entry.url.hrefWithoutFragment === url);
  return [
    ...otherPartition(session, "cache", url, partition === undefined ? copy?.partition : null),
    ...suspectUrl(
      { key: "cache", written, found: "the cache has" },
      url,
      stored.map((entry) => entry.url.hrefWithoutFragment),
    ),
  ];
}
