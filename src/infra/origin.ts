import { getDomain } from "tldts";
import { intern } from "./intern.ts";
import { memoize } from "./memo.ts";

/** https://html.spec.whatwg.org/multipage/browsers.html#concept-origin */
export interface Origin {
  readonly isOpaque: boolean;
  readonly scheme: string;
  readonly host: string;
  readonly port: number | null;
  readonly serialized: string;
  /** Equal for origins that are the same. Empty for one that is the same as nothing. */
  readonly key: string;
  /** Equal for origins that are same site. */
  readonly site: string;
  /** The registrable domain, or the host when there is none. */
  readonly schemelessSite: string;
  readonly isTrustworthy: boolean;
}

export const registrableDomain: (host: string) => string | null = memoize(4096, (host) => {
  const dot = host.endsWith(".") ? "." : "";
  const domain = getDomain(dot ? host.slice(0, -1) : host, {
    allowPrivateDomains: true,
    extractHostname: false,
  });
  return domain === null ? null : domain + dot;
});

export function isIpAddress(host: string): boolean {
  return host.startsWith("[") || /^\d+\.\d+\.\d+\.\d+$/.test(host);
}

/** The registrable domain, or the host when there is none. */
export const schemelessSiteOf: (host: string) => string = memoize(4096, (host) =>
  intern((isIpAddress(host) ? null : registrableDomain(host)) ?? host),
);

export function isLoopback(host: string): boolean {
  return /^127\.\d+\.\d+\.\d+$|^\[::1\]$|(^|\.)localhost\.?$/.test(host);
}

export function tupleOrigin(scheme: string, host: string, port: number | null): Origin {
  const serialized = intern(`${scheme}://${host}${port === null ? "" : `:${port}`}`);
  const schemelessSite = schemelessSiteOf(host);
  return {
    isOpaque: false,
    scheme: intern(scheme),
    host: intern(host),
    port,
    serialized,
    key: serialized,
    site: intern(`${scheme}://${schemelessSite}`),
    schemelessSite,
    isTrustworthy: scheme === "https" || scheme === "wss" || isLoopback(host),
  };
}

/** With no `id`, the origin is not even the same as itself: that of a URL, which is new at each asking. */
export function opaqueOrigin(id?: number): Origin {
  const key = id === undefined ? "" : `opaque#${id}`;
  return {
    isOpaque: true,
    scheme: "",
    host: "",
    port: null,
    serialized: "null",
    key,
    site: key,
    schemelessSite: key,
    isTrustworthy: false,
  };
}

export function isSameOrigin(a: Origin, b: Origin): boolean {
  return a.key === b.key && a.key !== "";
}

export function isSameSite(a: Origin, b: Origin): boolean {
  return a.site === b.site && a.site !== "";
}

/** Whether `host` is `domain` or lies below it. */
export function isWithinDomain(host: string, domain: string): boolean {
  return host === domain || (host.endsWith(`.${domain}`) && !isIpAddress(host));
}
