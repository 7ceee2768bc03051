import { isSameOrigin, isSameSite } from "../infra/origin.ts";
import { defineHopInvariant } from "./hop-invariant.ts";
import type { TrackedFetch, TrackedHop } from "./state/traffic.ts";

export const headersWellFormed = defineHopInvariant({
  id: "headers-well-formed",
  summary:
    "A header that only the browser may set never appears twice in a request, and `Content-Length` equals the length of the body.",
  spec: "https://fetch.spec.whatwg.org/#forbidden-request-header",
  fault({ request: { body, method }, sent: { repeated, contentLength }, fetch }) {
    if (fetch.isBare) return null;
    if (repeated !== null) return `has two ${repeated} headers`;
    if (body !== null && (method === "GET" || method === "HEAD")) return "has a body";
    const length = body?.length ?? 0;
    const isTrue =
      contentLength === null
        ? length === 0 || fetch.started.bodyLength === null
        : Number(contentLength) === length;
    return isTrue ? null : `has Content-Length ${contentLength} for a body of ${length} bytes`;
  },
});

export const metadataTrust = defineHopInvariant({
  id: "metadata-trust",
  summary: "A hop has `Sec-Fetch-*` exactly when its URL is potentially trustworthy.",
  spec: "https://w3c.github.io/webappsec-fetch-metadata/#fetch-integration",
  fault({ request: { url }, sent: { dest, mode, site, user }, fetch }) {
    if (url.origin.isTrustworthy)
      return dest && mode && site ? null : "lacks Sec-Fetch-*, though its URL is trustworthy";
    return (dest ?? mode ?? site ?? user) === null || fetch.isBare
      ? null
      : "has Sec-Fetch-*, though its URL is not trustworthy";
  },
});

function relationOfChain(fetch: TrackedFetch): string {
  if (fetch.isSameOrigin) return "same-origin";
  const { url, earlier, started } = fetch;
  const staysOnSite =
    isSameSite(url.origin, started.origin) &&
    earlier.every(({ origin }) => isSameSite(origin, started.origin));
  return staysOnSite ? "same-site" : "cross-site";
}

export const metadataTruthful = defineHopInvariant({
  id: "metadata-truthful",
  summary:
    "`Sec-Fetch-Site` describes the whole redirect chain, and the other `Sec-Fetch-*` headers describe the request.",
  spec: "https://w3c.github.io/webappsec-fetch-metadata/#framework",
  fault({ request, sent: { dest, mode, site, user }, fetch }) {
    if (site === null || fetch.isBare) return null;
    const { started } = fetch;
    if (dest !== (started.destination || "empty")) return `has Sec-Fetch-Dest: ${dest}`;
    if (mode !== (request.isPreflight ? "cors" : started.mode)) return `has Sec-Fetch-Mode: ${mode}`;
    if (user !== null && started.source !== "navigation") return "has Sec-Fetch-User, and is no navigation";
    if (site === "none" && fetch.mayBeUsersOwn) return null;
    const relation = relationOfChain(fetch);
    return site === relation ? null : `has Sec-Fetch-Site: ${site}, and is ${relation}`;
  },
});

/** Whether some third origin has sent the request on to another. */
function isTainted({ url, earlier, started }: TrackedFetch): boolean {
  return earlier.some(
    ({ origin }, index) =>
      !isSameOrigin(origin, started.origin) && !isSameOrigin(origin, (earlier[index + 1] ?? url).origin),
  );
}

function needsOrigin({ request: { method }, fetch }: TrackedHop): boolean {
  const { mode } = fetch.started;
  return (
    (method !== "GET" && method !== "HEAD") ||
    mode === "websocket" ||
    (mode === "cors" && !fetch.isSameOrigin)
  );
}

export const originTruthful = defineHopInvariant({
  id: "origin-truthful",
  summary:
    "Only CORS requests, WebSockets, and requests whose method is not GET or HEAD, have `Origin`, and they always do. Its value is the request's origin or `null`, and it must be `null` once a cross-origin URL has redirected the request to a different origin.",
  spec: "https://fetch.spec.whatwg.org/#append-a-request-origin-header",
  fault(hop) {
    const {
      sent: { origin },
      fetch,
    } = hop;
    if (fetch.isBare) return null;
    if (needsOrigin(hop) === (origin === null))
      return origin === null ? "has no Origin" : "has a needless Origin";
    if (origin === null || origin === "null") return null;
    return origin === fetch.started.origin.serialized && !isTainted(fetch) ? null : `has Origin: ${origin}`;
  },
});
