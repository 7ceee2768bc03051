import type { Replacements } from "../../agent/patch.ts";
import type { CspPolicy } from "../../fetch/csp-syntax.ts";
import { currentUrl, type Request } from "../../fetch/request.ts";
import { withScheme } from "../../infra/url.ts";

declare module "../../fetch/csp-syntax.ts" {
  interface CspPolicy {
    /** For `csp-socket-sources`: the policy with its `ws:` and `wss:` sources. */
    readonly forSockets?: CspPolicy;
  }
}

/** The request as CSP sees it: with the socket's own URL, and with policies whose `*` covers that. */
function asSocketRequest(request: Request): Request {
  if (request.mode !== "websocket") return request;
  const restore = ({ forSockets, ...own }: CspPolicy): CspPolicy => {
    const lists = [...(forSockets ?? own).directives];
    const widen = (sources: readonly string[]) => (sources.includes("*") ? [...sources, "ws:"] : sources);
    return { ...own, directives: new Map(lists.map(([name, sources]) => [name, widen(sources)])) };
  };
  const [url, { cspList, monitoredCspList }] = [currentUrl(request), request.policyContainer];
  return {
    ...request,
    urlList: [withScheme(url, url.scheme === "http" ? "ws" : "wss")],
    policyContainer: {
      ...request.policyContainer,
      cspList: cspList.map(restore),
      monitoredCspList: monitoredCspList.map(restore),
    },
  };
}

/** CSP goes by a WebSocket's `ws:` or `wss:` URL, and not by that of its handshake. */
export const judgingSocketUrls: Replacements = (base) => ({
  blockRequestByCsp: (ua, request) => base.blockRequestByCsp(ua, asSocketRequest(request)),
  reportCspViolationsForRequest: (ua, request) =>
    base.reportCspViolationsForRequest(ua, asSocketRequest(request)),
  blockResponseByCsp: (ua, request, response) =>
    request.mode === "websocket" ? null : base.blockResponseByCsp(ua, request, response),
});
