import type { Agent } from "../../agent/agent.ts";
import { integrityAllowsReuse } from "../../fetch/digest.ts";
import { startsAsImage } from "../../fetch/image-signatures.ts";
import type { Request } from "../../fetch/request.ts";
import { headOf, type Response } from "../../fetch/response.ts";
import { noBytes } from "../../infra/bytes.ts";
import { cacheControl, saysNoStore, validators } from "../cache-policy.ts";
import type { MemoryResource } from "./records.ts";

isKeptInMemory.spec = "https://httpwg.org/specs/rfc9111.html#relationship.to.applications";
export function isKeptInMemory(_ua: Agent, { destination, initiator }: Request): boolean {
  return initiator === "prefetch" || /^(image|script|style|font|speculationrules)$/.test(destination);
}

function isSameKindOfLoad(first: Request, second: Request): boolean {
  return (
    first.destination === second.destination &&
    (first.initiator === "prefetch") === (second.initiator === "prefetch") &&
    first.mode === second.mode &&
    first.credentialsMode === second.credentialsMode &&
    integrityAllowsReuse(first.integrityMetadata, second.integrityMetadata)
  );
}

/** The model decodes no image, and goes by how it starts. */
function decodes(ua: Agent, { body, headerList }: Response): boolean {
  const bytes = body?.stream.bytes ?? noBytes;
  return (
    startsAsImage(bytes) || (bytes.length > 0 && ua.extractMimeType(headerList)?.essence === "image/svg+xml")
  );
}

/** What a request does about the resource that is in memory for its URL. A load in progress serves only its own page. */
memoryCachePolicy.spec = "https://httpwg.org/specs/rfc9111.html#relationship.to.applications";
export function memoryCachePolicy(
  ua: Agent,
  resource: MemoryResource,
  request: Request,
): "use" | "revalidate" | "reload" {
  const { response, redirects, receivedAt } = resource;
  const isOwn = resource.request.client === request.client;
  if (!ua.isKeptInMemory(request) || !isSameKindOfLoad(resource.request, request)) return "reload";
  if (resource.isParked && isOwn) return "use";
  if (response && (response.status === 304 || saysNoStore(response.headerList))) return "reload";
  if (response === null || response.body?.stream.state === "readable") return isOwn ? "use" : "reload";
  if (response.body?.stream.state === "errored" || response.status >= 400) return "reload";
  if (request.destination === "image" && !decodes(ua, response)) return "reload";
  if (isOwn && request.client?.document?.isCompletelyLoaded === false) return "use";
  if (ua.isForRevisitedPage(request)) return "use";
  if (response.headerList.get("vary") === "*") return "reload";
  if (redirects.some((redirect) => ua.freshnessInMemory(redirect, receivedAt) !== "fresh")) return "reload";
  if (ua.freshnessInMemory(headOf(response), receivedAt) !== "stale") return "use";
  const hasValidator = validators.some(([, name]) => response.headerList.has(name));
  return hasValidator && redirects.length === 0 ? "revalidate" : "reload";
}

whyResourceIsUsed.spec = "https://httpwg.org/specs/rfc9111.html#relationship.to.applications";
export function whyResourceIsUsed(ua: Agent, resource: MemoryResource, request: Request): string {
  const { response, receivedAt, isParked } = resource;
  if (response === null || isParked || response.body?.stream.state === "readable")
    return "the page is already loading it";
  if (ua.isForRevisitedPage(request)) return "a page that was gone back to takes whatever is there";
  switch (ua.freshnessInMemory(headOf(response), receivedAt)) {
    case "fresh":
      return cacheControl(response.headerList).has("max-age") || response.headerList.has("expires")
        ? "it is within its lifetime"
        : "it has neither max-age nor Expires, so it lasts a tenth of the time since its Last-Modified";
    case "stale-while-revalidate":
      return "stale-while-revalidate lets it serve";
    case "stale":
      return "a page that is still loading asks for nothing twice";
  }
}
