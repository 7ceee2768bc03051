import type { Agent } from "../../../../agent/agent.ts";
import type { ResponseHead } from "../../../../agent/network.ts";
import { integrityAllowsReuse } from "../../../../fetch/digest.ts";
import { startsAsImage } from "../../../../fetch/image-signatures.ts";
import type { FetchParams } from "../../../../fetch/records.ts";
import type { Request } from "../../../../fetch/request.ts";
import type { Response } from "../../../../fetch/response.ts";
import { headOf } from "../../../../fetch/response.ts";
import { noBytes } from "../../../../infra/bytes.ts";
import { validators } from "../../../../storage/cache-policy.ts";
import { isHint } from "../elements.ts";
import { essenceOf } from "../sniffing.ts";
import { isNoStore, isUsable } from "./memory-freshness.ts";
import { isForRevisitedPage } from "./modes.ts";

/** What a renderer holds of one load. */
export interface Resource {
  readonly request: Request;
  readonly redirects: ResponseHead[];
  /** The fetches that share it, and are waiting for its response. */
  readonly waiting: FetchParams[];
  response: Response | null;
  receivedAt: number;
  /** Whether the revalidation that follows a stale use has begun. */
  isRevalidating?: boolean;
  /** Its response came while its page was in the back/forward cache, and the page has yet to take it. */
  isParked?: boolean;
}

declare module "../../../../navigables/records.ts" {
  interface Document {
    /** Under the `chromium` patch, its process's latest resource for each origin and URL. */
    memoryCache?: Map<string, Resource>;
  }
}

function placeOf({ client, urlList }: Request): [Map<string, Resource> | undefined, string] {
  return [client?.document?.memoryCache, `${client?.origin.key} ${urlList[0].hrefWithoutFragment}`];
}

export function resourceFor(request: Request): Resource | undefined {
  const [cache, key] = placeOf(request);
  return cache?.get(key);
}

export function remember(resource: Resource): void {
  const [cache, key] = placeOf(resource.request);
  cache?.set(key, resource);
}

export function forget(resource: Resource | undefined): void {
  if (resource === undefined) return;
  const [cache, key] = placeOf(resource.request);
  if (cache?.get(key) === resource) cache.delete(key);
}

export function isShareable(request: Request): boolean {
  return isHint(request) || /^(image|script|style|font|speculationrules)$/.test(request.destination);
}

function kindOf({ destination, initiator, mode, credentialsMode }: Request): string {
  return [destination, initiator === "prefetch", mode, credentialsMode].join();
}

/** The model decodes no image, and goes by how it starts. */
function decodes(response: Response): boolean {
  const bytes = response.body?.stream.bytes ?? noBytes;
  return startsAsImage(bytes) || (bytes.length > 0 && essenceOf(headOf(response)) === "image/svg+xml");
}

export function policyFor(ua: Agent, resource: Resource, request: Request): "use" | "revalidate" | "reload" {
  const { request: first, response, redirects, receivedAt } = resource;
  const isOwn = first.client === request.client;
  if (kindOf(first) !== kindOf(request)) return "reload";
  if (!integrityAllowsReuse(first.integrityMetadata, request.integrityMetadata)) return "reload";
  if (resource.isParked && isOwn) return "use";
  if (response && (response.status === 304 || isNoStore(headOf(response)))) return "reload";
  const state = response === null ? "readable" : response.body?.stream.state;
  if (state === "readable") return isOwn ? "use" : "reload";
  if (response === null || state === "errored" || response.status >= 400) return "reload";
  if (request.destination === "image" && !decodes(response)) return "reload";
  if (isOwn && request.client?.document?.isCompletelyLoaded === false) return "use";
  if (isForRevisitedPage(request)) return "use";
  if (response.headerList.get("vary") === "*") return "reload";
  if (!redirects.every((redirect) => isUsable(ua, redirect, receivedAt, false))) return "reload";
  if (isUsable(ua, headOf(response), receivedAt, true)) return "use";
  const hasValidator = validators.some(([, name]) => response.headerList.has(name));
  return hasValidator && redirects.length === 0 ? "revalidate" : "reload";
}
