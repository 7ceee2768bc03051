import { isIpAddress, isLoopback, type Origin } from "../../infra/origin.ts";
import { parseUrl } from "../../infra/url.ts";
import { Inexpressible } from "./inexpressible.ts";
import { ORIGIN } from "./marks.ts";

/** Where an origin stands among WPT's: a subdomain, one of two sites, and one of two ports. */
export type Placement = Record<string, [subdomain: string, site: number, port: number]>;

const LABELS = ["www", "www1", "www2"];
const SUBDOMAINS = [...LABELS, ...LABELS.flatMap((first) => LABELS.map((second) => `${first}.${second}`))];
const MOST_SITES = 8;

/** Every origin that the text names. */
export function originsIn(text: string): Origin[] {
  const origins = [...text.matchAll(ORIGIN)].flatMap(([written]) => parseUrl(written)?.origin ?? []);
  const special = origins.find(({ host }) => isLoopback(host) || isIpAddress(host));
  if (special) throw new Inexpressible(`WPT has no origin like ${special.serialized}`);
  return [...new Map(origins.map((origin) => [origin.key, origin])).values()];
}

function place(origins: readonly Origin[], siteOf: (origin: Origin) => number): Placement | null {
  const entries = origins.map((origin) => {
    const hosts = [
      ...new Set(origins.filter((other) => siteOf(other) === siteOf(origin)).map(({ host }) => host)),
    ];
    const twins = origins.filter(({ host, scheme }) => host === origin.host && scheme === origin.scheme);
    return [
      origin.key,
      [SUBDOMAINS[hosts.indexOf(origin.host)], siteOf(origin), twins.indexOf(origin)],
    ] as const;
  });
  const fits = entries.every(([, [subdomain, , port]]) => subdomain !== undefined && port < 2);
  return fits ? (Object.fromEntries(entries) as Placement) : null;
}

/** The ways to share WPT's two sites among the origins' sites. Each keeps the first site apart from as many others as is left to try. */
export function* placements(origins: readonly Origin[]): Generator<Placement> {
  const sites = [...new Set(origins.map(({ schemelessSite }) => schemelessSite))];
  if (sites.length > MOST_SITES) return;
  for (let mask = 2 ** sites.length - 2; mask >= 0; mask -= 2) {
    const placement = place(origins, ({ schemelessSite }) => (mask >> sites.indexOf(schemelessSite)) & 1);
    if (placement) yield placement;
  }
}

/** A placement with as many sites as the origins have, which WPT may lack. */
export function roomyPlacement(origins: readonly Origin[]): Placement | null {
  const sites = [...new Set(origins.map(({ schemelessSite }) => schemelessSite))];
  return place(origins, ({ schemelessSite }) => sites.indexOf(schemelessSite));
}
