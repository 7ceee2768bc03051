import type { ServerTraits } from "../agent/network.ts";
import type { Url } from "../infra/url.ts";
import type { Route, RouteResponse } from "../scenario/types.ts";
import { matchesUrl, parseUrlPattern } from "../scenario/url-pattern.ts";

export const plainServer: ServerTraits = { protocol: null, connectDelay: 0 };

export function describesServer({ protocol, connectDelay }: RouteResponse): boolean {
  return protocol !== undefined || connectDelay !== undefined;
}

/** What routes say of a URL's server. A route speaks for its whole origin, and the first that has a key decides it. */
export function traitsAt(routes: readonly Route[], { origin, href, scheme }: Url): ServerTraits {
  const said = routes.flatMap(({ url, responses }) => {
    const pattern = parseUrlPattern(url);
    return pattern && (pattern.url.startsWith(`${origin.serialized}/`) || matchesUrl(pattern, href))
      ? responses
      : [];
  });
  const protocol = said.find((one) => one.protocol !== undefined)?.protocol ?? null;
  return {
    // Browsers speak HTTP/2 only over TLS.
    protocol: protocol === "h2" && scheme !== "https" ? "http/1.1" : protocol,
    connectDelay: said.find((one) => one.connectDelay !== undefined)?.connectDelay ?? 0,
  };
}
