import type { Agent } from "../agent/agent.ts";
import { apiBaseUrl, type Environment } from "../agent/environment.ts";
import { type Bytes, noBytes } from "../infra/bytes.ts";
import { parseUrl, type Url } from "../infra/url.ts";
import { startsAsImage } from "./image-signatures.ts";
import type { FetchController } from "./records.ts";
import { createRequest, type Destination, type Request } from "./request.ts";
import { isOkStatus, type Response, unfiltered } from "./response.ts";

/** An element that wants a resource. Attributes are as written, and null or absent when not there. */
export interface ElementLoad {
  readonly url: string;
  readonly destination: Destination;
  /** For a `<link>` that only warms something up. */
  readonly hint?: "prefetch" | "preload" | undefined;
  readonly isModule?: boolean | undefined;
  readonly crossOrigin?: string | null | undefined;
  readonly referrerPolicy?: string | null | undefined;
  readonly integrity?: string | null | undefined;
  readonly nonce?: string | null | undefined;
  readonly isParserInserted?: boolean | undefined;
  readonly isRenderBlocking?: boolean | undefined;
  /** For a hint that the parser made. The specs treat it like any other. */
  readonly isInMarkup?: boolean | undefined;
  readonly isFromLinkHeader?: boolean | undefined;
  /** For an image that came from a `srcset`. */
  readonly isImageSet?: boolean | undefined;
  /** For an SVG document that a `<use>`, a filter or a clipping path draws from. */
  readonly isSameOriginOnly?: boolean | undefined;
  /** For an image or a font that a style sheet or a `style` attribute names. */
  readonly isForStyle?: boolean | undefined;
  /** For a load that a style sheet or a module asks for. */
  readonly referrer?: Url | undefined;
  /** Replaces the initiator type that the destination implies. With null, the load has no timing entry. */
  readonly initiatorType?: string | null | undefined;
}

export interface LoadResult {
  /** Whether a whole 2xx response arrived. The model does not decode it. */
  readonly ok: boolean;
  readonly response: Response;
  readonly body: Bytes;
}

const initiatorTypes: Readonly<Partial<Record<Destination, string>>> = {
  audio: "audio",
  "compression-dictionary": "link",
  embed: "embed",
  font: "css",
  image: "img",
  json: "script",
  manifest: "link",
  object: "object",
  script: "script",
  style: "css",
  track: "track",
  video: "video",
};

createPotentialCorsRequest.spec =
  "https://html.spec.whatwg.org/multipage/urls-and-fetching.html#create-a-potential-cors-request";
export function createPotentialCorsRequest(
  _ua: Agent,
  client: Environment,
  url: Url,
  load: ElementLoad,
): Request {
  const { destination, crossOrigin } = load;
  const request = createRequest(url, client);
  const hasAttribute = typeof crossOrigin === "string";
  // A preload goes by its attribute alone, even where what it is for always uses CORS.
  const isPreload = load.hint === "preload";
  const alwaysCors =
    load.isModule ||
    (!isPreload &&
      /^(font|json|text|manifest|compression-dictionary|speculationrules|\w+worklet)$/.test(destination));
  request.destination = destination;
  if (
    destination.endsWith("worker") ||
    destination === "xslt" ||
    load.isSameOriginOnly ||
    (destination === "track" && !hasAttribute && !isPreload)
  ) {
    request.mode = "same-origin";
  } else if (hasAttribute || alwaysCors) {
    request.mode = "cors";
  }
  const wantsCredentials = request.mode === "no-cors" || crossOrigin?.toLowerCase() === "use-credentials";
  request.credentialsMode = wantsCredentials
    ? "include"
    : destination === "manifest"
      ? "omit"
      : "same-origin";
  return request;
}

createElementRequest.spec = "https://html.spec.whatwg.org/multipage/semantics.html#create-a-link-request";
export function createElementRequest(ua: Agent, client: Environment, url: Url, load: ElementLoad): Request {
  const request = ua.createPotentialCorsRequest(client, url, load);
  request.source = "element";
  request.isModule = load.isModule ?? false;
  request.isFromLinkHeader = load.isFromLinkHeader ?? false;
  request.initiator = load.hint === "prefetch" ? "prefetch" : load.isImageSet ? "imageset" : "";
  request.referrer = load.referrer ?? "client";
  request.initiatorType =
    load.initiatorType ?? (load.hint ? "link" : (initiatorTypes[load.destination] ?? "other"));
  if (load.initiatorType === null) request.initiatorType = null;
  request.referrerPolicy = ua.parseReferrerPolicyAttribute(load.referrerPolicy);
  request.integrityMetadata = load.integrity ?? "";
  request.cryptographicNonceMetadata = load.nonce ?? "";
  request.parserMetadata = load.isParserInserted ? "parser-inserted" : "not-parser-inserted";
  request.renderBlocking = load.isRenderBlocking ?? false;
  request.blobEntry = ua.resolveBlobUrl(url);
  return request;
}

/** Gives null, and never calls `done`, when the URL is empty or does not parse. */
fetchElementResource.spec =
  "https://html.spec.whatwg.org/multipage/semantics.html#default-fetch-and-process-the-linked-resource";
fetchElementResource.omits = "Decoding what was fetched, and so the list of available images.";
export function fetchElementResource(
  ua: Agent,
  client: Environment,
  load: ElementLoad,
  done: (result: LoadResult) => void,
): FetchController | null {
  const url = load.url === "" ? null : parseUrl(load.url, apiBaseUrl(client));
  if (url === null) return null;
  const request = ua.createElementRequest(client, url, load);
  if (load.destination === "serviceworker") request.serviceWorkersMode = "none";
  if (load.hint !== "preload") return ua.fetchWholeResource(request, done);
  request.isPreload = true;
  return ua.joinSpeculativeFetch(request, done) ?? ua.preload(request, done);
}

/** A browser navigates to anything but a picture, so what stops a subresource from another origin would not stop that. */
function mayBeDocument(response: Response): boolean {
  if (response.error !== null) return !/^(csp|mixed-content)/.test(response.error.reason);
  return !/^image\/(?!svg)/i.test(unfiltered(response).headerList.get("content-type") ?? "");
}

fetchWholeResource.spec =
  "https://html.spec.whatwg.org/multipage/semantics.html#default-fetch-and-process-the-linked-resource";
export function fetchWholeResource(
  ua: Agent,
  request: Request,
  done: (result: LoadResult) => void,
): FetchController {
  const begun = ua.joinSpeculativeFetch(request, done);
  if (begun !== null) return begun;
  return ua.fetch(request, {
    processResponseConsumeBody(response, body) {
      const ok = body !== "failure" && isOkStatus(unfiltered(response).status);
      if (/^(object|embed)$/.test(request.destination) && mayBeDocument(response))
        ua.warn("not-modelled", `the document in an <${request.destination}>`);
      done({ ok, response, body: body === null || body === "failure" ? noBytes : body });
    },
  });
}

/** Nothing is decoded: a response is an image if it starts as one does, or succeeded and says that it is one. */
isImage.spec = "https://mimesniff.spec.whatwg.org/#sniffing-in-an-image-context";
export function isImage(ua: Agent, { ok, response, body }: LoadResult): boolean {
  if (startsAsImage(body)) return true;
  const essence = ua.extractMimeType(unfiltered(response).headerList)?.essence ?? "";
  return ok && body.length > 0 && essence.startsWith("image/");
}

/** Whether a style sheet that is left unused for its type fires `error`, not `load`. */
failsOnStyleSheetType.spec = "https://html.spec.whatwg.org/multipage/links.html#link-type-stylesheet";
export function failsOnStyleSheetType(_ua: Agent): boolean {
  return true;
}
