import type { Agent } from "../agent/agent.ts";
import { isSameOrigin } from "../infra/origin.ts";
import { isHttpUrl } from "../infra/url.ts";
import { bodyFromBytes } from "./body.ts";
import { integrityAllowsReuse } from "./digest.ts";
import type { LoadResult } from "./elements.ts";
import type { FetchController, FetchParams } from "./records.ts";
import type { Request } from "./request.ts";
import { networkError, type Response, unfiltered } from "./response.ts";

/** https://html.spec.whatwg.org/multipage/links.html#preload-entry */
export interface PreloadEntry {
  readonly request: Request;
  response: Response | null;
  onResponseAvailable: ((response: Response) => void) | null;
}

function preloadKey({ urlList, destination, mode, credentialsMode }: Request): string {
  return `${urlList[0].hrefWithoutFragment} ${destination} ${mode} ${credentialsMode}`;
}

function replayable({ response, body }: LoadResult): Response {
  const internal = unfiltered(response);
  if (internal.body?.stream.state === "errored") return networkError("body-broken");
  return { ...internal, body: internal.body && bodyFromBytes(body) };
}

preload.spec = "https://html.spec.whatwg.org/multipage/links.html#preload";
export function preload(ua: Agent, request: Request, done: (result: LoadResult) => void): FetchController {
  const key = preloadKey(request);
  const entry: PreloadEntry = {
    request,
    response: null,
    onResponseAvailable: null,
  };
  const controller = ua.fetchWholeResource(request, (result) => {
    entry.response = replayable(result);
    entry.onResponseAvailable?.(entry.response);
    done(result);
  });
  const document = request.client?.document;
  if (document) (document.preloads ??= new Map()).set(key, entry);
  return controller;
}

/**
 * What is asked of a request beside having the preload's key.
 * Erratum keepalive-takes-preload: a request that must outlive its document does not lean on one that cannot.
 */
preloadServes.spec = "https://html.spec.whatwg.org/multipage/links.html#consume-a-preloaded-resource";
export function preloadServes(_ua: Agent, entry: PreloadEntry, request: Request): boolean {
  if (request.keepalive || (request.unsafeRequest && request.headers.all.length > 0)) return false;
  return integrityAllowsReuse(entry.request.integrityMetadata, request.integrityMetadata);
}

consumePreloadedResource.spec =
  "https://html.spec.whatwg.org/multipage/links.html#consume-a-preloaded-resource";
export function consumePreloadedResource(ua: Agent, params: FetchParams): void {
  const { request } = params;
  const preloads = request.client?.document?.preloads;
  if (!preloads || request.method !== "GET" || !isHttpUrl(request.urlList[0])) return;
  const key = preloadKey(request);
  const entry = preloads.get(key);
  if (!entry || !ua.preloadServes(entry, request)) return;
  preloads.delete(key);
  ua.emit({ type: "cache-used", fetch: params.id, url: request.urlList[0], how: "preload" });
  request.initiatorType = null;
  const use = (response: Response): void => {
    const isForeign = response.urlList.some(({ origin }) => !isSameOrigin(origin, request.origin));
    if (isForeign) request.responseTainting = request.mode === "cors" ? "cors" : "opaque";
    params.preloadedResponse = response;
    params.controller.changed.fire();
  };
  params.preloadedResponse = "pending";
  if (entry.response === null) entry.onResponseAvailable = use;
  else use(entry.response);
}
