import type { Agent } from "../../../../agent/agent.ts";
import type { Replacements } from "../../../../agent/patch.ts";
import type { Request } from "../../../../fetch/request.ts";
import { type ByteRange, parseSingleRange } from "../../../../infra/http-syntax.ts";
import { type Document, parentDocument } from "../../../../navigables/records.ts";
import { saysNoCache } from "./headers.ts";
import { hasTransientKey } from "./keys.ts";

/** What a request may do with its entry. To update is to pass a page's own validation on, and note the answer. */
export type Access = "none" | "read" | "write" | "read-write" | "update";

const PRECONDITIONS = ["if-match", "if-range", "if-unmodified-since"];
export const VALIDATORS = { "if-none-match": "etag", "if-modified-since": "last-modified" };

const hasAny = ({ headerList: headers }: Request, names: string[]) => names.some((name) => headers.has(name));

export function rangeOf({ headerList: headers }: Request): ByteRange | null {
  return parseSingleRange(headers.get("range")?.toLowerCase() ?? "", true);
}

/** So that a response that was fetched with credentials cannot serve it. */
function isCredentialless(ua: Agent, request: Request): boolean {
  return !ua.embedderPolicyAllowsCredentials(request);
}

export function disablesCache(request: Request): boolean {
  const { cacheMode, headerList: headers, method } = request;
  if (cacheMode === "no-store" || hasAny(request, PRECONDITIONS)) return true;
  return (
    headers.has("range") &&
    (method !== "GET" || rangeOf(request) === null || hasAny(request, Object.keys(VALIDATORS)))
  );
}

export function accessOf(ua: Agent, request: Request): Access {
  const { method, body, cacheMode } = request;
  const isKnown = method === "PUT" ? body !== null : /^(GET|HEAD|DELETE|PATCH)$/.test(method);
  if (!isKnown || disablesCache(request) || hasTransientKey(request)) return "none";
  const isReading = method === "GET" || method === "HEAD";
  const bypasses = cacheMode === "reload" || saysNoCache(request.headerList) || isCredentialless(ua, request);
  const isConditional = hasAny(request, Object.keys(VALIDATORS));
  if (cacheMode === "only-if-cached") return isReading && !bypasses && !isConditional ? "read" : "none";
  if (isConditional) return isReading ? "update" : "none";
  if (bypasses && isReading) return method === "HEAD" ? "none" : "write";
  return "read-write";
}

export function isBeingRevisited(document: Document | null | undefined): boolean {
  if (!document || document.isCompletelyLoaded) return false;
  return document.arrival?.historyHandling === "traverse" || isBeingRevisited(parentDocument(document));
}

/** Until a page that was gone back to has loaded, what it asks for itself may be stale. A `Link` header's loads may not. */
export function takesAnyEntry({ source, client }: Request): boolean {
  return (
    (source === "fetch" || source === "element") &&
    !client?.isFollowingLink &&
    isBeingRevisited(client?.document)
  );
}

export const modes: Replacements = (base) => ({
  /** In a document, going back turns the default mode into `force-cache`, or else a conditional header turns it into `no-cache`. */
  addFetchRecord(ua, params) {
    const { request } = params;
    if (request.cacheMode === "default" && takesAnyEntry(request)) request.cacheMode = "force-cache";
    const validates = hasAny(request, [...PRECONDITIONS, ...Object.keys(VALIDATORS)]);
    if (request.cacheMode === "default" && validates && request.client?.document !== null)
      request.cacheMode = "no-cache";
    base.addFetchRecord(ua, params);
  },

  appendCacheHeaders(ua, request) {
    if (isCredentialless(ua, request)) base.appendCacheHeaders(ua, { ...request, cacheMode: "reload" });
    else if (request.cacheMode !== "default") base.appendCacheHeaders(ua, request);
  },
});
