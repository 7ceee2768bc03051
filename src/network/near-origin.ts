import { closest } from "../scenario/suggest.ts";

const LOOPBACK = /^(localhost|127(\.\d+){3}|0\.0\.0\.0|\[::1?\])$/;

function partsOf(origin: string): { scheme: string; host: string; port: string; site: string } {
  const { protocol: scheme, hostname: host, port } = new URL(origin);
  return { scheme, host, port, site: LOOPBACK.test(host) ? "localhost" : host.replace(/^www\.|\.$/g, "") };
}

/** The other origin that is most easily taken for this one: by a loopback name, `www.`, the scheme, the port or a slip. */
export function nearestOrigin(origin: string, others: Iterable<string>): string | undefined {
  const own = partsOf(origin);
  const ranked = [...new Set(others)].flatMap((other) => {
    const { scheme, host, port, site } = partsOf(other);
    const isAlike = site === own.site || closest(own.site, [site]) !== undefined;
    const gaps = [site !== own.site, port !== own.port, scheme !== own.scheme, host !== own.host];
    return other !== origin && isAlike ? [{ other, rank: gaps.map(Number).join("") }] : [];
  });
  return ranked.sort((a, b) => Number(a.rank) - Number(b.rank))[0]?.other;
}
