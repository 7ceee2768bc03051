import { isHttpUrl } from "../infra/url.ts";
import { defineHopInvariant } from "./hop-invariant.ts";
import { defineInvariant } from "./invariant.ts";
import { hasPagesAuthorization } from "./state/agent-choices.ts";
import type { TrackedFetch } from "./state/traffic.ts";

export const responsesAreTainted = defineInvariant({
  id: "responses-are-tainted",
  summary:
    "A page can read a response that came from another origin, or was redirected through one, only if the response passed the CORS check.",
  spec: "https://fetch.spec.whatwg.org/#concept-request-response-tainting",
  on: {
    "fetch-responded"({ fetch: id, url, responseType, headers }, check) {
      const fetch = check.books.fetches.get(id);
      if (!fetch || fetch.started.mode === "navigate" || fetch.isSameOrigin || !isHttpUrl(url)) return;
      // A WebSocket's server judges its Origin, and the page sees nothing of the response.
      if (fetch.started.mode === "websocket") return;
      // What a service worker gives is its own, or has been through this check on its way to the worker.
      if (fetch.isAnsweredByWorker) return;
      if (responseType === "opaque" || responseType === "opaqueredirect") return;
      const { origin, credentials } = fetch.started;
      const allowed = headers.get("access-control-allow-origin");
      const isShared =
        allowed === "*" ? credentials !== "include" : allowed === "null" || allowed === origin.serialized;
      if (responseType !== "cors" || !isShared)
        check.fail(`${origin.serialized} can read ${url.href}, which did not allow it`);
    },
  },
});

export const preflightComesFirst = defineInvariant({
  id: "preflight-comes-first",
  summary:
    "A page's CORS request that has `Authorization`, or a method other than GET, HEAD and POST, is sent only after a 2xx preflight for that URL or a hit in the preflight cache.",
  spec: "https://fetch.spec.whatwg.org/#cors-preflight-fetch",
  /** The URL that each fetch has leave to request. */
  state: () => new Map<TrackedFetch | undefined, string>(),
  on: {
    "response-received"({ head: { status } }, check) {
      const hop = check.books.received;
      if (hop?.request.isPreflight && status >= 200 && status <= 299)
        check.state.set(hop.fetch, hop.fetch.url.href);
    },
    "cache-used"({ fetch, how, url }, check) {
      if (how === "preflight") check.state.set(check.books.fetches.get(fetch), url.href);
    },
    "request-sent"({ request: { method, isPreflight } }, check) {
      const hop = check.books.sent;
      if (hop === null || isPreflight) return;
      const { fetch } = hop;
      const isSafelisted = method === "GET" || method === "POST" || method === "HEAD";
      if (isSafelisted && !hasPagesAuthorization(hop, check.books)) return;
      if (fetch.isBare || fetch.isSameOrigin || check.state.get(fetch) === fetch.url.href) return;
      check.fail(`${hop.label} was sent across origins with no preflight`);
    },
  },
});

export const noMixedContent = defineHopInvariant({
  id: "no-mixed-content",
  summary:
    "A document or worker that has an `https:` origin, or is nested in one that does, loads only potentially trustworthy URLs.",
  spec: "https://w3c.github.io/webappsec-mixed-content/#should-block-fetch",
  fault({ request, fetch }) {
    if (request.url.origin.isTrustworthy) return null;
    for (let above = fetch.embedder; above !== null; above = above.parent) {
      if (above.origin.scheme === "https") return `was requested for use inside ${above.label}`;
    }
    return null;
  },
});
