import type { Agent } from "../agent/agent.ts";
import { HeaderList } from "../infra/header-list.ts";
import { isJavaScriptEssence, isSupportedImageType } from "../infra/mime.ts";
import { bodyFromBytes } from "./body.ts";
import { integrityAllowsReuse } from "./digest.ts";
import type { ElementLoad, LoadResult } from "./elements.ts";
import type { FetchController } from "./records.ts";
import { type Destination, type Request, requestWith } from "./request.ts";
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

/** What a preload may be for, and the types that a browser can use as each. */
const usableTypes: Readonly<Record<string, (essence: string) => boolean>> = {
  fetch: () => true,
  font: (essence) => /^font\/(woff2?|otf|ttf|sfnt)$/.test(essence),
  image: isSupportedImageType,
  script: isJavaScriptEssence,
  style: (essence) => essence === "text/css",
  track: (essence) => essence === "text/vtt",
};

/** Takes a link's `as` and `type`, and gives null if the browser has no use for what they describe. */
preloadDestination.spec = "https://html.spec.whatwg.org/multipage/links.html#translate-a-preload-destination";
export function preloadDestination(ua: Agent, as: string | null, type: string | null): Destination | null {
  const keyword = as?.toLowerCase() ?? "";
  if (!Object.hasOwn(usableTypes, keyword)) return null;
  const isUsable = !type || usableTypes[keyword]?.(type.replace(/;.*/s, "").trim().toLowerCase());
  return isUsable ? ua.translateDestination(keyword) : null;
}

/** Whether the `<link>` of a preload or a prefetch fires `load`, not `error`. The status does not matter. */
hintSucceeded.spec = "https://html.spec.whatwg.org/multipage/links.html#link-type-preload";
export function hintSucceeded(_ua: Agent, _load: ElementLoad, { response }: LoadResult): boolean {
  return response.error === null && unfiltered(response).body?.stream.state !== "errored";
}

preload.spec = "https://html.spec.whatwg.org/multipage/links.html#preload";
export function preload(ua: Agent, request: Request, done: (result: LoadResult) => void): FetchController {
  const key = preloadKey(request);
  request.isPreload = true;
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
  if (request.keepalive || (request.unsafeRequest && request.headerList.all.length > 0)) return false;
  return integrityAllowsReuse(entry.request.integrityMetadata, request.integrityMetadata);
}

function keyDifferences(preloaded: Request, request: Request): string[] {
  const differences: string[] = [];
  const contrast = (given: string, wanted: string) =>
    given !== wanted && differences.push(`the preload has ${given}, and the request ${wanted}`);
  const kind = ({ destination }: Request) => `as=${destination || "fetch"}`;
  const cors = ({ mode, credentialsMode }: Request) => `mode ${mode} with credentials ${credentialsMode}`;
  contrast(kind(preloaded), kind(request));
  if (contrast(cors(preloaded), cors(request))) differences.push(crossOriginAdvice(request));
  return differences.length > 0 ? differences : ["the preload was written with an http: URL"];
}

function crossOriginAdvice({ mode, credentialsMode, isModule }: Request): string {
  if (isModule) return "a module needs rel=modulepreload";
  if (mode === "no-cors" && credentialsMode === "include") return "take crossorigin off the <link>";
  if (mode !== "cors" || credentialsMode === "omit") return "no crossorigin attribute gives that";
  return `give the <link> crossorigin=${credentialsMode === "include" ? "use-credentials" : "anonymous"}`;
}

/** Why `preloadServes` turns down a request that has the preload's key. It asks that about one cause at a time. */
whyPreloadDoesNotServe.spec =
  "https://html.spec.whatwg.org/multipage/links.html#consume-a-preloaded-resource";
export function whyPreloadDoesNotServe(ua: Agent, entry: PreloadEntry, request: Request): string {
  const { keepalive, headerList: headers, integrityMetadata } = request;
  const plain = requestWith(request, {
    keepalive: false,
    headerList: new HeaderList(),
    integrityMetadata: entry.request.integrityMetadata,
  });
  if (!ua.preloadServes(entry, plain)) return "";
  const suspects: [Partial<Request>, string][] = [
    [{ keepalive }, "the request is keepalive"],
    [
      { headerList: headers },
      `the request has headers of its own: ${headers.all.map(({ name }) => name).join(", ")}`,
    ],
    [{ integrityMetadata }, "the preload lacks the request's integrity"],
  ];
  return suspects
    .flatMap(([part, cause]) => (ua.preloadServes(entry, requestWith(plain, part)) ? [] : cause))
    .join("; ");
}

/** The preload that was probably meant has the request's key, or else its URL. */
function explainMismatch(
  ua: Agent,
  request: Request,
  preloads: ReadonlyMap<string, PreloadEntry>,
  keyed: PreloadEntry | undefined,
): void {
  if (request.isPreload || request.source === "revalidation") return;
  const [url] = request.urlList;
  const entry =
    keyed ??
    [...preloads.values()].find(
      ({ request: { urlList } }) => urlList[0].hrefWithoutFragment === url.hrefWithoutFragment,
    );
  if (entry === undefined) return;
  ua.emit({
    type: "explanation",
    what: "preload-passed-over",
    fetch: request.fetch,
    url,
    reason: "preload-mismatch",
    detail: keyed
      ? ua.whyPreloadDoesNotServe(keyed, request)
      : keyDifferences(entry.request, request).join("; "),
  });
}

consumePreloadedResource.spec =
  "https://html.spec.whatwg.org/multipage/links.html#consume-a-preloaded-resource";
export function consumePreloadedResource(
  ua: Agent,
  request: Request,
  onResponseAvailable: (response: Response) => void,
): boolean {
  const preloads = request.client?.document?.preloads;
  if (!preloads) return false;
  const key = preloadKey(request);
  const entry = preloads.get(key);
  if (!entry || !ua.preloadServes(entry, request)) {
    explainMismatch(ua, request, preloads, entry);
    return false;
  }
  preloads.delete(key);
  ua.emit({ type: "cache-used", fetch: request.fetch, url: request.urlList[0], how: "preload" });
  request.initiatorType = null;
  entry.request.renderBlocking ||= request.renderBlocking;
  if (entry.response === null) entry.onResponseAvailable = onResponseAvailable;
  else onResponseAvailable(entry.response);
  return true;
}
